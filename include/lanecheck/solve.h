/* Questions asked backwards: what value passes, and what would mend a failure.
 * Values are text with units, as lc_channel_set() takes them. The caller frees each `*solution`. */
#ifndef LANECHECK_SOLVE_H
#define LANECHECK_SOLVE_H

#include "lanecheck/report.h"

typedef struct lc_solution lc_solution;

/* Every range of a numeric key ("flex.length", "rate") over which the channel passes. `within` is
 * "LOW:HIGH", or NULL for all that the key and the profiles allow. */
LC_API lc_status lc_solve_limit(const lc_channel *channel, const char *key, const char *within,
                                lc_solution **solution, lc_error *error);

/* The value of a trace's key ("main.width") that gives it a differential impedance ("100ohm").
 * A NULL key is the width of the channel's only trace. */
LC_API lc_status lc_solve_impedance(const lc_channel *channel, const char *key, const char *target,
                                    lc_solution **solution, lc_error *error);

/* The fewest lanes with which each signalling carries `throughput` ("10Gbps") over a channel of
 * models. */
LC_API lc_status lc_solve_throughput(const lc_channel *channel, const char *throughput,
                                     lc_solution **solution, lc_error *error);

/* The longest trace that a profile's table allows beside a cable. Any text may be NULL: the profile
 * is then qualcomm-csi, and the answer covers every rate, or every tier of cable. */
LC_API lc_status lc_solve_budget(const char *profile_name, const char *rate, const char *cable_loss,
                                 lc_solution **solution, lc_error *error);

/* Pass if there is an answer; incomplete if there is none and the data may be to blame. */
LC_API lc_verdict lc_solution_verdict(const lc_solution *solution);
/* In SI units: the key's value, the fewest wires, or the longest trace. NAN if there is none. */
LC_API double lc_solution_value(const lc_solution *solution);
/* The id of the check that stops the value going further, or NULL. */
LC_API const char *lc_solution_limited_by(const lc_solution *solution);
/* NULL past the last. */
LC_API const char *lc_solution_warning(const lc_solution *solution, size_t index);
/* Release `*text` with free(). */
LC_API lc_status lc_solution_format(const lc_solution *solution, lc_format format, char **text,
                                    lc_error *error);
LC_API void lc_solution_free(lc_solution *solution);

/* Looks for changes that mend a failing `result` of `channel`, checks the channel with each, and
 * adds them to the result, whose reports then list them. Any other result is left as it is. */
LC_API lc_status lc_result_find_fixes(lc_result *result, const lc_channel *channel,
                                      lc_error *error);

/* The same, but before any search it gives the result to `preview`, which may be NULL. The search
 * then only adds lines to the end of the result's text, and warnings after those that it has. */
typedef void (*lc_result_preview)(void *context, const lc_result *result);
LC_API lc_status lc_result_find_fixes_after(lc_result *result, const lc_channel *channel,
                                            lc_result_preview preview, void *context,
                                            lc_error *error);

#endif
