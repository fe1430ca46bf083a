/* The normal distribution: its tail, and quick draws from it. */
#ifndef EYE_LINK_GAUSSIAN_H
#define EYE_LINK_GAUSSIAN_H

#include <stddef.h>

#include "base/random.h"

enum {
    ZIGGURAT_LAYERS = 128
};

/* The chance of being more than `deviations` above the mean. */
double gaussian_tail(double deviations);
/* Its inverse, for a chance of at most a half. */
double gaussian_deviations(double chance);

/* Marsaglia and Tsang, "The ziggurat method for generating random variables", 2000. It is several
 * times as quick as Box and Muller's transform, which would cost more than the rest of a simulated
 * bit. */
typedef struct gaussian_stream {
    random_stream bits;
    double edge[ZIGGURAT_LAYERS + 1]; /* of each layer, from the widest to 0 */
} gaussian_stream;

void gaussian_start(gaussian_stream *stream, uint64_t seed);
/* With mean 0. */
void gaussian_fill(gaussian_stream *stream, float deviation, float *values, size_t count);

#endif
