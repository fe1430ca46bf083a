/* A via's geometry, with the planes and antipads that the zones' fill shows. */
#include "board/extract/extraction.h"
#include "board/geometry.h"

/* Copper within this of a via's pad is a plane round it. */
#define PLANE_REACH 0.8e-3
#define LEAST_CLEARANCE 50e-6
/* Diameters are rounded to this, so that like vias are solved once. */
#define VIA_GRID 10e-6

enum {
    RAYS = 8
};

typedef struct antipad_ray {
    double complex origin, direction;
    double range;
} antipad_ray;

static void note_edge(const outline *found, void *context)
{
    antipad_ray *ray = context;
    if (found->kind == OUTLINE_FILL) {
        ray->range = fmin(ray->range, outline_range(found, ray->origin, ray->direction));
    }
}

/* The radius of the hole in the layer's copper; NAN unless there is copper on most sides. Past the
 * barrel's end, or in a zone that was never filled, the copper is solid, and this is 0. */
static double antipad_radius(const survey *link, const pcb_via *via, size_t layer)
{
    const double reach = via->size / 2 + PLANE_REACH;
    if (copper_map_fill_at(&link->map, layer, via->at)) {
        return 0;
    }
    double nearest = INFINITY;
    size_t hits = 0;
    for (size_t i = 0; i < RAYS; i++) {
        antipad_ray ray = {via->at, cexp(2 * PI * I * (double)i / RAYS), INFINITY};
        copper_map_visit(&link->map, layer, via->at, via->at + reach * ray.direction, note_edge,
                         &ray);
        hits += ray.range < reach;
        nearest = fmin(nearest, ray.range);
    }
    return 2 * hits >= RAYS ? nearest : NAN;
}

static double middle_depth(const stackup *layers, size_t layer)
{
    return stackup_depth(layers, layer) + layers->layers[layer].copper / 2;
}

static double on_grid(double length)
{
    return VIA_GRID * fmax(round(length / VIA_GRID), 1);
}

/* A back-drill stops at the last layer that it must cut. */
static via_stub stub_beyond(const survey *link, const pcb_via *via, size_t layer, bool downwards)
{
    const stackup *layers = &link->stack->layers;
    const double depth = middle_depth(layers, layer);
    size_t end = layer;
    while (end != (downwards ? via->bottom : via->top) && !layer_set_has(via->drilled_out, end)) {
        end = downwards ? end + 1 : end - 1;
    }
    return (via_stub){fabs(middle_depth(layers, end) - depth),
                      fabs(middle_depth(layers, downwards ? layers->count - 1 : 0) - depth),
                      layer_set_has(via->drilled_out, end)};
}

static void measure_via(const survey *link, const path_step *step, double pitch, via_geometry *made)
{
    const stackup *layers = &link->stack->layers;
    const bool downwards = step->end_layer > step->layer;
    const double entry = middle_depth(layers, step->layer);
    double antipad = INFINITY;
    made->drill = on_grid(step->via.drill);
    made->pad = fmax(on_grid(step->via.size), made->drill);
    made->pitch = fmax(on_grid(pitch), made->pad + LEAST_CLEARANCE);
    made->length = fabs(middle_depth(layers, step->end_layer) - entry);
    made->stubs[VIA_ENTRY] = stub_beyond(link, &step->via, step->layer, !downwards);
    made->stubs[VIA_EXIT] = stub_beyond(link, &step->via, step->end_layer, downwards);
    made->medium = stackup_between(layers, step->via.top, step->via.bottom).medium;
    for (size_t layer = 0; layer < layers->count; layer++) {
        const bool carries = layer == step->layer || layer == step->end_layer;
        const double radius = carries ? NAN : antipad_radius(link, &step->via, layer);
        if (!isnan(radius)) {
            made->planes[made->plane_count++] =
                (middle_depth(layers, layer) - entry) * (downwards ? 1 : -1);
            antipad = radius > 0 ? fmin(antipad, 2 * radius) : antipad;
        }
    }
    antipad = isinf(antipad) ? made->pad + 2 * link->assumed->other_antipad : on_grid(antipad);
    made->antipad = fmax(antipad, made->pad + 2 * LEAST_CLEARANCE);
}

static bool is_same_via(const via_geometry *a, const via_geometry *b)
{
    bool same = a->drill == b->drill && a->pad == b->pad && a->antipad == b->antipad &&
                a->pitch == b->pitch && a->length == b->length &&
                a->plane_count == b->plane_count && dielectric_equal(a->medium, b->medium);
    for (size_t end = 0; end < 2; end++) {
        same = same && a->stubs[end].length == b->stubs[end].length &&
               a->stubs[end].board == b->stubs[end].board &&
               a->stubs[end].backdrilled == b->stubs[end].backdrilled;
    }
    for (size_t i = 0; same && i < a->plane_count; i++) {
        same = a->planes[i] == b->planes[i];
    }
    return same;
}

static lc_status solve_once(extraction *job, const via_geometry *geometry, const via_modes **modes,
                            lc_error *error)
{
    for (size_t i = 0; i < job->vias.count; i++) {
        *modes = job->vias.items[i];
        if (is_same_via(&(*modes)->geometry, geometry)) {
            return LC_OK;
        }
    }
    via_modes *made = arena_array(job->memory, 1, sizeof *made);
    if (!made) {
        return error_no_memory(error);
    }
    made->geometry = *geometry;
    TRY(via_circuit_solve(geometry, MODE_DIFFERENTIAL, &made->odd, error));
    TRY(via_circuit_solve(geometry, MODE_COMMON, &made->even, error));
    LIST_ADD(job->memory, job->vias, made); /* NOLINT(bugprone-sizeof-expression): of pointers */
    *modes = made;
    return LC_OK;
}

/* A via alone is one half of a pair whose other half is its image, at the distant return. */
lc_status model_vias(extraction *job, const path_step *const *steps, size_t count,
                     size_t first_wire, const via_modes **modes, lc_error *error)
{
    double pitch = job->link.assumed->distant_return;
    for (size_t i = 1; i < count; i++) {
        const double apart = distance(steps[i]->via.at, steps[i - 1]->via.at);
        pitch = i == 1 ? apart : fmin(pitch, apart);
    }
    via_geometry geometry = {0};
    measure_via(&job->link, steps[0], pitch, &geometry);
    TRY(solve_once(job, &geometry, modes, error));
    const double resonance = via_circuit_resonance(&(*modes)->odd);
    if (resonance > 0 && !(resonance >= job->stub_resonance_hz)) {
        job->stub_resonance_hz = resonance;
        job->resonant_via = steps[0];
    }
    for (size_t i = 0; i < count; i++) {
        job->via_delay[first_wire + i] += via_circuit_delay(&(*modes)->odd);
    }
    return LC_OK;
}
