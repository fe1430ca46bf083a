/* CSV tables whose dialect (delimiter, decimal mark, header row) is detected from the text. */
#ifndef BASE_CSV_CSV_H
#define BASE_CSV_CSV_H

#include "base/arena.h"

typedef struct csv_row {
    size_t line;
    const char *const *cells; /* trimmed and unquoted; numbers have '.' and '-' in ASCII */
    size_t count;
} csv_row;

typedef struct csv_table {
    csv_row header;      /* the row above the first that starts with a number; count 0 if none */
    const csv_row *rows; /* one at least, and none empty */
    size_t count;
} csv_table;

/* Finds the separator and the decimal mark, and skips titles above the header. The table lives in
 * `memory`. `name` is what errors call the text. */
lc_status csv_parse(arena *memory, const char *name, const char *text, csv_table *table,
                    lc_error *error);

#endif
