/* A data sheet as a grid of cells, each of them a value, text or empty. */
#ifndef MODEL_DATASHEET_SHEET_GRID_H
#define MODEL_DATASHEET_SHEET_GRID_H

#include "base/csv/csv.h"
#include "model/datasheet/column_heading.h"

typedef enum cell_kind {
    CELL_EMPTY, /* or a mark that there is no value, such as "-" or "n/a" */
    CELL_TEXT,
    CELL_VALUE, /* a number, bare or in Hz or dB */
    CELL_PAIR   /* two of them, as in "102 (335)" or "2.9 / 3.4" */
} cell_kind;

typedef struct sheet_cell {
    const char *text;
    size_t line;
    cell_kind kind;
    /* NAN if a decimal mark is in doubt. Of a range or a tolerance, `value` is the upper end. */
    double value, second;
    quantity unit; /* as in a heading */
} sheet_cell;

typedef struct sheet_grid {
    const char *path;
    char separator;
    sheet_cell *cells;
    size_t rows, columns;
    bool transposed; /* its rows are the file's columns */
} sheet_grid;

/* The grid lives in `memory`. */
lc_status sheet_grid_parse(arena *memory, const char *path, const char *text, sheet_grid *grid,
                           lc_error *error);

static inline sheet_cell *grid_cell(const sheet_grid *grid, size_t row, size_t column)
{
    return &grid->cells[grid->transposed ? column * grid->rows + row
                                         : row * grid->columns + column];
}

static inline sheet_grid grid_transposed(sheet_grid grid)
{
    return (sheet_grid){grid.path,    grid.separator, grid.cells,
                        grid.columns, grid.rows,      !grid.transposed};
}

static inline bool cell_has_value(const sheet_cell *cell)
{
    return cell->kind == CELL_VALUE || cell->kind == CELL_PAIR;
}

/* "first second", or whichever of them is not empty. */
const char *sheet_join(arena *memory, const char *first, const char *second);
/* The texts of a row, from the column `first` on. */
const char *grid_row_text(arena *memory, const sheet_grid *grid, size_t row, size_t first);

#endif
