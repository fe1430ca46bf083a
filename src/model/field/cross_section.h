/* The cross-section of parallel traces, solved for its matrices per unit length. */
#ifndef MODEL_FIELD_CROSS_SECTION_H
#define MODEL_FIELD_CROSS_SECTION_H

#include "model/field/real_matrix.h"
#include "model/model.h"
#include "network/mixed_mode.h"

/* Equal lanes side by side over a plane, so the section is its own mirror image. Lengths in m. */
typedef struct section_shape {
    lane_layout layout;
    double width, thickness, spacing, lane_spacing;
    double height;       /* from the plane to the traces' underside */
    double height2;      /* from their top to a second plane, in one dielectric; 0 if none */
    double mask;         /* a coat that follows the traces; 0 if none */
    double ground_gap;   /* to ground copper on either side; 0 if none */
    bool ground_between; /* the lanes too */
    double dk, mask_dk;
    double fineness; /* of the mesh; 1 is the ordinary one */
} section_shape;

typedef struct rlgc_matrices {
    real_matrix inductance;  /* H/m, outside the metal */
    real_matrix capacitance; /* F/m, Maxwell's form */
    /* The shares of the capacitance whose energy lies in each dielectric. */
    real_matrix in_substrate, in_mask;
    /* 1/m: resistance per length over surface resistance, planes included; 0 for thin traces. */
    real_matrix crowding;
} rlgc_matrices;

lc_status section_solve(const section_shape *shape, rlgc_matrices *solved, lc_error *error);

/* section_solve(), unless `cache`, which may be NULL, has the answer. */
lc_status section_cache_solve(section_cache *cache, const section_shape *shape,
                              rlgc_matrices *solved, lc_error *error);

/* The lossless characteristic impedance matrix, and the delay per length of the slowest mode. */
lc_status section_impedance(const rlgc_matrices *solved, real_matrix *ohms, double *slowest,
                            lc_error *error);

#endif
