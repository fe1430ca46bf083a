/* The surfaces of a cross-section, cut into straight boundary elements (panels). Points are x + jy,
 * with the middle of the wires at x = 0. Planes need no panels: their images stand in for them. */
#ifndef MODEL_FIELD_MESH_H
#define MODEL_FIELD_MESH_H

#include "model/field/cross_section.h"
#include "model/field/panel.h"

typedef enum surface_kind {
    SURFACE_WIRE,
    SURFACE_GROUND,
    SURFACE_DIELECTRIC
} surface_kind;

typedef struct surface {
    surface_kind kind;
    size_t wire;
    dielectric left, right; /* looking along the panel; metal counts as what covers it */
} surface;

typedef struct mesh_panel {
    panel place;
    surface on;
} mesh_panel;

typedef struct mesh {
    mesh_panel *panels; /* released with free() */
    size_t count, capacity;
    size_t wires;     /* of the whole section */
    bool mirrored;    /* the panels are only the right half of a symmetric section */
    bool dielectrics; /* else the metal is in a vacuum */
    ground_planes planes;
} mesh;

typedef struct mesh_options {
    bool dielectrics;
    /* Moves every metal wall inwards, and leaves the panels' count as it is. In a vacuum only. */
    double recess;
} mesh_options;

/* Start from `mesh made = {0};`, and a section that section_check() accepts. */
lc_status mesh_build(const cross_section *section, mesh_options options, mesh *made,
                     lc_error *error);

#endif
