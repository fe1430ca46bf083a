/* The answers of `solve` and `budget` as JSON, as docs/solving.md describes them. */
#ifndef REPORT_JSON_SOLUTION_JSON_H
#define REPORT_JSON_SOLUTION_JSON_H

#include "solve/solution.h"
#include "study/results/json_builder.h"

void solution_add_json(const lc_solution *solution, json_node top);

#endif
