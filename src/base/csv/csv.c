#include "base/csv/csv.h"

#include <stdint.h>
#include <string.h>

#include "base/csv/csv_grid.h"

/* In the order that settles a tie: a comma between tabs or semicolons is a decimal one. */
static const char SEPARATORS[] = "\t;,| ";

static size_t leading_empty_cells(const grid_row *row)
{
    size_t count = 0;
    while (row->cells[count][0] == '\0') {
        count++;
    }
    return count;
}

static bool opens_with_number(const grid_row *row)
{
    return cell_is_number(row->cells[leading_empty_cells(row)]);
}

/* Two whole numbers show that the row was cut in the right places, and is no title. */
static bool is_data(const grid_row *row)
{
    size_t next = leading_empty_cells(row) + 1;
    while (next < row->count && !cell_starts_with_number(row->cells[next])) {
        next++;
    }
    return next < row->count && opens_with_number(row) && cell_is_number(row->cells[next]);
}

/* Excel's first line, "sep=;". */
static char declared_separator(const char *text)
{
    const bool declared = strncmp(text, "sep=", 4) == 0 || strncmp(text, "SEP=", 4) == 0;
    return (char)(declared && text[4] != '\n' && text[4] != '"' ? text[4] : '\0');
}

static lc_status find_separator(const char *text, char *separator, lc_error *error)
{
    size_t most = 0;
    *separator = SEPARATORS[0];
    for (const char *candidate = SEPARATORS; *candidate != '\0'; candidate++) {
        arena trial = {0};
        grid split;
        const lc_status status = grid_split(&trial, text, *candidate, &split, error);
        size_t data_rows = 0;
        for (size_t i = 0; status == LC_OK && i < split.count; i++) {
            data_rows += is_data(&split.rows[i]);
        }
        arena_free(&trial);
        TRY(status);
        if (data_rows > most) {
            most = data_rows;
            *separator = *candidate;
        }
    }
    return LC_OK;
}

/* The count if no row starts with a number. */
static size_t first_data_row(const grid *split)
{
    size_t first = 0;
    while (first < split->count && !is_data(&split->rows[first])) {
        first++;
    }
    if (first == split->count) {
        for (first = 0; first < split->count && !opens_with_number(&split->rows[first]);) {
            first++;
        }
        return first;
    }
    while (first > 0 && opens_with_number(&split->rows[first - 1])) {
        first--; /* a faulty row is the reader's to refuse, not a title */
    }
    return first;
}

/* Such as "-----  -----", which underlines a header. */
static bool is_rule(const grid_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        if (row->cells[i][strspn(row->cells[i], "-=_:+ ")] != '\0') {
            return false;
        }
    }
    return true;
}

static void drop_rules(grid *split)
{
    size_t kept = 0;
    for (size_t i = 0; i < split->count; i++) {
        if (!is_rule(&split->rows[i])) {
            split->rows[kept++] = split->rows[i];
        }
    }
    split->count = kept;
}

static void drop_comments(grid *data)
{
    size_t kept = 0;
    for (size_t i = 0; i < data->count; i++) {
        const char start = data->rows[i].cells[0][0];
        if (start != '#' && start != '!') {
            data->rows[kept++] = data->rows[i];
        }
    }
    data->count = kept;
}

static size_t filled_cells(const grid_row *row)
{
    size_t filled = 0;
    for (size_t i = 0; i < row->count; i++) {
        filled += row->cells[i][0] != '\0';
    }
    return filled;
}

/* People line columns up with several tabs. That leaves every row with as many values. */
static void close_up_tabs(const grid *table)
{
    for (size_t i = 1; i < table->count; i++) {
        if (filled_cells(&table->rows[i]) != filled_cells(&table->rows[0])) {
            return;
        }
    }
    for (grid_row *row = table->rows; row < table->rows + table->count; row++) {
        size_t kept = 0;
        for (size_t i = 0; i < row->count; i++) {
            if (row->cells[i][0] != '\0') {
                row->cells[kept++] = row->cells[i];
            }
        }
        row->count = kept;
    }
}

static void drop_empty_margin(const grid *table)
{
    size_t margin = SIZE_MAX;
    for (size_t i = 0; i < table->count; i++) {
        const size_t empty = leading_empty_cells(&table->rows[i]);
        margin = empty < margin ? empty : margin;
    }
    for (size_t i = 0; i < table->count; i++) {
        table->rows[i].cells += margin;
        table->rows[i].count -= margin;
    }
}

/* "100,2,5" under two headings may be 2.5, cut at its decimal comma. */
static lc_status refuse_spare_numbers(const grid *table, const char *name, lc_error *error)
{
    const grid_row *first = &table->rows[table->count > 1 && table->rows[0].count == 1];
    const bool headed = !opens_with_number(first);
    for (const grid_row *row = first; row < table->rows + table->count; row++) {
        const bool spare = row->count > first->count && cell_is_number(row->cells[first->count]);
        const bool fewer = row->count < first->count && cell_is_number(first->cells[row->count]);
        if (is_data(row) && (spare || (fewer && !headed))) {
            return error_at(error, LC_ERROR_FORMAT, name, row->line,
                            "this row has %zu cells, but line %zu has %zu; if commas also mark "
                            "decimals or thousands, separate the cells with semicolons",
                            row->count, first->line, first->count);
        }
    }
    return LC_OK;
}

static csv_row finished_row(const grid_row *row)
{
    return (csv_row){row->line, (const char *const *)row->cells, row->count};
}

/* `first` is the place of the first row of data. */
static lc_status tidy(grid *split, size_t first, char separator, const char *name, lc_error *error)
{
    grid data = {.rows = split->rows + first, .count = split->count - first};
    drop_comments(&data);
    split->count = first + data.count;
    const grid table = {.rows = data.rows - (first > 0), .count = data.count + (first > 0)};
    if (separator == '\t') {
        close_up_tabs(&table);
    }
    drop_empty_margin(&table);
    if (separator == ',') {
        TRY(refuse_spare_numbers(&table, name, error));
    }
    return grid_plain_numbers(&data, name, error);
}

lc_status csv_parse(arena *memory, const char *name, const char *text, csv_table *table,
                    lc_error *error)
{
    char separator = declared_separator(text);
    if (separator) {
        text += strcspn(text, "\n");
    } else {
        TRY(find_separator(text, &separator, error));
    }
    grid split;
    TRY(grid_split(memory, text, separator, &split, error));
    if (split.unclosed_line) {
        return error_at(error, LC_ERROR_FORMAT, name, split.unclosed_line,
                        "a quotation starts here and never ends; close it with \"");
    }
    drop_rules(&split);
    const size_t first = first_data_row(&split);
    if (first == split.count) {
        return error_at(error, LC_ERROR_FORMAT, name, 0,
                        "no row starts with a number; separate the columns with commas, "
                        "semicolons, tabs or spaces");
    }
    TRY(tidy(&split, first, separator, name, error));
    csv_row *rows = arena_array(memory, split.count - first, sizeof *rows);
    if (!rows) {
        return error_no_memory(error);
    }
    for (size_t i = first; i < split.count; i++) {
        rows[i - first] = finished_row(&split.rows[i]);
    }
    const csv_row header = first > 0 ? finished_row(&split.rows[first - 1]) : (csv_row){0};
    *table = (csv_table){header, rows, split.count - first};
    return LC_OK;
}
