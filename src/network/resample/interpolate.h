/* Interpolation, and extrapolation to DC and above the band. Each fills every matrix of `made`. */
#ifndef NETWORK_RESAMPLE_INTERPOLATE_H
#define NETWORK_RESAMPLE_INTERPOLATE_H

#include "network/mixed_mode.h"

typedef struct port_timing {
    double delay; /* of the port's wire */
    network_end end;
} port_timing;

/* Within the source's band, to rounding. There is one timing for each port. */
lc_status interpolate_ports(const lc_network *source, const port_timing *timing, lc_network *made,
                            lc_error *error);
lc_status interpolate_wires(const lc_network *network, const double *delays, lc_network *made,
                            lc_error *error);

/* Below the first sample of a network that has none at DC. */
lc_status extrapolate_to_dc(const lc_network *network, const double *delays, lc_network *made,
                            lc_error *error);
/* Above the last sample. */
lc_status extrapolate_above_band(const lc_network *network, const double *delays, lc_network *made,
                                 lc_error *error);

#endif
