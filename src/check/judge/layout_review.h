/* What a KiCad board adds to the rows that have been judged: the assumptions that they rest on, and
 * the place of each miss. */
#ifndef CHECK_JUDGE_LAYOUT_REVIEW_H
#define CHECK_JUDGE_LAYOUT_REVIEW_H

#include "check/check_state.h"

/* Withdraws what a guessed stack-up decided, and adds caveats and findings. */
lc_status boards_review(check_state *state, lc_error *error);

#endif
