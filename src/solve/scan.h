/* Trying a key over its whole range. A verdict need not be monotonic in it, so the range is sampled
 * throughout, and only the gaps between neighbours that disagree are halved. */
#ifndef SOLVE_SCAN_H
#define SOLVE_SCAN_H

#include "solve/search_parameter.h"
#include "solve/trial.h"

typedef struct scan_point {
    double value;
    lc_result *result;
} scan_point;

/* Start from `scan runs = {0};`. */
typedef struct scan {
    scan_point *points; /* rising */
    size_t count, capacity;
} scan;

lc_status scan_run(const trial_bench *bench, const search_parameter *parameter,
                   const profile_set *profiles, scan *runs, lc_error *error);

/* Of a scan in which nothing passes, the point nearest to passing; NULL if all were refused. */
const scan_point *scan_closest(const scan *runs);

void scan_free(scan *runs);

static inline bool scan_point_passes(const scan_point *point)
{
    return point->result->verdict == LC_VERDICT_PASS;
}

#endif
