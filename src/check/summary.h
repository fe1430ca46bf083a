/* The tables of a result besides its checks: the segments, the lanes and the input files. */
#ifndef CHECK_SUMMARY_H
#define CHECK_SUMMARY_H

#include "check/check_state.h"

/* The segments, and the files that were read. */
lc_status summarise_segments(check_state *state, const lc_channel *channel, lc_error *error);

/* Each lane's loss and timing, and the channel's loss class, from `state->network`. */
lc_status summarise_lanes(check_state *state, lc_error *error);

#endif
