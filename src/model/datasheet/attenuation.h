/* A causal, passive transmission exp(-exponent) whose loss goes through given points. */
#ifndef MODEL_DATASHEET_ATTENUATION_H
#define MODEL_DATASHEET_ATTENUATION_H

#include <complex.h>

#include "base/arena.h"
#include "model/datasheet/reference.h"

typedef struct loss_point {
    double hz;
    double db; /* at least 0 */
} loss_point;

/* Where the slope of a line of straight pieces changes. */
typedef struct loss_knee {
    double hz;
    double slope_change; /* dB/Hz */
} loss_knee;

/* In dB: flat + skin effect + dielectric + straight pieces for what those leave over. */
typedef struct attenuation {
    double flat;
    loss_curve smooth;
    const loss_knee *knees;
    size_t knee_count;
} attenuation;

/* `points` rise strictly in frequency, and one at least is above 0 Hz. If only one is, the loss
 * takes the proportions of `shape`. The knees live in `memory`. */
lc_status attenuation_fit(arena *memory, const loss_point *points, size_t count, loss_curve shape,
                          attenuation *fitted, lc_error *error);

/* Nepers, and the radians of lag that causality ties to them: the minimum phase. */
double complex attenuation_exponent(const attenuation *loss, double hz);

#endif
