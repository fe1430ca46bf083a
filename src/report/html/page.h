/* report.html: one file that works offline. Its frame, look and sorting are in plots/report.*. */
#ifndef REPORT_HTML_PAGE_H
#define REPORT_HTML_PAGE_H

#include "report/folder.h"

/* Also writes the plots into the folder. */
lc_status page_compose(report_folder *folder, const report_content *content, buffer *page,
                       lc_error *error);

/* What page_compose() calls. */

/* The tables of all channels and of what moved. They, and the inputs, are of the first `shown`. */
lc_status page_add_channels(const report_content *content, size_t shown, buffer *out,
                            lc_error *error);
lc_status page_add_moves(const report_content *content, size_t shown, buffer *out, lc_error *error);
lc_status page_add_inputs(const report_content *content, size_t shown, buffer *out,
                          lc_error *error);
void page_add_limits(const study_totals *totals, buffer *out);

/* One channel: what to know first, such as its warnings and fixes; and its tables. */
void page_add_advice(const record *item, buffer *out);
void page_add_details(const record *item, buffer *out);
/* Those of `values` that are not also in `except`, which may be NULL. */
void page_add_settings(json_t *values, const json_t *except, buffer *out);

#endif
