/* A link as a circuit. Each lane is a chain of short multiconductor lines and discontinuities, and
 * neighbouring lanes are tied by lumped mutual inductance and capacitance. All is in SI. */
#ifndef BOARD_EXTRACT_CIRCUIT_H
#define BOARD_EXTRACT_CIRCUIT_H

#include "board/route/link.h"
#include "model/lumped/via_circuit.h"

typedef double lane_matrix[MOST_LANE_WIRES][MOST_LANE_WIRES];

/* The terms of rlgc_matrices, each integrated along its own wires. So the wires may differ in
 * length, which is how skew arises where it lies. */
typedef struct line_slice {
    lane_matrix inductance, capacitance, dielectric_loss, skin_resistance;
    double dc_resistance[MOST_LANE_WIRES];
} line_slice;

typedef struct via_modes {
    via_geometry geometry;
    via_circuit odd, even;
} via_modes;

typedef struct series_part {
    double ohm;
    double farad; /* INFINITY for a resistor */
} series_part;

/* One wire with an open end, or with no length a pad's capacitance. */
typedef struct open_stub {
    double inductance, capacitance, df, load_farad;
} open_stub;

typedef enum element_kind {
    ELEMENT_LINE,
    ELEMENT_VIA,
    ELEMENT_MODEL,
    ELEMENT_SERIES,
    ELEMENT_STUB
} element_kind;

typedef struct lane_element {
    element_kind kind;
    size_t wire;     /* within the lane, or NO_INDEX for all its wires */
    double position; /* of its far end, along the lane's first wire */
    union {
        const line_slice *line;
        const via_modes *via;
        size_t model; /* in the circuit's `models` */
        series_part series;
        open_stub stub;
    } as;
} lane_element;

typedef LIST_OF(lane_element) lane_chain;

/* Rows are the first lane's wires, and columns the second's. */
typedef struct lane_coupling {
    size_t lanes[2];
    size_t after[2]; /* how many of each lane's elements come before it */
    lane_matrix inductance, capacitance, skin_resistance;
} lane_coupling;

typedef struct link_circuit {
    lane_layout layout;
    metal conductor;
    lane_chain lanes[MOST_LINK_LANES];
    LIST_OF(lane_coupling) couplings; /* in an order that suits every lane */
    LIST_OF(const model *) models;    /* each of one lane */
} link_circuit;

/* `network` comes as zeros, on its grid. Safe across threads. */
lc_status circuit_fill(const link_circuit *circuit, lc_network *network, lc_error *error);

#endif
