/* Plots over frequency: the channel's loss, and each mask. */
#include <math.h>
#include <string.h>

#include "network/grid.h"
#include "report/plot/limit_figure.h"
#include "report/plot/result_figures.h"
#include "report/show.h"

/* Deep enough to show a notch, without flattening what is judged. */
static const double DEEPEST_UNDER_LIMIT_DB = 40;

static xy_series judged_point(const lc_check *check)
{
    return (xy_series){1, &check->frequency_hz, &check->value};
}

/* Returns the lowest of them. */
static double add_judged_losses(figure *plot, const lc_result *result)
{
    curve *points = arena_array(&plot->memory, result->check_count, sizeof *points);
    const char **margins = arena_array(&plot->memory, result->check_count, sizeof(const char *));
    size_t count = 0;
    for (size_t i = 0; points && margins && i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (is_drawn_loss(result, row) || is_loss_mask(row)) {
            margins[count] = figure_margin_of(plot, &row->check);
            points[count++] = (curve){"judged, with margin", judged_point(&row->check)};
        }
    }
    figure_add_noted_curves(plot, "judged_0", points, margins, count);
    return extent_of_curves(points, count, INFINITY).bottom;
}

/* A limit that the data cannot answer goes before one that passes. */
static const char *loss_caption(figure *plot, const lc_result *result)
{
    const lc_check *tightest = tightest_loss(result);
    const char *caption = tightest ? figure_caption_of(plot, tightest) : NULL;
    for (size_t i = 0; i < result->check_count && !(tightest && tightest->margin < 0); i++) {
        const lc_check *check = &result->checks[i].check;
        if (result->checks[i].is_loss && check->status == LC_CHECK_INCOMPLETE) {
            return arena_format(&plot->memory, "incomplete: the data cannot tell at %s (%s)",
                                show_amount(check->frequency_hz, "Hz").text, check->profile);
        }
    }
    return caption;
}

lc_status add_loss_figure(const lc_result *result, figure_list *plots, lc_error *error)
{
    figure *plot = result->loss_curves
                       ? figure_list_add(plots, "insertion-loss", "mask", SWEEP_COLUMNS)
                       : NULL;
    if (!plot) {
        return LC_OK;
    }
    const sweep_picture picture = loss_picture(result);
    const loss_limits limits = loss_limits_of(&plot->memory, result);
    const double half_rate = result->symbol_rate / 2;
    const double right = loss_view_right(
        &limits, half_rate, extent_of_curves(picture.curves, picture.curve_count, INFINITY).right);
    extent seen = extent_of_curves(picture.curves, picture.curve_count, right);
    seen.right = right;
    plot->is_summary = true;
    figure_head_for(plot, result, picture.title, loss_caption(plot, result));
    figure_set_panels(plot, &picture);
    figure_set_number(plot, "half_rate", half_rate);
    figure_add_curves(plot, "named_0", picture.curves, picture.curve_count);
    const double lowest = fmin(add_judged_losses(plot, result), result_worst_loss_db(result));
    return figure_add_loss_limits(plot, &limits, seen, lowest, error);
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
    double bottom = fmin(mask.bottom, peak) - 20;
    for (mask_panel panel = PANEL_NEXT; picture->next && panel < PANEL_COUNT; panel++) {
        const sweep_picture *part = picture_panel(picture, panel);
        const double own = extent_of_curves(part->curves, part->curve_count, right).top;
        bottom = fmin(bottom, fmax(own - 10, mask.bottom - DEEPEST_UNDER_LIMIT_DB));
    }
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

/* How near any of its curves comes to the judged value, at the point nearest in frequency. */
static double distance_from(const sweep_picture *picture, const lc_check *check)
{
    double least = INFINITY;
    for (size_t lane = 0; lane < picture->curve_count; lane++) {
        const xy_series points = picture->curves[lane].points;
        if (points.count > 0) {
            const size_t nearest =
                grid_nearest((frequency_grid){points.x, points.count}, check->frequency_hz);
            least = fmin(least, fabs(points.y[nearest] - check->value));
        }
    }
    return least;
}

static mask_panel panel_of_worst(const sweep_picture *picture, const lc_check *check)
{
    if (!picture->next) {
        return PANEL_WHOLE;
    }
    return distance_from(picture->next, check) <= distance_from(picture->fext, check) ? PANEL_NEXT
                                                                                      : PANEL_FEXT;
}

static void add_lanes(figure *plot, const sweep_picture *part, mask_panel panel)
{
    curve *lanes = arena_copy(&plot->memory, part->curves, part->curve_count, sizeof *lanes);
    for (size_t i = 0; lanes && i < part->curve_count; i++) {
        lanes[i].label = panel_label(plot, lanes[i].label, panel);
    }
    figure_add_curves(plot, panel_group(plot, "named", panel), lanes,
                      lanes ? part->curve_count : 0);
}

static void fill_mask_figure(figure *plot, const lc_result *result, const check_row *row)
{
    const sweep_picture *picture = row->picture;
    const lc_check *check = &row->check;
    figure_head_for(plot, result, picture->title ? picture->title : check->id,
                    figure_caption_of(plot, check));
    figure_set_view(plot, mask_view(picture));
    figure_set_panels(plot, picture);
    for (mask_panel panel = PANEL_WHOLE; panel < PANEL_COUNT; panel++) {
        const sweep_picture *part = picture_panel(picture, panel);
        if (part) {
            add_lanes(plot, part, panel);
        }
    }
    figure_add_series(plot, "mask", "mask", picture->mask);
    const curve worst = {
        arena_format(&plot->memory, "worst, at %s", show_amount(check->frequency_hz, "Hz").text),
        judged_point(check)};
    const char *margin = figure_margin_of(plot, check);
    figure_add_noted_curves(plot, panel_group(plot, "judged", panel_of_worst(picture, check)),
                            &worst, &margin, 1);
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
