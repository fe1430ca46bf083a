/* A board's stack-up: its copper layers from the top down, and the dielectrics between them.
 * Lengths are in m. Layers count from 0 here, and from 1 for users. */
#ifndef MODEL_STACKUP_STACKUP_H
#define MODEL_STACKUP_STACKUP_H

#include <stdint.h>

#include "model/field/cross_section.h"

enum {
    STACKUP_MOST_LAYERS = 32,
    STACKUP_MOST_PLIES = 4
};

#define STACKUP_NO_PLANE SIZE_MAX

typedef struct stackup_ply {
    double thickness; /* between the faces of the copper */
    dielectric medium;
    double pooling; /* of a mask: how much thicker it is beside the traces than on them */
    bool core; /* cured, so that the ply across the copper fills the space between its traces */
} stackup_ply;

typedef struct stackup_layer {
    double copper; /* its thickness */
    size_t ply_count;
    stackup_ply plies[STACKUP_MOST_PLIES]; /* beneath it, from the top down; none for the last */
} stackup_layer;

typedef struct stackup {
    size_t count;
    stackup_layer layers[STACKUP_MOST_LAYERS];
    stackup_ply top_mask, bottom_mask; /* of no thickness if there is none */
} stackup;

/* A signal layer and its planes, which need not be next to it. */
typedef struct stackup_route {
    size_t layer;
    size_t above, below; /* or STACKUP_NO_PLANE */
} stackup_route;

/* From the board's top face to the top face of a copper layer. */
double stackup_depth(const stackup *board, size_t layer);

/* What lies between the facing sides of two copper layers, in either order, as one ply with the
 * same capacitance. The copper layers between them count as etched away. */
stackup_ply stackup_between(const stackup *board, size_t first, size_t second);

/* Starts `section` with the route's dielectrics, planes and mask, upside down if need be. Returns
 * a strip with the `bottom` and `top` of the signal layer, to be given its `left` and `right`. */
section_strip stackup_section(const stackup *board, stackup_route route, cross_section *section);

#endif
