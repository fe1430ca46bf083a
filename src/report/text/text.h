/* Results as text for a terminal. */
#ifndef REPORT_TEXT_TEXT_H
#define REPORT_TEXT_TEXT_H

#include "check/info.h"
#include "report/text/screen.h"

/* `regression` is why a baseline fails a result that would not fail by itself; else NULL. */
void result_to_screen(const lc_result *result, const char *regression, screen *page);
void info_to_screen(const lc_info *info, screen *page);

/* Parts of result_to_screen(). Each adds nothing if the result has nothing to show. */
void segments_to_screen(const lc_result *result, screen *page);
void lanes_to_screen(const lc_result *result, screen *page);
void checks_to_screen(const lc_result *result, screen *page);
void eye_tables_to_screen(const lc_result *result, screen *page);
void eye_summary_to_screen(const lc_result *result, screen *page);

#endif
