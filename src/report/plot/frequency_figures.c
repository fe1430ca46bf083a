/* Plots over frequency: the channel's loss, and each mask. */
#include <math.h>
#include <string.h>

#include "model/datasheet/reference.h"
#include "report/plot/extent.h"
#include "report/plot/result_figures.h"
#include "report/show.h"

#define SWEEP_COLUMNS "frequency_hz,level_db"

enum {
    REFERENCE_STEPS = 100
};

/* Deep enough to show a notch, without flattening what is judged. */
static const double DEEPEST_UNDER_LIMIT_DB = 40;

static lc_status add_reference(figure *plot, reference_class which, const char *group,
                               const char *label, double last_hz, lc_error *error)
{
    reference_channel channel;
    TRY(reference_channel_load(which, &channel, error));
    const figure_points points = figure_new_points(plot, REFERENCE_STEPS + 1);
    for (size_t i = 0; i < points.count; i++) {
        const double root = (double)i / REFERENCE_STEPS; /* the loss bends most near DC */
        points.x[i] = last_hz * root * root;
        points.y[i] = loss_curve_db(channel.nominal, points.x[i]);
    }
    figure_add_series(plot, group, label, series_of(points));
    return LC_OK;
}

/* Of several limits at one frequency only the strictest matters, and their labels would collide. */
static bool is_strictest_loss(const lc_result *result, const check_row *row)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *other = &result->checks[i];
        if (other->is_loss && other->check.frequency_hz == row->check.frequency_hz &&
            other->check.limit > row->check.limit) {
            return false;
        }
    }
    return row->is_loss;
}

static xy_series loss_limits(figure *plot, const lc_result *result)
{
    const figure_points points = figure_new_points(plot, result->check_count);
    for (size_t i = 0; i < points.count; i++) {
        const check_row *row = &result->checks[i];
        points.x[i] = row->check.frequency_hz;
        points.y[i] = is_strictest_loss(result, row) ? row->check.limit : NAN;
    }
    return series_of(points);
}

static const lc_check *tightest_loss(const lc_result *result)
{
    const lc_check *tightest = NULL;
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        if (result->checks[i].is_loss && isfinite(check->margin) &&
            (!tightest || check->margin < tightest->margin)) {
            tightest = check;
        }
    }
    return tightest;
}

/* Up to the third harmonic if the data goes so far, and always past the limits. */
static extent loss_view(const lc_result *result, extent limits)
{
    const double half_rate = result->symbol_rate / 2;
    const extent whole = extent_of_curves(result->loss_curves, result->lane_count, INFINITY);
    const double right =
        fmax(1.15 * fmax(half_rate, limits.right), fmin(whole.right, 3.2 * half_rate));
    const extent seen = extent_of_curves(result->loss_curves, result->lane_count, right);
    const double judged = fmin(limits.bottom, result_worst_loss_db(result));
    const double lowest = fmin(judged, fmax(seen.bottom, judged - DEEPEST_UNDER_LIMIT_DB));
    return (extent){0, right, floor(1.15 * fmin(lowest, 0) - 0.5),
                    seen.top > 0.1 ? ceil(seen.top) : 0};
}

lc_status add_loss_figure(const lc_result *result, figure_list *plots, lc_error *error)
{
    figure *plot = result->loss_curves
                       ? figure_list_add(plots, "insertion-loss", "loss", SWEEP_COLUMNS)
                       : NULL;
    if (!plot) {
        return LC_OK;
    }
    const lc_check *tightest = tightest_loss(result);
    figure_head_for(plot, result, "Insertion loss",
                    tightest ? figure_caption_of(plot, tightest) : NULL);
    const xy_series limits = loss_limits(plot, result);
    const extent view = loss_view(result, extent_of_series(limits, INFINITY));
    figure_set_view(plot, view);
    figure_set_number(plot, "half_rate", result->symbol_rate / 2);
    figure_add_curves(plot, "lanes", result->loss_curves, result->lane_count);
    figure_add_series(plot, "limits", "limit", limits);
    TRY(add_reference(plot, REFERENCE_STANDARD, "standard", "Standard reference", view.right,
                      error));
    return add_reference(plot, REFERENCE_LONG, "long", "Long reference", view.right, error);
}

static extent mask_view(const sweep_picture *picture)
{
    const extent mask = extent_of_series(picture->mask, INFINITY);
    const double right = 1.2 * mask.right;
    const extent seen = extent_of_curves(picture->curves, picture->curve_count, right);
    const double top = fmax(mask.top, seen.top);
    if (!picture->is_ceiling) {
        const double lowest = fmax(seen.bottom, mask.bottom - DEEPEST_UNDER_LIMIT_DB);
        return (extent){0, right, floor(fmin(lowest, mask.bottom) - 2), ceil(top + 0.5)};
    }
    const double peak = fmax(seen.top, mask.bottom - 2 * DEEPEST_UNDER_LIMIT_DB);
    const double bottom = fmin(mask.bottom, peak) - 20;
    return (extent){0, right, 5 * floor(bottom / 5), 5 * ceil(top / 5 + 1)};
}

static bool id_is_shared(const lc_result *result, const check_row *row)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *other = &result->checks[i];
        if (other != row && other->picture && strcmp(other->check.id, row->check.id) == 0) {
            return true;
        }
    }
    return false;
}

static void fill_mask_figure(figure *plot, const lc_result *result, const check_row *row)
{
    const sweep_picture *picture = row->picture;
    const lc_check *check = &row->check;
    figure_head_for(plot, result, picture->title ? picture->title : check->id,
                    figure_caption_of(plot, check));
    figure_set_view(plot, mask_view(picture));
    figure_set_number(plot, "is_ceiling", picture->is_ceiling);
    figure_add_curves(plot, "lanes", picture->curves, picture->curve_count);
    figure_add_series(plot, "mask", "mask", picture->mask);
    figure_add_series(
        plot, "worst",
        arena_format(&plot->memory, "worst, at %s", show_amount(check->frequency_hz, "Hz").text),
        (xy_series){1, &check->frequency_hz, &check->value});
}

void add_mask_figures(const lc_result *result, figure_list *plots)
{
    arena memory = {0};
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (!row->picture) {
            continue;
        }
        const char *name = id_is_shared(result, row)
                               ? arena_format(&memory, "%s-%s", row->check.id, row->check.profile)
                               : row->check.id;
        figure *plot = figure_list_add(plots, name, "mask", SWEEP_COLUMNS);
        if (plot) {
            fill_mask_figure(plot, result, row);
        }
    }
    plots->failed |= memory.failed;
    arena_free(&memory);
}
