/* A length of multiconductor transmission line as a network, from its RLGC matrices:
 *     Z = sL + the metal's internal impedance,    Y = s (C + dispersion * dielectric_loss). */
#ifndef MODEL_LINE_COUPLED_LINE_H
#define MODEL_LINE_COUPLED_LINE_H

#include "model/field/rlgc.h"
#include "model/line/material.h"
#include "network/network.h"

/* The matrices for the even or the odd waves of a symmetric line, or for all those of another. */
typedef struct wave_family {
    double parity; /* 1, -1, or 0 for all */
    rlgc_matrices matrices;
    /* Patterns of current, as columns, in which both resistances are diagonal; and their values. */
    real_matrix patterns;
    double dc_resistance, skin_resistance[REAL_MATRIX_MOST];
} wave_family;

typedef struct coupled_line {
    double length; /* m */
    metal conductor;
    wave_family families[2];
    size_t family_count;
} coupled_line;

lc_status coupled_line_init(const rlgc_matrices *per_metre, metal conductor, double length,
                            coupled_line *made, lc_error *error);

/* `network` comes as zeros, on its grid, with two ports for each wire. */
lc_status coupled_line_fill(const coupled_line *source, lc_network *network, lc_error *error);

#endif
