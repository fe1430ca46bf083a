/* What a Monte Carlo run says about all parts, from the ones that were drawn. */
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

/* The share of the effect's variance that the cause explains by itself, from 0 to 1, whatever the
 * shape of the dependence. NAN if the effect is constant or the observations too few to tell.
 * Sorts `seen`. */
double variance_explained(observation *seen, size_t count);

#endif
