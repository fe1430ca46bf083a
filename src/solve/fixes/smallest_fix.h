/* The smallest change of one candidate that mends what fails. Its trial values bracket the answer,
 * which regula falsi on the margins, and then bisection, narrows:
 *     x = x0 + (x1 - x0) m0 / (m0 - m1) */
#ifndef SOLVE_FIXES_SMALLEST_FIX_H
#define SOLVE_FIXES_SMALLEST_FIX_H

#include "solve/fixes/candidates.h"

/* A failing channel. */
typedef struct failing_channel {
    trial_bench bench;
    const lc_result *result;
} failing_channel;

typedef struct smallest_fix {
    double value;      /* of the candidate's parameter, if it has one */
    lc_result *result; /* of every check, with the change made; NULL if it did not help */
} smallest_fix;

/* A quick bound, safe across threads: false if that trial value cannot meet all the masks. */
lc_status could_fix_alone(const failing_channel *failing, const fix_candidate *candidate,
                          size_t trial, bool *could, lc_error *error);

/* Both are safe across threads, and the caller frees `made->result`. The first helps only if
 * nothing fails after it. The second mends what it can of `failures`, if it bears on one. */
lc_status smallest_fix_alone(const failing_channel *failing, const fix_candidate *candidate,
                             smallest_fix *made, lc_error *error);
lc_status smallest_partial_fix(const failing_channel *failing, const fix_candidate *candidate,
                               failure_set failures, smallest_fix *made, lc_error *error);

/* Whether a check that failed no longer does in `after`. A limit that protects a waveform may have
 * become advice, and a low-power row that was listed only for failing may have gone. */
bool check_is_mended(const check_row *row, const lc_result *after);

#endif
