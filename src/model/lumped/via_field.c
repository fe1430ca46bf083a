#include "model/lumped/via_field.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

#include "base/arena.h"

enum {
    MOST_EDGES = VIA_MOST_PLANES + 8,
    MOST_STEPS = 12 /* from an edge to halfway to the next */
};

#define FIRST_STEP_IN_RADII 0.15 /* of the barrel */
#define STEP_GROWTH 2.5
#define AIR_IN_OUTER_RADII 2.0 /* the field has fallen to 1 % there */

typedef struct mesh_axis {
    double *at;
    size_t count;
} mesh_axis;

typedef struct via_mesh {
    const via_geometry *via;
    via_radii radii;
    double top, bottom;           /* of the board */
    double first_tip, last_tip;   /* of the barrel */
    mesh_axis r, z;               /* node (ring, level) has the index level * r.count + ring */
    double *volts;                /* NAN for a free node, until it is solved */
    double *to_outer, *to_deeper; /* F, between a node and its next neighbours */
} via_mesh;

static int ascending(const void *first, const void *second)
{
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static bool same(double first, double second)
{
    return fabs(first - second) < VIA_SAME_DEPTH;
}

/* Nodes at each edge, and steps that grow geometrically away from it. */
static mesh_axis graded_axis(arena *memory, double *edges, size_t count, double first_step)
{
    mesh_axis axis = {arena_array(memory, count * 2 * MOST_STEPS, sizeof *axis.at), 1};
    if (axis.at == NULL) {
        return axis;
    }
    qsort(edges, count, sizeof *edges, ascending);
    axis.at[0] = edges[0];
    for (size_t i = 1; i < count; i++) {
        const double from = axis.at[axis.count - 1];
        if (same(from, edges[i])) {
            continue;
        }
        const double half = (edges[i] - from) / 2;
        const double needed = log1p(half * (STEP_GROWTH - 1) / first_step) / log(STEP_GROWTH);
        const int steps = (int)fmin(ceil(needed), MOST_STEPS);
        const double unit = half / (pow(STEP_GROWTH, steps) - 1);
        for (int k = 1; k <= 2 * steps; k++) {
            const double away = unit * (pow(STEP_GROWTH, k <= steps ? k : 2 * steps - k) - 1);
            axis.at[axis.count++] = k <= steps ? from + away : edges[i] - away;
        }
    }
    return axis;
}

static void lay_out(arena *memory, via_mesh *mesh)
{
    const via_geometry *via = mesh->via;
    const via_radii radii = mesh->radii;
    const via_stub *stubs = via->stubs;
    mesh->first_tip = -stubs[VIA_ENTRY].length;
    mesh->last_tip = via->length + stubs[VIA_EXIT].length;
    mesh->top = fmin(mesh->first_tip, -stubs[VIA_ENTRY].board);
    mesh->bottom = fmax(mesh->last_tip, via->length + stubs[VIA_EXIT].board);
    double depths[MOST_EDGES] = {0, via->length, mesh->first_tip, mesh->last_tip};
    size_t count = 4;
    for (size_t i = 0; i < via->plane_count; i++) {
        depths[count++] = via->planes[i];
        mesh->top = fmin(mesh->top, via->planes[i]);
        mesh->bottom = fmax(mesh->bottom, via->planes[i]);
    }
    depths[count++] = mesh->top;
    depths[count++] = mesh->bottom;
    depths[count++] = mesh->top - AIR_IN_OUTER_RADII * radii.outer;
    depths[count++] = mesh->bottom + AIR_IN_OUTER_RADII * radii.outer;
    double rings[] = {0.7 * radii.barrel, radii.barrel, radii.pad, radii.antipad, radii.outer};
    const double first_step = FIRST_STEP_IN_RADII * radii.barrel;
    mesh->z = graded_axis(memory, depths, count, first_step);
    mesh->r = graded_axis(memory, rings, COUNT_OF(rings), first_step);
}

/* The radius of the via's metal at a depth, or 0 if it has none. */
static double live_radius(const via_mesh *mesh, double z)
{
    const via_stub *stubs = mesh->via->stubs;
    if (same(z, 0) || same(z, mesh->via->length) ||
        (same(z, mesh->first_tip) && !stubs[VIA_ENTRY].backdrilled) ||
        (same(z, mesh->last_tip) && !stubs[VIA_EXIT].backdrilled)) {
        return mesh->radii.pad;
    }
    const bool within = z > mesh->first_tip - VIA_SAME_DEPTH && z < mesh->last_tip + VIA_SAME_DEPTH;
    return within ? mesh->radii.barrel : 0;
}

/* The radius from which all is ground at a depth. */
static double ground_radius(const via_mesh *mesh, double z)
{
    for (size_t i = 0; i < mesh->via->plane_count; i++) {
        if (same(z, mesh->via->planes[i])) {
            return via_pierces(mesh->via, z) ? mesh->radii.antipad : 0;
        }
    }
    return mesh->radii.outer;
}

/* Of the slice between a level and the next: its thickness, and its permittivity in F/m. */
static double slice_thickness(const via_mesh *mesh, size_t level)
{
    return level + 1 < mesh->z.count ? mesh->z.at[level + 1] - mesh->z.at[level] : 0;
}

static double slice_permittivity(const via_mesh *mesh, size_t level)
{
    const double middle = mesh->z.at[level] + slice_thickness(mesh, level) / 2;
    const bool in_board = middle > mesh->top && middle < mesh->bottom;
    return VACUUM_PERMITTIVITY * (in_board ? mesh->via->medium.dk : 1);
}

static void describe_level(const via_mesh *mesh, size_t level)
{
    const double *r = mesh->r.at;
    const double live = live_radius(mesh, mesh->z.at[level]);
    const double ground = ground_radius(mesh, mesh->z.at[level]);
    const double thickness = slice_thickness(mesh, level);
    const double permittivity = slice_permittivity(mesh, level);
    const double above =
        level > 0 ? slice_permittivity(mesh, level - 1) * slice_thickness(mesh, level - 1) : 0;
    for (size_t ring = 0; ring < mesh->r.count; ring++) {
        const size_t node = level * mesh->r.count + ring;
        const bool last = ring + 1 == mesh->r.count;
        const double inner = ring > 0 ? (r[ring - 1] + r[ring]) / 2 : 0;
        const double outer = last ? r[ring] : (r[ring] + r[ring + 1]) / 2;
        const double unless_live = last || r[ring] > ground - VIA_SAME_DEPTH ? 0 : NAN;
        mesh->volts[node] = !last && r[ring] < live + VIA_SAME_DEPTH ? 1 : unless_live;
        mesh->to_outer[node] =
            last ? 0 : PI * (above + permittivity * thickness) / log(r[ring + 1] / r[ring]);
        mesh->to_deeper[node] =
            thickness > 0 ? permittivity * PI * (outer * outer - inner * inner) / thickness : 0;
    }
}

/* Adds the capacitor between two nodes to the lower band of the nodal matrix, or to the right-hand
 * side where the other node's voltage is fixed. */
static void stamp(const via_mesh *mesh, size_t first, size_t second, double farads, double *band,
                  double *known)
{
    const size_t height = mesh->r.count + 1;
    const size_t nodes[] = {first, second};
    for (size_t i = 0; i < 2; i++) {
        const double other = mesh->volts[nodes[1 - i]];
        band[nodes[i] * height] += farads;
        known[nodes[i]] += isnan(other) ? 0 : farads * other;
    }
    if (isnan(mesh->volts[first]) && isnan(mesh->volts[second])) {
        band[first * height + second - first] = -farads;
    }
}

static lc_status solve_voltages(arena *memory, const via_mesh *mesh, lc_error *error)
{
    const size_t rings = mesh->r.count;
    const size_t nodes = rings * mesh->z.count;
    double *band = arena_array(memory, nodes * (rings + 1), sizeof *band);
    double *solution = arena_array(memory, nodes, sizeof *solution);
    if (band == NULL || solution == NULL) {
        return error_no_memory(error);
    }
    for (size_t node = 0; node < nodes; node++) {
        if ((node + 1) % rings != 0) {
            stamp(mesh, node, node + 1, mesh->to_outer[node], band, solution);
        }
        if (node + rings < nodes) {
            stamp(mesh, node, node + rings, mesh->to_deeper[node], band, solution);
        }
    }
    if (LAPACKE_dpbsv_work(LAPACK_COL_MAJOR, 'L', (int)nodes, (int)rings, 1, band, (int)rings + 1,
                           solution, (int)nodes) != 0) {
        return error_set(error, LC_ERROR_DATA, "the via's field cannot be solved; check its sizes");
    }
    for (size_t node = 0; node < nodes; node++) {
        mesh->volts[node] = isnan(mesh->volts[node]) ? solution[node] : mesh->volts[node];
    }
    return LC_OK;
}

/* Gauss's law round the via's metal on one level. */
static double charge_on_level(const via_mesh *mesh, size_t level)
{
    const size_t rings = mesh->r.count;
    const double live = live_radius(mesh, mesh->z.at[level]);
    double coulombs = 0;
    for (size_t ring = 0; ring + 1 < rings && mesh->r.at[ring] < live + VIA_SAME_DEPTH; ring++) {
        const size_t node = level * rings + ring;
        coulombs += mesh->to_outer[node] * (1 - mesh->volts[node + 1]) +
                    mesh->to_deeper[node] * (1 - mesh->volts[node + rings]) +
                    mesh->to_deeper[node - rings] * (1 - mesh->volts[node - rings]);
    }
    return coulombs;
}

static double *share_at(const via_mesh *mesh, double z, via_capacitance *farads)
{
    const double length = mesh->via->length;
    const via_end end = z < length / 2 ? VIA_ENTRY : VIA_EXIT;
    if (same(z, 0) || same(z, length)) {
        return &farads->pad[end];
    }
    if (same(z, mesh->first_tip) || same(z, mesh->last_tip)) {
        return &farads->tip[end];
    }
    return z > 0 && z < length ? &farads->path : &farads->stub[end];
}

static lc_status solve_mesh(arena *memory, via_mesh *mesh, via_capacitance *farads, lc_error *error)
{
    lay_out(memory, mesh);
    const size_t nodes = mesh->r.count * mesh->z.count;
    mesh->volts = arena_array(memory, nodes, sizeof *mesh->volts);
    mesh->to_outer = arena_array(memory, nodes, sizeof *mesh->to_outer);
    mesh->to_deeper = arena_array(memory, nodes, sizeof *mesh->to_deeper);
    TRY(arena_status(memory, error));
    for (size_t level = 0; level < mesh->z.count; level++) {
        describe_level(mesh, level);
    }
    TRY(solve_voltages(memory, mesh, error));
    for (size_t level = 1; level + 1 < mesh->z.count; level++) {
        *share_at(mesh, mesh->z.at[level], farads) += charge_on_level(mesh, level);
    }
    return LC_OK;
}

lc_status via_field_solve(const via_geometry *via, via_radii radii, via_capacitance *farads,
                          lc_error *error)
{
    arena memory = {0};
    via_mesh mesh = {.via = via, .radii = radii};
    *farads = (via_capacitance){0};
    const lc_status status = solve_mesh(&memory, &mesh, farads, error);
    arena_free(&memory);
    return status;
}
