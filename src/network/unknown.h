/* Unknown is not zero: terms that were never measured, and effects that were never modelled.
 *
 * A one-path VNA or a solver run that drove only some ports writes 0, or -200 dB, for the rest.
 * Such terms are marked in the network's `gaps`. The exact zeros of an ideal, matched or uncoupled
 * network are told from them by symmetry: they are the same in both directions and at both ends. */
#ifndef NETWORK_UNKNOWN_H
#define NETWORK_UNKNOWN_H

#include "network/network.h"

typedef enum modelled_effect {
    MODELS_REFLECTION,
    MODELS_CROSSTALK,
    MODELS_INTRA_COUPLING,
    MODELS_MODE_CONVERSION,
    MODELS_WIRE_SKEW,
    MODELS_LANE_SKEW,
    MODELS_COUNT
} modelled_effect;

#define ASSUMED_LOSS "its loss rests on an assumed default"

/* Whether the term holds a writer's filler at every frequency. */
bool network_term_is_blank(const lc_network *network, size_t row, size_t column);

/* A failure is remembered in the network's `memory`. */
void network_mark_unmeasured(lc_network *network, size_t row, size_t column);
bool network_has_unmeasured(const lc_network *network);

/* In any port order: marks blank rows and columns, and a blank Sij whose Sji is not. */
void network_find_unmeasured(lc_network *network);
/* In wire order: marks a blank reflection if the wire's other end has one, and the blank terms
 * between such ports. */
void network_find_unmeasured_end(lc_network *network);

/* Sij = Sji for each unmeasured term whose transpose was measured, which is then known. */
void network_fill_by_reciprocity(lc_network *network);

/* In wire order. A blank, unmeasured reflection gets the centre of the disc that passivity allows,
 *     S22 = -conj(S11) S21 S12 / (1 - |S11|^2),    radius 1 - |S21|^2 / (1 - |S11|^2),
 * so that it adds no gain. It stays marked. */
void network_estimate_reflections(lc_network *network);
/* The largest such radius at `point`, over the wires that have an unmeasured reflection. Coupling
 * within a lane at one end is part of the differential reflection. Where that alone is unmeasured,
 * it may hold all the power that the port's other terms do not show. */
double network_reflection_doubt(const lc_network *network, size_t wires_per_lane, size_t point);

/* Adds the gaps of a segment to those of the cascade that it is in. `unmodelled` is left alone. */
void network_add_gaps(lc_network *cascade, const network_gaps *more);

/* Gives `copy` all but the numbers, remarks and sources of a network with the same ports. A failure
 * is remembered in its `memory` or `warnings`. */
void network_copy_annotations(const lc_network *original, lc_network *copy);

/* "S(2,2), S(4,4) and 3 more", of the unmeasured terms; in `memory`. `port_numbers`, unless NULL,
 * gives the number from 0 that each port has in its file. */
const char *network_name_unmeasured(arena *memory, const lc_network *network,
                                    const size_t *port_numbers);

#endif
