/* One lane as a chain of elements. Its wires are walked together: they are kept level wherever they
 * run side by side or pass one via pair or part, and between those places each goes its own length.
 */
#include "board/extract/extraction.h"
#include "board/geometry.h"

/* A slice is 6 ps long, and so uniform to a 20 GHz wave. */
#define SLICE_LENGTH 1e-3
/* Vias farther apart than this are not a pair. */
#define WIDEST_VIA_PAIR 2.5e-3
/* Keeps the matrices positive definite where one wire of a slice is far the shorter. */
#define MOST_COUPLING 0.9

/* A position on each wire. */
typedef struct station {
    double on[MOST_LANE_WIRES];
} station;

typedef struct walker {
    extraction *job;
    size_t first_wire, n;
    lane_chain *chain;
    station at;
    discontinuities lists[MOST_LANE_WIRES];
    size_t next[MOST_LANE_WIRES]; /* of each list */
    size_t ends[MOST_LANE_WIRES]; /* of those that come before the next that the lane shares */
    lc_error *error;
} walker;

/* Adds one wire's row. Its mutual terms get half from each of the two wires. */
static void integrate_sample(const walker *walk, size_t wire, const sample *own, double length,
                             line_slice *slice)
{
    const lane_view view = survey_view_lane(&walk->job->link, walk->first_wire + wire, own);
    const rlgc_matrices *section = &walk->job->sections.solved[own->section];
    size_t row = 0;
    while (view.samples[row] != own) {
        row++;
    }
    row = own->mirrored ? view.count - 1 - row : row;
    slice->dc_resistance[wire] += length * section->dc_resistance.at[row][row];
    for (size_t i = 0; i < 2 * view.count; i++) {
        const size_t column = own->mirrored ? view.count - 1 - i / 2 : i / 2;
        const size_t other = view.wires[i / 2] - walk->first_wire;
        const size_t a = i % 2 ? wire : other;
        const size_t b = i % 2 ? other : wire;
        slice->inductance[a][b] += length / 2 * section->inductance.at[row][column];
        slice->capacitance[a][b] += length / 2 * section->capacitance.at[row][column];
        slice->dielectric_loss[a][b] += length / 2 * section->dielectric_loss.at[row][column];
        slice->skin_resistance[a][b] += length / 2 * section->skin_resistance.at[row][column];
    }
}

static void limit_coupling(lane_matrix matrix, size_t n)
{
    for (size_t i = 0; i < n * n; i++) {
        const double most = MOST_COUPLING * sqrt(matrix[i / n][i / n] * matrix[i % n][i % n]);
        double *term = &matrix[i / n][i % n];
        *term = i / n == i % n || fabs(*term) <= most ? *term : copysign(most, *term);
    }
}

static bool is_alike(const line_slice *first, const line_slice *second, size_t n)
{
    const double tolerance = 1e-9;
    bool alike = true;
    for (size_t i = 0; i < n * n; i++) {
        alike = alike &&
                fabs(first->inductance[i / n][i % n] - second->inductance[i / n][i % n]) <=
                    tolerance * first->inductance[0][0] &&
                fabs(first->capacitance[i / n][i % n] - second->capacitance[i / n][i % n]) <=
                    tolerance * first->capacitance[0][0];
    }
    return alike;
}

static void add_element(walker *walk, lane_element element)
{
    element.position = walk->at.on[0];
    LIST_ADD(walk->job->memory, *walk->chain, element);
}

static void add_slice(walker *walk, line_slice *slice)
{
    limit_coupling(slice->inductance, walk->n);
    limit_coupling(slice->capacitance, walk->n);
    limit_coupling(slice->dielectric_loss, walk->n);
    limit_coupling(slice->skin_resistance, walk->n);
    const lane_element *last =
        walk->chain->count ? &walk->chain->items[walk->chain->count - 1] : NULL;
    const line_slice *kept =
        last && last->kind == ELEMENT_LINE && is_alike(last->as.line, slice, walk->n)
            ? last->as.line
            : arena_copy(walk->job->memory, slice, 1, sizeof *slice);
    if (kept) {
        add_element(walk, (lane_element){ELEMENT_LINE, NO_INDEX, .as.line = kept});
    }
}

static double integrate(const walker *walk, station from, station to, line_slice *slice)
{
    double total = 0;
    for (size_t wire = 0; wire < walk->n; wire++) {
        const wire_survey *samples = &walk->job->link.wires[walk->first_wire + wire];
        for (size_t i = survey_find_sample(samples, from.on[wire]);
             i < samples->count && samples->samples[i].position < to.on[wire]; i++) {
            const sample *own = &samples->samples[i];
            const double length =
                own->line_share * (fmin(to.on[wire], own->position + own->length) -
                                   fmax(from.on[wire], own->position));
            if (length > 0) {
                integrate_sample(walk, wire, own, length, slice);
                total += length;
            }
        }
    }
    return total;
}

static station between(const walker *walk, station from, station to, double share)
{
    for (size_t wire = 0; wire < walk->n; wire++) {
        to.on[wire] = from.on[wire] + share * fmax(to.on[wire] - from.on[wire], 0);
    }
    return to;
}

static void add_lines(walker *walk, station to)
{
    const station from = walk->at;
    double longest = 0;
    for (size_t wire = 0; wire < walk->n; wire++) {
        longest = fmax(longest, to.on[wire] - from.on[wire]);
    }
    const size_t slices = (size_t)ceil(longest / (1.5 * SLICE_LENGTH));
    for (size_t i = 1; i <= slices; i++) {
        const station next = between(walk, from, to, (double)i / (double)slices);
        line_slice slice = {0};
        const double length = integrate(walk, walk->at, next, &slice);
        walk->at = next;
        if (length > 1e-9) {
            add_slice(walk, &slice);
        }
    }
}

/* To `to`, through the discontinuities that a wire has alone. */
static lc_status walk_to(walker *walk, station to, bool is_last)
{
    for (;;) {
        size_t first = NO_INDEX;
        double least = INFINITY;
        for (size_t wire = 0; wire < walk->n; wire++) {
            if (walk->next[wire] < walk->ends[wire]) {
                const double ahead =
                    walk->lists[wire].items[walk->next[wire]].position - walk->at.on[wire];
                const double share =
                    ahead <= 0 ? 0 : ahead / fmax(to.on[wire] - walk->at.on[wire], 1e-15);
                first = share < least ? wire : first;
                least = fmin(least, share);
            }
        }
        if (first == NO_INDEX || (least > 1 && !is_last)) {
            add_lines(walk, to);
            return LC_OK;
        }
        add_lines(walk, between(walk, walk->at, to, fmin(least, 1)));
        const discontinuity *next = &walk->lists[first].items[walk->next[first]++];
        lane_element element = next->element;
        if (next->via) {
            TRY(model_vias(walk->job, &next->via, 1, walk->first_wire + first, &element.as.via,
                           walk->error));
        }
        add_element(walk, element);
    }
}

/* Where the other wires are when the first is at `position`; false unless all are beside it. */
static bool find_level(const walker *walk, double position, station *found)
{
    const survey *link = &walk->job->link;
    const wire_survey *first = &link->wires[walk->first_wire];
    const sample *own = &first->samples[survey_find_sample(first, position)];
    const lane_view view = survey_view_lane(link, walk->first_wire, own);
    for (size_t i = 0; i < view.count; i++) {
        const sample *mate = view.samples[i];
        const double complex heading = mate->step->end - mate->step->start;
        const double ahead = dot(own->at - mate->at, heading) / fmax(cabs(heading), 1e-15);
        found->on[view.wires[i] - walk->first_wire] =
            mate->position + mate->length / 2 + ahead + position - own->position - own->length / 2;
    }
    return view.count == walk->n;
}

static lc_status walk_level(walker *walk, station to)
{
    const double start = walk->at.on[0];
    const size_t steps = (size_t)fmax((to.on[0] - start) / SLICE_LENGTH - 0.5, 0);
    for (size_t i = 1; i <= steps; i++) {
        station level_with = {{0}};
        bool usable = find_level(walk, start + (double)i * SLICE_LENGTH, &level_with);
        for (size_t wire = 0; usable && wire < walk->n; wire++) {
            usable = level_with.on[wire] > walk->at.on[wire] && level_with.on[wire] < to.on[wire];
        }
        TRY(usable ? walk_to(walk, level_with, false) : LC_OK);
    }
    return walk_to(walk, to, true);
}

static bool go_together(const discontinuity *first, const discontinuity *second)
{
    if (first->via && second->via) {
        return first->via->layer == second->via->layer &&
               first->via->end_layer == second->via->end_layer &&
               distance(first->via->start, second->via->start) < WIDEST_VIA_PAIR;
    }
    return first->footprint != NO_INDEX && first->footprint == second->footprint;
}

/* Sets `ends` to the next via or part that all the wires share, or else to the lists' ends. */
static bool find_shared(walker *walk)
{
    for (size_t i = walk->next[0]; i < walk->lists[0].count; i++) {
        bool shared = true;
        walk->ends[0] = i;
        for (size_t wire = 1; shared && wire < walk->n; wire++) {
            size_t *k = &walk->ends[wire];
            for (*k = walk->next[wire];
                 *k < walk->lists[wire].count &&
                 !go_together(&walk->lists[0].items[i], &walk->lists[wire].items[*k]);) {
                ++*k;
            }
            shared = *k < walk->lists[wire].count;
        }
        if (shared) {
            return true;
        }
    }
    for (size_t wire = 0; wire < walk->n; wire++) {
        walk->ends[wire] = walk->lists[wire].count;
    }
    return false;
}

static lc_status pass_shared(walker *walk)
{
    station to = {{0}};
    const path_step *vias[MOST_LANE_WIRES] = {0};
    lane_element element = walk->lists[0].items[walk->ends[0]].element;
    for (size_t wire = 0; wire < walk->n; wire++) {
        to.on[wire] = walk->lists[wire].items[walk->ends[wire]].position;
        vias[wire] = walk->lists[wire].items[walk->ends[wire]].via;
    }
    TRY(walk_level(walk, to));
    element.wire = NO_INDEX;
    if (vias[0]) {
        TRY(model_vias(walk->job, vias, walk->n, walk->first_wire, &element.as.via, walk->error));
    }
    add_element(walk, element);
    for (size_t wire = 0; wire < walk->n; wire++) {
        walk->next[wire]++;
    }
    return LC_OK;
}

/* Length that is added to try a fix has the lane's mean section: coupled as far as the wires are
 * lengthened together, and for the rest with the differential mode's own impedance and speed. */
static void add_extra_length(walker *walk, station end)
{
    const double *extra = walk->job->extra_length + walk->first_wire;
    line_slice mean = {0};
    line_slice slice = {0};
    const double length = integrate(walk, (station){{0}}, end, &mean) / (double)walk->n;
    bool any = false;
    for (size_t i = 0; length > 0 && i < walk->n * walk->n; i++) {
        const size_t a = i / walk->n;
        const size_t b = i % walk->n;
        const size_t mate = a == 0 ? 1 : a - 1;
        const double share = fmin(extra[a], extra[b]) / length;
        const double alone = a == b ? fmax(extra[a] - extra[mate], 0) / length : 0;
        slice.inductance[a][b] = share * mean.inductance[a][b] - alone * mean.inductance[a][mate];
        slice.capacitance[a][b] =
            share * mean.capacitance[a][b] - alone * mean.capacitance[a][mate];
        slice.dielectric_loss[a][b] = share * mean.dielectric_loss[a][b];
        slice.skin_resistance[a][b] = share * mean.skin_resistance[a][b];
        slice.dc_resistance[a] = extra[a] / length * mean.dc_resistance[a];
        any = any || share > 0;
    }
    if (any) {
        add_slice(walk, &slice);
    }
}

lc_status build_lane(extraction *job, size_t lane, lc_error *error)
{
    const size_t n = job->link.routed->wires_per_lane;
    walker walk = {job, lane * n, n, &job->circuit.lanes[lane], .error = error};
    station end = {{0}};
    for (size_t wire = 0; wire < n; wire++) {
        walk.lists[wire] = list_discontinuities(job, lane * n + wire);
        end.on[wire] = job->link.routed->paths[lane * n + wire].length;
    }
    TRY(arena_status(job->memory, error));
    while (find_shared(&walk)) {
        TRY(pass_shared(&walk));
    }
    TRY(walk_level(&walk, end));
    add_extra_length(&walk, end);
    return arena_status(job->memory, error);
}
