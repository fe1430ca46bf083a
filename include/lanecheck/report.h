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

/* The last two functions in steps, for a caller that wants a regression gate, or to learn before
 * the check that its report cannot be written. */
typedef struct lc_report lc_report;

/* Reads `baseline`, and locks `folder` until lc_report_close(). Refuses a folder that is in use, or
 * in which a file that lanecheck did not write would be overwritten. `max_regression` is such as
 * "0.5dB". Each of the three may be NULL. */
LC_API lc_status lc_report_open(const char *baseline, const char *max_regression,
                                const char *folder, lc_plot_format format, lc_report **report,
                                lc_error *error);
/* `*verdict` is the result's, but at best a failure if the result has regressed. */
LC_API lc_status lc_report_format(const lc_report *report, const lc_result *result,
                                  lc_format format, char **text, lc_verdict *verdict,
                                  lc_error *error);
/* Does nothing if there is no folder. */
LC_API lc_status lc_report_write(lc_report *report, const lc_result *result, lc_error *error);
LC_API void lc_report_close(lc_report *report);

#endif
