/* One plot: a gnuplot template from plots/, the variables that it reads, and its data.
 * A failure while building is remembered for whatever writes or renders the figure.
 *
 * The script is the variables, then plots/style.gp, then the template. They include `heading`,
 * `caption`, `data` (the file to plot) and for each group of curves GROUP_first and GROUP_last.
 * Curve i is `index i` of the data, `using 1:2`, and is called label(i):
 *
 *     plot for [i = lanes_first:lanes_last] data index i using 1:2 with lines title label(i) */
#ifndef REPORT_PLOT_FIGURE_H
#define REPORT_PLOT_FIGURE_H

#include "check/result.h"
#include "lanecheck/report.h"

/* A script starts with this and its own file name. */
#define SCRIPT_OPENING "# To draw it again, run in this folder: gnuplot "

typedef struct figure {
    const char *name;              /* of its files, without an extension; safe as a file's name */
    const char *heading, *caption; /* plain text */
    const char *template_name;     /* "mask" for plots/mask.gp */
    const char *columns; /* the CSV's header, less the last column, which names the curve */
    buffer variables;
    struct figure_block *blocks;
    size_t block_count, block_capacity;
    bool has_values; /* a third column, from figure_add_cells() */
    bool is_scatter; /* the curves added from now on are separate points, and are never thinned */
    bool is_summary; /* it belongs on the report's first page */
    arena memory;    /* also for the builder's own points and texts */
} figure;

/* `columns` is such as "frequency_hz,level_db". `name`, `heading` and `caption` may be any text. */
void figure_start(figure *plot, const char *name, const char *template_name, const char *columns);
void figure_set_heading(figure *plot, const char *heading, const char *caption);
void figure_free(figure *plot);

/* A number that is not finite becomes NaN, which the template can test with known(). */
void figure_set_number(figure *plot, const char *variable, double value);
/* Whatever it holds, it stays text. NULL is empty. */
void figure_set_text(figure *plot, const char *variable, const char *text);

/* Points and labels are not copied, and must outlive the figure. Points that are not finite are
 * left out, and so is a curve with no others; a group may be empty, though gnuplot warns if the
 * last is. Groups take their indexes in the order that they are added. */
void figure_add_curves(figure *plot, const char *group, const curve *curves, size_t count);
/* Likewise with a text for each, note(i) in the template; `texts`, or any of them, may be NULL. */
void figure_add_noted_curves(figure *plot, const char *group, const curve *curves,
                             const char *const *texts, size_t count);
/* Room in the figure's memory for points that the caller works out. On failure the count is 0. */
typedef struct figure_points {
    size_t count;
    double *x, *y;
} figure_points;

figure_points figure_new_points(figure *plot, size_t count);

static inline xy_series series_of(figure_points points)
{
    return (xy_series){points.count, points.x, points.y};
}

/* On failure the count is 0. */
xy_series series_copy(arena *memory, xy_series points);

/* A group of one curve. */
void figure_add_series(figure *plot, const char *group, const char *label, xy_series points);
/* Likewise with a value at each point, `using 1:2:3`: a map or an image, which is never thinned. */
void figure_add_cells(figure *plot, const char *group, const char *label, xy_series points,
                      const double *values);

/* The picture itself, added to `image`. LC_ERROR_TOOL if gnuplot is missing or fails. Safe across
 * threads. */
lc_status figure_render(const figure *plot, lc_plot_format format, buffer *image, lc_error *error);

/* Makes `folder`, and writes NAME.csv, NAME.gp and NAME.svg or NAME.png for each figure, never
 * over one of `inputs` (which may be NULL). Without gnuplot the first two are still written. */
lc_status figures_write(const figure *plots, size_t count, const char *folder,
                        lc_plot_format format, const notes *inputs, lc_error *error);

/* The data, and a script that draws NAME.svg or NAME.png from NAME.csv in the current folder. */
void figure_format_data(const figure *plot, buffer *out);
void figure_format_script(const figure *plot, lc_plot_format format, buffer *out);
/* A script that holds its data, and draws to standard output. */
void figure_format_whole(const figure *plot, lc_plot_format format, buffer *out);
/* "svg" or "png". */
const char *figure_extension(lc_plot_format format);

#endif
