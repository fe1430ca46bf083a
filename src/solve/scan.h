/* Trying a key over its whole range. A verdict need not be monotonic in it, so the range is sampled
 * throughout, and only the gaps between neighbours that disagree are halved. */
#ifndef SOLVE_SCAN_H
#define SOLVE_SCAN_H

#include "solve/search_parameter.h"
#include "solve/trial.h"

typedef struct scan_point {
    double value;
    lc_result *result;
    bool passes_to_next; /* an earlier scan found no failure between it and the next point */
} scan_point;

/* Start from `scan runs = {0};`. */
typedef struct scan {
    scan_point *points; /* rising */
    size_t count, capacity;
    bool is_of_signal; /* its results are as trial_keep_signal() leaves them */
} scan;

/* Points that `runs` already holds are not run again. */
lc_status scan_run(const trial_bench *bench, const search_parameter *parameter,
                   const profile_set *profiles, scan *runs, lc_error *error);

/* Turns a finished scan into the start of one by the signal alone. */
void scan_keep_signal(scan *runs);
/* The point at `value`, or else the nearest to it; for NAN, the middle one. */
const scan_point *scan_nearest(const scan *runs, double value);
/* Of a scan in which nothing passes, the point nearest to passing; NULL if all were refused. */
const scan_point *scan_closest(const scan *runs);

void scan_free(scan *runs);

static inline bool scan_point_passes(const scan_point *point)
{
    return point->result->verdict == LC_VERDICT_PASS;
}

#endif
