/* The quasi-static RLGC matrices of a cross-section, per unit length. For metal of resistivity rho
 * and surface resistance Rs,
 *     R = rho dc_resistance at 0 Hz, and Rs skin_resistance at high frequencies  (ohm/m)
 *     G = 2 pi f dielectric_loss                                                 (S/m) */
#ifndef MODEL_FIELD_RLGC_H
#define MODEL_FIELD_RLGC_H

#include "model/field/cross_section.h"
#include "model/field/real_matrix.h"

typedef struct rlgc_matrices {
    real_matrix inductance;      /* H/m, outside the metal */
    real_matrix capacitance;     /* F/m, Maxwell's form */
    real_matrix dielectric_loss; /* F/m: each dielectric's share of that, times its df */
    real_matrix dc_resistance;   /* 1/m^2 */
    real_matrix skin_resistance; /* 1/m, with the proximity effect and the return's loss */
} rlgc_matrices;

/* Safe across threads. A symmetric section takes under half the time. */
lc_status rlgc_solve(const cross_section *section, rlgc_matrices *solved, lc_error *error);

/* a * first + b * second */
rlgc_matrices rlgc_sum(double a, const rlgc_matrices *first, double b, const rlgc_matrices *second);

/* The lossless characteristic impedance matrix, and the delay per length of the slowest eigenmode.
 */
lc_status rlgc_impedance(const rlgc_matrices *solved, real_matrix *ohms, double *slowest,
                         lc_error *error);

#endif
