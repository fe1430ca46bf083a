/* A minimum-phase (so causal) line whose insertion loss goes through given points:
 *
 *     IL(f) = flat + a sqrt(f) + b f + residual(f)   dB, with f in Hz
 *
 * The terms are the DC loss, the skin effect, the dielectric loss, and a piecewise-linear residual
 * that makes the fit exact at every point. The phase is the Hilbert transform of the attenuation,
 * in closed form for each term (Bode, "Network analysis and feedback amplifier design", 1945). */
#ifndef MODEL_DATASHEET_ATTENUATION_H
#define MODEL_DATASHEET_ATTENUATION_H

#include <complex.h>

#include "base/arena.h"
#include "model/datasheet/reference.h"

typedef struct loss_point {
    double hz;
    double db; /* at least 0 */
} loss_point;

/* A breakpoint of the piecewise-linear residual. */
typedef struct loss_breakpoint {
    double hz;
    double slope_change; /* dB/Hz */
} loss_breakpoint;

typedef struct attenuation {
    double flat;       /* dB */
    loss_curve smooth; /* a and b */
    const loss_breakpoint *breakpoints;
    size_t breakpoint_count;
} attenuation;

/* `points` rise strictly in frequency, and one at least is above 0 Hz. If only one is, the loss
 * takes the proportions of `shape`. The breakpoints live in `memory`. */
lc_status attenuation_fit(arena *memory, const loss_point *points, size_t count, loss_curve shape,
                          attenuation *fitted, lc_error *error);

/* Attenuation in nepers + j phase lag in radians, so that S21 = exp(-this). The time of flight is
 * not included. */
double complex attenuation_exponent(const attenuation *loss, double hz);

#endif
