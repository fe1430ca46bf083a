/* What `info` tells of a KiCad board. */
#ifndef CHECK_BOARD_INFO_H
#define CHECK_BOARD_INFO_H

#include "channel/chain.h"
#include "check/info.h"

/* Lists the links. `*is_single` tells whether there is one, routed, that can be extracted. */
lc_status info_list_board(lc_info *info, const segment_spec *segment, size_t wires_per_lane,
                          bool *is_single, lc_error *error);
/* If the segment is a board, adds what its extraction found. */
void info_add_board(lc_info *info, const loaded_segment *source);

#endif
