/* Results as text, JSON and plots. Release each `*text` with free(). */
#ifndef LANECHECK_REPORT_H
#define LANECHECK_REPORT_H

#include "lanecheck/check.h"

typedef enum lc_format {
    LC_FORMAT_TEXT = 0,
    LC_FORMAT_COLOUR = 1, /* text with a terminal's colours */
    LC_FORMAT_JSON = 2    /* one line */
} lc_format;

typedef enum lc_plot_format {
    LC_PLOT_SVG = 0,
    LC_PLOT_PNG = 1
} lc_plot_format;

LC_API lc_status lc_result_format(const lc_result *result, lc_format format, char **text,
                                  lc_error *error);
LC_API lc_status lc_info_format(const lc_info *info, lc_format format, char **text,
                                lc_error *error);

/* Any text made safe for a terminal: control characters are shown, not obeyed. */
LC_API lc_status lc_text_escape(const char *raw, char **text, lc_error *error);

/* As lc_result_format(), with the margins that moved since the results in the file `baseline`,
 * unless that is NULL. */
LC_API lc_status lc_result_format_against(const lc_result *result, const char *baseline,
                                          lc_format format, char **text, lc_error *error);

/* Writes into `folder` the page, the results as JSON Lines, CSV and JUnit, and for a result checked
 * with LC_DETAIL_PLOTS each plot with its data and gnuplot script. `baseline` may be NULL. Without
 * gnuplot all else is still written, and it returns LC_ERROR_TOOL. */
LC_API lc_status lc_result_write_report(const lc_result *result, const char *baseline,
                                        const char *folder, lc_plot_format format, lc_error *error);

#endif
