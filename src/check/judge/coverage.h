/* Whether a channel's data covers a check: its frequency band, and the effects that it models. */
#ifndef CHECK_JUDGE_COVERAGE_H
#define CHECK_JUDGE_COVERAGE_H

#include "check/check_state.h"

/* The lowest frequency worth judging. DC rows are often made up, so it is above 0. */
double coverage_first_hz(const segment_chain *chain);

/* Why the band does not reach from `from` to `to`, with the way out; NULL if it does. A `from` of 0
 * is reached by a first sample that is low enough. */
const char *coverage_gap(check_state *state, double from, double to);

/* Whether it leaves out, wholly or in part, an effect other than loss that it may have. */
bool segment_omits(const loaded_segment *source, effect kind);

/* "crosstalk between lanes". */
const char *effect_name(effect kind);

/* NULL if some segment models the effect; otherwise a sentence that says none does. */
const char *coverage_unknown(check_state *state, effect kind);

/* Says that a segment's role is needed, and how to give it. */
const char *segment_lacks_role(check_state *state, const loaded_segment *source);

/* Warns of files whose steps are coarse for their delay, up to `f_max`. Returns why the data is no
 * use in the time domain, or NULL. */
const char *coverage_review_steps(check_state *state, double f_max);

#endif
