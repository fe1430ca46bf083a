/* The rules that hold for a link, and the frequencies that they need. */
#ifndef CHECK_RULES_H
#define CHECK_RULES_H

#include "channel/grid.h"
#include "check/check_state.h"

/* Fills in `rules`, and starts a row of the result for each. */
lc_status rules_select(check_state *state, lc_error *error);

/* Where the masks are judged, and the delays and the loss class measured. */
lc_status rules_plan_grid(check_state *state, grid_plan *plan, lc_error *error);

#endif
