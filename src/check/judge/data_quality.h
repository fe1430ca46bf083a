/* Withdraws the answers that a file's data cannot support: those that need unmeasured terms, that
 * bad rows or a bad phase spoil, or whose margin is less than the data's gain. */
#ifndef CHECK_JUDGE_DATA_QUALITY_H
#define CHECK_JUDGE_DATA_QUALITY_H

#include "check/check_state.h"

/* Once every row has been judged. Also warns of the files' flaws within the judged band. */
lc_status data_quality_review(check_state *state, lc_error *error);

/* Why the files' flaws leave no waveform worth simulating, or NULL. */
const char *data_quality_waveform_fault(check_state *state);

#endif
