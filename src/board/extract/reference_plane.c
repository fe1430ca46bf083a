#include "board/extract/reference_plane.h"

#include "board/geometry.h"

/* A layer is a run's plane if it has copper along this share or this length of it. */
#define LEAST_COVERED_SHARE 0.25
#define LEAST_COVERED_LENGTH 3e-3
/* A stripline's farther plane carries much of the return up to this ratio of heights. */
#define SHARED_RETURN_RATIO 1.5

/* Samples of one wire on one layer. */
typedef struct run {
    const survey *link;
    size_t wire, layer;
    sample *samples;
    size_t count;
    const pcb_fill **cover; /* [layer][sample] */
    bool *at_own_via, *at_own_pad;
} run;

typedef struct hole_search {
    const copper_map *map;
    double complex place;
    double margin;
    bool own, found;
} hole_search;

static void note_hole(const outline *hole, void *context)
{
    hole_search *search = context;
    search->found = search->found ||
                    (hole->kind == OUTLINE_HOLE && search->map->is_own[hole->net] == search->own &&
                     distance(hole->start, search->place) < hole->radius + search->margin);
}

static bool is_near_hole(const survey *link, size_t layer, double complex place, bool own)
{
    const double margin = own ? link->assumed->own_antipad : link->assumed->other_antipad;
    hole_search search = {&link->map, place, margin, own, false};
    copper_map_visit(&link->map, layer, place, place, note_hole, &search);
    return search.found;
}

static void find_own_pads(const run *along)
{
    const pcb *board = along->link->routed->board;
    for (size_t i = 0; i < board->pads.count; i++) {
        const pcb_pad *pad = &board->pads.items[i];
        for (size_t k = 0; along->link->map.is_own[pad->net] && k < along->count; k++) {
            along->at_own_pad[k] =
                along->at_own_pad[k] ||
                (layer_set_has(pad->layers, along->layer) &&
                 pad_distance(pad, along->samples[k].at) < along->link->assumed->own_antipad);
        }
    }
}

static void find_cover(const run *along)
{
    const copper_map *map = &along->link->map;
    const sample *samples = along->samples;
    for (size_t layer = 0; layer < map->board->layer_count; layer++) {
        const pcb_fill **cover = along->cover + layer * along->count;
        for (size_t i = 0; layer != along->layer && i < along->count; i++) {
            cover[i] = i == 0 ? copper_map_fill_at(map, layer, samples[i].at)
                              : copper_map_fill_after(map, layer, samples[i - 1].at, cover[i - 1],
                                                      samples[i].at);
        }
    }
    for (size_t i = 0; i < along->count; i++) {
        along->at_own_via[i] = is_near_hole(along->link, along->layer, samples[i].at, true);
    }
    find_own_pads(along);
}

static bool is_excused(const run *along, size_t index)
{
    return along->at_own_via[index] || along->at_own_pad[index];
}

/* The next layer outwards from `layer`, or STACKUP_NO_PLANE. */
static size_t next_layer(const run *along, size_t layer, level towards)
{
    const size_t next = towards == LEVEL_ABOVE ? layer - 1 : layer + 1;
    return next < along->link->routed->board->layer_count ? next : STACKUP_NO_PLANE;
}

/* A run that lies wholly within antipads takes the nearest layer that has copper round them. */
static bool has_copper_nearby(const run *along, size_t layer)
{
    const double complex middle = along->samples[along->count / 2].at;
    const double reach = 3 * along->link->assumed->own_antipad;
    size_t covered = 0;
    double complex direction = 1;
    for (size_t i = 0; i < 4; i++, direction *= I) {
        covered += copper_map_fill_at(&along->link->map, layer, middle + reach * direction) != NULL;
    }
    return covered >= 2;
}

static size_t nominal_plane(const run *along, level towards)
{
    size_t layer = next_layer(along, along->layer, towards);
    for (; layer != STACKUP_NO_PLANE; layer = next_layer(along, layer, towards)) {
        double judged = 0;
        double covered = 0;
        for (size_t i = 0; i < along->count; i++) {
            const bool has_copper = along->cover[layer * along->count + i] != NULL;
            judged += has_copper || !is_excused(along, i) ? along->samples[i].length : 0;
            covered += has_copper ? along->samples[i].length : 0;
        }
        if (judged == 0 ? has_copper_nearby(along, layer)
                        : covered >= fmin(LEAST_COVERED_SHARE * judged, LEAST_COVERED_LENGTH)) {
            break;
        }
    }
    return layer;
}

/* Samples from `first` up to `end` have no copper on `plane`. The gap's length is 0 if they are
 * ordinary antipads or the holes of a hatch. */
static plane_gap measure_gap(const run *along, size_t plane, size_t first, size_t end)
{
    const pcb_fill **cover = plane == STACKUP_NO_PLANE ? NULL : along->cover + plane * along->count;
    const pcb_fill *before = cover && first > 0 ? cover[first - 1] : NULL;
    const pcb_fill *after = cover && end < along->count ? cover[end] : NULL;
    plane_gap gap = {
        along->wire, NULL, 0, plane, {before ? before->net : 0, after ? after->net : 0}};
    const double hatch = fmax(before ? before->hatch_gap : 0, after ? after->hatch_gap : 0);
    bool grazes = cover != NULL;
    size_t sum = 0;
    size_t counted = 0;
    for (size_t i = first; i < end; i++) {
        if (!is_excused(along, i)) {
            gap.length += along->samples[i].length;
            grazes = grazes && is_near_hole(along->link, plane, along->samples[i].at, false);
            sum += i;
            counted++;
        }
    }
    gap.middle = &along->samples[counted ? sum / counted : first - (first == along->count)];
    if (gap_is_split(&gap)) {
        const bool hidden = counted == 0 && (end > first || is_excused(along, first));
        gap.length = hidden ? 0 : fmax(gap.length, SAMPLE_LENGTH);
    } else if ((grazes && gap.length <= along->link->assumed->longest_graze) ||
               gap.length <= sqrt(2) * hatch + SAMPLE_LENGTH * (hatch > 0)) {
        gap.length = 0;
    } else {
        gap.length =
            fmax(gap.length - (before ? before->reach : 0) - (after ? after->reach : 0), 0);
    }
    return gap;
}

static void set_planes(const run *along, level towards, size_t index, size_t assumed_plane)
{
    size_t layer = next_layer(along, along->layer, towards);
    while (layer != STACKUP_NO_PLANE && layer != assumed_plane &&
           !along->cover[layer * along->count + index]) {
        layer = next_layer(along, layer, towards);
    }
    along->samples[index].planes[towards] = layer;
}

/* Sets the samples' planes on one side, and lists the gaps in `plane`. Returns their length. */
static double review_side(arena *memory, const run *along, level towards, size_t plane,
                          plane_review *review)
{
    const pcb_fill **cover = plane == STACKUP_NO_PLANE ? NULL : along->cover + plane * along->count;
    double total = 0;
    for (size_t first = 0, end = 0; first < along->count; first = end + 1) {
        for (end = first; end < along->count && !(cover && cover[end]);) {
            end++;
        }
        const plane_gap gap = measure_gap(along, plane, first, end);
        for (size_t i = first; i <= end && i < along->count; i++) {
            const bool as_plane =
                along->at_own_via[i] || (gap.length == 0 && !along->at_own_pad[i]);
            set_planes(along, towards, i, as_plane ? plane : STACKUP_NO_PLANE);
        }
        if (gap.length > 0) {
            LIST_ADD(memory, review->gaps, gap);
            total += gap.length;
        }
        if (cover && end < along->count) {
            review->unfilled = cover[end]->outline_only ? cover[end] : review->unfilled;
            review->hatched = cover[end]->hatch_gap > 0 ? cover[end] : review->hatched;
        }
    }
    return total;
}

static double height_to(const run *along, size_t plane)
{
    const board_stackup *stack = along->link->stack;
    if (plane == STACKUP_NO_PLANE) {
        return INFINITY;
    }
    return stack->origin == STACKUP_MISSING
               ? fabs((double)plane - (double)along->layer)
               : stackup_between(&stack->layers, along->layer, plane).thickness;
}

/* Without a stack-up either of two neighbouring planes may be the nearer, so the better counts. */
static void review_run(arena *memory, const run *along, plane_review *review)
{
    plane_review sides[2] = {0};
    double heights[2];
    double totals[2];
    find_cover(along);
    for (level towards = LEVEL_ABOVE; towards <= LEVEL_BELOW; towards++) {
        const size_t plane = nominal_plane(along, towards);
        heights[towards] = height_to(along, plane);
        totals[towards] = review_side(memory, along, towards, plane, &sides[towards]);
    }
    const bool must_choose = heights[0] == heights[1] &&
                             (isinf(heights[0]) || along->link->stack->origin == STACKUP_MISSING);
    for (size_t i = 0; i < 2; i++) {
        if (must_choose ? i != (totals[1] < totals[0])
                        : heights[i] > SHARED_RETURN_RATIO * heights[1 - i]) {
            continue;
        }
        for (size_t k = 0; k < sides[i].gaps.count; k++) {
            LIST_ADD(memory, review->gaps, sides[i].gaps.items[k]);
        }
        review->unfilled = sides[i].unfilled ? sides[i].unfilled : review->unfilled;
        review->hatched = sides[i].hatched ? sides[i].hatched : review->hatched;
    }
}

lc_status planes_review(arena *memory, survey *link, plane_review *review, lc_error *error)
{
    const size_t layers = link->routed->board->layer_count;
    *review = (plane_review){0};
    for (size_t wire = 0; wire < link->routed->wire_count; wire++) {
        sample *samples = link->wires[wire].samples;
        for (size_t first = 0, end = 0; first < link->wires[wire].count; first = end) {
            const size_t layer = samples[first].step->layer;
            while (end < link->wires[wire].count && samples[end].step->layer == layer) {
                end++;
            }
            arena scratch = {0};
            const size_t count = end - first;
            const run along = {link,
                               wire,
                               layer,
                               samples + first,
                               count,
                               arena_array(&scratch, layers * count, sizeof(const pcb_fill *)),
                               arena_array(&scratch, count, sizeof(bool)),
                               arena_array(&scratch, count, sizeof(bool))};
            const lc_status status = arena_status(&scratch, error);
            if (status == LC_OK) {
                review_run(memory, &along, review);
            }
            arena_free(&scratch);
            TRY(status);
        }
    }
    return arena_status(memory, error);
}
