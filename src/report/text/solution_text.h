/* The answers of `solve` and `budget` as text. */
#ifndef REPORT_TEXT_SOLUTION_TEXT_H
#define REPORT_TEXT_SOLUTION_TEXT_H

#include "report/text/screen.h"
#include "solve/solution.h"

void solution_to_screen(const lc_solution *solution, screen *page);
void budget_to_screen(const budget_answer *budget, screen *page);

#endif
