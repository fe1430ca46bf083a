/* HTML and XML in which users' text cannot be anything but text. */
#ifndef REPORT_HTML_MARKUP_H
#define REPORT_HTML_MARKUP_H

#include "report/study_rows.h"

/* As buffer_format(), but with only %s, which is escaped (NULL is empty), and %zu. */
void markup(buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* The class that plots/report.css gives that tint. */
const char *markup_class(tint shade);

/* A table that scrolls sideways if it must. `headings` is NULL-ended; one that starts with '>' is
 * of numbers. */
void markup_table_start(buffer *out, const char *kind, const char *const *headings);
void markup_cell(buffer *out, cell content, bool is_number);
void markup_table_end(buffer *out);

/* A file's bytes as the address of an image, which then needs no file and can run no script. */
lc_status markup_add_image_address(buffer *out, const char *path, lc_plot_format format,
                                   lc_error *error);

#endif
