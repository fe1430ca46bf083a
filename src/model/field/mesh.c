#include "model/field/mesh.h"

#include <math.h>

#include "base/memory.h"

/* Charge crowds at corners, so panels start small there and grow. */
typedef struct grading {
    double first;  /* as a share of the smallest feature */
    double growth; /* of each panel over the last, as a share */
} grading;

/* At a fineness of 1. Crosstalk is a small difference that rests on the faces between lanes, so
 * those grow slowly. */
static const grading ON_METAL = {0.015, 2.5};
static const grading ON_SUBSTRATE = {0.03, 0.9};
static const grading ON_MASK = {0.25, 1.2};

/* How far surfaces that have no end are followed, in sizes of the section. */
#define OPEN_REACH 20
#define SHIELDED_REACH 3

/* A slot in the mask narrower than this share of its thickness is filled. */
#define NARROWEST_SLOT 0.05

enum {
    MOST_STRIPS = 2 * REAL_MATRIX_MOST
};

typedef struct strip {
    double left, right;
    surface_kind kind;
    size_t wire;
} strip;

typedef struct mesher {
    const section_shape *shape;
    strip strips[MOST_STRIPS]; /* of both halves, from left to right */
    size_t strip_count;
    double reach;
    medium cover;
    mesh *made;
    lc_error *error;
} mesher;

typedef struct edge {
    double complex from, to;
    double length; /* before any recess */
    grading panels;
    bool endless; /* at `to`, so graded from `from` alone */
} edge;

double mesh_smallest_feature(const section_shape *shape)
{
    const double optional[] = {shape->lane_spacing, shape->height2, shape->ground_gap};
    double smallest = fmin(fmin(shape->width, shape->spacing), shape->height);
    for (size_t i = 0; i < COUNT_OF(optional); i++) {
        smallest = optional[i] > 0 ? fmin(smallest, optional[i]) : smallest;
    }
    return smallest;
}

static void add_ground(mesher *work, double left, double right)
{
    work->strips[work->strip_count++] = (strip){left, right, SURFACE_GROUND, 0};
}

static void lay_out_strips(mesher *work)
{
    const section_shape *shape = work->shape;
    const lane_layout layout = shape->layout;
    const double pitch = shape->width + shape->spacing;
    const double lane_width = (double)layout.wires_per_lane * pitch - shape->spacing;
    const double lane_pitch = lane_width + shape->lane_spacing;
    const double half = ((double)layout.lanes * lane_pitch - shape->lane_spacing) / 2;
    const double gap = shape->ground_gap;
    work->reach = shape->height2 > 0 ? SHIELDED_REACH * (shape->height + shape->height2)
                                     : OPEN_REACH * (shape->height + lane_width + gap);
    if (gap > 0) {
        add_ground(work, -half - gap - work->reach, -half - gap);
    }
    for (size_t lane = 0; lane < layout.lanes; lane++) {
        const double start = (double)lane * lane_pitch - half;
        if (lane > 0 && shape->ground_between) {
            add_ground(work, start - shape->lane_spacing + gap, start - gap);
        }
        for (size_t i = 0; i < layout.wires_per_lane; i++) {
            const double left = start + (double)i * pitch;
            work->strips[work->strip_count++] =
                (strip){left, left + shape->width, SURFACE_WIRE, lane * layout.wires_per_lane + i};
        }
    }
    if (gap > 0) {
        add_ground(work, half + gap, half + gap + work->reach);
    }
}

/* Keeps the panel if it lies in the right half. */
static lc_status add_panel(mesher *work, panel place, surface on)
{
    mesh *made = work->made;
    if (creal(place.from + place.to) < 0) {
        return LC_OK;
    }
    mesh_panel *panels =
        memory_grow(made->panels, &made->capacity, made->count + 1, sizeof *panels, work->error);
    if (panels == NULL) {
        return LC_ERROR_MEMORY;
    }
    made->panels = panels;
    made->panels[made->count++] = (mesh_panel){place, on};
    return LC_OK;
}

static lc_status add_edge(mesher *work, edge side, surface on)
{
    const double fineness = work->shape->fineness;
    const double first =
        side.panels.first * mesh_smallest_feature(work->shape) / (fineness * fineness);
    const double share = side.endless ? 1 : 0.5;
    const double growth = side.panels.growth / fineness;
    const size_t count = (size_t)ceil(log1p(share * side.length * growth / first) / log1p(growth));
    const double complex unit =
        share * (side.to - side.from) / (pow(1 + growth, (double)count) - 1);
    for (size_t i = 0; i < count; i++) {
        const double complex inner = unit * (pow(1 + growth, (double)i) - 1);
        const double complex outer = unit * (pow(1 + growth, (double)i + 1) - 1);
        TRY(add_panel(work, (panel){side.from + inner, side.from + outer}, on));
        if (!side.endless) {
            TRY(add_panel(work, (panel){side.to - outer, side.to - inner}, on));
        }
    }
    return LC_OK;
}

static lc_status add_strip(mesher *work, const strip *metal, double recess)
{
    const section_shape *shape = work->shape;
    const double left = metal->left + recess;
    const double right = metal->right - recess;
    /* The lower plane recedes too, and heights are measured from it. */
    const double complex bottom = I * (shape->height + 2 * recess);
    const double complex top = I * (shape->height + shape->thickness);
    const double width = metal->right - metal->left;
    const edge sides[] = {
        {left + bottom, right + bottom, width, ON_METAL, false},
        {left + top, right + top, width, ON_METAL, false},
        {left + bottom, left + top, shape->thickness, ON_METAL, false},
        {right + bottom, right + top, shape->thickness, ON_METAL, false},
    };
    for (size_t i = 0; i < (shape->thickness > 0 ? COUNT_OF(sides) : 1); i++) {
        const surface on = {metal->kind, metal->wire, work->cover,
                            i == 0 ? MEDIUM_SUBSTRATE : work->cover};
        TRY(add_edge(work, sides[i], on));
    }
    return LC_OK;
}

/* The substrate's face, where no metal lies on it. */
static lc_status add_substrate(mesher *work)
{
    const surface face = {SURFACE_DIELECTRIC, 0, work->cover, MEDIUM_SUBSTRATE};
    const double complex level = I * work->shape->height;
    for (size_t i = 0; i < work->strip_count; i++) {
        const bool last = i + 1 == work->strip_count;
        const double from = work->strips[i].right;
        const double to = last ? from + work->reach : work->strips[i + 1].left;
        TRY(add_edge(work, (edge){from + level, to + level, to - from, ON_SUBSTRATE, last}, face));
    }
    return LC_OK;
}

/* Follows the mask's face from `*pen` to `to`. */
static lc_status draw_coat(mesher *work, double complex *pen, double complex to, bool endless)
{
    const edge side = {*pen, to, cabs(to - *pen), ON_MASK, endless};
    *pen = to;
    return add_edge(work, side, (surface){SURFACE_DIELECTRIC, 0, MEDIUM_AIR, MEDIUM_MASK});
}

static lc_status add_mask(mesher *work)
{
    const double mask = work->shape->mask;
    const double complex low = I * (work->shape->height + mask);
    const double complex high = low + I * work->shape->thickness;
    double complex pen = work->strips[0].left - mask + high;
    for (size_t i = 0; i < work->strip_count; i++) {
        const bool last = i + 1 == work->strip_count;
        const double edge_x = work->strips[i].right;
        const double next = last ? edge_x + mask + work->reach : work->strips[i + 1].left - mask;
        if (next - edge_x - mask < NARROWEST_SLOT * mask && !last) {
            TRY(draw_coat(work, &pen, edge_x + high, false));
            TRY(draw_coat(work, &pen, work->strips[i + 1].left + high, false));
            continue;
        }
        TRY(draw_coat(work, &pen, edge_x + mask + high, false));
        TRY(draw_coat(work, &pen, edge_x + mask + low, false));
        TRY(draw_coat(work, &pen, next + low, last));
        if (!last) {
            TRY(draw_coat(work, &pen, next + high, false));
        }
    }
    return LC_OK;
}

lc_status mesh_build(const section_shape *shape, mesh_options options, mesh *made, lc_error *error)
{
    mesher work = {.shape = shape,
                   .cover = shape->mask > 0 ? MEDIUM_MASK : MEDIUM_AIR,
                   .made = made,
                   .error = error};
    made->wires = shape->layout.lanes * shape->layout.wires_per_lane;
    if (shape->height2 > 0) {
        made->top_plane = shape->height + shape->thickness + shape->height2 + 2 * options.recess;
    }
    lay_out_strips(&work);
    for (size_t i = 0; i < work.strip_count; i++) {
        TRY(add_strip(&work, &work.strips[i], options.recess));
    }
    if (options.dielectrics) {
        TRY(add_substrate(&work));
    }
    if (options.dielectrics && shape->mask > 0) {
        TRY(add_mask(&work));
    }
    return LC_OK;
}
