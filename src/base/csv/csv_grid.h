/* The CSV tokeniser (RFC 4180 quoting, any delimiter), and numbers in any locale's notation. */
#ifndef BASE_CSV_CSV_GRID_H
#define BASE_CSV_CSV_GRID_H

#include "base/arena.h"

typedef struct grid_row {
    size_t line;
    char **cells; /* the last is not empty */
    size_t count;
} grid_row;

typedef struct grid {
    grid_row *rows; /* without empty ones */
    size_t count;
    size_t unclosed_line; /* of a quotation that never ends, or 0 */
} grid;

/* The separator ' ' stands for any run of blanks; a unit then stays with the word before it. */
lc_status grid_split(arena *memory, const char *text, char separator, grid *split, lc_error *error);

bool cell_starts_with_number(const char *cell);
/* With any decimal and thousands marks, and perhaps a unit. */
bool cell_is_number(const char *cell);

/* Gives every number a decimal point and no thousands marks, or refuses one that could be read in
 * two ways. */
lc_status grid_plain_numbers(const grid *data, const char *name, lc_error *error);

#endif
