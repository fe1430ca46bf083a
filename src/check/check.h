/* Checking one channel of many. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "channel/cache.h"
#include "channel/description/channel.h"
#include "check/result.h"

typedef enum check_depth {
    DEPTH_SCREEN,  /* as check_screen() uses it */
    DEPTH_HOPEFUL, /* as DEPTH_VERDICT, but a limit that protects a waveform is advice, unsimulated
                    */
    DEPTH_ADVICE,  /* the same, with the rules that are only advice */
    DEPTH_PASSING, /* as the next, but a passing eye may have less than its best equaliser */
    DEPTH_VERDICT, /* statuses and margins only, for a search */
    DEPTH_NUMBERS,
    DEPTH_PLOTS
} check_depth;

lc_status check_channel(const lc_channel *channel, check_depth depth, channel_cache *cache,
                        lc_result **result, lc_error *error);

/* A quick bound for a search: a row that fails here cannot pass in a whole check, and the other
 * rows and the verdict mean nothing. Masks are held at a few of their frequencies, and an eye is
 * left at its first failing lane. */
lc_status check_screen(const lc_channel *channel, channel_cache *cache, lc_result **result,
                       lc_error *error);

/* Finds what is wrong with the link's settings (profiles, rate, combinations) without reading any
 * segment, so that a study can stop before its first channel. A missing rate is no error here. */
lc_status check_settings(const lc_channel *channel, lc_error *error);

#endif
