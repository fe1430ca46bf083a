/* Mixed-mode terms (Sdd, Scc, Sdc, Scd) of a network in wire order: out' S in, for unit vectors
 * such as (1, -1) / sqrt(2). A pair's modes are at 100 and 25 ohm. Bockelman and Eisenstadt,
 * "Combined differential and common-mode scattering parameters", 1995. */
#ifndef NETWORK_MIXED_MODE_H
#define NETWORK_MIXED_MODE_H

#include "network/convert.h"

typedef enum network_end {
    END_NEAR,
    END_FAR
} network_end;

/* A wave of unit power spread over up to three ports. */
typedef struct mode_vector {
    size_t count;
    size_t port[3];
    double weight[3];
} mode_vector;

typedef struct lane_layout {
    size_t lanes;
    size_t wires_per_lane; /* 2, or 3 for a trio */
} lane_layout;

/* How many modes of a kind a lane has: a pair has one differential mode and a trio three (AB, BC,
 * CA); each has one common mode, and a single-ended one for each wire. */
size_t lane_mode_count(lane_layout layout, mode_kind kind);
mode_vector lane_mode(lane_layout layout, size_t lane, network_end end, mode_kind kind,
                      size_t which);

/* One mode, given at the near end, as a 2-port. */
lc_status network_of_mode(const lc_network *network, const mode_vector *mode, lc_network **wire,
                          lc_error *error);

/* The wave that leaves in mode `out` for a unit wave entering in mode `in`. */
static inline double complex network_mode_term(const lc_network *network, size_t point,
                                               const mode_vector *out, const mode_vector *in)
{
    double complex sum = 0;
    for (size_t row = 0; row < out->count; row++) {
        for (size_t column = 0; column < in->count; column++) {
            sum += out->weight[row] * in->weight[column] *
                   network_at(network, point, out->port[row], in->port[column]);
        }
    }
    return sum;
}

/* The power that leaves all the wires at one end, for a unit wave into `port`. */
static inline double network_power_to(const lc_network *network, size_t point, size_t port,
                                      network_end end)
{
    const size_t wires = network_wires(network);
    double power = 0;
    for (size_t wire = 0; wire < wires; wire++) {
        power +=
            complex_power(network_at(network, point, (end == END_FAR ? wires : 0) + wire, port));
    }
    return power;
}

#endif
