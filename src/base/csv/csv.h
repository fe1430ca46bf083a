/* CSV files whose dialect (delimiter and decimal mark) is detected from the text. Which rows are
 * titles, headings or data is the caller's to decide. */
#ifndef BASE_CSV_CSV_H
#define BASE_CSV_CSV_H

#include "base/arena.h"

typedef struct csv_row {
    size_t line;
    const char **cells; /* trimmed and unquoted; the last is not empty */
    size_t count;
} csv_row;

typedef struct csv_table {
    csv_row *rows; /* without empty ones, and rules such as "-----" */
    size_t count;
    char separator;                      /* ' ' for any run of blanks */
    bool decimal_points, decimal_commas; /* whether some number can only have that mark */
} csv_table;

/* The table lives in `memory`. `name` is what errors call the text. */
lc_status csv_parse(arena *memory, const char *name, const char *text, csv_table *table,
                    lc_error *error);

/* Reads the number that `text` starts with, with any decimal and thousands marks, and returns what
 * follows it; NULL if there is none. The value is NAN if a mark could be either, as in "1,250", and
 * the table's other numbers do not settle it. */
const char *csv_number(const csv_table *table, const char *text, double *value);

/* Skips a sign or word that bounds a number, as in "<= 3.4" or "max. 3.4". */
const char *csv_skip_bound(const char *cell);

#endif
