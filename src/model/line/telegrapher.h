/* The telegrapher's equations of a uniform multiconductor transmission line,
 *     dV/dx = -Z I,    dI/dx = -Y V,    Z = R + sL (ohm/m),    Y = G + sC (S/m),
 * solved for its S-parameters (Paul, "Analysis of multiconductor transmission lines", 2008). */
#ifndef MODEL_LINE_TELEGRAPHER_H
#define MODEL_LINE_TELEGRAPHER_H

#include "network/simd/simd_matrix.h"

enum {
    TELEGRAPHER_MATRICES = 9 /* that it takes from the work */
};

/* Such a line is the same from either end. */
typedef struct uniform_scattering {
    simd_matrix reflection, thru;
} uniform_scattering;

/* `z` and `y` are the symmetric series impedance and shunt admittance of the whole length, in units
 * of the reference; they are overwritten. False if the line has gain, and resonates. */
bool telegrapher_solve(simd_work *work, simd_matrix z, simd_matrix y, uniform_scattering *found);

#endif
