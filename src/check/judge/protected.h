/* Limits that exist to protect a waveform, as intra-lane coupling protects low-power signalling.
 * When one is missed, the waveform itself is simulated, and the miss is only advice if that passes.
 */
#ifndef CHECK_JUDGE_PROTECTED_H
#define CHECK_JUDGE_PROTECTED_H

#include "check/check_state.h"

/* After every rule has been judged. A low-power check that fails is added to the result. */
lc_status review_protected(check_state *state, lc_error *error);

#endif
