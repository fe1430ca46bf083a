/* How far curves reach, for choosing a plot's axes. */
#ifndef REPORT_PLOT_EXTENT_H
#define REPORT_PLOT_EXTENT_H

#include "report/plot/figure.h"

/* NAN throughout if there is no point. */
typedef struct extent {
    double left, right, bottom, top;
} extent;

/* Of the finite points with x up to `last_x`. */
extent extent_of_series(xy_series points, double last_x);
extent extent_of_curves(const curve *curves, size_t count, double last_x);
extent extent_join(extent first, extent second);

/* Sets x_low, x_high, y_low and y_high. */
void figure_set_view(figure *plot, extent view);

#endif
