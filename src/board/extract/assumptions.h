/* The figures of data/board.yaml, which explains them, and the copper's of data/models.yaml. */
#ifndef BOARD_EXTRACT_ASSUMPTIONS_H
#define BOARD_EXTRACT_ASSUMPTIONS_H

#include "model/line/material.h"

typedef struct board_assumptions {
    double guessed_thickness, guessed_prepreg, guessed_copper;
    dielectric guessed_laminate, mask;
    double mask_thickness;
    double own_antipad, other_antipad, longest_graze, distant_return;
    double stub_via;
    double impedance_window, spacing_run;
    metal conductor;
} board_assumptions;

lc_status board_assumptions_load(board_assumptions *loaded, lc_error *error);

#endif
