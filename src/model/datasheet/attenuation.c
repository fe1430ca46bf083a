#include "model/datasheet/attenuation.h"

#include <math.h>

#define NEPERS_PER_DB 0.11512925464970229
/* A loss that grew as f for ever could not be causal (Paley and Wiener), so it levels off here. */
#define DIELECTRIC_LIMIT_HZ 1e12
#define NEGLIGIBLE_DB 1e-9

/* The real part of (2 / pi) jf ln(1 + limit / jf), which is f well below the limit. */
static double dielectric_loss(double hz)
{
    return 2 / PI * hz * atan2(DIELECTRIC_LIMIT_HZ, hz);
}

static double smooth_db(const attenuation *loss, double hz)
{
    return loss->flat + loss->smooth.root * sqrt(hz) + loss->smooth.linear * dielectric_loss(hz);
}

/* Least squares, with neither term negative. */
static loss_curve fit_smooth(const loss_point *points, size_t count, double flat)
{
    double root_root = 0;
    double root_linear = 0;
    double linear_linear = 0;
    loss_curve moment = {0};
    for (size_t i = 0; i < count; i++) {
        const double root = sqrt(points[i].hz);
        const double linear = dielectric_loss(points[i].hz);
        root_root += root * root;
        root_linear += root * linear;
        linear_linear += linear * linear;
        moment.root += root * (points[i].db - flat);
        moment.linear += linear * (points[i].db - flat);
    }
    const double determinant = root_root * linear_linear - root_linear * root_linear;
    const loss_curve both = {
        .root = (moment.root * linear_linear - moment.linear * root_linear) / determinant,
        .linear = (moment.linear * root_root - moment.root * root_linear) / determinant};
    if (!(both.linear >= 0 && determinant > 1e-12 * root_root * linear_linear)) {
        return (loss_curve){.root = fmax(moment.root, 0) / root_root};
    }
    if (both.root < 0) {
        return (loss_curve){.linear = fmax(moment.linear, 0) / linear_linear};
    }
    return both;
}

static loss_curve scale_shape(loss_curve shape, loss_point point, double flat)
{
    const double scale =
        fmax(point.db - flat, 0) / smooth_db(&(attenuation){.smooth = shape}, point.hz);
    return (loss_curve){shape.root * scale, shape.linear * scale};
}

/* Interpolates the fit's residuals linearly, and holds the last. The smooth curve is concave, so
 * the sum stays above the chords between points, and is never a gain. */
static size_t interpolate_residuals(const attenuation *loss, const loss_point *points, size_t count,
                                    loss_breakpoint *breakpoints)
{
    loss_point previous = {0};
    double slope = 0;
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const loss_point left = {points[i].hz, points[i].db - smooth_db(loss, points[i].hz)};
        const double next_slope = (left.db - previous.db) / (left.hz - previous.hz);
        breakpoints[i] = (loss_breakpoint){previous.hz, next_slope - slope};
        largest = fmax(largest, fabs(left.db));
        previous = left;
        slope = next_slope;
    }
    breakpoints[count] = (loss_breakpoint){previous.hz, -slope};
    return largest > NEGLIGIBLE_DB ? count + 1 : 0;
}

lc_status attenuation_fit(arena *memory, const loss_point *points, size_t count, loss_curve shape,
                          attenuation *fitted, lc_error *error)
{
    *fitted = (attenuation){0};
    if (points[0].hz == 0) {
        fitted->flat = points[0].db;
        points++;
        count--;
    }
    fitted->smooth = count == 1 ? scale_shape(shape, points[0], fitted->flat)
                                : fit_smooth(points, count, fitted->flat);
    loss_breakpoint *breakpoints = arena_array(memory, count + 1, sizeof *breakpoints);
    if (breakpoints == NULL) {
        return error_no_memory(error);
    }
    fitted->breakpoint_count = interpolate_residuals(fitted, points, count, breakpoints);
    fitted->breakpoints = breakpoints;
    return LC_OK;
}

static double x_log_x(double x)
{
    return x == 0 ? 0 : x * log(fabs(x));
}

double complex attenuation_exponent(const attenuation *loss, double hz)
{
    if (hz == 0) {
        return NEPERS_PER_DB * loss->flat;
    }
    double db = smooth_db(loss, hz);
    double lag = loss->smooth.root * sqrt(hz) +
                 loss->smooth.linear * 2 / PI * hz * log(hypot(1, DIELECTRIC_LIMIT_HZ / hz));
    /* The Hilbert transform of a ramp: Bode, "Network analysis and feedback amplifier design". */
    for (size_t i = 0; i < loss->breakpoint_count; i++) {
        const loss_breakpoint corner = loss->breakpoints[i];
        db += hz > corner.hz ? corner.slope_change * (hz - corner.hz) : 0;
        lag -= corner.slope_change / PI * (x_log_x(hz + corner.hz) + x_log_x(hz - corner.hz));
    }
    return NEPERS_PER_DB * (fmax(db, 0) + I * lag);
}
