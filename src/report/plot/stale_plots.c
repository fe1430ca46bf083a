#include "report/plot/stale_plots.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/config/embedded.h"
#include "base/io/path.h"
#include "base/os/file.h"
#include "report/plot/figure.h"

typedef struct cleaner cleaner;
typedef lc_status entry_visitor(cleaner *job, const char *path, const char *name, lc_error *error);

struct cleaner {
    entry_visitor *in_channels; /* for each file in a channel's folder */
    const notes *inputs;
    lc_plot_format format;
    arena memory;
};

bool file_head_read(const char *path, file_head *head)
{
    *head = (file_head){{0}};
    const os_file_info info = os_path_info(path);
    if (info.kind != OS_REGULAR || info.size == 0) {
        return false;
    }
    FILE *file = os_open(path, OS_READ);
    if (file) {
        head->text[fread(head->text, 1, sizeof head->text - 1, file)] = '\0';
        fclose(file);
    }
    return true;
}

lc_status refuse_foreign_file(const char *path, lc_error *error)
{
    return error_at(error, LC_ERROR_USAGE, path, 0,
                    "the report would overwrite this file, which lanecheck did not write; move it, "
                    "or give --out another folder");
}

/* What is no folder, or cannot be listed, has no entries. */
static lc_status visit_entries(cleaner *job, const char *folder, entry_visitor *visit,
                               lc_error *error)
{
    os_listing listing;
    (void)os_list_folder(folder, &listing);
    lc_status status = LC_OK;
    for (size_t i = 0; status == LC_OK && i < listing.count; i++) {
        const char *name = listing.names[i];
        status = visit(job, arena_format(&job->memory, "%s/%s", folder, name), name, error);
    }
    os_listing_free(&listing);
    return status;
}

static lc_status visit_channel(cleaner *job, const char *path, const char *name, lc_error *error)
{
    /* Ours are named as "2-flex". */
    const size_t digits = strspn(name, "0123456789");
    if (digits > 0 && name[digits] == '-') {
        TRY(visit_entries(job, path, job->in_channels, error));
        (void)os_remove_empty_folder(path);
    }
    return LC_OK;
}

static lc_status visit_report(cleaner job, const char *folder, entry_visitor *at_top,
                              lc_error *error)
{
    lc_status status = visit_entries(&job, folder, at_top, error);
    if (status == LC_OK && job.in_channels) {
        const char *channels = arena_format(&job.memory, "%s/" CHANNELS_FOLDER, folder);
        status = visit_entries(&job, channels, visit_channel, error);
    }
    status = status == LC_OK ? arena_status(&job.memory, error) : status;
    arena_free(&job.memory);
    return status;
}

/* A plot's script opens with its own name, and then names its data and its picture. `stem` is the
 * path without an extension. */
static bool is_own(arena *memory, const char *stem, const char *extension)
{
    const char *name = path_name(stem);
    const char *opening = arena_format(memory, SCRIPT_OPENING "%s.gp\n", name);
    file_head script;
    return file_head_read(arena_format(memory, "%s.gp", stem), &script) &&
           strncmp(script.text, opening, strlen(opening)) == 0 &&
           strstr(script.text, arena_format(memory, "%s.%s", name, extension));
}

static const char *without_extension(arena *memory, const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? arena_format(memory, "%.*s", (int)(dot - path), path) : path;
}

static lc_status clear_plot(cleaner *job, const char *path, const char *name, lc_error *error)
{
    const char *const extensions[] = {figure_extension(LC_PLOT_SVG), figure_extension(LC_PLOT_PNG),
                                      "csv", "gp"};
    for (size_t i = 0; i < COUNT_OF(extensions) && path_ends_with(name, ".gp"); i++) {
        const char *stem = without_extension(&job->memory, path);
        const char *file = arena_format(&job->memory, "%s.%s", stem, extensions[i]);
        if (is_own(&job->memory, stem, extensions[i]) && !path_among_inputs(file, job->inputs) &&
            !os_remove(file) && errno != ENOENT) {
            return error_system(error, file, "remove this plot of an earlier run");
        }
    }
    return LC_OK;
}

lc_status stale_plots_remove(const char *folder, const notes *inputs, lc_error *error)
{
    return visit_report((cleaner){.in_channels = clear_plot, .inputs = inputs}, folder, clear_plot,
                        error);
}

static bool starts_with(const char *text, const char *opening)
{
    return strncmp(text, opening, strlen(opening)) == 0;
}

static lc_status clear_part(cleaner *job, const char *path, const char *name, lc_error *error)
{
    (void)job;
    (void)error;
    if (starts_with(name, ".lanecheck-") && path_ends_with(name, ".part")) {
        (void)os_remove(path);
    }
    return LC_OK;
}

lc_status stale_parts_remove(const char *folder, lc_error *error)
{
    return visit_report((cleaner){.in_channels = clear_part}, folder, clear_part, error);
}

static lc_status guard_plot(arena *memory, const char *stem, lc_plot_format format, lc_error *error)
{
    const char *const extensions[] = {"gp", "csv", figure_extension(format)};
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        const char *file = arena_format(memory, "%s.%s", stem, extensions[i]);
        if (os_path_info(file).size > 0 && !is_own(memory, stem, extensions[i])) {
            return refuse_foreign_file(file, error);
        }
    }
    return arena_status(memory, error);
}

lc_status stale_plots_guard(const char *folder, const char *name, lc_plot_format format,
                            lc_error *error)
{
    arena memory = {0};
    const lc_status status =
        guard_plot(&memory, arena_format(&memory, "%s/%s", folder, name), format, error);
    arena_free(&memory);
    return status;
}

/* A result's plots are named after their templates, or after the checks that they show. */
static lc_status guard_result_plot(cleaner *job, const char *path, const char *name,
                                   lc_error *error)
{
    const char *stem = without_extension(&job->memory, name);
    const char *rule = arena_format(&job->memory, "id: %s\n", stem);
    bool is_known = embedded_text(arena_format(&job->memory, "plots/%s.gp", stem)) != NULL;
    for (const embedded_file *file = embedded_files; file->path && !is_known; file++) {
        is_known = starts_with(file->path, "data/profiles/") && strstr(file->text, rule);
    }
    return is_known
               ? guard_plot(&job->memory, without_extension(&job->memory, path), job->format, error)
               : LC_OK;
}

static lc_status guard_study_plot(cleaner *job, const char *path, const char *name, lc_error *error)
{
    const bool is_known =
        starts_with(name, "overlay-") || starts_with(name, "margin-") || starts_with(name, "map.");
    return is_known
               ? guard_plot(&job->memory, without_extension(&job->memory, path), job->format, error)
               : LC_OK;
}

lc_status stale_plots_guard_all(const char *folder, bool is_single, lc_plot_format format,
                                lc_error *error)
{
    const cleaner job = {.in_channels = is_single ? NULL : guard_result_plot, .format = format};
    return visit_report(job, folder, is_single ? guard_result_plot : guard_study_plot, error);
}
