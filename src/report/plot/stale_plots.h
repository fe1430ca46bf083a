/* The plots that an earlier run left in a report's folder. */
#ifndef REPORT_PLOT_STALE_PLOTS_H
#define REPORT_PLOT_STALE_PLOTS_H

#include "base/notes.h"

/* Within a report's folder: it holds a folder for each channel that is plotted alone. */
#define CHANNELS_FOLDER "channels"

/* Removes them, lest they be taken for this run's. A plot is known by the first line of its script,
 * so no other file is touched; nor is any of `inputs`. */
lc_status stale_plots_remove(const char *folder, const notes *inputs, lc_error *error);

#endif
