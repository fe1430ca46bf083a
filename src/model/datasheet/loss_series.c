#include "model/datasheet/loss_series.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Frequencies with no unit that reach this can only be in Hz. */
#define PLAINLY_HZ 1e7
#define NO_COLUMN SIZE_MAX

typedef struct table_reader {
    arena *memory;
    const sheet_grid *grid;
    const sheet_table *table;
    column_meaning *meanings;
    table_notes notes;
    size_t length_column;
    quantity frequency_unit;
} table_reader;

/* What the cells of a row, other than its frequency and its losses, say about it. */
typedef struct row_context {
    const char *label;
    heading says;
    double length; /* from the column of lengths; 0 if there is none */
} row_context;

static const sheet_cell *frequency_cell(const table_reader *reader, size_t row)
{
    return grid_cell(reader->grid, row, reader->table->frequency_column);
}

static lc_status refuse_cell(const table_reader *reader, const sheet_cell *cell, const char *wanted,
                             lc_error *error)
{
    if (cell_has_value(cell) && (isnan(cell->value) || isnan(cell->second))) {
        return error_at(error, LC_ERROR_FORMAT, reader->grid->path, cell->line,
                        "the mark in '%.200s' could be for thousands or decimals; write every "
                        "number with a decimal point and no thousands marks",
                        cell->text);
    }
    return error_at(error, LC_ERROR_FORMAT, reader->grid->path, cell->line, "'%.200s' is not %s",
                    cell->text, wanted);
}

/* A unit in a cell of its own, after the values that it belongs to. */
static quantity unit_beside(const table_reader *reader, size_t row, size_t column)
{
    const bool adjacent_only = column == reader->table->frequency_column;
    while (++column < reader->table->columns.end) {
        const sheet_cell *cell = grid_cell(reader->grid, row, column);
        if (cell->kind == CELL_TEXT) {
            const heading read = heading_read(cell->text);
            const bool fits = adjacent_only != unit_is_decibels(read.unit);
            return read.subheading && fits ? read.unit : (quantity){0};
        }
        if (adjacent_only) {
            break;
        }
    }
    return (quantity){0};
}

/* Frequencies with no unit at all count as Hz, and raise `*largest_bare`. */
static lc_status read_frequency(const table_reader *reader, size_t row, double *hz,
                                double *largest_bare, lc_error *error)
{
    const sheet_cell *cell = frequency_cell(reader, row);
    quantity unit = cell->unit;
    unit = unit.dimension != 0 ? unit : unit_beside(reader, row, reader->table->frequency_column);
    unit = unit.dimension != 0 ? unit : reader->frequency_unit;
    if (cell->kind != CELL_VALUE || isnan(cell->value) || unit_is_decibels(unit)) {
        return refuse_cell(reader, cell, "a frequency, such as 1.25 GHz", error);
    }
    const bool bare = unit.dimension == 0 || isnan(unit.value);
    *hz = cell->value * (bare ? 1 : unit.value);
    *largest_bare = fmax(*largest_bare, bare ? *hz : 0);
    return LC_OK;
}

/* Two numbers in a cell are one loss in two units, or a typical and a maximum one. */
static lc_status read_pair(const table_reader *reader, const sheet_cell *cell, const heading *says,
                           double *value, lc_error *error)
{
    const double first = fabs(cell->value * says->unit.value);
    const double second = fabs(cell->second * says->second_unit.value);
    const double rounding = 0.05 * (says->unit.value + says->second_unit.value);
    if (says->second_unit.dimension != 0 && fabs(first - second) < 0.05 * first + rounding) {
        return LC_OK;
    }
    if (says->second_unit.dimension == 0 && says->maximum && says->typical) {
        *value = fabs(cell->second) > fabs(cell->value) ? cell->second : cell->value;
        return LC_OK;
    }
    return error_at(error, LC_ERROR_FORMAT, reader->grid->path, cell->line,
                    "'%.200s' has two numbers, which the column's heading does not explain as two "
                    "units or as typical and maximum; keep one",
                    cell->text);
}

/* The unit of one loss. The nearest statement of it wins: the cell's, its row's, its column's, then
 * the notes'. A loss in plain dB goes on looking for its length. */
static quantity loss_unit(const table_reader *reader, size_t row, size_t column,
                          const row_context *context, loss_series *series)
{
    const heading *says = &reader->meanings[column].says;
    const sheet_cell *cell = grid_cell(reader->grid, row, column);
    const quantity stated[] = {cell->unit, unit_beside(reader, row, column), context->says.unit,
                               says->unit};
    bool in_decibels = false;
    for (const quantity *unit = stated; unit < stated + COUNT_OF(stated); unit++) {
        if (unit->dimension == DIMENSION_DECIBEL_PER_LENGTH || isnan(unit->value)) {
            return *unit;
        }
        in_decibels = in_decibels || unit->dimension == DIMENSION_DECIBEL;
    }
    const double lengths[] = {context->length, context->says.length, says->length};
    for (const double *length = lengths; length < lengths + COUNT_OF(lengths); length++) {
        if (*length != 0) {
            series->length = *length;
            return (quantity){1 / *length, DIMENSION_DECIBEL_PER_LENGTH};
        }
    }
    if (reader->notes.loss_unit.dimension == DIMENSION_DECIBEL_PER_LENGTH) {
        series->length = reader->notes.length;
        series->length_line = reader->notes.unit_line;
        return reader->notes.loss_unit;
    }
    series->bare |= !in_decibels && reader->notes.loss_unit.dimension == 0 && cell->value != 0;
    const bool unreadable = !in_decibels && isnan(reader->notes.loss_unit.value);
    return (quantity){unreadable ? NAN : 1, DIMENSION_DECIBEL};
}

static lc_status refuse_unit(const table_reader *reader, const loss_series *series, quantity unit,
                             lc_error *error)
{
    const size_t line = series->length_line != 0 ? series->length_line : series->line;
    if (unit.dimension == DIMENSION_DECIBEL_PER_LENGTH) {
        return error_at(error, LC_ERROR_FORMAT, reader->grid->path, line,
                        "cannot tell which length the losses are for, since the sheet names "
                        "several lengths or units, or a length with no unit; put it in the "
                        "column's heading, as in 'Loss (dB/100 ft)' or 'Loss for 0.5 m (dB)'");
    }
    return error_at(error, LC_ERROR_FORMAT, reader->grid->path, line,
                    "the unit of '%.200s' is not dB, or dB per length such as dB/m or dB/100ft",
                    series->name);
}

static lc_status read_loss(const table_reader *reader, size_t row, size_t column,
                           const row_context *context, loss_series *series, lc_error *error)
{
    const sheet_cell *cell = grid_cell(reader->grid, row, column);
    const heading *says = &reader->meanings[column].says;
    double value = cell->value;
    if (!cell_has_value(cell) || isnan(value) || cell->unit.dimension == DIMENSION_FREQUENCY ||
        isnan(cell->unit.value)) {
        return refuse_cell(reader, cell, "a loss in dB, or in dB per length such as dB/m", error);
    }
    if (cell->kind == CELL_PAIR) {
        TRY(read_pair(reader, cell, says, &value, error));
    } else if (says->second_unit.dimension != 0 && cell->unit.dimension == 0) {
        return refuse_unit(reader, series, says->second_unit, error);
    }
    const quantity unit = loss_unit(reader, row, column, context, series);
    if (isnan(unit.value)) {
        return refuse_unit(reader, series, unit, error);
    }
    series->entries[series->count].loss = (quantity){value * unit.value, unit.dimension};
    series->entries[series->count].line = cell->line;
    if (context->says.kind == HEADING_LOSS || unit.dimension == DIMENSION_DECIBEL_PER_LENGTH) {
        const bool own = says->unit.dimension == unit.dimension || says->length != 0 ||
                         cell->unit.dimension == unit.dimension;
        series->evidence =
            own || context->says.kind == HEADING_LOSS ? EVIDENCE_LOSS : series->evidence;
    }
    if (cell->unit.dimension != 0 && series->evidence == EVIDENCE_NONE) {
        series->evidence = EVIDENCE_DECIBELS;
    }
    return LC_OK;
}

/* A label or a length that is left blank, as under a merged cell, stays as it was. */
static void update_context(const table_reader *reader, size_t row, row_context *context)
{
    const char *label = "";
    const sheet_table *table = reader->table;
    for (size_t column = table->columns.first; column < table->frequency_column; column++) {
        const sheet_cell *cell = grid_cell(reader->grid, row, column);
        label = cell->kind == CELL_TEXT ? sheet_join(reader->memory, label, cell->text) : label;
    }
    const char *frequency = frequency_cell(reader, row)->text;
    const bool listed = strchr("0123456789", *frequency) == NULL;
    if (*label != '\0' || listed) {
        context->label = *label != '\0' ? label : context->label;
        context->says =
            heading_read(sheet_join(reader->memory, context->label, listed ? frequency : ""));
    }
    if (reader->length_column != NO_COLUMN) {
        const sheet_cell *cell = grid_cell(reader->grid, row, reader->length_column);
        const char *name = reader->meanings[reader->length_column].name;
        if (cell->kind != CELL_EMPTY) {
            const double length = heading_read(sheet_join(reader->memory, name, cell->text)).length;
            context->length = length != 0 ? length : NAN;
        }
    }
}

/* A row with a loss whose frequency is mistyped, as against a note such as "Length, 0.25". */
static bool is_data(const table_reader *reader, size_t row, size_t column)
{
    const sheet_cell *frequency = frequency_cell(reader, row);
    const sheet_cell *loss = grid_cell(reader->grid, row, column);
    if (cell_has_value(frequency)) {
        return loss->kind != CELL_EMPTY;
    }
    const char start = frequency->text[0];
    const bool mistyped = strlen(frequency->text) < 3 || (start >= '0' && start <= '9');
    const bool follows =
        row < reader->table->rows.end ||
        (row == reader->table->rows.end && !reader->grid->transposed && start != '\0' &&
         frequency->line == frequency_cell(reader, row - 1)->line + 1);
    return cell_has_value(loss) && mistyped && follows && start != '#' && start != '!';
}

/* Whether a frequency is repeated, so that the table holds several cables or lengths. */
static bool repeats_frequency(const table_reader *reader)
{
    const index_range rows = reader->table->rows;
    const double first = frequency_cell(reader, rows.first)->value;
    double previous = first;
    bool rose = false;
    bool fell = false;
    for (size_t row = rows.first + 1; row < rows.end; row++) {
        const sheet_cell *cell = frequency_cell(reader, row);
        const double value = cell->value * (cell->unit.dimension != 0 ? cell->unit.value : 1);
        if (cell_has_value(cell)) {
            rose = rose || value >= previous;
            fell = fell || value <= previous;
            previous = value;
        }
    }
    return rose && fell;
}

static series_evidence evidence_of(const heading *says)
{
    const bool qualified = says->subheading && (says->maximum || says->typical);
    if (says->kind == HEADING_LOSS || qualified) {
        return EVIDENCE_LOSS;
    }
    return says->unit.dimension != 0 ? EVIDENCE_DECIBELS : EVIDENCE_NONE;
}

/* The series of `column` that the row belongs to, which is started if it is new; NULL if there are
 * too many. Those from `first` on are the column's. */
static loss_series *series_for(const table_reader *reader, size_t column, const char *label,
                               double length, series_list *list, size_t first)
{
    const char *title = *label != '\0' ? label : reader->notes.title;
    for (loss_series *series = list->items + first; series < list->items + list->count; series++) {
        if (strcmp(series->title, title) == 0 && !(length > 0 && series->length != length)) {
            return series;
        }
    }
    if (list->count == MOST_SERIES) {
        return NULL;
    }
    const column_meaning *meaning = &reader->meanings[column];
    const index_range rows = reader->table->rows;
    list->items[list->count] = (loss_series){
        .title = title,
        .name = meaning->name,
        .own_name = meaning->own_name,
        .place = reader->grid->transposed ? meaning->line : column + 1,
        .line = meaning->line,
        .table = rows.first * reader->grid->columns + reader->table->frequency_column,
        .evidence = evidence_of(&meaning->says),
        .maximum = meaning->says.maximum,
        .length = length,
        .entries = arena_array(reader->memory, rows.end - rows.first + 1, sizeof(sheet_entry))};
    return list->items[list->count].entries != NULL ? &list->items[list->count++] : NULL;
}

/* A fault is kept with its series, and is an error only if that is wanted. */
static void read_entry(const table_reader *reader, size_t row, size_t column,
                       const row_context *context, loss_series *series, double *largest_bare)
{
    lc_error fault;
    if (series->fault != NULL) {
        return;
    }
    if (read_frequency(reader, row, &series->entries[series->count].hz, largest_bare, &fault) ==
            LC_OK &&
        read_loss(reader, row, column, context, series, &fault) == LC_OK) {
        series->count++;
    } else {
        series->fault = arena_copy(reader->memory, &fault, 1, sizeof fault);
    }
}

static lc_status read_column(const table_reader *reader, size_t column, series_list *list,
                             lc_error *error)
{
    const size_t first = list->count;
    const bool grouped = repeats_frequency(reader);
    const index_range rows = reader->table->rows;
    row_context context = {.label = ""};
    double largest_bare = 0;
    for (size_t row = rows.first; row <= rows.end && row < reader->grid->rows; row++) {
        if (cell_has_value(frequency_cell(reader, row))) {
            update_context(reader, row, &context);
        }
        const heading_kind kind = context.says.kind;
        if (!is_data(reader, row, column) || kind == HEADING_OTHER || kind == HEADING_OTHER_LOSS) {
            continue;
        }
        loss_series *series =
            series_for(reader, column, grouped ? context.label : "", context.length, list, first);
        TRY(arena_status(reader->memory, error));
        if (series == NULL) {
            return error_at(error, LC_ERROR_LIMIT, reader->grid->path, 0,
                            "there are more than %d columns of numbers; keep the cable's alone",
                            MOST_SERIES);
        }
        read_entry(reader, row, column, &context, series, &largest_bare);
    }
    if (largest_bare > 0 && largest_bare < PLAINLY_HZ) {
        return error_at(error, LC_ERROR_FORMAT, reader->grid->path,
                        frequency_cell(reader, rows.first)->line,
                        "the frequencies have no unit; head their column 'Frequency (GHz)' or "
                        "'Frequency (MHz)'");
    }
    return LC_OK;
}

/* A column in plain dB, or with no unit, is what its table's title says. */
static heading_kind column_kind(const table_reader *reader, size_t column)
{
    const heading *says = &reader->meanings[column].says;
    const bool unsure =
        says->kind == HEADING_UNKNOWN && says->unit.dimension != DIMENSION_DECIBEL_PER_LENGTH;
    return unsure && reader->notes.kind == HEADING_OTHER_LOSS ? HEADING_OTHER_LOSS : says->kind;
}

static lc_status read_table(table_reader *reader, series_list *list, lc_error *error)
{
    const sheet_table *table = reader->table;
    table_read_headings(reader->memory, reader->grid, table, reader->meanings);
    const quantity headed = reader->meanings[table->frequency_column].says.unit;
    reader->frequency_unit =
        headed.dimension == DIMENSION_FREQUENCY ? headed : reader->notes.frequency_unit;
    for (size_t column = table->columns.first; column < table->columns.end; column++) {
        if (reader->meanings[column].says.kind == HEADING_LENGTH) {
            reader->length_column = column;
        }
    }
    for (size_t column = table->columns.first; column < table->columns.end; column++) {
        const column_meaning *meaning = &reader->meanings[column];
        const heading_kind kind = column_kind(reader, column);
        const bool holds_units = !meaning->has_values && *meaning->name == '\0';
        const bool wanted =
            kind == HEADING_LOSS || (kind == HEADING_UNKNOWN &&
                                     (meaning->has_values || unit_is_decibels(meaning->says.unit)));
        if (column != table->frequency_column && wanted && !holds_units) {
            TRY(read_column(reader, column, list, error));
        } else if (list->passed_over == NULL && meaning->has_values &&
                   (kind == HEADING_OTHER_LOSS || kind == HEADING_OTHER)) {
            list->passed_over = kind == meaning->says.kind ? meaning->name : reader->notes.title;
        }
    }
    return LC_OK;
}

lc_status loss_series_list(arena *memory, const sheet_layout *layout, series_list *list,
                           lc_error *error)
{
    *list = (series_list){.items = arena_array(memory, MOST_SERIES, sizeof *list->items)};
    column_meaning *meanings = arena_array(memory, layout->grid.columns, sizeof *meanings);
    if (list->items == NULL || meanings == NULL) {
        return error_no_memory(error);
    }
    for (const sheet_table *table = layout->tables; table < layout->tables + layout->count;
         table++) {
        table_reader reader = {.memory = memory,
                               .grid = &layout->grid,
                               .table = table,
                               .meanings = meanings,
                               .notes = table_read_notes(memory, layout, table),
                               .length_column = NO_COLUMN};
        TRY(read_table(&reader, list, error));
    }
    return arena_status(memory, error);
}
