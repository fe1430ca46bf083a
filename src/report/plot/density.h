/* Interpolates an eye's hit histogram between time samples, so that steep edges are drawn as lines
 * and not as dots. With F the CDF of the voltage at a sample, the column a share t of the way has
 *     F_t^-1(q) = (1 - t) F_0^-1(q) + t F_1^-1(q) */
#ifndef REPORT_PLOT_DENSITY_H
#define REPORT_PLOT_DENSITY_H

#include "eye/eye.h"

enum {
    DENSITY_STEPS = 3 /* columns drawn between two samples */
};

/* (columns - 1) * DENSITY_STEPS. */
size_t density_columns(const eye_picture *picture);
/* Fills `cells`, zeros of picture->rows by density_columns(), which span first_ui to last_ui from
 * edge to edge. Each column keeps the count of hits. */
void density_refine(const eye_picture *picture, double *cells);

#endif
