/* Resampling of S-parameters onto another frequency grid. */
#ifndef NETWORK_RESAMPLE_RESAMPLE_H
#define NETWORK_RESAMPLE_RESAMPLE_H

#include "network/network.h"

/* Interpolates a network with its wires' `delays` taken out. Its own samples come through
 * unchanged. The grid must lie within the network's band, to rounding. */
lc_status network_resample(const lc_network *network, const double *delays, frequency_grid grid,
                           lc_network **resampled, lc_error *error);

/* As network_resample(), for the time domain: the grid may start at 0 Hz, where the result is real,
 * and go past the last sample, where the response is continued smoothly. */
lc_status network_extrapolate(const lc_network *network, const double *delays, frequency_grid grid,
                              lc_network **extended, lc_error *error);

/* As network_resample(), for any network in any port order, with or without thrus. */
lc_status network_resample_unmapped(const lc_network *network, frequency_grid grid,
                                    lc_network **resampled, lc_error *error);

/* Keeps only the points within the band of `other`. False, with no change, if none is. */
bool network_keep_band(lc_network *network, const lc_network *other);

/* Drops a 0 Hz row that the rows above contradict (zeros, say), with a warning. A true block at
 * DC, as of an AC-coupled link, is kept. */
void network_drop_dead_dc(lc_network *network, notes *warnings);

#endif
