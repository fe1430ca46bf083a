/* Where the tables of a data sheet lie. A table is a column of frequencies with the columns beside
 * it. A sheet may have several, side by side or one under another, or have them on their side. */
#ifndef MODEL_DATASHEET_TABLE_LAYOUT_H
#define MODEL_DATASHEET_TABLE_LAYOUT_H

#include "model/datasheet/sheet_grid.h"

/* From `first` up to `end`, which is left out. */
typedef struct index_range {
    size_t first, end;
} index_range;

typedef struct sheet_table {
    size_t frequency_column;
    index_range columns;
    index_range rows;   /* of its data, and of any notes among and under them */
    index_range above;  /* the rows since the table before: titles, then headings */
    bool has_neighbour; /* beside it */
} sheet_table;

enum {
    MOST_SHEET_TABLES = 64,
    MOST_HEADING_ROWS = 4
};

typedef struct sheet_layout {
    sheet_grid grid; /* transposed if need be, so that frequencies run down */
    sheet_table tables[MOST_SHEET_TABLES];
    size_t count; /* one at least */
} sheet_layout;

lc_status sheet_layout_find(sheet_grid grid, sheet_layout *layout, lc_error *error);

/* The first line of numbers under the first table that belongs to no table; 0 if there is none. */
size_t sheet_layout_stray_line(const sheet_layout *layout);

/* The rows that may hold the table's headings. */
static inline index_range table_heading_rows(const sheet_table *table)
{
    const size_t count = table->above.end - table->above.first;
    return (index_range){table->above.end - (count < MOST_HEADING_ROWS ? count : MOST_HEADING_ROWS),
                         table->above.end};
}

#endif
