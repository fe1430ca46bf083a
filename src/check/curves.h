/* The curves that a result's plots draw: insertion loss, each mask's terms, and the TDR. */
#ifndef CHECK_CURVES_H
#define CHECK_CURVES_H

#include "channel/grid.h"
#include "check/check_state.h"

/* `judged` is the plan of the masks' grid; the curves go on past it. */
lc_status curves_compute(check_state *state, const grid_plan *judged, lc_error *error);

#endif
