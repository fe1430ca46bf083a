#include "report/plot/extent.h"

#include <math.h>

static const extent NOWHERE = {NAN, NAN, NAN, NAN};

extent extent_join(extent first, extent second)
{
    return (extent){fmin(first.left, second.left), fmax(first.right, second.right),
                    fmin(first.bottom, second.bottom), fmax(first.top, second.top)};
}

extent extent_of_series(xy_series points, double last_x)
{
    extent reach = NOWHERE;
    for (size_t i = 0; i < points.count; i++) {
        const double x = points.x[i];
        const double y = points.y[i];
        if (isfinite(x) && isfinite(y) && x <= last_x) {
            reach = extent_join(reach, (extent){x, x, y, y});
        }
    }
    return reach;
}

extent extent_of_curves(const curve *curves, size_t count, double last_x)
{
    extent reach = NOWHERE;
    for (size_t i = 0; i < count; i++) {
        reach = extent_join(reach, extent_of_series(curves[i].points, last_x));
    }
    return reach;
}

/* gnuplot refuses an empty range. */
static void set_range(figure *plot, const char *low_name, const char *high_name, double low,
                      double high)
{
    const double start = isfinite(low) ? low : 0;
    const double least_span = 1e-5 * fabs(start);
    figure_set_number(plot, low_name, start);
    figure_set_number(plot, high_name,
                      high > start + least_span ? high : start + (start == 0 ? 1 : fabs(start)));
}

void figure_set_view(figure *plot, extent view)
{
    set_range(plot, "x_low", "x_high", view.left, view.right);
    set_range(plot, "y_low", "y_high", view.bottom, view.top);
}
