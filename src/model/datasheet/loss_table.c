#include "model/datasheet/loss_table.h"

#include <math.h>
#include <string.h>

#include "base/csv/csv.h"
#include "base/io/text_file.h"
#include "model/datasheet/column_heading.h"

enum {
    MOST_ROWS = 20001
};

/* Frequencies with no unit that reach this can only be in Hz. */
#define PLAINLY_HZ 1e7

typedef struct table_reader {
    const char *path;
    csv_table table; /* without the notes under it */
    size_t frequency_column, loss_column;
    notes *warnings;
    lc_error *error;
} table_reader;

static const char *cell_at(const csv_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

/* Returns what follows the number, or NULL if the cell does not start with one. */
static const char *leading_number(const char *cell, double *value)
{
    return number_parse(cell, cell + strlen(cell), value);
}

static bool has_number(const csv_row *row)
{
    double value = 0;
    for (size_t column = 0; column < row->count; column++) {
        if (leading_number(row->cells[column], &value) != NULL) {
            return true;
        }
    }
    return false;
}

/* By its heading, or failing that by the unit in its first cell. */
static heading_kind column_kind(const table_reader *reader, size_t column)
{
    double value = 0;
    const char *unit = NULL;
    for (size_t row = 0; row < reader->table.count && unit == NULL; row++) {
        unit = leading_number(cell_at(&reader->table.rows[row], column), &value);
    }
    if (unit == NULL) {
        return HEADING_OTHER;
    }
    const heading_kind named = heading_read(cell_at(&reader->table.header, column)).kind;
    return named != HEADING_UNKNOWN ? named : heading_read(unit).kind;
}

static double last_size(const table_reader *reader, size_t column)
{
    double value = 0;
    for (size_t row = reader->table.count; row-- > 0;) {
        if (leading_number(cell_at(&reader->table.rows[row], column), &value) != NULL) {
            break;
        }
    }
    const quantity unit = heading_read(cell_at(&reader->table.header, column)).unit;
    return fabs(value * unit.value);
}

/* Of several columns of loss, such as typical and maximum, takes the lossiest. */
static lc_status find_loss_column(table_reader *reader, size_t columns)
{
    heading_kind best = HEADING_UNKNOWN;
    size_t rivals = 0;
    for (size_t column = 0; column < columns; column++) {
        const heading_kind kind = column_kind(reader, column);
        if (column == reader->frequency_column || kind < best || kind == HEADING_FREQUENCY) {
            continue;
        }
        rivals = kind > best ? 1 : rivals + 1;
        best = kind;
        if (rivals == 1 || last_size(reader, column) > last_size(reader, reader->loss_column)) {
            reader->loss_column = column;
        }
    }
    if (rivals == 0 || (rivals > 1 && best != HEADING_LOSS)) {
        return error_at(reader->error, LC_ERROR_FORMAT, reader->path, reader->table.header.line,
                        "cannot tell which column is the insertion loss; head two columns such as "
                        "'Frequency (GHz)' and 'Loss (dB/m)'");
    }
    if (rivals > 1) {
        notes_add(reader->warnings, "%s has %zu columns of loss; the lossiest, '%s', is used",
                  reader->path, rivals, cell_at(&reader->table.header, reader->loss_column));
    }
    return LC_OK;
}

static lc_status find_columns(table_reader *reader)
{
    csv_table *table = &reader->table;
    const size_t columns =
        table->header.count > table->rows[0].count ? table->header.count : table->rows[0].count;
    for (size_t column = columns; column-- > 0;) {
        if (column_kind(reader, column) == HEADING_FREQUENCY) {
            reader->frequency_column = column;
        }
    }
    while (table->count > 1 && !has_number(&table->rows[table->count - 1])) {
        table->count--;
    }
    return find_loss_column(reader, columns);
}

/* The dimension is 0 if neither the cell nor its heading names a unit. */
static lc_status read_cell(const table_reader *reader, const csv_row *row, size_t column,
                           quantity *amount)
{
    const bool is_frequency = column == reader->frequency_column;
    const char *cell = cell_at(row, column);
    double value = 0;
    const char *rest = leading_number(cell, &value);
    if (rest != NULL) {
        const char *named = *rest != '\0' ? rest : cell_at(&reader->table.header, column);
        const quantity unit = heading_read(named).unit;
        *amount = (quantity){value * unit.value, unit.dimension};
        const bool fits = unit.dimension == 0
                              ? *rest == '\0'
                              : is_frequency == (unit.dimension == DIMENSION_FREQUENCY);
        if (fits && !isnan(unit.value)) {
            return LC_OK;
        }
        if (*rest == '\0') {
            cell = named;
        }
    }
    return error_at(reader->error, LC_ERROR_FORMAT, reader->path, row->line, "'%s' is not %s", cell,
                    is_frequency ? "a frequency, such as 1.25 GHz"
                                 : "a loss in dB, or in dB per length such as dB/m or dB/100ft");
}

/* What the rows leave open. */
typedef struct table_doubts {
    double largest_bare_frequency;
    bool bare_loss, positive, negative;
} table_doubts;

static lc_status read_row(const table_reader *reader, const csv_row *row, sheet_entry *entry,
                          table_doubts *doubts)
{
    quantity frequency = {0};
    TRY(read_cell(reader, row, reader->frequency_column, &frequency));
    TRY(read_cell(reader, row, reader->loss_column, &entry->loss));
    entry->hz = frequency.value;
    entry->line = row->line;
    if (frequency.dimension == 0) {
        doubts->largest_bare_frequency = fmax(doubts->largest_bare_frequency, entry->hz);
    }
    if (entry->loss.dimension == 0) {
        entry->loss.dimension = DIMENSION_DECIBEL;
        doubts->bare_loss = doubts->bare_loss || entry->loss.value != 0;
    }
    doubts->positive = doubts->positive || entry->loss.value > 0;
    doubts->negative = doubts->negative || entry->loss.value < 0;
    return LC_OK;
}

static bool looks_like_a_ratio(const loss_sheet *sheet)
{
    const sheet_entry *first = &sheet->entries[0];
    const sheet_entry *last = &sheet->entries[sheet->count - 1];
    return (last->hz - first->hz) * (fabs(last->loss.value) - fabs(first->loss.value)) < 0;
}

static lc_status read_rows(const table_reader *reader, loss_sheet *sheet)
{
    table_doubts doubts = {0};
    for (size_t i = 0; i < reader->table.count; i++) {
        const csv_row *row = &reader->table.rows[i];
        const char *loss = cell_at(row, reader->loss_column);
        if (strcmp(loss, "") != 0 && strcmp(loss, "-") != 0) {
            TRY(read_row(reader, row, &sheet->entries[sheet->count++], &doubts));
        }
    }
    if (doubts.largest_bare_frequency > 0 && doubts.largest_bare_frequency < PLAINLY_HZ) {
        return error_at(reader->error, LC_ERROR_FORMAT, reader->path, reader->table.rows[0].line,
                        "the frequencies have no unit; head their column 'Frequency (GHz)' or "
                        "'Frequency (MHz)'");
    }
    if (doubts.bare_loss && looks_like_a_ratio(sheet)) {
        return error_at(reader->error, LC_ERROR_FORMAT, reader->path, reader->table.header.line,
                        "the losses have no unit and fall with frequency, as magnitudes do; give "
                        "them in dB, under a heading such as 'Loss (dB)'");
    }
    if (doubts.bare_loss) {
        notes_add(reader->warnings,
                  "%s gives no unit for the loss, which is taken as dB for the stated length; head "
                  "the column 'Loss (dB)' or 'Loss (dB/m)'",
                  reader->path);
    }
    if (doubts.positive && doubts.negative) {
        notes_add(reader->warnings, "%s has losses of both signs; each is taken as a loss",
                  reader->path);
    }
    return LC_OK;
}

/* A title, or the upper row of a heading, may hold the rest of the unit. Overwrites `text`. */
static void warn_of_length_in_title(const table_reader *reader, char *text)
{
    for (size_t line = 1; line < reader->table.header.line; line++) {
        char *end = strchr(text, '\n');
        if (end == NULL) {
            return;
        }
        *end = '\0';
        if (heading_read(text).unit.dimension == DIMENSION_DECIBEL_PER_LENGTH) {
            notes_add(reader->warnings,
                      "%s:%zu speaks of a length, but the column is in plain dB, which is taken "
                      "to be for the stated length; if it is not, put the whole unit in the "
                      "heading, as in 'Loss (dB/100ft)'",
                      reader->path, line);
        }
        text = end + 1;
    }
}

lc_status loss_table_read(arena *memory, const char *path, loss_sheet *sheet, notes *warnings,
                          lc_error *error)
{
    *sheet = (loss_sheet){.path = path};
    table_reader reader = {.path = path, .warnings = warnings, .error = error};
    char *text = NULL;
    TRY(text_file_read(memory, path, &text, &sheet->sum, error));
    TRY(csv_parse(memory, path, text, &reader.table, error));
    if (reader.table.count > MOST_ROWS) {
        return error_at(error, LC_ERROR_LIMIT, path, 0,
                        "%zu rows are more than the limit of %d; thin the table out",
                        reader.table.count, MOST_ROWS);
    }
    TRY(find_columns(&reader));
    sheet->entries = arena_array(memory, reader.table.count, sizeof *sheet->entries);
    if (sheet->entries == NULL) {
        return error_no_memory(error);
    }
    TRY(read_rows(&reader, sheet));
    if (sheet->entries[0].loss.dimension == DIMENSION_DECIBEL) {
        warn_of_length_in_title(&reader, arena_text(memory, text));
    }
    return LC_OK;
}
