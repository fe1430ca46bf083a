/* The Green's function of the boundary element method: the field at one straight panel of a unit
 * charge spread evenly over another, in two dimensions, with the permittivity taken as 1. Points
 * are x + jy. */
#ifndef MODEL_FIELD_PANEL_H
#define MODEL_FIELD_PANEL_H

#include <complex.h>
#include <stdbool.h>

typedef struct panel {
    double complex from, to;
} panel;

typedef struct ground_planes {
    bool lower;   /* at y = 0 */
    double upper; /* the y of a second one; 0 if there is none */
} ground_planes;

/* The mean potential on `target`: -ln(r) / 2 pi, with the images in the planes. */
double panel_potential(panel target, panel source, ground_planes planes);

/* The flux through `target` towards its left. A panel's own charge adds nothing: half of that
 * leaves by each face. */
double panel_flux(panel target, panel source, ground_planes planes);

/* Across x = 0. */
static inline panel panel_mirrored(panel original)
{
    return (panel){-conj(original.from), -conj(original.to)};
}

#endif
