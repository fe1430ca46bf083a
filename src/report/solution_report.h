/* The answers of solve and budget, as docs/solving.md describes them. */
#ifndef REPORT_SOLUTION_REPORT_H
#define REPORT_SOLUTION_REPORT_H

#include "report/json/json_builder.h"
#include "report/text/screen.h"
#include "solve/solution.h"

void solution_to_screen(const lc_solution *solution, screen *page);
void budget_to_screen(const budget_answer *budget, screen *page);
void solution_add_json(const lc_solution *solution, json_node top);

/* The answer in a sentence, and an empty line. */
void solution_headline(screen *page, tint shade, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
