/* Passivity. The gain of S is its largest singular value, a ratio of amplitudes; S is passive
 * if that is at most 1. */
#ifndef NETWORK_QUALITY_PASSIVITY_H
#define NETWORK_QUALITY_PASSIVITY_H

#include "network/network.h"
#include "network/simd/simd_matrix.h"

/* IEEE 370 counts a gain up to this as passive. */
#define PASSIVE_GAIN 1.00001

/* The gain in each slot, or PASSIVE_GAIN if it is less. Borrows up to three times the elements of
 * `s`. */
void simd_gains(const simd_work *work, simd_matrix s, double *gains);

/* Scales down each matrix of `made` that has more gain than both 1 and the samples of `source` on
 * either side of its frequency. So a method adds no gain, and hides none that the data has. */
lc_status network_limit_gain(lc_network *made, const lc_network *source, lc_error *error);

#endif
