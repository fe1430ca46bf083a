/* The boundary element method: the charge on each wire of a mesh, for a volt on each. */
#ifndef MODEL_FIELD_BOUNDARY_ELEMENT_H
#define MODEL_FIELD_BOUNDARY_ELEMENT_H

#include "model/field/mesh.h"
#include "model/field/real_matrix.h"

/* Capacitances per length, over the permittivity of a vacuum. */
typedef struct charge_matrices {
    real_matrix total;
    real_matrix loss; /* the sum over the dielectrics of dk df d(total)/d(dk); 0 in a vacuum */
} charge_matrices;

lc_status boundary_element_solve(const mesh *panels, charge_matrices *found, lc_error *error);

#endif
