/* From the status of each check to the channel's verdict. */
#ifndef CHECK_VERDICT_H
#define CHECK_VERDICT_H

#include "check/check_state.h"

/* Withdraws the passes that bad data cannot support, applies `strict`, and sets the verdict. */
lc_status verdict_reach(check_state *state, lc_error *error);

#endif
