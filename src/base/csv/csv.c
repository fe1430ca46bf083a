#include "base/csv/csv.h"

#include <string.h>

#include "base/csv/csv_number.h"
#include "base/csv/csv_split.h"

/* In the order that settles a tie: a comma between tabs or semicolons is a decimal one. */
static const char SEPARATORS[] = "\t;,| ";

/* Two numbers in a row show that it was cut in the right places. This is how like a number the
 * second best of its cells is. */
static csv_likeness row_likeness(const csv_row *row)
{
    csv_likeness best = CSV_TEXT;
    csv_likeness second = CSV_TEXT;
    for (size_t i = 0; i < row->count && second != CSV_NUMBER; i++) {
        const csv_likeness cell = csv_cell_likeness(row->cells[i]);
        const csv_likeness lesser = cell < best ? cell : best;
        second = lesser > second ? lesser : second;
        best = cell > best ? cell : best;
    }
    return second;
}

/* Excel's first line, "sep=;". */
static char declared_separator(const char *text)
{
    const bool declared = strncmp(text, "sep=", 4) == 0 || strncmp(text, "SEP=", 4) == 0;
    return (char)(declared && text[4] != '\n' && text[4] != '"' ? text[4] : '\0');
}

/* A label with one number after it, as in a list of properties, counts for a little. */
static size_t score_split(const csv_table *split)
{
    size_t score = 0;
    for (const csv_row *row = split->rows; row < split->rows + split->count; row++) {
        const csv_likeness likeness = row_likeness(row);
        score += likeness == CSV_NUMBER ? 4 : likeness == CSV_ANNOTATED_NUMBER ? 3 : 0;
        score += split->separator != ' ' && likeness == CSV_TEXT && row->count > 1 &&
                 csv_cell_likeness(row->cells[row->count - 1]) != CSV_TEXT &&
                 strpbrk(row->cells[0], ";|\t") == NULL &&
                 strchr("0123456789", row->cells[0][0]) == NULL;
    }
    return score;
}

static lc_status find_separator(const char *text, char *separator, lc_error *error)
{
    size_t most = 0;
    *separator = ',';
    for (const char *candidate = SEPARATORS; *candidate != '\0'; candidate++) {
        arena trial = {0};
        csv_table split = {.separator = *candidate};
        size_t unclosed_line = 0;
        const lc_status status = csv_split(&trial, text, &split, &unclosed_line, error);
        const size_t score = status == LC_OK ? score_split(&split) : 0;
        arena_free(&trial);
        TRY(status);
        if (score > most) {
            most = score;
            *separator = *candidate;
        }
    }
    return LC_OK;
}

/* Such as "-----  -----", which underlines a header. */
static bool is_rule(const csv_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        if (row->cells[i][strspn(row->cells[i], "-=_:+ ")] != '\0') {
            return false;
        }
    }
    return true;
}

static void drop_rules(csv_table *table)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (!is_rule(&table->rows[i])) {
            table->rows[kept++] = table->rows[i];
        }
    }
    table->count = kept;
}

static size_t filled_cells(const csv_row *row)
{
    size_t filled = 0;
    for (size_t i = 0; i < row->count; i++) {
        filled += row->cells[i][0] != '\0';
    }
    return filled;
}

/* People line columns up with several tabs. Then the header and every row of numbers have as many
 * values, but not as many cells. */
static bool is_lined_up_with_tabs(const csv_table *table)
{
    const csv_row *header = NULL;
    bool ragged = false;
    for (const csv_row *row = table->rows; row < table->rows + table->count; row++) {
        if (row_likeness(row) != CSV_TEXT) {
            header = header != NULL ? header : row - (row > table->rows);
            ragged = ragged || row->count != header->count;
            if (filled_cells(row) != filled_cells(header)) {
                return false;
            }
        }
    }
    return ragged;
}

static void drop_empty_cells(csv_table *table)
{
    for (csv_row *row = table->rows; row < table->rows + table->count; row++) {
        size_t kept = 0;
        for (size_t i = 0; i < row->count; i++) {
            if (row->cells[i][0] != '\0') {
                row->cells[kept++] = row->cells[i];
            }
        }
        row->count = kept;
    }
}

lc_status csv_parse(arena *memory, const char *name, const char *text, csv_table *table,
                    lc_error *error)
{
    *table = (csv_table){.separator = declared_separator(text)};
    if (table->separator) {
        text += strcspn(text, "\n");
    } else {
        TRY(find_separator(text, &table->separator, error));
    }
    size_t unclosed_line = 0;
    TRY(csv_split(memory, text, table, &unclosed_line, error));
    if (unclosed_line) {
        return error_at(error, LC_ERROR_FORMAT, name, unclosed_line,
                        "a quotation starts here and never ends; close it with \"");
    }
    drop_rules(table);
    if (table->separator == '\t' && is_lined_up_with_tabs(table)) {
        drop_empty_cells(table);
    }
    csv_find_decimal_marks(table);
    return LC_OK;
}
