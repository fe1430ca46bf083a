#include "report/plot/figure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/config/embedded.h"
#include "base/memory.h"
#include "base/text/escape.h"
#include "report/plot/gnuplot.h"

enum {
    DATA_DIGITS = 7,
    DRAWN_STRETCHES = 400 /* each gives two points, so there is one for every pixel */
};

typedef struct figure_block {
    curve line;
    const double *values; /* or NULL */
    const char *note;     /* or NULL */
    bool is_scatter;
} figure_block;

void figure_start(figure *plot, const char *name, const char *template_name, const char *columns)
{
    *plot = (figure){.template_name = template_name, .columns = columns};
    buffer safe = {0};
    escape_file_name(&safe, name);
    plot->name = buffer_keep(&safe, &plot->memory);
    figure_set_heading(plot, name, NULL);
}

void figure_set_heading(figure *plot, const char *heading, const char *caption)
{
    plot->heading = arena_text(&plot->memory, heading);
    plot->caption = arena_text(&plot->memory, caption ? caption : "");
}

void figure_free(figure *plot)
{
    buffer_free(&plot->variables);
    free(plot->blocks);
    arena_free(&plot->memory);
    *plot = (figure){0};
}

/* A whole number gets a point, or gnuplot would divide it as an integer. */
void figure_set_number(figure *plot, const char *variable, double value)
{
    const short_text number = number_format(value, DATA_DIGITS);
    const bool looks_whole = number.text[strspn(number.text, "-0123456789")] == '\0';
    buffer_format(&plot->variables, "%s = %s%s\n", variable, isfinite(value) ? number.text : "NaN",
                  looks_whole ? ".0" : "");
}

static void assign_text(buffer *script, const char *variable, const char *text)
{
    buffer_format(script, "%s = ", variable);
    gnuplot_quote(script, text ? text : "");
    buffer_add(script, "\n");
}

void figure_set_text(figure *plot, const char *variable, const char *text)
{
    assign_text(&plot->variables, variable, text);
}

static bool is_drawable(const xy_series *points, size_t i)
{
    return isfinite(points->x[i]) && isfinite(points->y[i]);
}

static void add_block(figure *plot, const figure_block *block)
{
    const xy_series *points = &block->line.points;
    size_t first = 0;
    while (first < points->count && !is_drawable(points, first)) {
        first++;
    }
    if (first == points->count) {
        return;
    }
    figure_block *blocks = memory_grow(plot->blocks, &plot->block_capacity, plot->block_count + 1,
                                       sizeof *blocks, NULL);
    if (!blocks) {
        plot->variables.failed = true;
        return;
    }
    plot->blocks = blocks;
    figure_set_text(plot, arena_format(&plot->memory, "label_%zu", plot->block_count),
                    block->line.label);
    if (block->note) {
        figure_set_text(plot, arena_format(&plot->memory, "note_%zu", plot->block_count),
                        block->note);
    }
    blocks[plot->block_count] = *block;
    blocks[plot->block_count++].is_scatter = plot->is_scatter || block->values;
    plot->has_values |= block->values != NULL;
}

static void name_group(figure *plot, const char *group, size_t first)
{
    buffer_format(&plot->variables, "%s_first = %zu; %s_last = %ld\n", group, first, group,
                  (long)plot->block_count - 1);
}

void figure_add_curves(figure *plot, const char *group, const curve *curves, size_t count)
{
    figure_add_noted_curves(plot, group, curves, NULL, count);
}

void figure_add_noted_curves(figure *plot, const char *group, const curve *curves,
                             const char *const *texts, size_t count)
{
    const size_t first = plot->block_count;
    for (size_t i = 0; i < count; i++) {
        add_block(plot, &(figure_block){.line = curves[i], .note = texts ? texts[i] : NULL});
    }
    name_group(plot, group, first);
}

xy_series series_copy(arena *memory, xy_series points)
{
    const double *x = arena_copy(memory, points.x, points.count, sizeof *x);
    const double *y = arena_copy(memory, points.y, points.count, sizeof *y);
    return (xy_series){x && y ? points.count : 0, x, y};
}

figure_points figure_new_points(figure *plot, size_t count)
{
    double *both = arena_array(&plot->memory, count, 2 * sizeof *both);
    return both ? (figure_points){count, both, both + count} : (figure_points){0};
}

void figure_add_series(figure *plot, const char *group, const char *label, xy_series points)
{
    figure_add_cells(plot, group, label, points, NULL);
}

void figure_add_cells(figure *plot, const char *group, const char *label, xy_series points,
                      const double *values)
{
    const size_t first = plot->block_count;
    add_block(plot, &(figure_block){.line = {label, points}, .values = values});
    name_group(plot, group, first);
}

static void add_row(const figure *plot, const figure_block *block, size_t i, const char *ending,
                    buffer *out)
{
    const xy_series *points = &block->line.points;
    if (!is_drawable(points, i)) {
        return;
    }
    buffer_add(out, number_format(points->x[i], DATA_DIGITS).text);
    buffer_add(out, ",");
    buffer_add(out, number_format(points->y[i], DATA_DIGITS).text);
    buffer_add(out, plot->has_values ? "," : "");
    if (block->values) {
        const double value = block->values[i];
        buffer_add(out, isfinite(value) ? number_format(value, DATA_DIGITS).text : "NaN");
    }
    buffer_add(out, ending);
}

/* Two empty lines end an `index` for gnuplot; spreadsheets and pandas pass over them. */
void figure_format_data(const figure *plot, buffer *out)
{
    buffer_format(out, "%s,curve\n", plot->columns);
    for (size_t b = 0; b < plot->block_count; b++) {
        const figure_block *block = &plot->blocks[b];
        buffer line = {0};
        escape_terminal(&line, block->line.label ? block->line.label : "");
        buffer ending = {0};
        buffer_add(&ending, ",");
        escape_csv(&ending, buffer_text(&line));
        buffer_add(&ending, "\n");
        buffer_add(out, b > 0 ? "\n\n" : "");
        for (size_t i = 0; i < block->line.points.count; i++) {
            add_row(plot, block, i, buffer_text(&ending), out);
        }
        out->failed |= line.failed || ending.failed;
        buffer_free(&line);
        buffer_free(&ending);
    }
}

/* The lowest and highest point of a stretch, in order: no peak or notch is lost. */
static void add_extremes(const figure *plot, const figure_block *block, size_t first, size_t end,
                         buffer *out)
{
    const xy_series *points = &block->line.points;
    size_t low = first;
    size_t high = first;
    for (size_t i = first; i < end; i++) {
        if (is_drawable(points, i)) {
            low = !is_drawable(points, low) || points->y[i] < points->y[low] ? i : low;
            high = !is_drawable(points, high) || points->y[i] > points->y[high] ? i : high;
        }
    }
    add_row(plot, block, low < high ? low : high, "\n", out);
    if (low != high) {
        add_row(plot, block, low < high ? high : low, "\n", out);
    }
}

/* Stretches are equal steps of x, so a sweep that is dense only in places is thinned only there. */
static void add_thinned(const figure *plot, const figure_block *block, buffer *out)
{
    const xy_series *points = &block->line.points;
    const size_t last = points->count - 1;
    const bool is_long = !block->is_scatter && points->count > (size_t)2 * DRAWN_STRETCHES;
    const double step = is_long ? fabs(points->x[last] - points->x[0]) / DRAWN_STRETCHES : 0;
    add_row(plot, block, 0, "\n", out);
    for (size_t first = 1, end = 1; first <= last; first = end) {
        end++;
        while (end < last && fabs(points->x[end] - points->x[first]) < step) {
            end++;
        }
        add_extremes(plot, block, first, end, out);
    }
}

static void add_template(const char *name, buffer *out)
{
    buffer path = {0};
    buffer_format(&path, "plots/%s.gp", name);
    const char *text = embedded_text(buffer_text(&path));
    buffer_format(out, "\n%s", text ? text : "");
    out->failed |= path.failed;
    buffer_free(&path);
}

static void add_drawing(const figure *plot, lc_plot_format format, buffer *out)
{
    assign_text(out, "kind", figure_extension(format));
    assign_text(out, "heading", plot->heading);
    assign_text(out, "caption", plot->caption);
    buffer_add(out, buffer_text(&plot->variables));
    add_template("style", out);
    add_template(plot->template_name, out);
    buffer_add(out, "unset output\n");
    out->failed |= plot->variables.failed || plot->memory.failed;
}

void figure_format_script(const figure *plot, lc_plot_format format, buffer *out)
{
    buffer_format(out, SCRIPT_OPENING "%s.gp\n", plot->name);
    buffer_format(out, "set encoding utf8\ndata = '%s.csv'\npicture = '%s.%s'\n", plot->name,
                  plot->name, figure_extension(format));
    add_drawing(plot, format, out);
}

void figure_format_whole(const figure *plot, lc_plot_format format, buffer *out)
{
    buffer_add(out, "set encoding utf8\ndata = '$points'\n$points << END\n");
    for (size_t b = 0; b < plot->block_count; b++) {
        buffer_add(out, b > 0 ? "\n\n" : "");
        add_thinned(plot, &plot->blocks[b], out);
    }
    buffer_add(out, "END\n");
    add_drawing(plot, format, out);
}

const char *figure_extension(lc_plot_format format)
{
    return format == LC_PLOT_PNG ? "png" : "svg";
}
