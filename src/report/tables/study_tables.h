/* A study's results for other programs. Each adds to `out`, which the caller writes and empties. */
#ifndef REPORT_TABLES_STUDY_TABLES_H
#define REPORT_TABLES_STUDY_TABLES_H

#include "report/study_summary.h"

/* One row a channel, with a column for each varied key and for each check's margin; with a
 * baseline, also for each margin's change. */
void csv_add_header(const study_totals *totals, buffer *out);
void csv_add_record(const study_totals *totals, const record *item, buffer *out);

/* One suite a channel, and one case a check. What is incomplete is an error, so that it is never
 * taken for a pass. Under --max-regression each channel has a case for that, and the channels that
 * vanished have one together. */
void junit_add_start(const study_summary *summary, buffer *out);
void junit_add_record(const record *item, buffer *out);
void junit_add_end(const study_summary *summary, buffer *out);

/* The counts, the yield and what moved as one line of JSON, which the caller frees. */
lc_status summary_to_json(const study_summary *summary, const result_index *results, char **text,
                          lc_error *error);

#endif
