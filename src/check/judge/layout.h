/* What a KiCad board adds to a check: its own rule, and the values that vary along its route. */
#ifndef CHECK_JUDGE_LAYOUT_H
#define CHECK_JUDGE_LAYOUT_H

#include "check/check_state.h"

/* If the channel has a board, and no profile a reference-plane check, the first profile gets one.
 */
lc_status boards_add_rule(check_state *state, const lc_channel *channel, lc_error *error);
/* Unless the user named the clock lane, the boards do. */
lc_status boards_name_clock(check_state *state, lc_error *error);

judge judge_reference_plane;
/* After the rule's own judge: offers the boards' impedances, spacings and vias. */
void boards_offer(check_state *state, const active_rule *active);

#endif
