/* The vias of one lane, as plain numbers. Lengths are in m. Depths are measured from the layer on
 * which the signal enters, towards the one on which it leaves. */
#ifndef MODEL_LUMPED_VIA_GEOMETRY_H
#define MODEL_LUMPED_VIA_GEOMETRY_H

#include "model/line/material.h"

enum {
    VIA_MOST_PLANES = 64
};

/* Depths nearer than this are on one layer. */
#define VIA_SAME_DEPTH 1e-7

/* The two ends of the signal's path through the barrel. */
typedef enum via_end {
    VIA_ENTRY,
    VIA_EXIT
} via_end;

/* What lies beyond one end of the signal's path. All zeros is an outer layer. */
typedef struct via_stub {
    double length; /* of barrel, after any back-drilling */
    double board;  /* of dielectric; taken as `length` if it is less */
    /* If so, the stub has no pad, and the planes past it have antipads. Otherwise it ends in a pad,
     * and any planes past it are solid, as under a blind via. */
    bool backdrilled;
} via_stub;

typedef struct via_geometry {
    double drill, pad, antipad; /* diameters: drill <= pad < antipad */
    double pitch;               /* centre to centre, more than `pad` */
    double length;              /* from the entry layer to the exit layer */
    via_stub stubs[2];          /* by via_end */
    size_t plane_count;
    double planes[VIA_MOST_PLANES]; /* depths, in any order; negative above the entry layer */
    dielectric medium;
} via_geometry;

/* Whether the plane at `depth` has an antipad. */
static inline bool via_pierces(const via_geometry *via, double depth)
{
    const via_stub *stub = &via->stubs[depth < 0 ? VIA_ENTRY : VIA_EXIT];
    const double beyond = depth < 0 ? -depth : depth - via->length;
    return stub->backdrilled || beyond < stub->length + VIA_SAME_DEPTH;
}

#endif
