#include "board/extract/survey.h"

#include "board/geometry.h"

/* Tracks within 35 degrees of one another run alongside. */
#define LEAST_PARALLEL 0.82

enum {
    MOST_GROUND_HITS = 32
};

typedef struct ray {
    double complex origin, direction, heading;
    const sample *from;
    double wire_range, signal_range;
    const outline *neighbour;
    double grounds[MOST_GROUND_HITS][2]; /* where each piece of ground starts and ends */
    size_t ground_count;
} ray;

size_t survey_find_sample(const wire_survey *wire, double position)
{
    size_t low = 0;
    size_t high = wire->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(wire->samples[middle].position <= position ? &low : &high) = middle;
    }
    return low;
}

static double complex heading_of(const path_step *step)
{
    const double length = distance(step->end, step->start);
    return length > 0 ? (step->end - step->start) / length : 1;
}

static void note_ground(ray *cast, const outline *found, double range)
{
    size_t slot = cast->ground_count;
    if (slot == MOST_GROUND_HITS) {
        slot = 0;
        for (size_t i = 1; i < MOST_GROUND_HITS; i++) {
            slot = cast->grounds[i][0] > cast->grounds[slot][0] ? i : slot;
        }
        if (range > cast->grounds[slot][0]) {
            return;
        }
    } else {
        cast->ground_count++;
    }
    cast->grounds[slot][0] = range;
    cast->grounds[slot][1] = range + 2 * found->radius;
}

static void note_hit(const outline *found, void *context)
{
    ray *cast = context;
    if (found->kind == OUTLINE_HOLE || found->step == cast->from->step) {
        return;
    }
    const double range = outline_range(found, cast->origin, cast->direction);
    if (!(range > cast->from->step->width / 2 && range < MAP_REACH)) {
        return;
    }
    if (found->kind == OUTLINE_WIRE && range < cast->wire_range) {
        cast->wire_range = range;
        cast->neighbour = found;
    } else if (found->kind == OUTLINE_SIGNAL) {
        cast->signal_range = fmin(cast->signal_range, range);
    } else if (found->kind != OUTLINE_WIRE) {
        note_ground(cast, found, range);
    }
}

static void note_neighbour(const survey *source, const ray *cast, surroundings *seen)
{
    const path_step *step = cast->neighbour->step;
    const double alignment = dot(heading_of(step), cast->heading);
    const double share =
        nearest_share(step->start, step->end, cast->origin + cast->direction * cast->wire_range);
    if (fabs(alignment) >= LEAST_PARALLEL) {
        seen->wire = cast->neighbour->wire;
        seen->wire_gap = cast->wire_range - cast->from->step->width / 2;
        seen->opposed = alignment < 0;
        seen->sample =
            survey_find_sample(&source->wires[seen->wire],
                               step->position + fmin(fmax(share, 1e-6), 1 - 1e-6) * step->length);
    }
}

/* With y pointing down, a quarter turn by -j is to the left. */
static surroundings look_aside(const survey *source, const sample *from, side towards)
{
    const double complex heading = heading_of(from->step);
    const double half = from->step->width / 2;
    ray cast = {.origin = from->at,
                .direction = heading * (towards == SIDE_LEFT ? -I : I),
                .heading = heading,
                .from = from,
                .wire_range = INFINITY,
                .signal_range = INFINITY};
    /* Most rays end at the lane's other wire, so the near part is tried first. */
    const double near = MAP_REACH / 8;
    const double complex turn = from->at + cast.direction * near;
    copper_map_visit(&source->map, from->step->layer, from->at, turn, note_hit, &cast);
    if (!(fmin(cast.wire_range, cast.signal_range) < near)) {
        copper_map_visit(&source->map, from->step->layer, turn,
                         from->at + cast.direction * MAP_REACH, note_hit, &cast);
    }
    surroundings seen = {INFINITY, 0, INFINITY, INFINITY, NO_INDEX, NO_INDEX, false};
    const double blocked = fmin(cast.wire_range, cast.signal_range);
    for (size_t i = 0; i < cast.ground_count; i++) {
        if (cast.grounds[i][0] < blocked) {
            seen.ground_gap = fmin(seen.ground_gap, cast.grounds[i][0] - half);
            seen.ground_end = fmax(seen.ground_end, cast.grounds[i][1] - half);
        }
    }
    if (cast.signal_range < cast.wire_range) {
        seen.signal_gap = cast.signal_range - half;
    } else if (cast.neighbour) {
        note_neighbour(source, &cast, &seen);
    }
    return seen;
}

static size_t samples_in(const path_step *step)
{
    return step->kind == STEP_TRACK ? (size_t)ceil(step->length / SAMPLE_LENGTH) : 0;
}

/* The via's model reaches to the edge of its pad. */
static void leave_out_via_pads(const wire_path *path, wire_survey *wire)
{
    for (size_t i = 0; wire->count > 0 && i < path->steps.count; i++) {
        const path_step *step = &path->steps.items[i];
        const double from = step->position - step->via.size / 2;
        const double to = step->position + step->via.size / 2;
        for (size_t k = survey_find_sample(wire, from);
             step->kind == STEP_VIA && k < wire->count && wire->samples[k].position < to; k++) {
            sample *next = &wire->samples[k];
            const double inside =
                fmin(to, next->position + next->length) - fmax(from, next->position);
            next->line_share = fmax(next->line_share - fmax(inside, 0) / next->length, 0);
        }
    }
}

static lc_status cut_into_samples(arena *memory, const pcb *board, const wire_path *path,
                                  wire_survey *made, lc_error *error)
{
    const char *net = board->nets.items[board->pads.items[path->from_pad].net];
    if (!(path->length > 0 && path->length <= LONGEST_WIRE)) {
        return error_set(error, LC_ERROR_LIMIT, "%s has no length, or is over %g m long", net,
                         LONGEST_WIRE);
    }
    size_t count = 0;
    for (size_t i = 0; i < path->steps.count; i++) {
        count += samples_in(&path->steps.items[i]);
    }
    made->samples = arena_array(memory, count, sizeof *made->samples);
    if (!made->samples || count == 0) {
        return count ? error_no_memory(error)
                     : error_set(error, LC_ERROR_DATA, "%s has no track", net);
    }
    for (const path_step *step = path->steps.items; made->count < count; step++) {
        const size_t pieces = samples_in(step);
        for (size_t i = 0; i < pieces; i++) {
            const double length = step->length / (double)pieces;
            made->samples[made->count++] = (sample){
                .step = step,
                .position = step->position + (double)i * length,
                .length = length,
                .at = step->start + (step->end - step->start) * ((double)i + 0.5) / (double)pieces,
                .line_share = 1};
        }
    }
    leave_out_via_pads(path, made);
    return LC_OK;
}

lc_status survey_link(arena *memory, survey *made, lc_error *error)
{
    const routed_link *routed = made->routed;
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        TRY(cut_into_samples(memory, routed->board, &routed->paths[wire], &made->wires[wire],
                             error));
    }
    TRY(copper_map_build(memory, routed, &made->map, error));
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        for (size_t i = 0; i < made->wires[wire].count; i++) {
            sample *next = &made->wires[wire].samples[i];
            next->sides[SIDE_LEFT] = look_aside(made, next, SIDE_LEFT);
            next->sides[SIDE_RIGHT] = look_aside(made, next, SIDE_RIGHT);
        }
    }
    return LC_OK;
}

static bool view_has(const lane_view *view, size_t wire)
{
    bool found = false;
    for (size_t i = 0; i < view->count; i++) {
        found = found || view->wires[i] == wire;
    }
    return found;
}

lane_view survey_view_lane(const survey *source, size_t wire, const sample *own)
{
    const size_t width = source->routed->wires_per_lane;
    lane_view view = {1, {wire}, {own}, {0}};
    for (side towards = SIDE_LEFT; towards <= SIDE_RIGHT; towards++) {
        while (view.count < width) {
            const surroundings *seen =
                &view.samples[towards == SIDE_LEFT ? 0 : view.count - 1]->sides[towards];
            if (seen->wire == NO_INDEX || seen->wire / width != wire / width || seen->opposed ||
                isfinite(seen->ground_gap) || view_has(&view, seen->wire)) {
                break;
            }
            const size_t place = towards == SIDE_LEFT ? 0 : view.count;
            for (size_t i = view.count; i > place; i--) {
                view.wires[i] = view.wires[i - 1];
                view.samples[i] = view.samples[i - 1];
                view.gaps[i - 1] = view.gaps[i > 1 ? i - 2 : 0];
            }
            view.wires[place] = seen->wire;
            view.samples[place] = &source->wires[seen->wire].samples[seen->sample];
            view.gaps[place > 0 ? place - 1 : 0] = seen->wire_gap;
            view.count++;
        }
    }
    return view;
}

double survey_height(const survey *source, const sample *at)
{
    double height = INFINITY;
    for (size_t i = 0; i < COUNT_OF(at->planes); i++) {
        if (at->planes[i] != STACKUP_NO_PLANE) {
            height = fmin(
                height,
                stackup_between(&source->stack->layers, at->step->layer, at->planes[i]).thickness);
        }
    }
    return height;
}
