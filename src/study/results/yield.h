/* A Monte Carlo sweep's yield, and which key decides it. Start from `{0}`. */
#ifndef STUDY_RESULTS_YIELD_H
#define STUDY_RESULTS_YIELD_H

#include "study/results/record.h"

/* The draws at one point of the grid; without a grid, all of them. */
typedef struct yield_point {
    size_t index;
    const char *label; /* the grid's values; empty without a grid */
    size_t trials, passes;
    size_t unjudged; /* incomplete or in error; they count as not passing */
    double margin_sum;
    size_t margin_count;
} yield_point;

typedef struct influence {
    const char *key;
    double share; /* of the tightest margin's variance; NAN if that cannot be told */
} influence;

typedef struct yield_totals {
    yield_point *points;
    size_t point_count, point_capacity;
    influence influences[MAX_AXES]; /* of the drawn keys; once finished, the largest first */
    size_t key_count;
    double *draws; /* for each sample with a margin: its point's place, that margin, each key */
    size_t draw_count, draw_capacity;
    record *worst;
    arena memory;
} yield_totals;

/* In input order. A record that is no draw is ignored. */
lc_status yield_add(yield_totals *yield, const record *item, lc_error *error);
/* Once, after the last. */
lc_status yield_finish(yield_totals *yield, lc_error *error);
void yield_free(yield_totals *yield);

#endif
