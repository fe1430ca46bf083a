#include "model/field/cross_section.h"

#include <math.h>
#include <stdlib.h>

#include "model/field/boundary_element.h"
#include "model/field/vacuum.h"

/* How far walls are moved to find a slope, as a share of the smallest feature. */
#define RECESS_SHARE 0.01

static lc_status solve_mesh(const section_shape *shape, mesh_options options,
                            const double *permittivity, charge_matrices *found, lc_error *error)
{
    mesh panels = {0};
    lc_status status = mesh_build(shape, options, &panels, error);
    if (status == LC_OK) {
        status = boundary_element_solve(&panels, permittivity, found, error);
    }
    free(panels.panels);
    return status;
}

/* Inductance does not depend on the dielectrics: L = mu0 eps0 C^-1 in a vacuum. */
static lc_status inductance_at(const section_shape *shape, double recess, real_matrix *inductance,
                               lc_error *error)
{
    charge_matrices vacuum;
    TRY(solve_mesh(shape, (mesh_options){.recess = recess}, NULL, &vacuum, error));
    TRY(real_matrix_raise(&vacuum.total, -1, error));
    *inductance = real_matrix_scaled(VACUUM_PERMEABILITY, &vacuum.total);
    return LC_OK;
}

/* Wheeler, "Formulas for the skin effect", Proc. IRE 30, 1942: R = (Rs / mu0) dL/dn, as every wall
 * recedes by n. That holds the proximity effect and the loss in the planes. */
static lc_status solve_magnetic(const section_shape *shape, rlgc_matrices *solved, lc_error *error)
{
    if (shape->thickness == 0) {
        solved->crowding =
            (real_matrix){.size = shape->layout.lanes * shape->layout.wires_per_lane};
        return inductance_at(shape, 0, &solved->inductance, error);
    }
    const double recess = RECESS_SHARE * fmin(shape->thickness, mesh_smallest_feature(shape));
    real_matrix receded;
    real_matrix advanced;
    TRY(inductance_at(shape, recess, &receded, error));
    TRY(inductance_at(shape, -recess, &advanced, error));
    const double slope = 1 / (2 * recess * VACUUM_PERMEABILITY);
    solved->inductance = real_matrix_sum(0.5, &receded, 0.5, &advanced);
    solved->crowding = real_matrix_sum(slope, &receded, -slope, &advanced);
    return LC_OK;
}

static lc_status solve_stripline(const section_shape *shape, rlgc_matrices *solved, lc_error *error)
{
    real_matrix inverse = solved->inductance;
    TRY(real_matrix_raise(&inverse, -1, error));
    solved->capacitance =
        real_matrix_scaled(shape->dk / (SPEED_OF_LIGHT * SPEED_OF_LIGHT), &inverse);
    solved->in_substrate = solved->capacitance;
    solved->in_mask = (real_matrix){.size = inverse.size};
    return LC_OK;
}

static lc_status solve_outer_layer(const section_shape *shape, rlgc_matrices *solved,
                                   lc_error *error)
{
    const double permittivity[MEDIUM_COUNT] = {
        [MEDIUM_AIR] = 1, [MEDIUM_SUBSTRATE] = shape->dk, [MEDIUM_MASK] = shape->mask_dk};
    charge_matrices found;
    TRY(solve_mesh(shape, (mesh_options){.dielectrics = true}, permittivity, &found, error));
    solved->capacitance = real_matrix_scaled(VACUUM_PERMITTIVITY, &found.total);
    solved->in_substrate =
        real_matrix_scaled(VACUUM_PERMITTIVITY * shape->dk, &found.slope[MEDIUM_SUBSTRATE]);
    solved->in_mask =
        real_matrix_scaled(VACUUM_PERMITTIVITY * shape->mask_dk, &found.slope[MEDIUM_MASK]);
    /* Energies are symmetric and never negative. Making the mesh's so too keeps the line passive.
     */
    TRY(real_matrix_raise(&solved->capacitance, 1, error));
    TRY(real_matrix_raise(&solved->in_substrate, 1, error));
    return real_matrix_raise(&solved->in_mask, 1, error);
}

lc_status section_solve(const section_shape *shape, rlgc_matrices *solved, lc_error *error)
{
    TRY(solve_magnetic(shape, solved, error));
    if (shape->height2 > 0) {
        return solve_stripline(shape, solved, error);
    }
    return solve_outer_layer(shape, solved, error);
}

/* Z = C^-1/2 (C^1/2 L C^1/2)^1/2 C^-1/2, whose middle factor has the modes' delays as eigenvalues:
 * Paul, "Analysis of multiconductor transmission lines", 2008. */
lc_status section_impedance(const rlgc_matrices *solved, real_matrix *ohms, double *slowest,
                            lc_error *error)
{
    real_matrix root = solved->capacitance;
    TRY(real_matrix_raise(&root, 0.5, error));
    real_matrix delays = real_matrix_sandwich(&root, &solved->inductance);
    TRY(real_matrix_raise(&delays, 0.5, error));
    TRY(real_matrix_raise(&root, -1, error));
    *ohms = real_matrix_sandwich(&root, &delays);
    double values[REAL_MATRIX_MOST];
    real_matrix vectors;
    TRY(real_matrix_eigen(&delays, values, &vectors, error));
    *slowest = values[delays.size - 1];
    return LC_OK;
}
