/* Delay and skew of a network's lanes, in seconds, from the phase delay at one frequency:
 * delay = -arg(S) / (2 pi f), with the phase unwrapped. */
#ifndef CHECK_SKEW_H
#define CHECK_SKEW_H

#include "network/mixed_mode.h"

typedef struct timed_network {
    const lc_network *network;
    lane_layout layout;
    size_t point;
    double rough; /* its delay, to count whole turns from */
} timed_network;

/* The phase delay of Sdd21; of a trio, the mean over its pairs. NAN if nothing gets through. */
double lane_delay(const timed_network *timed, size_t lane);

/* Between the earliest and latest wire at the far end, under a differential drive. A coupled
 * wire's own S21 would mix the common mode's delay in. */
double lane_intra_skew(const timed_network *timed, size_t lane);

#endif
