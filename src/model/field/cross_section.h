/* The cross-section of a multiconductor transmission line: rectangular conductors in flat layers of
 * dielectric, with no, one or two ground planes. Lengths are in m. x runs across the line, and y
 * upwards from the underside of the first layer. */
#ifndef MODEL_FIELD_CROSS_SECTION_H
#define MODEL_FIELD_CROSS_SECTION_H

#include "base/error.h"

enum {
    SECTION_MOST_STRIPS = 48,
    SECTION_MOST_LAYERS = 16
};

/* Coordinates that differ by less than this are the same. */
#define SECTION_TOLERANCE 1e-12

/* The dielectric constant and the loss tangent, at 1 GHz. */
typedef struct dielectric {
    double dk, df;
} dielectric;

/* Signal strips are numbered in the order in which they are listed. All ground is at one potential.
 * A ground pour may have an infinite `left` or `right`. If any strip has no thickness, the metal
 * has no loss. */
typedef struct section_strip {
    double left, right, bottom, top;
    bool ground;
} section_strip;

/* It starts at the top of the one before it, and has no end to either side. */
typedef struct section_layer {
    double top;
    dielectric medium;
} section_layer;

/* Start from zeros. Whatever is not a strip, a layer or the mask is air. */
typedef struct cross_section {
    size_t strip_count, layer_count;
    section_strip strips[SECTION_MOST_STRIPS];
    section_layer layers[SECTION_MOST_LAYERS];
    bool lower_plane; /* at y = 0 */
    bool upper_plane; /* on the last layer; only with a lower one */
    /* The thickness of a conformal coat on the last layer and on the strips that stand on it, which
     * must be of one thickness. */
    double mask;
    double mask_pooling; /* how much thicker it is beside the strips, up to their thickness */
    dielectric mask_medium;
    double plane_excess; /* the planes' surface resistance over the strips', less 1 */
    double fineness;     /* of the mesh, from 0.5 up; 0 means 1, the ordinary one */
} cross_section;

/* These count what does not fit, and section_check() then refuses the section. */
void section_add_strip(cross_section *section, section_strip strip);
/* A layer like the one before it only thickens that one. */
void section_add_layer(cross_section *section, double thickness, dielectric medium);

/* The y of the last layer's top. */
double section_top(const cross_section *section);
size_t section_wires(const cross_section *section);

/* The least width of a strip, or distance from one to another or to a plane. */
double section_smallest_feature(const cross_section *section);

/* Whether a mirror at x = `*axis` exchanges the first wire with the last, and so on. */
bool section_is_symmetric(const cross_section *section, double *axis);
bool section_equal(const cross_section *first, const cross_section *second);

/* Refuses strips that touch one another or a plane, and a section with no wire or no return. */
lc_status section_check(const cross_section *section, lc_error *error);

static inline bool dielectric_equal(dielectric first, dielectric second)
{
    return first.dk == second.dk && first.df == second.df;
}

#endif
