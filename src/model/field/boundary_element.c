/* The unknowns are the total charges, free and bound, on panels in a vacuum (Wei, Harrington, Mautz
 * and Sarkar, IEEE Trans. MTT 32, 1984). Metal has its wire's potential, and a dielectric's face no
 * free charge. Both hold as means over each panel (Galerkin's method), which converges far faster
 * than matching at points. With no plane, the potential at infinity is one more unknown, and the
 * charges sum to 0. A mirror splits the system into an even and an odd one, of half the size. */
#include "model/field/boundary_element.h"

#include <cblas.h>
#include <lapacke.h>

#include "base/arena.h"

/* Matrices are by columns, with `size` rows: one for each panel, and perhaps one for infinity. */
typedef struct panel_system {
    const mesh *panels;
    double parity; /* the mirror image's charge, for a unit charge here; 0 if there is no mirror */
    size_t size;
    double *equations, *flux;
    int *pivots;
    double *total, *change, *free, *field; /* a column for each wire */
} panel_system;

typedef struct panel_systems {
    panel_system each[2];
    size_t count;
} panel_systems;

/* What a dielectric contributes to Gauss's law. */
typedef double medium_weight(dielectric medium);

static double permittivity(dielectric medium)
{
    return medium.dk;
}

static double loss_factor(dielectric medium)
{
    return medium.dk * medium.df;
}

static bool is_metal(const mesh_panel *piece)
{
    return piece->on.kind != SURFACE_DIELECTRIC;
}

/* Gauss's law across a panel that holds `charge`, where other charges send `flux` through it. */
static double free_charge(const mesh_panel *piece, medium_weight *weight, double charge,
                          double flux)
{
    const double left = weight(piece->on.left);
    const double right = weight(piece->on.right);
    return (left + right) / 2 * charge + (left - right) * flux;
}

/* Potentials between two metal panels are reciprocal, so each pair is worked out once. */
static void fill_potentials(const mesh *panels, const panel_systems *systems)
{
    const mesh_panel *pieces = panels->panels;
    for (size_t j = 0; j < panels->count; j++) {
        const panel source = pieces[j].place;
        for (size_t i = is_metal(&pieces[j]) ? j : 0; i < panels->count; i++) {
            if (!is_metal(&pieces[i])) {
                continue;
            }
            const panel target = pieces[i].place;
            const double own = panel_potential(target, source, panels->planes);
            const double image =
                panels->mirrored ? panel_potential(target, panel_mirrored(source), panels->planes)
                                 : 0;
            for (size_t k = 0; k < systems->count; k++) {
                const panel_system *system = &systems->each[k];
                system->equations[j * system->size + i] = own + system->parity * image;
                if (is_metal(&pieces[j])) {
                    system->equations[i * system->size + j] = own + system->parity * image;
                }
            }
        }
    }
}

static void set_flux(const panel_system *system, size_t i, size_t j, double flux)
{
    const mesh_panel *target = &system->panels->panels[i];
    const size_t place = j * system->size + i;
    system->flux[place] = flux;
    if (!is_metal(target)) {
        system->equations[place] = free_charge(target, permittivity, i == j, flux);
    }
}

static void fill_fluxes(const mesh *panels, const panel_systems *systems)
{
    const mesh_panel *pieces = panels->panels;
    for (size_t j = 0; j < panels->count; j++) {
        const panel source = pieces[j].place;
        for (size_t i = 0; i < panels->count; i++) {
            if (is_metal(&pieces[i]) && dielectric_equal(pieces[i].on.left, pieces[i].on.right)) {
                continue;
            }
            const panel target = pieces[i].place;
            const double own = panel_flux(target, source, panels->planes);
            const double image =
                panels->mirrored ? panel_flux(target, panel_mirrored(source), panels->planes) : 0;
            for (size_t k = 0; k < systems->count; k++) {
                set_flux(&systems->each[k], i, j, own + systems->each[k].parity * image);
            }
        }
    }
}

static void fill_infinity(const panel_system *system)
{
    const size_t last = system->panels->count;
    for (size_t i = 0; system->size > last && i < last; i++) {
        system->equations[last * system->size + i] = is_metal(&system->panels->panels[i]);
        system->equations[i * system->size + last] = 1;
    }
}

static void solve_in_place(const panel_system *system, double *columns)
{
    const int n = (int)system->size;
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, (int)system->panels->wires, system->equations, n,
                        system->pivots, columns, n);
}

/* Sets `system->free` to the free part of `charges`. */
static void find_free(const panel_system *system, medium_weight *weight, const double *charges)
{
    const int n = (int)system->size;
    const mesh *panels = system->panels;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, (int)panels->wires, n, 1,
                system->flux, n, charges, n, 0, system->field, n);
    for (size_t driven = 0; driven < panels->wires; driven++) {
        for (size_t i = 0; i < panels->count; i++) {
            const size_t place = driven * system->size + i;
            system->free[place] =
                free_charge(&panels->panels[i], weight, charges[place], system->field[place]);
        }
    }
}

/* Adds each panel's charge to its wire's, and its image's to the wire opposite. */
static void gather(const panel_system *system, const double *charges, real_matrix *sums)
{
    const mesh *panels = system->panels;
    for (size_t driven = 0; driven < panels->wires; driven++) {
        for (size_t i = 0; i < panels->count; i++) {
            const surface *on = &panels->panels[i].on;
            if (on->kind == SURFACE_WIRE) {
                const double charge = charges[driven * system->size + i];
                sums->at[on->wire][driven] += charge;
                sums->at[panels->wires - 1 - on->wire][driven] += system->parity * charge;
            }
        }
    }
}

/* Free charge is linear in the permittivities. Raising each by dk df frees some charge at once;
 * what that puts on dielectric faces must then be cancelled, by the equations already factored. */
static void add_loss(const panel_system *system, real_matrix *loss)
{
    const mesh *panels = system->panels;
    find_free(system, loss_factor, system->total);
    gather(system, system->free, loss);
    for (size_t driven = 0; driven < panels->wires; driven++) {
        for (size_t i = 0; i < panels->count; i++) {
            const size_t place = driven * system->size + i;
            system->change[place] = is_metal(&panels->panels[i]) ? 0 : -system->free[place];
        }
    }
    solve_in_place(system, system->change);
    find_free(system, permittivity, system->change);
    gather(system, system->free, loss);
}

static lc_status solve_system(const panel_system *system, charge_matrices *found, lc_error *error)
{
    const mesh *panels = system->panels;
    const int n = (int)system->size;
    fill_infinity(system);
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, system->equations, n, system->pivots) != 0) {
        return error_set(error, LC_ERROR_DATA, "the field of this cross-section cannot be solved");
    }
    const double volts = panels->mirrored ? 0.5 : 1;
    for (size_t i = 0; i < panels->count; i++) {
        const surface *on = &panels->panels[i].on;
        if (on->kind == SURFACE_WIRE) {
            system->total[on->wire * system->size + i] += volts;
            system->total[(panels->wires - 1 - on->wire) * system->size + i] +=
                system->parity * volts;
        }
    }
    solve_in_place(system, system->total);
    if (!panels->dielectrics) {
        gather(system, system->total, &found->total);
        return LC_OK;
    }
    find_free(system, permittivity, system->total);
    gather(system, system->free, &found->total);
    add_loss(system, &found->loss);
    return LC_OK;
}

/* The odd system's charges sum to 0 by themselves. */
static panel_system new_system(arena *memory, const mesh *panels, double parity)
{
    const size_t n = panels->count + (!panels->planes.lower && parity >= 0);
    const size_t columns = n * panels->wires;
    return (panel_system){
        .panels = panels,
        .parity = parity,
        .size = n,
        .equations = arena_array(memory, n * n, sizeof(double)),
        .flux = panels->dielectrics ? arena_array(memory, n * n, sizeof(double)) : NULL,
        .pivots = arena_array(memory, n, sizeof(int)),
        .total = arena_array(memory, columns, sizeof(double)),
        .change = arena_array(memory, columns, sizeof(double)),
        .free = arena_array(memory, columns, sizeof(double)),
        .field = arena_array(memory, columns, sizeof(double)),
    };
}

static lc_status solve_all(arena *memory, const mesh *panels, charge_matrices *found,
                           lc_error *error)
{
    const panel_system first = new_system(memory, panels, panels->mirrored);
    const panel_systems systems = {
        {first, panels->mirrored ? new_system(memory, panels, -1) : first}, 1U + panels->mirrored};
    TRY(arena_status(memory, error));
    fill_potentials(panels, &systems);
    if (panels->dielectrics) {
        fill_fluxes(panels, &systems);
    }
    for (size_t k = 0; k < systems.count; k++) {
        TRY(solve_system(&systems.each[k], found, error));
    }
    return LC_OK;
}

lc_status boundary_element_solve(const mesh *panels, charge_matrices *found, lc_error *error)
{
    *found = (charge_matrices){.total.size = panels->wires, .loss.size = panels->wires};
    arena memory = {0};
    const lc_status status = solve_all(&memory, panels, found, error);
    arena_free(&memory);
    return status;
}
