/* How much a cell looks like a number, from which the dialect is detected. */
#ifndef BASE_CSV_CSV_NUMBER_H
#define BASE_CSV_CSV_NUMBER_H

#include "base/csv/csv.h"

typedef enum csv_likeness {
    CSV_TEXT,
    CSV_ANNOTATED_NUMBER, /* "< 3.4", "3.4*", "102 (335)" */
    CSV_NUMBER            /* with any marks, and perhaps a unit */
} csv_likeness;

csv_likeness csv_cell_likeness(const char *cell);

/* Sets `decimal_points` and `decimal_commas`. */
void csv_find_decimal_marks(csv_table *table);

#endif
