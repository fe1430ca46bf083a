/* What each column of a table holds, from its rows of headings and the notes round the table. */
#ifndef MODEL_DATASHEET_TABLE_HEADINGS_H
#define MODEL_DATASHEET_TABLE_HEADINGS_H

#include "model/datasheet/table_layout.h"

typedef struct column_meaning {
    const char *name;     /* its headings, joined; may be empty */
    const char *own_name; /* the same, without merged cells and labels */
    size_t line;          /* of the lowest */
    heading says;         /* with what it takes from merged cells and from its neighbours */
    bool has_values;
} column_meaning;

/* `meanings` has a place for every column of the grid. Those of the table are filled. */
void table_read_headings(arena *memory, const sheet_grid *grid, const sheet_table *table,
                         column_meaning *meanings);

/* What titles and notes state. A value is NAN if they contradict one another or cannot be read. */
typedef struct table_notes {
    const char *title;       /* the nearest above the table that is no property; may be empty */
    heading_kind kind;       /* HEADING_LOSS, HEADING_OTHER_LOSS or HEADING_UNKNOWN */
    quantity frequency_unit; /* of dimension 0 if there is none */
    quantity loss_unit;      /* dB, or dB per length, which a stated length also gives */
    double length;           /* m, if that is how the unit was stated; else 0 */
    size_t unit_line;
} table_notes;

table_notes table_read_notes(arena *memory, const sheet_layout *layout, const sheet_table *table);

#endif
