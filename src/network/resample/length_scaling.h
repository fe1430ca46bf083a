/* A uniform line at another length. */
#ifndef NETWORK_RESAMPLE_LENGTH_SCALING_H
#define NETWORK_RESAMPLE_LENGTH_SCALING_H

#include "network/network.h"

/* Makes the line `factor` times as long, in place, and warns if it is no uniform line.
 * `delays` are those of its wires before. A longer line may gain frequencies between its own. */
lc_status line_scale_length(lc_network *network, const double *delays, double factor,
                            notes *warnings, lc_error *error);

#endif
