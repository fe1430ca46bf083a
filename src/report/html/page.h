/* report.html: one file that works offline. Its frame, look and sorting are in plots/report.*. */
#ifndef REPORT_HTML_PAGE_H
#define REPORT_HTML_PAGE_H

#include "report/folder.h"

/* In the first 512 bytes of every page. The first release's pages lack it; theirs, and these too,
 * have PAGE_FOOTER near the end. */
#define PAGE_MARK "<meta name=\"generator\" content=\"lanecheck\">"
#define PAGE_FOOTER "<footer>lanecheck"

/* Also writes the plots into the folder. */
lc_status page_compose(report_folder *folder, const report_content *content, buffer *page,
                       lc_error *error);

/* What page_compose() calls. */

/* The first page's verdict and summary, and the window's title. `single` is NULL in a study. */
void page_add_header(const study_summary *summary, const record *single, buffer *title,
                     buffer *out);
/* "The signal gets through, but the limits are not met." */
const char *page_verdict_sentence(arena *memory, const lc_result *result);
/* The segments in a row, each with its share of the loss. */
void page_add_link(const record *item, buffer *out);

/* The tables of all channels and of what moved. They, and the inputs, are of the first `shown`. */
lc_status page_add_channels(const report_content *content, size_t shown, buffer *out,
                            lc_error *error);
lc_status page_add_moves(const report_content *content, size_t shown, buffer *out, lc_error *error);
lc_status page_add_inputs(const report_content *content, size_t shown, buffer *out,
                          lc_error *error);

/* What each check protects, its limit and its source; and `text` as a link to a check's row. */
lc_status page_add_limits(const report_content *content, buffer *out, lc_error *error);
void page_add_check_link(const study_totals *totals, const lc_check *check, const char *text,
                         buffer *out);

/* What to know first of one channel, such as its failures, fixes and warnings. */
typedef struct finding_list {
    notes entries; /* as HTML, the most urgent first */
    size_t urgent; /* all but the notes */
} finding_list;

/* Free `entries` afterwards. */
finding_list page_findings(const study_totals *totals, const record *item);
/* The entries from `first` to before `end`. */
void page_add_findings(const finding_list *found, size_t first, size_t end, buffer *out);
/* One channel's tables. */
void page_add_details(const study_totals *totals, const record *item, buffer *out);
/* Those of `values` that are not also in `except`, which may be NULL. */
void page_add_settings(json_t *values, const json_t *except, buffer *out);

#endif
