#include "model/field/mesh.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* Charge crowds at corners, so panels start small there and grow. */
typedef struct grading {
    double first;  /* as a share of the smallest feature */
    double growth; /* of each panel over the last, as a share */
} grading;

/* At a fineness of 1. Crosstalk is a small difference that rests on the faces between lanes, so
 * those grow slowly. */
static const grading ON_METAL = {0.015, 2.5};
static const grading ON_INTERFACE = {0.03, 0.9};
static const grading ON_MASK = {0.25, 1.2};

static const dielectric AIR = {1, 0};

/* How far surfaces that have no end are followed, in sizes of the section. */
#define OPEN_REACH 20
#define SHIELDED_REACH 3

/* A panel that passes a corner is no longer than this many times its distance from it. */
#define PASSING_LENGTH 1.03
/* A slot in the mask narrower than this share of its thickness is filled. */
#define NARROWEST_SLOT 0.05

typedef struct mesher {
    const cross_section *section;
    section_strip strips[SECTION_MOST_STRIPS]; /* centred, and with ends to the pours */
    double smallest, reach, fineness;
    double half_width; /* to the farthest edge of a strip */
    mesh *made;
    lc_error *error;
} mesher;

/* A straight piece of a surface. Its panels are chosen along `nominal`, and laid along `actual`. */
typedef struct edge {
    panel nominal, actual;
    surface on;
    bool heeds_corners; /* of the strips on other levels */
} edge;

static edge fixed_edge(double complex from, double complex to, surface on, bool heeds_corners)
{
    return (edge){{from, to}, {from, to}, on, heeds_corners};
}

static panel part_of(panel whole, double from, double to)
{
    const double complex along = whole.to - whole.from;
    return (panel){whole.from + from * along, whole.from + to * along};
}

static bool reaches_level(const section_strip *strip, double low, double high)
{
    return strip->top > low - SECTION_TOLERANCE && strip->bottom < high + SECTION_TOLERANCE;
}

static double gap_to(double point, double first, double second)
{
    return fmax(fmax(fmin(first, second) - point, point - fmax(first, second)), 0);
}

static bool passes_a_corner(const mesher *work, const edge *side, panel place)
{
    const double low = fmin(cimag(side->nominal.from), cimag(side->nominal.to));
    const double high = fmax(cimag(side->nominal.from), cimag(side->nominal.to));
    const double near = cabs(place.to - place.from) * work->fineness / PASSING_LENGTH;
    for (size_t i = 0; side->heeds_corners && i < work->section->strip_count; i++) {
        const section_strip *strip = &work->strips[i];
        const double across = fmin(gap_to(strip->left, creal(place.from), creal(place.to)),
                                   gap_to(strip->right, creal(place.from), creal(place.to)));
        const double up = fmax(fmax(strip->bottom - high, low - strip->top), work->smallest / 20);
        if (!reaches_level(strip, low, high) && across * across + up * up < near * near) {
            return true;
        }
    }
    return false;
}

/* The part of an edge between two shares of its length, halved as often as corners demand. */
static lc_status add_panels(mesher *work, const edge *side, double from, double to)
{
    mesh *made = work->made;
    const panel nominal = part_of(side->nominal, from, to);
    if (made->mirrored && creal(nominal.from + nominal.to) < 0) {
        return LC_OK;
    }
    if (passes_a_corner(work, side, nominal)) {
        TRY(add_panels(work, side, from, (from + to) / 2));
        return add_panels(work, side, (from + to) / 2, to);
    }
    mesh_panel *panels =
        memory_grow(made->panels, &made->capacity, made->count + 1, sizeof *panels, work->error);
    if (panels == NULL) {
        return LC_ERROR_MEMORY;
    }
    made->panels = panels;
    made->panels[made->count++] = (mesh_panel){part_of(side->actual, from, to), side->on};
    return LC_OK;
}

/* Panels that grow from the share `from` of an edge's length to the share `to`, either way. */
static lc_status add_graded(mesher *work, const edge *side, grading sizes, double from, double to)
{
    const double length = fabs(to - from) * cabs(side->nominal.to - side->nominal.from);
    const double first = sizes.first * work->smallest / (work->fineness * work->fineness);
    const double growth = sizes.growth / work->fineness;
    const size_t count = (size_t)ceil(log1p(length * growth / first) / log1p(growth));
    const double unit = (to - from) / (pow(1 + growth, (double)count) - 1);
    for (size_t i = 0; i < count; i++) {
        const double inner = from + unit * (pow(1 + growth, (double)i) - 1);
        const double outer = from + unit * (pow(1 + growth, (double)i + 1) - 1);
        TRY(add_panels(work, side, fmin(inner, outer), fmax(inner, outer)));
    }
    return LC_OK;
}

/* An edge with a corner at each end. Between two planes, the middle of a long gap has no field. */
static lc_status add_edge(mesher *work, edge side, grading sizes)
{
    double share = 0.5;
    if (work->section->upper_plane && side.on.kind == SURFACE_DIELECTRIC) {
        share = fmin(share, work->reach / cabs(side.nominal.to - side.nominal.from));
    }
    TRY(add_graded(work, &side, sizes, 0, share));
    return add_graded(work, &side, sizes, 1, 1 - share);
}

/* A level surface from a corner outwards, to the left if `direction` is -1. */
static lc_status add_endless(mesher *work, double complex corner, double direction, edge like,
                             grading sizes)
{
    const double complex from = direction > 0 ? corner : corner - work->reach;
    const edge side = fixed_edge(from, from + work->reach, like.on, like.heeds_corners);
    return add_graded(work, &side, sizes, direction<0, direction> 0);
}

/* Just above the level `y` if `side` is 1, or just below it if -1, next to the metal. */
static dielectric medium_at(const mesher *work, double y, double side)
{
    const cross_section *section = work->section;
    y += side * SECTION_TOLERANCE;
    for (size_t i = 0; y > 0 && i < section->layer_count; i++) {
        if (y < section->layers[i].top) {
            return section->layers[i].medium;
        }
    }
    return y > 0 && section->mask > 0 ? section->mask_medium : AIR;
}

/* The lower plane recedes too, and heights are measured from it. */
static double plane_recess(const cross_section *section, double recess)
{
    return recess * (1 + section->plane_excess);
}

static lc_status add_wall(mesher *work, const section_strip *strip, double recess, panel nominal,
                          surface on)
{
    double complex ends[] = {nominal.from, nominal.to};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const int across = (creal(ends[i]) == strip->left) - (creal(ends[i]) == strip->right);
        const int up = (cimag(ends[i]) == strip->bottom) - (cimag(ends[i]) == strip->top);
        ends[i] += recess * across + I * (recess * up + plane_recess(work->section, recess));
    }
    return add_edge(work, (edge){nominal, {ends[0], ends[1]}, on, true}, ON_METAL);
}

/* The next level above `y` at which a strip's side meets another dielectric, or its top. */
static double next_level(const mesher *work, const section_strip *strip, double y)
{
    for (size_t i = 0; work->made->dielectrics && i < work->section->layer_count; i++) {
        const double level = work->section->layers[i].top;
        if (level > y + SECTION_TOLERANCE && level < strip->top - SECTION_TOLERANCE) {
            return level;
        }
    }
    return strip->top;
}

static lc_status add_strip(mesher *work, const section_strip *strip, size_t wire, double recess)
{
    const surface_kind kind = strip->ground ? SURFACE_GROUND : SURFACE_WIRE;
    const dielectric inside = medium_at(work, strip->bottom, 1);
    const double left = strip->left;
    const double right = strip->right;
    TRY(add_wall(work, strip, recess, (panel){left + I * strip->bottom, right + I * strip->bottom},
                 (surface){kind, wire, inside, medium_at(work, strip->bottom, -1)}));
    if (strip->top == strip->bottom) {
        return LC_OK;
    }
    TRY(add_wall(work, strip, recess, (panel){left + I * strip->top, right + I * strip->top},
                 (surface){kind, wire, medium_at(work, strip->top, 1), inside}));
    double low = strip->bottom;
    while (low < strip->top) {
        const double high = next_level(work, strip, low);
        const dielectric outside = medium_at(work, low, 1);
        TRY(add_wall(work, strip, recess, (panel){left + I * low, left + I * high},
                     (surface){kind, wire, outside, inside}));
        TRY(add_wall(work, strip, recess, (panel){right + I * low, right + I * high},
                     (surface){kind, wire, inside, outside}));
        low = high;
    }
    return LC_OK;
}

/* The leftmost strip that reaches the level `y` and starts to the right of `x`, or NULL. */
static const section_strip *next_on_level(const mesher *work, double y, double x)
{
    const section_strip *next = NULL;
    for (size_t i = 0; i < work->section->strip_count; i++) {
        const section_strip *strip = &work->strips[i];
        if (reaches_level(strip, y, y) && strip->left > x && (!next || strip->left < next->left)) {
            next = strip;
        }
    }
    return next;
}

/* The face between two dielectrics, where no metal lies on it. */
static lc_status add_interface(mesher *work, double y)
{
    const surface on = {SURFACE_DIELECTRIC, 0, medium_at(work, y, 1), medium_at(work, y, -1)};
    const section_strip *strip = next_on_level(work, y, -INFINITY);
    const double end = work->half_width + work->reach;
    const edge whole = fixed_edge(-end + I * y, end + I * y, on, true);
    if (dielectric_equal(on.left, on.right)) {
        return LC_OK;
    }
    if (strip == NULL) {
        TRY(add_panels(work, &whole, 0, 0.5));
        return add_panels(work, &whole, 0.5, 1);
    }
    TRY(add_endless(work, strip->left + I * y, -1, whole, ON_INTERFACE));
    for (const section_strip *next; (next = next_on_level(work, y, strip->left)); strip = next) {
        TRY(add_edge(work, fixed_edge(strip->right + I * y, next->left + I * y, on, true),
                     ON_INTERFACE));
    }
    return add_endless(work, strip->right + I * y, 1, whole, ON_INTERFACE);
}

/* Follows the mask's face from the end of `*pen` to `to`. */
static lc_status draw_coat(mesher *work, edge *pen, double complex to)
{
    *pen = fixed_edge(pen->nominal.to, to, pen->on, false);
    return add_edge(work, *pen, ON_MASK);
}

static lc_status add_mask(mesher *work)
{
    const double mask = work->section->mask;
    const double level = section_top(work->section);
    const section_strip *strip = next_on_level(work, level, -INFINITY);
    if (strip == NULL) {
        return error_set(work->error, LC_ERROR_USAGE, "a mask needs a strip on the last layer");
    }
    const double complex low = I * (fmin(level + work->section->mask_pooling, strip->top) + mask);
    const double complex high = I * (strip->top + mask);
    const surface on = {SURFACE_DIELECTRIC, 0, AIR, work->section->mask_medium};
    edge pen = fixed_edge(0, strip->left - mask + low, on, false);
    TRY(add_endless(work, pen.nominal.to, -1, pen, ON_MASK));
    TRY(draw_coat(work, &pen, strip->left - mask + high));
    for (const section_strip *next; (next = next_on_level(work, level, strip->left));
         strip = next) {
        if (next->left - strip->right < (2 + NARROWEST_SLOT) * mask) {
            TRY(draw_coat(work, &pen, strip->right + high));
            TRY(draw_coat(work, &pen, next->left + high));
            continue;
        }
        TRY(draw_coat(work, &pen, strip->right + mask + high));
        TRY(draw_coat(work, &pen, strip->right + mask + low));
        TRY(draw_coat(work, &pen, next->left - mask + low));
        TRY(draw_coat(work, &pen, next->left - mask + high));
    }
    TRY(draw_coat(work, &pen, strip->right + mask + high));
    TRY(draw_coat(work, &pen, strip->right + mask + low));
    return add_endless(work, pen.nominal.to, 1, pen, ON_MASK);
}

static void place_strips(mesher *work, double axis)
{
    const cross_section *section = work->section;
    double span = 0;
    double height = section_top(section);
    for (size_t i = 0; i < section->strip_count; i++) {
        section_strip *strip = &work->strips[i];
        *strip = section->strips[i];
        strip->left -= axis;
        strip->right -= axis;
        span = fmax(span, isinf(strip->left) ? 0 : fabs(strip->left));
        span = fmax(span, isinf(strip->right) ? 0 : fabs(strip->right));
        height = fmax(height, strip->top);
    }
    work->reach = section->upper_plane ? SHIELDED_REACH * height : OPEN_REACH * (height + span);
    work->half_width = span;
    for (size_t i = 0; i < section->strip_count; i++) {
        section_strip *strip = &work->strips[i];
        strip->left = fmax(strip->left, -span - work->reach);
        strip->right = fmin(strip->right, span + work->reach);
    }
}

lc_status mesh_build(const cross_section *section, mesh_options options, mesh *made,
                     lc_error *error)
{
    mesher work = {.section = section,
                   .smallest = section_smallest_feature(section),
                   .fineness = section->fineness > 0 ? section->fineness : 1,
                   .made = made,
                   .error = error};
    double axis = 0;
    made->mirrored = section_is_symmetric(section, &axis);
    made->dielectrics = options.dielectrics;
    made->planes.lower = section->lower_plane;
    if (section->upper_plane) {
        made->planes.upper = section_top(section) + 2 * plane_recess(section, options.recess);
    }
    place_strips(&work, axis);
    for (size_t i = 0; i < section->strip_count; i++) {
        TRY(add_strip(&work, &work.strips[i], made->wires, options.recess));
        made->wires += !work.strips[i].ground;
    }
    if (!options.dielectrics) {
        return LC_OK;
    }
    if (!section->lower_plane) {
        TRY(add_interface(&work, 0));
    }
    for (size_t i = 0; i + section->upper_plane < section->layer_count; i++) {
        TRY(add_interface(&work, section->layers[i].top));
    }
    return section->mask > 0 && !section->upper_plane ? add_mask(&work) : LC_OK;
}
