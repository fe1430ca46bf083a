/* The right half of a cross-section's surfaces, cut into straight panels. Points are x + jy, with
 * the mirror at x = 0 and the lower plane at y = 0. Planes need no panels. */
#ifndef MODEL_FIELD_MESH_H
#define MODEL_FIELD_MESH_H

#include "model/field/cross_section.h"
#include "model/field/panel.h"

typedef enum medium {
    MEDIUM_AIR,
    MEDIUM_SUBSTRATE,
    MEDIUM_MASK,
    MEDIUM_COUNT
} medium;

typedef enum surface_kind {
    SURFACE_WIRE,
    SURFACE_GROUND,
    SURFACE_DIELECTRIC
} surface_kind;

typedef struct surface {
    surface_kind kind;
    size_t wire;
    medium left, right; /* looking along the panel; metal counts as what covers it */
} surface;

typedef struct mesh_panel {
    panel place;
    surface on;
} mesh_panel;

typedef struct mesh {
    mesh_panel *panels; /* released with free() */
    size_t count, capacity;
    size_t wires;     /* in both halves */
    double top_plane; /* its y; 0 if there is none */
} mesh;

typedef struct mesh_options {
    bool dielectrics;
    double recess; /* moves every metal wall inwards, and leaves the panels' count as it is */
} mesh_options;

/* Start from `mesh made = {0};`. */
lc_status mesh_build(const section_shape *shape, mesh_options options, mesh *made, lc_error *error);

/* The least width, gap or height. */
double mesh_smallest_feature(const section_shape *shape);

#endif
