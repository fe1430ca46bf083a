/* Running gnuplot. */
#ifndef REPORT_PLOT_GNUPLOT_H
#define REPORT_PLOT_GNUPLOT_H

#include "base/buffer.h"

/* Feeds `script` to the gnuplot on the PATH, with no shell and no start-up file, and adds what it
 * prints to `output`. LC_ERROR_TOOL if it is missing or fails. Safe across threads. */
lc_status gnuplot_run(const char *script, buffer *output, lc_error *error);

/* Adds any text as a string constant that gnuplot neither expands nor runs. */
void gnuplot_quote(buffer *script, const char *text);

#endif
