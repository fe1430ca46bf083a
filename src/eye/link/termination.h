/* An N-port between its sources and loads, solved for the voltages at the receivers. */
#ifndef EYE_LINK_TERMINATION_H
#define EYE_LINK_TERMINATION_H

#include "network/network.h"

/* The same on every wire, and given for one wire. */
typedef struct termination {
    double source_ohm, source_farad; /* in series with the source, then to ground */
    double load_ohm;                 /* to the lane's star point; INFINITY if open */
    double load_farad;               /* to ground */
    double star_farad;               /* from the star point to ground; INFINITY grounds it */
    size_t wires_per_lane;           /* how many neighbours share a star point */
} termination;

/* The voltage at the far end of each wire for one volt behind the source resistor of each wire,
 * with every re-reflection. `transfer` takes [point][far wire][driven wire]. */
lc_status network_terminate(const lc_network *network, const termination *ends,
                            double complex *transfer, lc_error *error);

#endif
