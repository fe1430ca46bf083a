#include "report/plot/stale_plots.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/io/path.h"
#include "base/os/file.h"
#include "report/plot/figure.h"

typedef struct cleaner {
    const notes *inputs;
    arena memory;
} cleaner;

typedef lc_status entry_visitor(cleaner *job, const char *path, const char *name, lc_error *error);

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

static bool is_own_script(cleaner *job, const char *path, const char *name)
{
    FILE *script =
        path_ends_with(name, ".gp") && !path_is_stream(path) ? os_open(path, OS_READ) : NULL;
    if (!script) {
        return false;
    }
    char line[512];
    const bool has_line = fgets(line, sizeof line, script) != NULL;
    fclose(script);
    return has_line && strcmp(line, arena_format(&job->memory, SCRIPT_OPENING "%s\n", name)) == 0;
}

static lc_status clear_plot(cleaner *job, const char *path, const char *name, lc_error *error)
{
    if (!is_own_script(job, path, name)) {
        return LC_OK;
    }
    const char *const extensions[] = {figure_extension(LC_PLOT_SVG), figure_extension(LC_PLOT_PNG),
                                      "csv", "gp"};
    const int stem = (int)(strlen(path) - strlen("gp"));
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        const char *file = arena_format(&job->memory, "%.*s%s", stem, path, extensions[i]);
        if (!path_among_inputs(file, job->inputs) && !os_remove(file) && errno != ENOENT) {
            return error_system(error, file, "remove this plot of an earlier run");
        }
    }
    return LC_OK;
}

static lc_status clear_channel(cleaner *job, const char *path, const char *name, lc_error *error)
{
    /* Ours are named as "2-flex". */
    const size_t digits = strspn(name, "0123456789");
    if (digits > 0 && name[digits] == '-') {
        TRY(visit_entries(job, path, clear_plot, error));
        (void)os_remove_empty_folder(path);
    }
    return LC_OK;
}

lc_status stale_plots_remove(const char *folder, const notes *inputs, lc_error *error)
{
    cleaner job = {.inputs = inputs};
    lc_status status = visit_entries(&job, folder, clear_plot, error);
    if (status == LC_OK) {
        const char *channels = arena_format(&job.memory, "%s/" CHANNELS_FOLDER, folder);
        status = visit_entries(&job, channels, clear_channel, error);
    }
    status = status == LC_OK ? arena_status(&job.memory, error) : status;
    arena_free(&job.memory);
    return status;
}
