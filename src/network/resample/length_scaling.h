/* A uniform transmission line at k times its length: each eigenmode keeps its eigenvector, and
 * its gamma l becomes k gamma l. */
#ifndef NETWORK_RESAMPLE_LENGTH_SCALING_H
#define NETWORK_RESAMPLE_LENGTH_SCALING_H

#include "network/network.h"

/* Makes the line `factor` times as long, in place, and warns if it is no uniform line.
 * `delays` are those of its wires before. A longer line may gain frequencies between its own. */
lc_status network_scale_length(lc_network *network, const double *delays, double factor,
                               notes *warnings, lc_error *error);

/* Where it first passes under -60 dB, which may be noise that shortening magnifies; or INFINITY. */
double network_noise_floor_hz(const lc_network *network);

#endif
