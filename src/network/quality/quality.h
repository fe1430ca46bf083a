/* Passivity, reciprocity and causality, as the frequency-domain metrics of IEEE Std 370-2020.
 * The first two are 100 (1 - mean excess / 0.1) %. Causality is the share of the worst term's
 * rotation in the complex plane that is clockwise. */
#ifndef NETWORK_QUALITY_QUALITY_H
#define NETWORK_QUALITY_QUALITY_H

#include "network/network.h"

/* A member that the data cannot give is NAN. */
typedef struct quality_metric {
    double percent;
    double worst_size, worst_hz;
} quality_metric;

typedef struct network_quality {
    quality_metric passivity;   /* size: the largest singular value; NAN if none is above 1.00001 */
    quality_metric reciprocity; /* size: the mean of |Sij - Sji| */
    quality_metric causality;   /* size: the worst term's largest anticlockwise cross product */
} network_quality;

/* On the single-ended matrix as the file gives it. */
lc_status network_measure_quality(const lc_network *network, network_quality *quality,
                                  lc_error *error);

/* Warns of what is bad enough to matter, with its size and frequency. */
void quality_warn(const network_quality *quality, notes *warnings);

#endif
