/* Margins against what a sweep varied. */
#include <math.h>
#include <string.h>

#include "report/plot/extent.h"
#include "report/plot/study_figures.h"
#include "report/plot/sweep_points.h"
#include "study/results/statistics.h"

#define MARGIN_NOTE "a margin in another unit counts as 20 log10 of value to limit"

enum {
    MOST_DOTS = 2000,
    MOST_CELLS = 40000,
    MOST_TICS = 12
};

/* Tics that show the values as typed: AXIS_levels of them, every AXIS_step labelled. */
static void set_levels(figure *plot, const char *axis_name, const sweep_column *column)
{
    arena *memory = &plot->memory;
    const size_t step = (column->level_count + MOST_TICS - 1) / MOST_TICS;
    figure_set_number(plot, arena_format(memory, "%s_levels", axis_name),
                      (double)column->level_count);
    figure_set_number(plot, arena_format(memory, "%s_step", axis_name), (double)step);
    for (size_t i = 0; i < column->level_count; i += step) {
        figure_set_text(plot, arena_format(memory, "%s_level_%zu", axis_name, i),
                        column->levels[i]);
    }
    figure_set_text(plot, arena_format(memory, "%s_title", axis_name), column->key);
}

/* A group for each verdict. With `values`, they are the third column. */
static void add_by_verdict(figure *plot, const sweep_points *points, const double *x,
                           const double *y, const double *values)
{
    for (lc_verdict verdict = LC_VERDICT_PASS; verdict <= LC_VERDICT_INCOMPLETE; verdict++) {
        const figure_points group = figure_new_points(plot, points->count);
        for (size_t i = 0; i < group.count; i++) {
            group.x[i] = x[i];
            group.y[i] = points->verdicts[i] == verdict ? y[i] : NAN;
        }
        figure_add_cells(plot, verdict_name(verdict), verdict_name(verdict), series_of(group),
                         values);
    }
}

/* Values may be listed in any order, but a line goes from left to right. */
static curve check_curve(figure *plot, const sweep_points *points, const double *x, size_t which)
{
    observation *pairs = arena_array(&plot->memory, points->count, sizeof *pairs);
    const figure_points line = figure_new_points(plot, points->count);
    if (!pairs) {
        return (curve){0};
    }
    for (size_t i = 0; i < points->count; i++) {
        pairs[i] = (observation){x[i], points->check_margins[which][i]};
    }
    observations_sort(pairs, points->count);
    for (size_t i = 0; i < line.count; i++) {
        line.x[i] = pairs[i].cause;
        line.y[i] = pairs[i].effect;
    }
    const check_totals *check = points->checks[which];
    const char *label = check->id;
    for (size_t i = 0; i < points->check_count; i++) {
        if (i != which && strcmp(points->checks[i]->id, check->id) == 0) {
            label = arena_format(&plot->memory, "%s (%s)", check->id, check->profile);
        }
    }
    return (curve){label, series_of(line)};
}

/* Always with zero, which is the limit, and with some room above for the next checks. */
static extent margin_view(xy_series tightest, bool is_numeric, bool has_curves)
{
    const extent seen = extent_of_series(tightest, INFINITY);
    const double width = seen.right - seen.left;
    const double pad = is_numeric && width > 0 ? 0.03 * width : 0.5;
    const double bottom = fmin(seen.bottom, 0), top = fmax(seen.top, 0);
    const double height = fmax(top - bottom, 0.5);
    return (extent){seen.left - pad, seen.right + pad, bottom - 0.1 * height,
                    top + (has_curves ? 0.6 : 0.1) * height};
}

static void add_margin_figure(const sweep_points *points, const sweep_column *column,
                              bool has_curves, figure_list *plots)
{
    const double *x = column->unit ? column->numbers : column->places;
    const xy_series tightest = {points->count, x, points->margins};
    if ((!column->unit && column->level_count == 0) ||
        isnan(extent_of_series(tightest, INFINITY).top)) {
        return;
    }
    buffer name = {0};
    buffer_format(&name, "margin-%s", column->key);
    figure *plot = figure_list_add(plots, buffer_text(&name), "margin", "value,margin_db");
    buffer_free(&name);
    if (!plot) {
        return;
    }
    arena *memory = &plot->memory;
    figure_set_heading(plot, arena_format(memory, "Margin against %s", column->key),
                       points->stride > 1
                           ? arena_format(memory, "one result in %zu; " MARGIN_NOTE, points->stride)
                           : MARGIN_NOTE);
    if (!column->unit) {
        set_levels(plot, "x", column);
    } else {
        figure_set_text(plot, "x_title",
                        *column->unit ? arena_format(memory, "%s (%s)", column->key, column->unit)
                                      : column->key);
    }
    curve lines[MOST_CURVES] = {{0}};
    const size_t line_count = has_curves ? points->check_count : 0;
    for (size_t i = 0; i < line_count; i++) {
        lines[i] = check_curve(plot, points, x, i);
    }
    figure_add_curves(plot, "checks", lines, line_count);
    add_by_verdict(plot, points, x, points->margins, NULL);
    figure_set_number(plot, "dots", (double)points->count);
    figure_set_view(plot, margin_view(tightest, column->unit != NULL, has_curves));
}

static void add_map(const sweep_points *points, figure_list *plots)
{
    figure *plot = figure_list_add(plots, "map", "map", "column,row,margin_db");
    if (!plot) {
        return;
    }
    const sweep_column *across = &points->columns[0], *up = &points->columns[1];
    figure_set_heading(plot,
                       arena_format(&plot->memory, "Verdicts over %s and %s", across->key, up->key),
                       "numbers are the tightest margin in dB; " MARGIN_NOTE);
    set_levels(plot, "x", across);
    set_levels(plot, "y", up);
    add_by_verdict(plot, points, across->places, up->places,
                   arena_copy(&plot->memory, points->margins, points->count, sizeof(double)));
}

lc_status sweep_figures(const report_content *content, figure_list *plots, lc_error *error)
{
    const study_totals *totals = &content->summary->totals;
    const bool is_grid = totals->yield.point_count == 0;
    const bool may_map = is_grid && totals->keys.count == 2 && totals->count <= MOST_CELLS;
    sweep_points points;
    const lc_status status =
        sweep_points_gather(content, may_map ? MOST_CELLS : MOST_DOTS, &points, error);
    if (status == LC_OK && may_map && points.columns[0].level_count > 0 &&
        points.columns[1].level_count > 0) {
        add_map(&points, plots);
    } else if (status == LC_OK) {
        for (size_t i = 0; i < points.column_count; i++) {
            add_margin_figure(&points, &points.columns[i], points.column_count == 1, plots);
        }
    }
    arena_free(&points.memory);
    TRY(status);
    return plots->failed ? error_no_memory(error) : LC_OK;
}
