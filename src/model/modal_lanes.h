/* Networks of balanced lanes with no crosstalk, written from their odd and even eigenmodes. */
#ifndef MODEL_MODAL_LANES_H
#define MODEL_MODAL_LANES_H

#include "model/model.h"
#include "network/mixed_mode.h"

/* One mode as a reciprocal two-port, at REFERENCE_OHM. */
typedef struct two_port {
    double complex near, far, thru;
} two_port;

/* Sets every lane at one point. In a trio, both differential modes are `odd`. */
void lanes_write(lc_network *network, size_t point, lane_layout layout, two_port odd,
                 two_port even);

/* Lengthens each wire by a matched delay, half at each end. */
void network_delay_wires(lc_network *network, size_t point, const double *delays);

/* Adds a skew to the delay of every lane's last wire, or if negative, its size to the first. */
void lanes_add_skew(lane_layout layout, double skew, double *delays);

/* From the impedance of one wire in each mode. */
void facts_set_impedances(model_facts *facts, size_t wires_per_lane, double odd, double even);

#endif
