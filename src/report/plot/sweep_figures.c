/* Margins against what a sweep varied. */
#include <math.h>
#include <string.h>

#include "report/plot/extent.h"
#include "report/plot/study_figures.h"
#include "report/plot/sweep_points.h"
#include "study/results/statistics.h"

#define MARGIN_NOTE "A margin in another unit counts as 20 log10(value / limit)."

enum {
    MOST_DOTS = 2000, /* past this, dots that would cover one another are drawn once */
    DOTS_ACROSS = 130,
    DOTS_UP = 75,
    MOST_CELLS = 40000,
    MOST_TICS = 10,
    MOST_ON_FIRST_PAGE = 2
};

/* A closed eye lies far below this, and would flatten all else. */
static const double DEEPEST_MARGIN_DB = -30;

static bool is_on_scale(double margin)
{
    return margin >= DEEPEST_MARGIN_DB;
}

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
                        column->levels[i].text);
    }
    figure_set_text(plot, arena_format(memory, "%s_title", axis_name), column->key);
}

/* Which of the places that a dot can take in the view; those off the scale have a row of their
 * own. */
static size_t dot_place(extent view, double x, double margin)
{
    const double across = (x - view.left) / (view.right - view.left) * (DOTS_ACROSS - 1);
    const double up = (margin - view.bottom) / (view.top - view.bottom) * (DOTS_UP - 1);
    const size_t row = !is_on_scale(margin) ? DOTS_UP : (size_t)fmin(fmax(up, 0), DOTS_UP - 1);
    return row * DOTS_ACROSS + (size_t)fmin(fmax(across, 0), DOTS_ACROSS - 1);
}

/* Marks in `keep` the results of one verdict that are drawn, and returns their count. No result is
 * left out unless another with its verdict, and no more margin, is drawn in the same place. */
static size_t choose_dots(figure *plot, const sweep_points *points, const double *x, extent view,
                          lc_verdict verdict, bool *keep)
{
    size_t *holders =
        arena_array(&plot->memory, (size_t)DOTS_ACROSS * (DOTS_UP + 1), sizeof(size_t));
    size_t count = 0;
    for (size_t i = 0; holders && i < points->count; i++) {
        keep[i] = points->verdicts[i] == verdict;
        if (keep[i] && points->count > MOST_DOTS) {
            size_t *holder = &holders[dot_place(view, x[i], points->margins[i])]; /* from 1 */
            keep[i] = *holder == 0 || points->margins[i] < points->margins[*holder - 1];
            if (keep[i] && *holder > 0) {
                keep[*holder - 1] = false;
                count--;
            }
            *holder = keep[i] ? i + 1 : *holder;
        }
        count += keep[i];
    }
    return count;
}

/* For each verdict a group, and for those off the scale another, "off_scale", which lies along
 * the foot of the view. */
static void add_dots(figure *plot, const sweep_points *points, const double *x, extent view)
{
    bool *keep = arena_array(&plot->memory, points->count, sizeof *keep);
    const double foot = view.bottom + 0.03 * (view.top - view.bottom);
    curve unplaced[VERDICT_COUNT] = {{0}};
    for (lc_verdict verdict = LC_VERDICT_PASS; keep && verdict <= LC_VERDICT_INCOMPLETE;
         verdict++) {
        const size_t count = choose_dots(plot, points, x, view, verdict, keep);
        const figure_points dots = figure_new_points(plot, count);
        const figure_points others = figure_new_points(plot, dots.count);
        for (size_t i = 0, at = 0; at < others.count; i++) {
            if (keep[i]) {
                dots.x[at] = others.x[at] = x[i];
                dots.y[at] = points->margins[i];
                others.y[at++] = is_on_scale(points->margins[i]) ? NAN : foot;
            }
        }
        figure_add_series(plot, verdict_name(verdict), verdict_name(verdict), series_of(dots));
        unplaced[verdict] =
            (curve){arena_format(&plot->memory, "%s, %s", verdict_name(verdict),
                                 verdict == LC_VERDICT_FAIL ? "off the scale" : "no margin"),
                    series_of(others)};
    }
    figure_add_curves(plot, "off_scale", unplaced, VERDICT_COUNT);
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
static extent margin_view(const sweep_points *points, const double *x, bool is_numeric)
{
    const extent along = extent_of_series((xy_series){points->count, x, x}, INFINITY);
    const double width = along.right - along.left;
    const double pad = is_numeric && width > 0 ? 0.03 * width : 0.5;
    double bottom = 0;
    double top = 0;
    for (size_t i = 0; i < points->count; i++) {
        bottom = is_on_scale(points->margins[i]) ? fmin(bottom, points->margins[i]) : bottom;
        top = fmax(top, points->margins[i]);
    }
    const double height = fmax(top - bottom, 0.5);
    return (extent){along.left - pad, along.right + pad, bottom - 0.1 * height,
                    top + (points->check_count > 0 ? 0.6 : 0.1) * height};
}

static void set_axis(figure *plot, const sweep_column *column)
{
    if (column->unit && *column->unit) {
        figure_set_text(plot, "x_title",
                        arena_format(&plot->memory, "%s (%s)", column->key, column->unit));
    } else if (column->unit) {
        figure_set_text(plot, "x_title", column->key);
    } else if (column->level_count > 0) {
        set_levels(plot, "x", column);
    } else {
        figure_set_text(plot, "x_title", "number of the result (too many values to name)");
    }
}

static void add_margin_figure(const sweep_points *points, const sweep_column *column,
                              const study_summary *summary, figure_list *plots)
{
    buffer name = {0};
    buffer_format(&name, "margin-%s", column->key);
    figure *plot = figure_list_add(plots, buffer_text(&name), "margin", "value,margin_db");
    buffer_free(&name);
    if (!plot) {
        return;
    }
    figure_set_heading(plot, arena_format(&plot->memory, "Margin against %s", column->key),
                       summary_headline(&plot->memory, summary));
    figure_set_text(plot, "remark", "Each mark is a result's tightest margin. " MARGIN_NOTE);
    set_axis(plot, column);
    const double *x = column->unit ? column->numbers : column->places;
    curve lines[MOST_CURVES] = {{0}};
    for (size_t i = 0; i < points->check_count; i++) {
        lines[i] = check_curve(plot, points, x, i);
    }
    figure_add_curves(plot, "checks", lines, points->check_count);
    const extent view = margin_view(points, x, column->unit || column->level_count == 0);
    plot->is_scatter = true;
    add_dots(plot, points, x, view);
    figure_set_number(plot, "dots", (double)points->count);
    figure_set_view(plot, view);
}

static void add_map(const sweep_points *points, const study_summary *summary, figure_list *plots)
{
    figure *plot = figure_list_add(plots, "map", "map", "column,row,margin_db");
    if (!plot) {
        return;
    }
    const sweep_column *across = &points->columns[0], *up = &points->columns[1];
    figure_set_heading(plot,
                       arena_format(&plot->memory, "Verdicts over %s and %s", across->key, up->key),
                       summary_headline(&plot->memory, summary));
    figure_set_text(plot, "remark", "Numbers are the tightest margin in dB. " MARGIN_NOTE);
    set_levels(plot, "x", across);
    set_levels(plot, "y", up);
    const double *margins =
        arena_copy(&plot->memory, points->margins, points->count, sizeof *margins);
    for (lc_verdict verdict = LC_VERDICT_PASS; verdict <= LC_VERDICT_INCOMPLETE; verdict++) {
        const figure_points cells = figure_new_points(plot, points->count);
        for (size_t i = 0; i < cells.count; i++) {
            cells.x[i] = across->places[i];
            cells.y[i] = points->verdicts[i] == verdict ? up->places[i] : NAN;
        }
        figure_add_cells(plot, verdict_name(verdict), verdict_name(verdict), series_of(cells),
                         margins);
    }
}

lc_status sweep_figures(const report_content *content, figure_list *plots, lc_error *error)
{
    const study_totals *totals = &content->summary->totals;
    const bool is_grid = totals->yield.point_count == 0;
    const bool may_map = is_grid && totals->keys.count == 2 && totals->count <= MOST_CELLS;
    sweep_points points;
    const lc_status status = sweep_points_gather(content, &points, error);
    if (status == LC_OK && may_map && points.columns[0].level_count > 0 &&
        points.columns[1].level_count > 0) {
        add_map(&points, content->summary, plots);
    } else if (status == LC_OK) {
        for (size_t i = 0; points.count > 0 && i < points.column_count; i++) {
            add_margin_figure(&points, &points.columns[i], content->summary, plots);
        }
    }
    for (size_t i = 0; i < plots->count && i < MOST_ON_FIRST_PAGE; i++) {
        plots->items[i].is_summary = true;
    }
    arena_free(&points.memory);
    TRY(status);
    return plots->failed ? error_no_memory(error) : LC_OK;
}
