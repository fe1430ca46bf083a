#include "model/datasheet/sheet_grid.h"

#include <math.h>
#include <string.h>

#include "base/buffer.h"
#include "base/text/words.h"

enum {
    MOST_CELLS = 500000
};

/* Moves past one of `signs` and the blanks round it, if `*text` starts with one. */
static bool take(const char **text, const char *const *signs)
{
    const char *at = *text + strspn(*text, " ");
    for (; *signs != NULL; signs++) {
        if (strncmp(at, *signs, strlen(*signs)) == 0) {
            at += strlen(*signs);
            *text = at + strspn(at, " ");
            return true;
        }
    }
    return false;
}

/* Reads a second number after one of `signs`, and moves `*rest` past it. */
static bool take_number(const csv_table *table, const char **rest, const char *const *signs,
                        double *value)
{
    const char *at = *rest;
    at = take(&at, signs) ? csv_number(table, csv_skip_bound(at), value) : NULL;
    *rest = at != NULL ? at : *rest;
    return at != NULL;
}

/* Reads what may follow the first number: a range, a tolerance or a second value. */
static const char *read_second(const csv_table *table, const char *rest, sheet_cell *cell)
{
    static const char *const ranges[] = {"-", "\u2013", "~", "\u2026", "to", NULL};
    static const char *const tolerances[] = {"\u00B1", "+/-", "+-", NULL};
    static const char *const pairs[] = {"(", "[", "/", NULL};
    double second = 0;
    if (take_number(table, &rest, tolerances, &second)) {
        const bool percent = take(&rest, (const char *const[]){"%", NULL});
        cell->value = percent ? cell->value * (1 + second / 100)
                              : cell->value + copysign(second, cell->value);
    } else if (take_number(table, &rest, ranges, &second)) {
        cell->kind = fabs(second) < fabs(cell->value) ? CELL_TEXT : CELL_VALUE;
        cell->value = second;
    } else if (take_number(table, &rest, pairs, &cell->second)) {
        cell->kind = CELL_PAIR;
    }
    return rest;
}

/* Whether what follows a number is at most its unit, a word such as "max", and a footnote's mark.
 */
static bool read_unit(const char *rest, sheet_cell *cell)
{
    if (*rest == '\0') {
        return true;
    }
    const heading read = heading_read(rest);
    cell->unit = read.unit;
    if (read.unit.dimension != 0) {
        const bool follows = strchr("0123456789.,", rest[strspn(rest, " ")]) == NULL;
        return follows && read.hz == 0 && (read.subheading || isnan(read.unit.value));
    }
    return read.word_count == 0 ? strpbrk(rest, "%,.") == NULL && strstr(rest, "\u00B0") == NULL
                                : read.word_count == 1 && (read.maximum || read.typical);
}

static sheet_cell read_cell(const csv_table *table, const char *text, size_t line)
{
    static const char *const blanks[] = {"",       "-",   "--",   "---",  "\u2013",
                                         "\u2014", "/",   "n/a",  "n.a.", "na",
                                         "#n/a",   "nan", "null", "tbd",  NULL};
    sheet_cell cell = {.text = text, .line = line, .kind = CELL_VALUE};
    const char *start = text;
    if (words_equal(text, "dc")) {
        cell.unit = (quantity){1, DIMENSION_FREQUENCY};
        return cell;
    }
    const char *from_dc = start;
    if (take(&from_dc, (const char *const[]){"DC", NULL}) &&
        take(&from_dc, (const char *const[]){"-", "\u2013", "~", "to", NULL})) {
        start = from_dc;
    }
    const char *rest = csv_number(table, csv_skip_bound(start), &cell.value);
    if (rest == NULL || !read_unit(read_second(table, rest, &cell), &cell)) {
        cell.kind = words_find(blanks, text) >= 0 ? CELL_EMPTY : CELL_TEXT;
        cell.unit = (quantity){0};
    }
    return cell;
}

lc_status sheet_grid_parse(arena *memory, const char *path, const char *text, sheet_grid *grid,
                           lc_error *error)
{
    csv_table table;
    TRY(csv_parse(memory, path, text, &table, error));
    *grid = (sheet_grid){.path = path, .separator = table.separator, .rows = table.count};
    for (size_t row = 0; row < table.count; row++) {
        grid->columns =
            table.rows[row].count > grid->columns ? table.rows[row].count : grid->columns;
    }
    if (grid->rows > 0 && grid->columns > MOST_CELLS / grid->rows) {
        return error_at(
            error, LC_ERROR_LIMIT, path, 0,
            "%zu rows of %zu cells are more than the limit of %d cells; remove some rows",
            grid->rows, grid->columns, MOST_CELLS);
    }
    grid->cells = arena_array(memory, grid->rows * grid->columns + 1, sizeof *grid->cells);
    if (grid->cells == NULL) {
        return error_no_memory(error);
    }
    for (size_t row = 0; row < grid->rows; row++) {
        const csv_row *from = &table.rows[row];
        for (size_t column = 0; column < grid->columns; column++) {
            *grid_cell(grid, row, column) =
                read_cell(&table, column < from->count ? from->cells[column] : "", from->line);
        }
    }
    return LC_OK;
}

const char *sheet_join(arena *memory, const char *first, const char *second)
{
    if (*first == '\0' || *second == '\0') {
        return *first == '\0' ? second : first;
    }
    return arena_format(memory, "%.200s %.200s", first, second);
}

const char *grid_row_text(arena *memory, const sheet_grid *grid, size_t row, size_t first)
{
    buffer text = {0};
    for (size_t column = first; column < grid->columns; column++) {
        const char *cell = grid_cell(grid, row, column)->text;
        if (*cell != '\0') {
            buffer_format(&text, "%s%s", text.length > 0 ? " " : "", cell);
        }
    }
    return buffer_keep(&text, memory);
}
