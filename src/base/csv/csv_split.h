/* The CSV tokeniser: RFC 4180's quoting, with any delimiter. */
#ifndef BASE_CSV_CSV_SPLIT_H
#define BASE_CSV_CSV_SPLIT_H

#include "base/csv/csv.h"

/* Fills the table's rows, at its `separator`. With ' ', a unit stays with the word before it.
 * `*unclosed_line` is that of a quotation that never ends, or 0. */
lc_status csv_split(arena *memory, const char *text, csv_table *table, size_t *unclosed_line,
                    lc_error *error);

#endif
