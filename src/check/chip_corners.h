/* A check between chips from IBIS files: at typ, or at the worst pairing of their min and max. */
#ifndef CHECK_CHIP_CORNERS_H
#define CHECK_CHIP_CORNERS_H

#include "check/check.h"
#include "check/chips.h"

/* One check of a channel whose keys hold the chips' values already. */
typedef lc_status corner_check(const lc_channel *channel, const link_chips *chips,
                               check_depth depth, channel_cache *cache, lc_result **result,
                               lc_error *error);

lc_status check_between_chips(corner_check *check, const lc_channel *channel, check_depth depth,
                              channel_cache *cache, lc_result **result, lc_error *error);

#endif
