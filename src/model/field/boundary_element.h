/* The boundary-element solution of a mesh: the charge on each wire for a volt on each. */
#ifndef MODEL_FIELD_BOUNDARY_ELEMENT_H
#define MODEL_FIELD_BOUNDARY_ELEMENT_H

#include "model/field/mesh.h"

/* Capacitances per length, over the permittivity of a vacuum. */
typedef struct charge_matrices {
    real_matrix total;
    real_matrix slope[MEDIUM_COUNT]; /* of the total, against each dielectric's permittivity */
} charge_matrices;

/* `permittivity` has one for each medium, or is NULL for metal in a vacuum, which has no slopes. */
lc_status boundary_element_solve(const mesh *panels, const double *permittivity,
                                 charge_matrices *found, lc_error *error);

#endif
