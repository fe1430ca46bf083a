/* Converts MA (magnitude, angle) and DB pairs to complex values, with SIMD. */
#ifndef TOUCHSTONE_POLAR_H
#define TOUCHSTONE_POLAR_H

#include <complex.h>

#include "lanecheck/touchstone.h"

/* How many of the pairs were of each doubtful kind. */
typedef struct polar_census {
    size_t negative; /* magnitudes below zero */
    size_t wild;     /* past the largest size, or with an angle of millions of turns */
} polar_census;

/* In place: the two parts of each value hold the first and second number of its pair. Angles are in
 * degrees. Right to a few units in the last place of the magnitude, unless a pair is wild. */
polar_census polar_convert(double complex *values, size_t count, lc_touchstone_format format,
                           double largest);

#endif
