#include "model/field/rlgc.h"

#include <math.h>
#include <stdlib.h>

#include "model/field/boundary_element.h"
#include "model/field/vacuum.h"

/* How far walls are moved to find a slope, as a share of the smallest feature. */
#define RECESS_SHARE 0.01

static lc_status solve_mesh(const cross_section *section, mesh_options options,
                            charge_matrices *found, lc_error *error)
{
    mesh panels = {0};
    lc_status status = mesh_build(section, options, &panels, error);
    if (status == LC_OK) {
        status = boundary_element_solve(&panels, found, error);
    }
    free(panels.panels);
    return status;
}

/* Inductance does not depend on the dielectrics: L = mu0 eps0 C^-1 in a vacuum. */
static lc_status inductance_at(const cross_section *section, double recess, real_matrix *inductance,
                               lc_error *error)
{
    charge_matrices vacuum;
    TRY(solve_mesh(section, (mesh_options){.recess = recess}, &vacuum, error));
    TRY(real_matrix_raise(&vacuum.total, -1, error));
    *inductance = real_matrix_scaled(VACUUM_PERMEABILITY, &vacuum.total);
    return LC_OK;
}

/* A plane, or a pour with no end, returns direct current without loss. */
static real_matrix dc_resistance(const cross_section *section)
{
    real_matrix resistance = {0};
    double ground_area = section->lower_plane ? INFINITY : 0;
    for (size_t i = 0; i < section->strip_count; i++) {
        const section_strip *strip = &section->strips[i];
        const double area = (strip->right - strip->left) * (strip->top - strip->bottom);
        if (strip->ground) {
            ground_area += area;
        } else {
            resistance.at[resistance.size][resistance.size] = 1 / area;
            resistance.size++;
        }
    }
    for (size_t row = 0; row < resistance.size; row++) {
        for (size_t column = 0; column < resistance.size; column++) {
            resistance.at[row][column] += 1 / ground_area;
        }
    }
    return resistance;
}

/* Wheeler, "Formulas for the skin effect", Proc. IRE 30, 1942: R = (Rs / mu0) dL/dn, as every wall
 * recedes by n. That holds the proximity effect and the loss in the return. */
static lc_status solve_magnetic(const cross_section *section, rlgc_matrices *solved,
                                lc_error *error)
{
    double finest = section_smallest_feature(section) / (1 + fmax(section->plane_excess, 0));
    for (size_t i = 0; i < section->strip_count; i++) {
        finest = fmin(finest, section->strips[i].top - section->strips[i].bottom);
    }
    if (finest == 0) {
        solved->skin_resistance = (real_matrix){.size = section_wires(section)};
        solved->dc_resistance = solved->skin_resistance;
        return inductance_at(section, 0, &solved->inductance, error);
    }
    const double recess = RECESS_SHARE * finest;
    real_matrix receded;
    real_matrix advanced;
    TRY(inductance_at(section, recess, &receded, error));
    TRY(inductance_at(section, -recess, &advanced, error));
    const double slope = 1 / (2 * recess * VACUUM_PERMEABILITY);
    solved->inductance = real_matrix_sum(0.5, &receded, 0.5, &advanced);
    solved->skin_resistance = real_matrix_sum(slope, &receded, -slope, &advanced);
    solved->dc_resistance = dc_resistance(section);
    return LC_OK;
}

/* In one dielectric, C = dk L^-1 / c^2. */
static lc_status solve_homogeneous(dielectric medium, rlgc_matrices *solved, lc_error *error)
{
    real_matrix inverse = solved->inductance;
    TRY(real_matrix_raise(&inverse, -1, error));
    solved->capacitance =
        real_matrix_scaled(medium.dk / (SPEED_OF_LIGHT * SPEED_OF_LIGHT), &inverse);
    solved->dielectric_loss = real_matrix_scaled(medium.df, &solved->capacitance);
    return LC_OK;
}

static lc_status solve_electric(const cross_section *section, rlgc_matrices *solved,
                                lc_error *error)
{
    charge_matrices found;
    TRY(solve_mesh(section, (mesh_options){.dielectrics = true}, &found, error));
    solved->capacitance = real_matrix_scaled(VACUUM_PERMITTIVITY, &found.total);
    solved->dielectric_loss = real_matrix_scaled(VACUUM_PERMITTIVITY, &found.loss);
    /* Energies are symmetric and never negative. Making the mesh's so keeps the line passive. */
    TRY(real_matrix_raise(&solved->capacitance, 1, error));
    return real_matrix_raise(&solved->dielectric_loss, 1, error);
}

lc_status rlgc_solve(const cross_section *section, rlgc_matrices *solved, lc_error *error)
{
    TRY(section_check(section, error));
    TRY(solve_magnetic(section, solved, error));
    if (section->upper_plane && section->layer_count == 1) {
        return solve_homogeneous(section->layers[0].medium, solved, error);
    }
    return solve_electric(section, solved, error);
}

rlgc_matrices rlgc_sum(double a, const rlgc_matrices *first, double b, const rlgc_matrices *second)
{
    return (rlgc_matrices){
        real_matrix_sum(a, &first->inductance, b, &second->inductance),
        real_matrix_sum(a, &first->capacitance, b, &second->capacitance),
        real_matrix_sum(a, &first->dielectric_loss, b, &second->dielectric_loss),
        real_matrix_sum(a, &first->dc_resistance, b, &second->dc_resistance),
        real_matrix_sum(a, &first->skin_resistance, b, &second->skin_resistance),
    };
}

/* Z = C^-1/2 (C^1/2 L C^1/2)^1/2 C^-1/2, whose middle factor has the eigenmodes' delays as
 * eigenvalues: Paul, "Analysis of multiconductor transmission lines", 2008. */
lc_status rlgc_impedance(const rlgc_matrices *solved, real_matrix *ohms, double *slowest,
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
