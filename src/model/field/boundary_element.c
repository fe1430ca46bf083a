/* The unknowns are the total charges, free and bound, on panels in a vacuum (Wei, Harrington, Mautz
 * and Sarkar, IEEE Trans. MTT 32, 1984). Metal has its wire's potential, and a dielectric's face no
 * free charge. Both hold as means over each panel, which converges far faster than matching at
 * points. The mirror splits the system into an even and an odd one, each of half the size. */
#include "model/field/boundary_element.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/arena.h"

/* Matrices are by columns, with a row for each panel. */
typedef struct half_system {
    const mesh *panels;
    const double *permittivity;
    double parity; /* the mirror image's charge, for a unit charge here */
    double *equations, *flux;
    int *pivots;
    double *total, *change, *free, *field; /* a column for each wire */
} half_system;

static bool is_metal(const mesh_panel *piece)
{
    return piece->on.kind != SURFACE_DIELECTRIC;
}

/* Gauss's law across a panel that holds `charge`, where other charges send `flux` through it. */
static double free_charge(const mesh_panel *piece, const double *permittivity, double charge,
                          double flux)
{
    const double left = permittivity[piece->on.left];
    const double right = permittivity[piece->on.right];
    return (left + right) / 2 * charge + (left - right) * flux;
}

/* Potentials between two metal panels are reciprocal, so each pair is worked out once. */
static void fill_potentials(half_system *even, half_system *odd)
{
    const size_t n = even->panels->count;
    const mesh_panel *pieces = even->panels->panels;
    const double top = even->panels->top_plane;
    for (size_t j = 0; j < n; j++) {
        const panel source = pieces[j].place;
        for (size_t i = is_metal(&pieces[j]) ? j : 0; i < n; i++) {
            if (!is_metal(&pieces[i])) {
                continue;
            }
            const double own = panel_potential(pieces[i].place, source, top);
            const double mirrored = panel_potential(pieces[i].place, panel_mirrored(source), top);
            even->equations[j * n + i] = own + mirrored;
            odd->equations[j * n + i] = own - mirrored;
            if (is_metal(&pieces[j])) {
                even->equations[i * n + j] = own + mirrored;
                odd->equations[i * n + j] = own - mirrored;
            }
        }
    }
}

static void set_flux(half_system *system, size_t i, size_t j, double flux)
{
    const mesh_panel *target = &system->panels->panels[i];
    const size_t place = j * system->panels->count + i;
    system->flux[place] = flux;
    if (!is_metal(target)) {
        system->equations[place] = free_charge(target, system->permittivity, i == j, flux);
    }
}

static void fill_fluxes(half_system *even, half_system *odd)
{
    const size_t n = even->panels->count;
    const mesh_panel *pieces = even->panels->panels;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            if (pieces[i].on.left != pieces[i].on.right) {
                const double own = panel_flux(pieces[i].place, pieces[j].place);
                const double mirrored =
                    panel_flux(pieces[i].place, panel_mirrored(pieces[j].place));
                set_flux(even, i, j, own + mirrored);
                set_flux(odd, i, j, own - mirrored);
            }
        }
    }
}

static void solve_in_place(const half_system *system, double *columns)
{
    const int n = (int)system->panels->count;
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, (int)system->panels->wires, system->equations, n,
                        system->pivots, columns, n);
}

/* Sets `system->free` to the free part of `charges`. */
static void find_free(const half_system *system, const double *permittivity, const double *charges)
{
    const size_t n = system->panels->count;
    const size_t wires = system->panels->wires;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)n, (int)wires, (int)n, 1,
                system->flux, (int)n, charges, (int)n, 0, system->field, (int)n);
    for (size_t i = 0; i < n * wires; i++) {
        system->free[i] =
            free_charge(&system->panels->panels[i % n], permittivity, charges[i], system->field[i]);
    }
}

/* Adds each panel's charge to its wire's, and its image's to the wire opposite. */
static void gather(const half_system *system, const double *charges, real_matrix *sums)
{
    const mesh *panels = system->panels;
    for (size_t driven = 0; driven < panels->wires; driven++) {
        for (size_t i = 0; i < panels->count; i++) {
            const surface on = panels->panels[i].on;
            if (on.kind == SURFACE_WIRE) {
                const double charge = charges[driven * panels->count + i];
                sums->at[on.wire][driven] += charge;
                sums->at[panels->wires - 1 - on.wire][driven] += system->parity * charge;
            }
        }
    }
}

/* Free charge is linear in the permittivities. Raising one frees some charge at once; what that
 * puts on dielectric faces must then be cancelled, by the equations already factored. */
static void add_slope(const half_system *system, medium which, real_matrix *slope)
{
    const mesh *panels = system->panels;
    double raised[MEDIUM_COUNT] = {0};
    raised[which] = 1;
    find_free(system, raised, system->total);
    gather(system, system->free, slope);
    for (size_t i = 0; i < panels->count * panels->wires; i++) {
        system->change[i] = is_metal(&panels->panels[i % panels->count]) ? 0 : -system->free[i];
    }
    solve_in_place(system, system->change);
    find_free(system, system->permittivity, system->change);
    gather(system, system->free, slope);
}

static lc_status solve_half(const half_system *system, charge_matrices *found, lc_error *error)
{
    const mesh *panels = system->panels;
    const int n = (int)panels->count;
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, system->equations, n, system->pivots) != 0) {
        return error_set(error, LC_ERROR_DATA, "the field of this cross-section cannot be solved");
    }
    for (size_t i = 0; i < panels->count; i++) {
        const surface on = panels->panels[i].on;
        if (on.kind == SURFACE_WIRE) {
            system->total[on.wire * panels->count + i] += 0.5;
            system->total[(panels->wires - 1 - on.wire) * panels->count + i] += system->parity / 2;
        }
    }
    solve_in_place(system, system->total);
    if (system->permittivity == NULL) {
        gather(system, system->total, &found->total);
        return LC_OK;
    }
    find_free(system, system->permittivity, system->total);
    gather(system, system->free, &found->total);
    add_slope(system, MEDIUM_SUBSTRATE, &found->slope[MEDIUM_SUBSTRATE]);
    add_slope(system, MEDIUM_MASK, &found->slope[MEDIUM_MASK]);
    return LC_OK;
}

static half_system new_half(arena *memory, const mesh *panels, const double *permittivity,
                            double parity)
{
    const size_t n = panels->count;
    const size_t columns = n * panels->wires;
    return (half_system){
        .panels = panels,
        .permittivity = permittivity,
        .parity = parity,
        .equations = arena_array(memory, n * n, sizeof(double)),
        .flux = permittivity != NULL ? arena_array(memory, n * n, sizeof(double)) : NULL,
        .pivots = arena_array(memory, n, sizeof(int)),
        .total = arena_array(memory, columns, sizeof(double)),
        .change = arena_array(memory, columns, sizeof(double)),
        .free = arena_array(memory, columns, sizeof(double)),
        .field = arena_array(memory, columns, sizeof(double)),
    };
}

static lc_status solve_both(arena *memory, const mesh *panels, const double *permittivity,
                            charge_matrices *found, lc_error *error)
{
    half_system even = new_half(memory, panels, permittivity, 1);
    half_system odd = new_half(memory, panels, permittivity, -1);
    TRY(arena_status(memory, error));
    fill_potentials(&even, &odd);
    if (permittivity != NULL) {
        fill_fluxes(&even, &odd);
    }
    TRY(solve_half(&even, found, error));
    return solve_half(&odd, found, error);
}

lc_status boundary_element_solve(const mesh *panels, const double *permittivity,
                                 charge_matrices *found, lc_error *error)
{
    *found = (charge_matrices){.total.size = panels->wires};
    for (size_t i = 0; i < MEDIUM_COUNT; i++) {
        found->slope[i].size = panels->wires;
    }
    arena memory = {0};
    const lc_status status = solve_both(&memory, panels, permittivity, found, error);
    arena_free(&memory);
    return status;
}
