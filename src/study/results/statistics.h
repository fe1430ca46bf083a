/* Statistics of a Monte Carlo run: the Wilson score interval of its yield, and the correlation
 * ratio (eta squared) of margin on each key. The equations and papers are in statistics.c. */
#ifndef STUDY_RESULTS_STATISTICS_H
#define STUDY_RESULTS_STATISTICS_H

#include "base/error.h"

typedef struct interval {
    double low, high;
} interval;

/* The 95 % confidence interval of a yield, as shares from 0 to 1. `trials` is at least 1. */
interval yield_interval(size_t passes, size_t trials);

typedef struct observation {
    double cause, effect;
} observation;

/* By rising cause. */
void observations_sort(observation *seen, size_t count);

/* The share of the effect's variance that the cause explains by itself, from 0 to 1, whatever the
 * shape of the dependence. NAN if the effect is constant or the observations too few to tell.
 * Sorts `seen`. */
double variance_explained(observation *seen, size_t count);

#endif
