/* Figures as pictures, in memory and in a folder. */
#include <stdlib.h>

#include "base/io/output.h"
#include "base/memory.h"
#include "report/plot/figure.h"
#include "report/plot/gnuplot.h"
#include "report/plot/stale_plots.h"

lc_status figure_render(const figure *plot, lc_plot_format format, buffer *image, lc_error *error)
{
    buffer script = {0};
    figure_format_whole(plot, format, &script);
    lc_status status = LC_OK;
    if (script.failed) {
        status = error_no_memory(error);
    } else {
        status = gnuplot_run(buffer_text(&script), image, error);
    }
    buffer_free(&script);
    return status;
}

typedef struct destination {
    const char *folder;
    const notes *inputs;
} destination;

/* Releases `content`. */
static lc_status write_file(const destination *place, const figure *plot, const char *extension,
                            buffer *content, lc_error *error)
{
    buffer path = {0};
    buffer_format(&path, "%s/%s.%s", place->folder, plot->name, extension);
    lc_status status = LC_OK;
    if (path.failed || content->failed) {
        status = error_no_memory(error);
    } else {
        status = output_write(buffer_text(&path), buffer_text(content), content->length,
                              place->inputs, error);
    }
    buffer_free(&path);
    buffer_free(content);
    return status;
}

static lc_status write_sources(const destination *place, const figure *plot, lc_plot_format format,
                               lc_error *error)
{
    buffer content = {0};
    figure_format_script(plot, format, &content); /* first: it marks the others as ours */
    TRY(write_file(place, plot, "gp", &content, error));
    figure_format_data(plot, &content);
    return write_file(place, plot, "csv", &content, error);
}

static lc_status write_figure(const destination *place, const figure *plot, lc_plot_format format,
                              lc_error *error)
{
    TRY(stale_plots_guard(place->folder, plot->name, format, error));
    TRY(write_sources(place, plot, format, error));
    buffer image = {0};
    lc_status status = figure_render(plot, format, &image, error);
    if (status == LC_OK) {
        status = write_file(place, plot, figure_extension(format), &image, error);
    }
    buffer_free(&image);
    return status;
}

lc_status figures_write(const figure *plots, size_t count, const char *folder,
                        lc_plot_format format, const notes *inputs, lc_error *error)
{
    TRY(output_make_folder(folder, error));
    lc_error *outcomes = memory_array(count, sizeof *outcomes, error);
    if (!outcomes) {
        return LC_ERROR_MEMORY;
    }
    const destination place = {folder, inputs};
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < count; i++) {
        outcomes[i].status = write_figure(&place, &plots[i], format, &outcomes[i]);
    }
    /* Callers forgive a missing gnuplot, so it must not hide a file that was not written. */
    lc_status status = LC_OK;
    for (size_t i = 0; i < count; i++) {
        const lc_status found = outcomes[i].status;
        if (found != LC_OK && (status == LC_OK || (status == LC_ERROR_TOOL && found != status))) {
            status = found;
            if (error) {
                *error = outcomes[i];
            }
        }
    }
    free(outcomes);
    return status;
}
