#include "model/datasheet/table_headings.h"

#include <math.h>
#include <string.h>

static bool is_per_length(quantity unit)
{
    return unit.dimension == DIMENSION_DECIBEL_PER_LENGTH;
}

/* A row of headings has nothing over the frequencies but their own heading. Other rows have a label
 * there, as in "Length (m), 0.25, 0.5", or are titles. */
static bool is_heading_row(const sheet_grid *grid, const sheet_table *table, size_t row)
{
    const sheet_cell *label = grid_cell(grid, row, table->frequency_column);
    const heading read = heading_read(label->text);
    size_t filled = 0;
    for (size_t column = table->columns.first; column < table->columns.end; column++) {
        filled += grid_cell(grid, row, column)->kind != CELL_EMPTY;
    }
    if (label->kind == CELL_EMPTY || (read.kind == HEADING_FREQUENCY && read.subheading)) {
        return true;
    }
    const bool last = row + 1 == table->rows.first;
    return filled > 1 && (last || read.kind == HEADING_FREQUENCY) &&
           (read.kind == HEADING_FREQUENCY || read.kind == HEADING_UNKNOWN);
}

/* Takes what `own` leaves open from a heading that applies less directly. */
static void fill_in(heading *own, const heading *other)
{
    if (own->kind == HEADING_UNKNOWN && other->kind != HEADING_FREQUENCY &&
        other->kind != HEADING_LENGTH) {
        own->kind = other->kind;
    }
    const bool sized = own->length != 0 || is_per_length(own->unit) || isnan(own->unit.value);
    if (unit_is_decibels(other->unit) && !other->has_figure && !sized) {
        own->unit = other->unit;
        own->second_unit = other->second_unit;
    }
    own->length = sized ? own->length : other->length;
}

/* A merged cell leaves its text in the first of its columns. */
static const char *merged_text(const sheet_grid *grid, const sheet_table *table, size_t row,
                               size_t column)
{
    while (column > table->columns.first && column != table->frequency_column &&
           grid_cell(grid, row, column)->kind == CELL_EMPTY) {
        column--;
    }
    return column == table->frequency_column ? "" : grid_cell(grid, row, column)->text;
}

/* Whether a row with a label differs by column, as against a property of the whole sheet. */
static bool labels_columns(const sheet_grid *grid, const sheet_table *table, size_t row)
{
    size_t filled = 0;
    for (size_t column = table->frequency_column + 1; column < table->columns.end; column++) {
        const char *text = grid_cell(grid, row, column)->text;
        filled += strpbrk(text, "0123456789") != NULL || !heading_read(text).subheading;
    }
    return table->has_neighbour || (filled > 1 && grid->separator != ' ');
}

/* The column's own cells in the rows of headings. A lower cell's unit beats an upper one's. */
static void read_own_cells(arena *memory, const sheet_grid *grid, const sheet_table *table,
                           size_t column, column_meaning *meaning)
{
    const index_range rows = table_heading_rows(table);
    heading lowest = {0};
    for (size_t row = rows.end; row-- > rows.first;) {
        const sheet_cell *cell = grid_cell(grid, row, column);
        const heading read = heading_read(cell->text);
        const bool is_title = read.word_count > 2 &&
                              heading_read(meaning->name).kind != HEADING_UNKNOWN &&
                              !heading_read(meaning->name).subheading && read.unit.dimension == 0;
        if (cell->kind != CELL_EMPTY && !is_title && is_heading_row(grid, table, row)) {
            meaning->line = *meaning->name == '\0' ? cell->line : meaning->line;
            meaning->name = sheet_join(memory, cell->text, meaning->name);
            lowest = is_per_length(lowest.unit) ? lowest : read;
        }
    }
    meaning->own_name = meaning->name;
    meaning->says = heading_read(meaning->name);
    if (is_per_length(lowest.unit)) {
        meaning->says.unit = lowest.unit;
        meaning->says.second_unit = lowest.second_unit;
    }
}

/* Merged cells over the column, and its cells in rows that have a label. */
static void read_outer_cells(arena *memory, const sheet_grid *grid, const sheet_table *table,
                             size_t column, column_meaning *meaning)
{
    const index_range rows = table_heading_rows(table);
    const bool headed = *meaning->name != '\0';
    bool beneath = false; /* whether the column has a heading of its own under this row */
    for (size_t row = rows.end; row-- > rows.first;) {
        const bool empty = grid_cell(grid, row, column)->kind == CELL_EMPTY;
        const char *text = merged_text(grid, table, row, column);
        heading outer = heading_read(text);
        if (is_heading_row(grid, table, row)) {
            const bool agrees = meaning->says.kind == HEADING_UNKNOWN ||
                                meaning->says.kind == outer.kind || outer.kind == HEADING_UNKNOWN;
            if (empty && beneath && agrees) {
                meaning->name = sheet_join(memory, text, meaning->name);
                outer.length = outer.kind == HEADING_LENGTH ? heading_read(meaning->name).length
                                                            : outer.length;
                fill_in(&meaning->says, &outer);
            }
            beneath = beneath || !empty;
            continue;
        }
        const char *label = grid_cell(grid, row, table->frequency_column)->text;
        const bool by_column = labels_columns(grid, table, row) || !headed;
        text = sheet_join(memory, label, text);
        outer.length = by_column ? heading_read(text).length : 0;
        outer.unit = by_column ? outer.unit : (quantity){0};
        const bool unsure = !is_per_length(meaning->says.unit) && !empty;
        outer.kind = unsure && outer.kind != HEADING_OTHER ? outer.kind : HEADING_UNKNOWN;
        fill_in(&meaning->says, &outer);
        meaning->name = by_column ? sheet_join(memory, text, meaning->name) : meaning->name;
    }
}

/* A bare "max." belongs to the heading on its left, and a loss with no unit has its neighbour's. */
static void take_from_neighbour(column_meaning *meaning, const column_meaning *neighbour, bool left)
{
    heading *own = &meaning->says;
    const bool qualifies = own->maximum || own->typical;
    const bool continues = left && own->subheading && own->word_count > 0 &&
                           (qualifies || own->length != 0 || is_per_length(own->unit));
    const bool lacks_unit =
        own->kind == HEADING_LOSS && own->unit.dimension == 0 && neighbour->says.kind == own->kind;
    if (neighbour->has_values && (continues || lacks_unit)) {
        heading offered = neighbour->says;
        offered.kind = is_per_length(own->unit) && !qualifies && offered.kind == HEADING_OTHER
                           ? HEADING_UNKNOWN
                           : offered.kind;
        fill_in(own, &offered);
    }
}

void table_read_headings(arena *memory, const sheet_grid *grid, const sheet_table *table,
                         column_meaning *meanings)
{
    for (size_t column = table->columns.first; column < table->columns.end; column++) {
        column_meaning *meaning = &meanings[column];
        *meaning =
            (column_meaning){.name = "", .line = grid_cell(grid, table->rows.first, column)->line};
        for (size_t row = table->rows.first; row < table->rows.end; row++) {
            meaning->has_values |= cell_has_value(grid_cell(grid, row, column));
        }
        read_own_cells(memory, grid, table, column, meaning);
        if (column != table->frequency_column) {
            read_outer_cells(memory, grid, table, column, meaning);
        }
        if (column > table->columns.first) {
            take_from_neighbour(meaning, meaning - 1, true);
        }
    }
    for (size_t column = table->columns.end - 1; column-- > table->columns.first;) {
        take_from_neighbour(&meanings[column], &meanings[column + 1], false);
    }
}

/* A second statement of the length or unit must agree with the first. */
static void note_loss_unit(table_notes *found, const heading *note, size_t line)
{
    const bool other =
        !note->includes_loss && (note->kind == HEADING_OTHER || note->kind == HEADING_OTHER_LOSS);
    const bool states_unit = unit_is_decibels(note->unit) && !note->has_figure && !other;
    quantity unit = states_unit ? note->unit : (quantity){0};
    const bool by_length = !is_per_length(unit) && note->length != 0 && !note->has_figure &&
                           (note->names_length || !other || note->kind == HEADING_OTHER);
    if (by_length) {
        unit = (quantity){1 / note->length, DIMENSION_DECIBEL_PER_LENGTH};
    } else if (note->second_unit.dimension != 0) {
        unit.value = NAN;
    }
    if (is_per_length(unit) && is_per_length(found->loss_unit)) {
        const bool agrees = fabs(unit.value / found->loss_unit.value - 1) < 0.03;
        found->loss_unit.value = agrees ? found->loss_unit.value : NAN;
    } else if (unit.dimension != 0 && !is_per_length(found->loss_unit)) {
        found->loss_unit = unit;
        found->length = by_length ? note->length : 0;
        found->unit_line = line;
    }
}

static void read_note(table_notes *found, const char *text, size_t line, bool above)
{
    const heading note = heading_read(text);
    note_loss_unit(found, &note, line);
    if (note.unit.dimension == DIMENSION_FREQUENCY && note.kind == HEADING_FREQUENCY) {
        const bool first = found->frequency_unit.dimension == 0;
        const bool agrees = first || found->frequency_unit.value == note.unit.value;
        found->frequency_unit = (quantity){agrees ? note.unit.value : NAN, DIMENSION_FREQUENCY};
    }
    if (above && !note.has_figure &&
        (note.kind == HEADING_LOSS || note.kind == HEADING_OTHER_LOSS)) {
        found->kind = note.includes_loss ? HEADING_LOSS : note.kind;
    }
    found->title = above && *text != '\0' ? text : found->title;
}

/* For a table on its side: the file's rows above it, and those with no values. */
static void read_side_notes(arena *memory, const sheet_layout *layout, table_notes *found)
{
    const sheet_grid file = grid_transposed(layout->grid);
    for (size_t row = 0; row < file.rows; row++) {
        bool has_values = false;
        for (size_t column = 0; column < file.columns; column++) {
            has_values |= cell_has_value(grid_cell(&file, row, column));
        }
        const bool above = row < layout->tables[0].frequency_column;
        if (above || !has_values) {
            read_note(found, grid_row_text(memory, &file, row, 0), grid_cell(&file, row, 0)->line,
                      above);
        }
    }
}

/* The rows above a table that are not its headings. */
static void read_titles(arena *memory, const sheet_grid *grid, const sheet_table *table,
                        table_notes *found)
{
    for (size_t row = table->above.first; row < table->above.end; row++) {
        if (row < table_heading_rows(table).first || !is_heading_row(grid, table, row) ||
            (grid_cell(grid, row, table->frequency_column)->kind == CELL_EMPTY &&
             row + 1 < table->above.end)) {
            read_note(found, grid_row_text(memory, grid, row, 0), grid_cell(grid, row, 0)->line,
                      true);
        }
    }
}

/* A length that is written beside the headings, past an empty column. */
static void read_margin(arena *memory, const sheet_grid *grid, const sheet_table *table,
                        table_notes *found)
{
    const index_range rows = table_heading_rows(table);
    for (size_t row = rows.first; row < rows.end; row++) {
        for (size_t column = table->frequency_column + 2; column < table->columns.end; column++) {
            const sheet_cell *cell = grid_cell(grid, row, column);
            if (!cell_has_value(grid_cell(grid, table->rows.first, column)) &&
                is_heading_row(grid, table, row) && heading_read(cell->text).names_length) {
                read_note(found, grid_row_text(memory, grid, row, column), cell->line, false);
                break;
            }
        }
    }
}

/* The rows among and under the last table's data, and text beside that data. */
static void read_footnotes(arena *memory, const sheet_layout *layout, table_notes *found)
{
    const sheet_grid *grid = &layout->grid;
    const sheet_table *last = &layout->tables[layout->count - 1];
    for (size_t row = last->rows.first; row < grid->rows; row++) {
        size_t column = 0;
        if (cell_has_value(grid_cell(grid, row, last->frequency_column))) {
            column = last->frequency_column + 1;
            while (column < grid->columns &&
                   (grid_cell(grid, row, column)->kind != CELL_TEXT ||
                    heading_read(grid_cell(grid, row, column)->text).subheading)) {
                column++;
            }
        }
        if (column < grid->columns) {
            read_note(found, grid_row_text(memory, grid, row, column),
                      grid_cell(grid, row, 0)->line, false);
        }
    }
}

table_notes table_read_notes(arena *memory, const sheet_layout *layout, const sheet_table *table)
{
    table_notes found = {.title = ""};
    if (layout->grid.transposed) {
        read_side_notes(memory, layout, &found);
        return found;
    }
    read_titles(memory, &layout->grid, table, &found);
    read_margin(memory, &layout->grid, table, &found);
    found.title = table->has_neighbour ? "" : found.title; /* its columns' names have it */
    /* The sheet's first titles and its footnotes hold for a later table, unless it has its own. */
    const bool is_first = table->above.first == 0;
    if (is_first || !is_per_length(found.loss_unit)) {
        const table_notes own = found;
        if (!is_first) {
            read_titles(memory, &layout->grid, &layout->tables[0], &found);
        }
        read_footnotes(memory, layout, &found);
        found.title = own.title;
        found.kind = own.kind;
    }
    return found;
}
