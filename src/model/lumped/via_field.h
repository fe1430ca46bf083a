/* The capacitance of one via, from its electrostatic field.
 *
 * Laplace's equation in cylindrical coordinates, div(eps grad V) = 0, is solved by finite volumes
 * on a mesh in (r, z) that is graded towards every edge. The barrel and its pads are at 1 V. The
 * planes are at 0 V, and so is a cylinder that stands for the other barrels. Between radii r1 and
 * r2 a slice dz has 2 pi eps dz / ln(r2 / r1) farads, so a coaxial line comes out exactly. */
#ifndef MODEL_LUMPED_VIA_FIELD_H
#define MODEL_LUMPED_VIA_FIELD_H

#include "base/error.h"
#include "model/lumped/via_geometry.h"

/* Radii, in m: barrel <= pad < antipad <= outer. */
typedef struct via_radii {
    double barrel, pad, antipad, outer;
} via_radii;

/* In F. The arrays are by via_end. */
typedef struct via_capacitance {
    double path;    /* of the barrel between the entry and exit layers */
    double pad[2];  /* on those layers */
    double stub[2]; /* of the barrel beyond them */
    double tip[2];  /* at the end of each stub */
} via_capacitance;

/* Takes the depths and the dielectric from `via`, but not its diameters. */
lc_status via_field_solve(const via_geometry *via, via_radii radii, via_capacitance *farads,
                          lc_error *error);

#endif
