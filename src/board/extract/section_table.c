#include "board/extract/section_table.h"

#include <math.h>
#include <stdlib.h>

/* A step is 0.4 %, which moves an impedance by 0.15 % at most. */
#define STEP_RATIO 0.004
#define SMALLEST 5e-6
/* Ground farther than this many heights changes the impedance by under 0.1 %. */
#define GROUND_REACH_IN_HEIGHTS 5.0
/* Past this many heights, only the order of the coupling matters. */
#define FAR_IN_HEIGHTS 10.0
#define RARE_LENGTH 4e-3
#define ROUGH_FINENESS 0.5

enum {
    GROUND_STEPS = 25,
    COARSE_STEPS = 64,
    MOST_SECTIONS = 120, /* they are rounded further until they are this few, if that can be done */
    MOST_ROUNDS = 8
};

static int16_t steps_of(double length)
{
    return (int16_t)(isfinite(length) ? 1 + lround(log(fmax(length / SMALLEST, 1)) / STEP_RATIO)
                                      : 0);
}

static double length_of(int steps)
{
    return SMALLEST * exp((steps - 1) * STEP_RATIO);
}

static int16_t rounded(int steps, int to)
{
    return (int16_t)(steps == 0 ? 0 : 1 + (steps - 1 + to / 2) / to * to);
}

static int16_t plane_number(size_t layer)
{
    return (int16_t)(layer == STACKUP_NO_PLANE ? -1 : (int)layer);
}

static section_key start_key(const sample *own)
{
    return (section_key){.layer = (int16_t)own->step->layer,
                         .planes = {plane_number(own->planes[0]), plane_number(own->planes[1])},
                         .guard = -1};
}

static int16_t gap_steps(double gap, double height)
{
    return rounded(steps_of(gap), gap > FAR_IN_HEIGHTS * height ? 2 * COARSE_STEPS : 1);
}

static void add_view(section_key *key, const lane_view *view, bool backwards, double height)
{
    for (size_t i = 0; i < view->count; i++) {
        const size_t from = backwards ? view->count - 1 - i : i;
        key->widths[key->count] = steps_of(view->samples[from]->step->width);
        if (i > 0) {
            key->gaps[key->count] = gap_steps(view->gaps[backwards ? from : from - 1], height);
        }
        key->count++;
    }
}

static int16_t ground_steps(const sample *outer, side towards, double height)
{
    const double gap = outer->sides[towards].ground_gap;
    return rounded(steps_of(gap < GROUND_REACH_IN_HEIGHTS * height ? gap : INFINITY), GROUND_STEPS);
}

section_key section_key_of_lane(const survey *link, const sample *own, const lane_view *view)
{
    const double height = survey_height(link, own);
    section_key key = start_key(own);
    key.gaps[0] = ground_steps(view->samples[0], SIDE_LEFT, height);
    add_view(&key, view, false, height);
    key.gaps[key.count] = ground_steps(view->samples[view->count - 1], SIDE_RIGHT, height);
    return key;
}

section_key section_key_of_neighbours(const survey *link, const sample *own, side towards,
                                      const lane_view *near, const lane_view *far)
{
    const double height = survey_height(link, own);
    const surroundings *seen = &own->sides[towards];
    const bool backwards = towards == SIDE_LEFT;
    double gap = seen->wire_gap;
    section_key key = start_key(own);
    add_view(&key, near, backwards, height);
    if (seen->ground_end > seen->ground_gap && seen->ground_end < seen->wire_gap) {
        key.guard = key.count;
        key.gaps[key.count] = rounded(steps_of(seen->ground_gap), COARSE_STEPS);
        key.widths[key.count++] =
            rounded(steps_of(seen->ground_end - seen->ground_gap), 2 * COARSE_STEPS);
        gap = length_of(rounded(steps_of(seen->wire_gap - seen->ground_end), COARSE_STEPS));
    }
    key.gaps[key.count] = gap_steps(gap, height);
    add_view(&key, far, backwards != seen->opposed, height);
    return key;
}

static int compare_uses(const void *first, const void *second)
{
    return memcmp(&((const section_use *)first)->key, &((const section_use *)second)->key,
                  sizeof(section_key));
}

/* A section and its mirror image are solved as one. */
static void normalise(section_use *use)
{
    const section_key *key = &use->key;
    section_use image = *use;
    image.key.guard = (int16_t)(key->guard < 0 ? -1 : key->count - 1 - key->guard);
    for (int i = 0; i <= key->count; i++) {
        image.key.gaps[i] = key->gaps[key->count - i];
    }
    for (int i = 0; i < key->count; i++) {
        image.key.widths[i] = key->widths[key->count - 1 - i];
    }
    if (compare_uses(&image, use) < 0) {
        *use = image;
        *use->mirrored = !*use->mirrored;
    }
}

/* First the gaps to ground, which matter least, then those between wires, and last the widths. */
static void coarsen(section_key *key, int round)
{
    for (int i = 0; i <= key->count; i++) {
        const bool to_ground = i == 0 || i == key->count;
        const int steps = to_ground    ? 2 * COARSE_STEPS * (1 + (round > 2))
                          : round == 0 ? 1
                                       : COARSE_STEPS * (1 + (round > 2));
        key->gaps[i] = rounded(key->gaps[i], steps);
    }
    for (int i = 0; round > 3 && i < key->count; i++) {
        key->widths[i] = rounded(key->widths[i], COARSE_STEPS);
    }
}

/* The uses from `first` that have its key: returns their end, and sums their length. */
static size_t group_end(const section_table *table, size_t first, double *length)
{
    const section_use *uses = table->uses.items;
    size_t end = first;
    for (*length = 0; end < table->uses.count && compare_uses(&uses[first], &uses[end]) == 0;) {
        *length += uses[end++].length;
    }
    return end;
}

static size_t sort_uses(section_table *table)
{
    for (size_t i = 0; i < table->uses.count; i++) {
        normalise(&table->uses.items[i]);
    }
    qsort(table->uses.items, table->uses.count, sizeof(section_use), compare_uses);
    size_t groups = 0;
    double length = 0;
    for (size_t first = 0; first < table->uses.count; first = group_end(table, first, &length)) {
        groups++;
    }
    return groups;
}

static void round_rare_uses(section_table *table)
{
    table->count = sort_uses(table);
    for (int round = 0; round < MOST_ROUNDS && (round < 2 || table->count > MOST_SECTIONS);
         round++) {
        const double rare = RARE_LENGTH * (round < 2 ? 1 : round);
        for (size_t first = 0, end = 0; first < table->uses.count; first = end) {
            double length = 0;
            end = group_end(table, first, &length);
            for (size_t i = first; length < rare && i < end; i++) {
                coarsen(&table->uses.items[i].key, round);
            }
        }
        table->count = sort_uses(table);
    }
}

static size_t plane_layer(int number)
{
    return number < 0 ? STACKUP_NO_PLANE : (size_t)number;
}

static void draw_section(const survey *link, const section_key *key, cross_section *section)
{
    const stackup_route route = {(size_t)key->layer, plane_layer(key->planes[LEVEL_ABOVE]),
                                 plane_layer(key->planes[LEVEL_BELOW])};
    section_strip strip = stackup_section(&link->stack->layers, route, section);
    const double fallback = section->lower_plane ? 0 : link->assumed->distant_return;
    const double left = key->gaps[0] ? length_of(key->gaps[0]) : fallback;
    const double right = key->gaps[key->count] ? length_of(key->gaps[key->count]) : fallback;
    if (left > 0) {
        section_add_strip(section,
                          (section_strip){-INFINITY, -left, strip.bottom, strip.top, true});
    }
    for (int i = 0; i < key->count; i++) {
        strip.left = i == 0 ? 0 : strip.right + length_of(key->gaps[i]);
        strip.right = strip.left + length_of(key->widths[i]);
        strip.ground = i == key->guard;
        section_add_strip(section, strip);
    }
    if (right > 0) {
        section_add_strip(
            section, (section_strip){strip.right + right, INFINITY, strip.bottom, strip.top, true});
    }
}

typedef struct section_job {
    const section_key *key;
    bool rough;
} section_job;

static lc_status solve_all(const survey *link, section_cache *cache, const section_job *jobs,
                           section_table *table, lc_error *error)
{
    size_t failed = NO_INDEX;
    lc_status status = LC_OK;
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < table->count; i++) {
        cross_section section;
        lc_error cause;
        draw_section(link, jobs[i].key, &section);
        section.fineness = jobs[i].rough ? ROUGH_FINENESS : 1;
        const lc_status solved = section_cache_solve(cache, &section, &table->solved[i], &cause);
#pragma omp critical(board_sections)
        if (solved != LC_OK && i < failed) {
            failed = i;
            status = error_set(error, solved, "a cross-section on %s: %s",
                               link->routed->board->layer_names[jobs[i].key->layer], cause.message);
        }
    }
    return status;
}

lc_status section_table_solve(arena *memory, const survey *link, section_cache *cache,
                              section_table *table, lc_error *error)
{
    TRY(arena_status(memory, error));
    if (table->uses.count == 0) {
        return LC_OK;
    }
    round_rare_uses(table);
    table->solved = arena_array(memory, table->count, sizeof *table->solved);
    section_job *jobs = arena_array(memory, table->count, sizeof *jobs);
    if (!table->solved || !jobs) {
        return error_no_memory(error);
    }
    for (size_t first = 0, end = 0, index = 0; first < table->uses.count; first = end, index++) {
        double length = 0;
        end = group_end(table, first, &length);
        const section_key *key = &table->uses.items[first].key;
        jobs[index] = (section_job){key, length < 2 * RARE_LENGTH ||
                                             (size_t)key->count > link->routed->wires_per_lane};
        for (size_t i = first; i < end; i++) {
            *table->uses.items[i].index = index;
        }
    }
    return solve_all(link, cache, jobs, table, error);
}
