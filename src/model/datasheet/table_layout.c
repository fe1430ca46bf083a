#include "model/datasheet/table_layout.h"

#include <string.h>

static bool heads_frequencies(const sheet_cell *cell)
{
    return cell->kind == CELL_TEXT && heading_read(cell->text).kind == HEADING_FREQUENCY;
}

static bool is_in_hz(const sheet_cell *cell)
{
    return cell_has_value(cell) && cell->unit.dimension == DIMENSION_FREQUENCY;
}

/* Values that are not marked as frequencies. */
static size_t plain_values(const sheet_grid *grid, size_t row)
{
    size_t count = 0;
    for (size_t column = 0; column < grid->columns; column++) {
        const sheet_cell *cell = grid_cell(grid, row, column);
        count += cell_has_value(cell) && !is_in_hz(cell);
    }
    return count;
}

/* Whether a column of frequencies starts at this cell, by its own unit or by a heading that lies in
 * the rows from `first_free` on. */
static bool starts_frequencies(const sheet_grid *grid, size_t first_free, size_t row, size_t column)
{
    const sheet_cell *cell = grid_cell(grid, row, column);
    if (!cell_has_value(cell) || unit_is_decibels(cell->unit)) {
        return false;
    }
    for (size_t up = 1; up <= MOST_HEADING_ROWS && first_free + up <= row; up++) {
        const sheet_cell *above = grid_cell(grid, row - up, column);
        if (cell_has_value(above)) {
            break;
        }
        if (heads_frequencies(above)) {
            return true;
        }
    }
    const bool unit_beside = column + 1 < grid->columns &&
                             heads_frequencies(grid_cell(grid, row, column + 1)) &&
                             heading_read(grid_cell(grid, row, column + 1)->text).subheading;
    return is_in_hz(cell) ? plain_values(grid, row) > 0
                          : unit_beside && plain_values(grid, row) > 1;
}

/* Whether a row heads a table of something else, such as "Temperature, Factor". */
static bool heads_other_table(const sheet_grid *grid, size_t row, size_t column)
{
    const sheet_cell *label = grid_cell(grid, row, column);
    return label->kind == CELL_TEXT && strchr("#!", label->text[0]) == NULL &&
           column + 1 < grid->columns && grid_cell(grid, row, column + 1)->kind == CELL_TEXT;
}

/* The row after the data that starts at `first`: the last frequency before another heading. Past a
 * note, a row needs a second value, or it is a numbered footnote. */
static size_t end_of_data(const sheet_grid *grid, size_t first, size_t column)
{
    size_t end = first + 1;
    bool new_frequencies = false;
    bool other_table = false;
    for (size_t row = end; row < grid->rows; row++) {
        const sheet_cell *cell = grid_cell(grid, row, column);
        if (cell_has_value(cell) && (row == end || plain_values(grid, row) + is_in_hz(cell) > 1)) {
            const bool rises = cell->value > grid_cell(grid, end - 1, column)->value;
            const bool set_apart =
                grid_cell(grid, end, column)->line > grid_cell(grid, end - 1, column)->line + 1;
            if (new_frequencies || (other_table && (set_apart || !rises))) {
                return end;
            }
            end = row + 1;
            other_table = false;
            continue;
        }
        other_table = other_table || heads_other_table(grid, row, column);
        for (size_t other = 0; other < grid->columns; other++) {
            new_frequencies = new_frequencies || heads_frequencies(grid_cell(grid, row, other));
        }
    }
    return end;
}

/* Tables side by side share the columns between them: each takes those to its right, unless the
 * frequencies stand last. */
static void share_columns(sheet_layout *layout, size_t first)
{
    sheet_table *tables = layout->tables;
    const size_t columns = layout->grid.columns;
    const bool on_left = tables[layout->count - 1].frequency_column + 1 < columns ||
                         tables[first].frequency_column == 0;
    for (size_t i = first; i < layout->count; i++) {
        tables[i].has_neighbour = layout->count > first + 1;
        tables[i].columns.end = columns;
        tables[i].columns.first = layout->grid.transposed ? tables[i].frequency_column : 0;
        if (i > first) {
            tables[i].columns.first =
                on_left ? tables[i].frequency_column : tables[i - 1].frequency_column + 1;
            tables[i - 1].columns.end = tables[i].columns.first;
        }
    }
}

static void find_tables(sheet_grid grid, sheet_layout *layout)
{
    layout->grid = grid;
    layout->count = 0;
    size_t first_free = 0;
    for (size_t row = 0; row < grid.rows;) {
        const size_t first = layout->count;
        size_t end = row + 1;
        for (size_t column = 0; column < grid.columns && layout->count < MOST_SHEET_TABLES;
             column++) {
            if (starts_frequencies(&grid, first_free, row, column)) {
                const size_t own_end = end_of_data(&grid, row, column);
                layout->tables[layout->count++] = (sheet_table){
                    .frequency_column = column, .rows = {row, own_end}, .above = {first_free, row}};
                end = own_end > end ? own_end : end;
            }
        }
        if (layout->count > first) {
            share_columns(layout, first);
            first_free = end;
        }
        row = end;
    }
}

/* For lists such as "Attenuation at 100 MHz, 3.4 dB/m": each label stands for its frequency. */
static void take_labels_as_frequencies(const sheet_grid *grid)
{
    for (sheet_cell *cell = grid->cells; cell < grid->cells + grid->rows * grid->columns; cell++) {
        const double hz = cell->kind == CELL_TEXT ? heading_read(cell->text).hz : 0;
        if (hz > 0) {
            *cell =
                (sheet_cell){cell->text, cell->line, CELL_VALUE, hz, 0, {1, DIMENSION_FREQUENCY}};
        }
    }
}

/* With nothing to mark the frequencies, they are the first column of numbers. */
static lc_status take_first_column(sheet_grid grid, sheet_layout *layout, lc_error *error)
{
    size_t row = 0;
    while (row < grid.rows && plain_values(&grid, row) < 2) {
        row++;
    }
    if (row == grid.rows) {
        return error_at(error, LC_ERROR_FORMAT, grid.path, 0,
                        "no row has both a frequency and a loss; separate the columns with commas, "
                        "semicolons, tabs or spaces");
    }
    size_t column = 0;
    while (!cell_has_value(grid_cell(&grid, row, column))) {
        column++;
    }
    const heading above = heading_read(row > 0 ? grid_cell(&grid, row - 1, column)->text : "");
    if (above.kind != HEADING_UNKNOWN || above.unit.dimension != 0) {
        return error_at(error, LC_ERROR_FORMAT, grid.path, grid_cell(&grid, row - 1, 0)->line,
                        "no column holds the frequencies; head one 'Frequency (GHz)'");
    }
    layout->grid = grid;
    layout->count = 1;
    layout->tables[0] = (sheet_table){
        column, {0, grid.columns}, {row, end_of_data(&grid, row, column)}, {0, row}, false};
    return LC_OK;
}

static size_t longest_table(const sheet_layout *layout)
{
    size_t longest = 0;
    for (const sheet_table *table = layout->tables; table < layout->tables + layout->count;
         table++) {
        const size_t rows = table->rows.end - table->rows.first;
        longest = rows > longest ? rows : longest;
    }
    return longest;
}

/* One row is weak evidence: "Test frequency, 1 GHz, ..." may stand above a table on its side. */
static bool find_either_way(sheet_grid grid, sheet_layout *layout)
{
    find_tables(grid, layout);
    const size_t upright = longest_table(layout);
    if (upright < 2) {
        find_tables(grid_transposed(grid), layout);
        if (longest_table(layout) <= upright) {
            find_tables(grid, layout);
        }
    }
    return layout->count > 0;
}

/* A heading that is merged over a row of frequencies moves to the start of that row. */
static void lower_merged_headings(const sheet_grid *grid)
{
    for (size_t row = 0; row + 1 < grid->rows; row++) {
        size_t column = grid->columns - 1;
        while (column > 0 && grid_cell(grid, row, column)->kind == CELL_EMPTY) {
            column--;
        }
        sheet_cell *heading_cell = grid_cell(grid, row, column);
        if (column > 0 && column + 1 < grid->columns && heads_frequencies(heading_cell) &&
            !cell_has_value(grid_cell(grid, row + 1, column - 1)) &&
            cell_has_value(grid_cell(grid, row + 1, column)) &&
            cell_has_value(grid_cell(grid, row + 1, column + 1))) {
            *grid_cell(grid, row + 1, column - 1) = *heading_cell;
            *heading_cell = (sheet_cell){.text = "", .line = heading_cell->line};
        }
    }
}

size_t sheet_layout_stray_line(const sheet_layout *layout)
{
    const sheet_grid *grid = &layout->grid;
    for (size_t row = layout->tables[0].rows.end; row < grid->rows && !grid->transposed; row++) {
        bool stray = plain_values(grid, row) > 1 &&
                     cell_has_value(grid_cell(grid, row, layout->tables[0].frequency_column));
        for (size_t i = 0; i < layout->count; i++) {
            stray =
                stray && !(row >= layout->tables[i].rows.first && row < layout->tables[i].rows.end);
        }
        if (stray) {
            return grid_cell(grid, row, 0)->line;
        }
    }
    return 0;
}

lc_status sheet_layout_find(sheet_grid grid, sheet_layout *layout, lc_error *error)
{
    lower_merged_headings(&grid);
    if (!find_either_way(grid, layout)) {
        take_labels_as_frequencies(&grid);
        if (!find_either_way(grid, layout)) {
            return take_first_column(grid, layout, error);
        }
    }
    if (layout->count == MOST_SHEET_TABLES) {
        return error_at(error, LC_ERROR_LIMIT, grid.path, 0,
                        "there are %d tables or more; keep the cable's alone", MOST_SHEET_TABLES);
    }
    return LC_OK;
}
