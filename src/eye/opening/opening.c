#include "eye/opening/opening.h"

#include <math.h>

opening opening_start(const constellation *code, float gain, size_t points, double step_ui)
{
    opening eye = {.points = points,
                   .first_ui = -step_ui * (double)points / 2,
                   .step_ui = step_ui,
                   .thresholds = code->thresholds};
    for (size_t index = 0; index < code->thresholds; index++) {
        eye.threshold[index] = gain * code->threshold[index];
    }
    return eye;
}

void opening_mirror(opening *eye)
{
    for (size_t index = 0; index < eye->thresholds; index++) {
        for (size_t point = 0; point < eye->points; point++) {
            eye->lower[index][point] = -eye->upper[eye->thresholds - 1 - index][point];
        }
    }
}

static double lesser(double first, double second)
{
    return first < second ? first : second;
}

double opening_height_at(const opening *eye, size_t point)
{
    double height = INFINITY;
    for (size_t index = 0; index < eye->thresholds; index++) {
        height = lesser(height, eye->upper[index][point] - eye->lower[index][point]);
    }
    return height;
}

double opening_height(const opening *eye)
{
    double height = -INFINITY;
    for (size_t point = 0; point < eye->points; point++) {
        height = fmax(height, opening_height_at(eye, point));
    }
    return height;
}

/* How far the nearest edge is from its threshold, at each point. Returns the best point. */
static size_t find_clearances(const opening *eye, double clearance[OPENING_POINTS])
{
    size_t best = 0;
    for (size_t point = 0; point < eye->points; point++) {
        double least = INFINITY;
        for (size_t index = 0; index < eye->thresholds; index++) {
            least = lesser(least, lesser(eye->upper[index][point] - eye->threshold[index],
                                         eye->threshold[index] - eye->lower[index][point]));
        }
        clearance[point] = least;
        best = least > clearance[best] ? point : best;
    }
    return best;
}

/* The corners of the clearance over the open span, which starts and ends at zero. */
typedef struct profile {
    size_t count;
    double time[OPENING_POINTS + 2], clearance[OPENING_POINTS + 2];
} profile;

static void add_corner(profile *shape, double time, double clearance)
{
    shape->time[shape->count] = time;
    shape->clearance[shape->count++] = clearance;
}

static profile open_profile(const opening *eye)
{
    double clearance[OPENING_POINTS] = {0};
    size_t first = find_clearances(eye, clearance);
    size_t last = first;
    profile shape = {0};
    if (!(clearance[first] > 0)) {
        add_corner(&shape, opening_time(eye, first), 0);
        return shape;
    }
    while (first > 0 && clearance[first - 1] > 0) {
        first--;
    }
    while (last + 1 < eye->points && clearance[last + 1] > 0) {
        last++;
    }
    const double before =
        first > 0 ? clearance[first] / (clearance[first] - clearance[first - 1]) : 0;
    const double after =
        last + 1 < eye->points ? clearance[last] / (clearance[last] - clearance[last + 1]) : 0;
    add_corner(&shape, opening_time(eye, first) - before * eye->step_ui, 0);
    for (size_t point = first; point <= last; point++) {
        add_corner(&shape, opening_time(eye, point), clearance[point]);
    }
    add_corner(&shape, opening_time(eye, last) + after * eye->step_ui, 0);
    return shape;
}

open_span opening_span(const opening *eye)
{
    const profile shape = open_profile(eye);
    return (open_span){shape.time[0], shape.time[shape.count - 1]};
}

double opening_width(const opening *eye)
{
    const open_span span = opening_span(eye);
    return fmin(span.end_ui - span.start_ui, 1);
}

/* A point of the eye's edge, in half widths and half heights of the mask from its centre. */
typedef struct mask_point {
    double x, y;
} mask_point;

/* The scale at which the mask first touches a straight piece of the edge. That is at one of its
 * ends, or where a corner of the mask meets it. */
static double touching_scale(mask_shape shape, mask_point from, mask_point to)
{
    const bool diamond = shape == MASK_DIAMOND;
    double scale = diamond ? fabs(to.x) + to.y : fmax(fabs(to.x), to.y);
    for (int side = -1; side <= 1; side += 2) {
        const double lean = diamond ? 0 : side; /* the corner moves along x = lean * y */
        const double before = from.x - lean * from.y;
        const double after = to.x - lean * to.y;
        if ((before < 0) != (after < 0)) {
            scale = lesser(scale, from.y + (to.y - from.y) * before / (before - after));
        }
    }
    return scale;
}

static double fitting_scale(const profile *shape, const eye_mask *mask, double centre)
{
    if (!(centre > shape->time[0] && centre < shape->time[shape->count - 1])) {
        return 0;
    }
    /* A mask may have no width or no height. */
    const double per_ui = 2 / fmax(mask->width, 1e-9);
    const double per_volt = 2 / fmax(mask->height, 1e-9);
    double scale = INFINITY;
    mask_point from = {(shape->time[0] - centre) * per_ui, 0};
    for (size_t corner = 0; corner < shape->count; corner++) {
        const mask_point to = {(shape->time[corner] - centre) * per_ui,
                               shape->clearance[corner] * per_volt};
        scale = lesser(scale, touching_scale(mask->shape, from, to));
        from = to;
    }
    return scale;
}

double opening_mask_ratio(const opening *eye, const eye_mask *mask, double centre_ui)
{
    const profile shape = open_profile(eye);
    return fitting_scale(&shape, mask, centre_ui);
}

double opening_best_centre(const opening *eye, const eye_mask *mask)
{
    const profile shape = open_profile(eye);
    double reach = (shape.time[shape.count - 1] - shape.time[0]) / 2;
    double best = shape.time[0] + reach;
    double best_scale = fitting_scale(&shape, mask, best);
    /* Scans ever more finely about the best so far. */
    const int steps = 8;
    for (int round = 0; round < 4; round++) {
        const double middle = best;
        for (int step = -steps; step <= steps; step++) {
            const double centre = middle + reach * step / steps;
            const double scale = fitting_scale(&shape, mask, centre);
            if (scale > best_scale) {
                best_scale = scale;
                best = centre;
            }
        }
        reach /= steps;
    }
    return best;
}
