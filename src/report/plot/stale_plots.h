/* What an earlier run left in a report's folder, told apart from the user's own files. */
#ifndef REPORT_PLOT_STALE_PLOTS_H
#define REPORT_PLOT_STALE_PLOTS_H

#include "base/notes.h"
#include "lanecheck/report.h"

/* Within a report's folder: it holds a folder for each channel that is plotted alone. */
#define CHANNELS_FOLDER "channels"

/* Removes them, lest they be taken for this run's. A plot is known by the first line of its script,
 * so no other file is touched; nor is any of `inputs`. */
lc_status stale_plots_remove(const char *folder, const notes *inputs, lc_error *error);
/* Removes the temporary files of a run that was killed. The folder must be locked. */
lc_status stale_parts_remove(const char *folder, lc_error *error);

/* Refuses if the plot `name` would overwrite a file that lanecheck did not write. */
lc_status stale_plots_guard(const char *folder, const char *name, lc_plot_format format,
                            lc_error *error);
/* The same before any plot is made, for each name that the report of a single result or of a study
 * is known to use. */
lc_status stale_plots_guard_all(const char *folder, bool is_single, lc_plot_format format,
                                lc_error *error);

typedef struct file_head {
    char text[4096];
} file_head;

/* False if there is no regular file, or it is empty. One that cannot be read has an empty text. */
bool file_head_read(const char *path, file_head *head);
lc_status refuse_foreign_file(const char *path, lc_error *error);

#endif
