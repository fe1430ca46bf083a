/* The field at one straight panel of a unit charge spread evenly over another, in two dimensions,
 * with the permittivity taken as 1. Points are x + jy. */
#ifndef MODEL_FIELD_PANEL_H
#define MODEL_FIELD_PANEL_H

#include <complex.h>

typedef struct panel {
    double complex from, to;
} panel;

/* The mean potential on `target`, over a grounded plane at y = 0, and under one at `top_plane`
 * unless that is 0. */
double panel_potential(panel target, panel source, double top_plane);

/* The flux through `target` towards its left, over a grounded plane at y = 0. A panel's own charge
 * adds nothing: half of that leaves by each face. */
double panel_flux(panel target, panel source);

/* Across x = 0. */
static inline panel panel_mirrored(panel original)
{
    return (panel){-conj(original.from), -conj(original.to)};
}

#endif
