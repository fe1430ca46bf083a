/* A length of a solved cross-section, with its losses, as a line. */
#ifndef MODEL_LINE_COUPLED_LINE_H
#define MODEL_LINE_COUPLED_LINE_H

#include "model/field/cross_section.h"
#include "model/line/material.h"

typedef struct line_losses {
    double substrate_df, mask_df;
    metal conductor;
    double resistance; /* ohm/m of one wire at 0 Hz; 0 for a lossless one */
} line_losses;

/* The section's matrices for the waves that its mirror leaves alone, or those that it negates. */
typedef struct half_section {
    double parity;
    rlgc_matrices matrices;
    real_matrix crowding_vectors;
    double crowding_values[REAL_MATRIX_MOST];
} half_section;

typedef struct coupled_line {
    double length;
    line_losses losses;
    half_section halves[2];
} coupled_line;

lc_status coupled_line_init(const rlgc_matrices *section, line_losses losses, double length,
                            coupled_line *made, lc_error *error);

/* `line` comes as zeros. */
lc_status coupled_line_fill(const coupled_line *source, lc_network *network, lc_error *error);

#endif
