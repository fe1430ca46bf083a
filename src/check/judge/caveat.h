/* Caveats: the assumptions on which a check's status rests, such as a segment whose crosstalk is
 * not modelled, or a cable whose loss was extrapolated. */
#ifndef CHECK_JUDGE_CAVEAT_H
#define CHECK_JUDGE_CAVEAT_H

#include "check/check_state.h"

/* For a row that has been judged. */
lc_status caveats_attach(check_state *state, const active_rule *active, lc_error *error);

#endif
