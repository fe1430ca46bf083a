/* Work on every matrix of a network, with the message for a frequency where it fails. */
#ifndef NETWORK_SIMD_NETWORK_SWEEP_H
#define NETWORK_SIMD_NETWORK_SWEEP_H

#include "network/network.h"
#include "network/simd/simd_matrix.h"

/* simd_sweep() over the network's points and ports. `trouble` completes "at 1 GHz ...". */
lc_status network_sweep(const lc_network *network, simd_step *step, const void *context,
                        size_t matrices, const char *trouble, lc_error *error);

#endif
