/* De-embedding by the impedance-corrected 2x-thru method of IEEE Std 370-2020.
 *
 * The 2x-thru, two fixtures back to back, gives only their propagation constant:
 *     gamma l = -ln(|S21|^2 / (1 - |S11|^2)) / 2 - j arg(S21),    in nepers and radians.
 * Each fixture is then a chain of short lines that share half of that. Their impedances are peeled
 * from the TDR of the measurement itself, so the 2x-thru's own impedance need not match. */
#ifndef NETWORK_TWO_X_THRU_H
#define NETWORK_TWO_X_THRU_H

#include "network/mixed_mode.h"

/* A network in wire order, and the delay of each wire in seconds. */
typedef struct timed_wires {
    const lc_network *network;
    const double *delays;
} timed_wires;

/* Takes a fixture off each end of `measured`, in place, mode by mode. `thru` covers its band, and
 * has one lane or as many lanes. Crosstalk and mode conversion in the fixtures are not removed. */
lc_status network_remove_fixtures(lc_network *measured, const double *delays, timed_wires thru,
                                  size_t wires_per_lane, lc_error *error);

#endif
