/* The loss that a cable's data sheet states: typed points, or a table in a CSV file. */
#ifndef MODEL_DATASHEET_LOSS_SHEET_H
#define MODEL_DATASHEET_LOSS_SHEET_H

#include "base/io/checksum.h"
#include "base/notes.h"
#include "base/text/quantity.h"
#include "model/datasheet/attenuation.h"

typedef struct sheet_entry {
    double hz;
    quantity loss; /* dB or dB/m, of either sign */
    size_t line;   /* in a table; else 0 */
} sheet_entry;

typedef struct loss_sheet {
    const char *path; /* NULL for typed points */
    checksum sum;
    sheet_entry *entries;
    size_t count;
    /* In m, if a table stated its dB for a length; the entries are then per length. Else 0. */
    double length;
} loss_sheet;

typedef struct sheet_request {
    const char *text;   /* "2.3dB@1.05GHz", several such joined by '+', or a path */
    const char *column; /* of a table, by number or by a part of its name; or NULL */
    double length;      /* m, to choose among a table's lengths; NAN if the part has none */
    notes *warnings, *remarks;
} sheet_request;

/* For the `loss` key. A table is not opened yet. */
lc_status loss_sheet_validate(const char *text, lc_error *error);

/* The sheet lives in `memory`. */
lc_status loss_sheet_read(arena *memory, const sheet_request *request, loss_sheet *sheet,
                          lc_error *error);

/* The points of a cable `length` long, fit for attenuation_fit(). Losses that are not per length
 * are multiplied by `scale`. Contradictions are refused or warned of. */
lc_status loss_sheet_points(arena *memory, loss_sheet *sheet, double length, double scale,
                            loss_point **points, size_t *count, notes *warnings, lc_error *error);

#endif
