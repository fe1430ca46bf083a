/* Wiener interpolation weights, w = R^-1 r, for the autocorrelation R of a term across frequency.
 */
#ifndef NETWORK_RESAMPLE_STENCIL_H
#define NETWORK_RESAMPLE_STENCIL_H

#include "network/network.h"

enum {
    MOST_TAPS = 14
};

/* The samples around one interval. */
typedef struct stencil {
    size_t taps;
    size_t point[MOST_TAPS];
    double offset[MOST_TAPS]; /* Hz above the interval's start */
    double width;             /* of the interval */
    double tail;              /* the share of the power that is in a slow tail */
} stencil;

/* A term's weights for one shape of stencil. Start with the first three members, the rest zero. */
typedef struct term_weights {
    double delay;  /* one way */
    bool reflects; /* it enters and leaves at the same end */
    double echoes; /* the share of the power that has bounced twice more */
    double complex weight[MOST_TAPS];
    double complex phasor[MOST_TAPS];
    double complex factor[MOST_TAPS][MOST_TAPS];
} term_weights;

/* For the interval above the point `below`. `delay` is the longest of any term. */
stencil stencil_around(frequency_grid grid, size_t below, double delay);
bool stencil_same_shape(const stencil *one, const stencil *other);

/* Once for each shape; then weights_at() sets `weight` for any offset in the interval. */
void weights_prepare(term_weights *term, const stencil *shape);
void weights_at(term_weights *term, const stencil *shape, double offset);

#endif
