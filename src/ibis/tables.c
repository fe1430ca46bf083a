#include "ibis/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/words.h"
#include "touchstone/syntax/span.h"

enum {
    MOST_ROWS = 10000,   /* IBIS allows 1000 */
    MOST_WAVEFORMS = 100 /* as IBIS does */
};

typedef struct table_row {
    double x;
    ibis_value y;
    size_t line;
} table_row;

/* The ways to give the pad, of which the first that is there holds. Parts follow their whole. */
typedef enum pad_source {
    PAD_BY_CORNER,
    PAD_BY_CORNER_IN_PARTS,
    PAD_WHOLE,
    PAD_IN_PARTS,
    PAD_SOURCES
} pad_source;

typedef enum block_kind {
    BLOCK_SKIPPED,
    BLOCK_HEADER,
    BLOCK_C_COMP_CORNER,
    BLOCK_RAMP,
    BLOCK_IV,
    BLOCK_WAVEFORM
} block_kind;

typedef struct model_reader {
    arena *memory;
    ibis_model *models;
    size_t count, finished;
    ibis_model *model; /* NULL in a section that is not wanted */
    ibis_value pads[PAD_SOURCES];
    size_t waveform_count;
    bool is_off; /* under a switch's [Off] */
    block_kind block;
    const char *title;
    ibis_table *table;
    table_row *rows;
    size_t row_count, row_capacity;
} model_reader;

static const ibis_value ABSENT = {{NAN, NAN, NAN}};

static int compare_rows(const void *first, const void *second)
{
    const table_row *a = first;
    const table_row *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->line > b->line) - (a->line < b->line);
}

/* Each column has its own NA rows. One with no two numbers stands for typ. */
static lc_status finish_table(model_reader *reader, const ibis_line *line, lc_error *error)
{
    if (!reader->table || reader->row_count == 0) {
        return LC_OK;
    }
    qsort(reader->rows, reader->row_count, sizeof *reader->rows, compare_rows);
    for (size_t corner = 0; corner < IBIS_CORNERS; corner++) {
        ibis_curve curve = {arena_array(reader->memory, reader->row_count, sizeof(double)),
                            arena_array(reader->memory, reader->row_count, sizeof(double)), 0};
        if (!curve.x || !curve.y) {
            return error_no_memory(error);
        }
        for (const table_row *row = reader->rows; row < reader->rows + reader->row_count; row++) {
            if (!isnan(row->y.at[corner]) && (!curve.count || row->x > curve.x[curve.count - 1])) {
                curve.x[curve.count] = row->x;
                curve.y[curve.count++] = row->y.at[corner];
            }
        }
        if (curve.count < 2 && corner == IBIS_TYP) {
            return error_at(error, LC_ERROR_FORMAT, line->path, reader->rows[0].line,
                            "%s needs at least two rows with a typ value", reader->title);
        }
        reader->table->at[corner] = curve.count < 2 ? reader->table->at[IBIS_TYP] : curve;
    }
    return LC_OK;
}

static lc_status read_row(model_reader *reader, ibis_line *line, const char *first, lc_error *error)
{
    table_row row = {.y = ABSENT, .line = line->number};
    TRY(ibis_parse_number(line, first, reader->title, &row.x, error));
    for (size_t corner = 0; corner < IBIS_CORNERS && (corner == 0 || *line->rest); corner++) {
        TRY(ibis_take_number(line, reader->title, &row.y.at[corner], error));
    }
    if (isnan(row.x) || *line->rest) {
        return ibis_error(line, error, "a row of %s is one %s, then typ, min and max",
                          reader->title, reader->block == BLOCK_IV ? "voltage" : "time");
    }
    if (reader->row_count == MOST_ROWS) {
        return ibis_error(line, error, "%s has over %d rows", reader->title, MOST_ROWS);
    }
    table_row *rows =
        memory_grow(reader->rows, &reader->row_capacity, reader->row_count + 1, sizeof row, error);
    if (!rows) {
        return LC_ERROR_MEMORY;
    }
    reader->rows = rows;
    rows[reader->row_count++] = row;
    return LC_OK;
}

static lc_status read_waveform_row(model_reader *reader, ibis_line *line, lc_error *error)
{
    static const char *const names[] = {
        "V_fixture", "V_fixture_min", "V_fixture_max", "R_fixture", "C_fixture",
        "L_fixture", "R_dut",         "L_dut",         "C_dut",     NULL};
    ibis_waveform *waveform = reader->model->waveforms;
    double *const fields[] = {&waveform->v_fixture.at[IBIS_TYP], &waveform->v_fixture.at[IBIS_MIN],
                              &waveform->v_fixture.at[IBIS_MAX], &waveform->r_fixture,
                              &waveform->c_fixture};
    const char *word = ibis_take_word(line);
    const int place = words_find(names, word);
    if (place < 0) {
        return read_row(reader, line, word, error);
    }
    double number = NAN;
    TRY(ibis_take_number(line, names[place], &number, error));
    if ((size_t)place < COUNT_OF(fields)) {
        *fields[place] = number;
    } else if (number > 0) {
        reader->model->unmodelled = names[place];
    }
    return LC_OK;
}

/* Each column is volts over seconds, as in 0.12/103p, or NA. */
static lc_status read_ramp_time(ibis_line *line, ibis_value *time, lc_error *error)
{
    for (size_t corner = 0; corner < IBIS_CORNERS; corner++) {
        const char *word = ibis_take_word(line);
        time->at[corner] = corner == IBIS_TYP ? NAN : time->at[IBIS_TYP];
        if (!*word || words_equal(word, "NA")) {
            continue;
        }
        const char *slash = strchr(word, '/');
        slash =
            slash || line->rest[strspn(line->rest, " \t")] != '/' ? slash : ibis_take_word(line);
        if (!slash) {
            return ibis_error(line, error, "[Ramp] takes volts over time, as in 0.12/100p");
        }
        TRY(ibis_parse_number(line, slash[1] ? slash + 1 : ibis_take_word(line), "[Ramp]",
                              &time->at[corner], error));
    }
    return LC_OK;
}

static lc_status read_ramp(ibis_model *model, ibis_line *line, lc_error *error)
{
    const char *word = ibis_take_word(line);
    if (words_equal(word, "R_load")) {
        return ibis_take_value(line, "R_load", &model->parameters[IBIS_R_LOAD], error);
    }
    if (!words_equal(word, "dV/dt_r") && !words_equal(word, "dV/dt_f")) {
        return ibis_error(line, error, "[Ramp] takes dV/dt_r, dV/dt_f and R_load, not '%.40s'",
                          word);
    }
    const ibis_parameter which = words_equal(word, "dV/dt_r") ? IBIS_RAMP_RISE : IBIS_RAMP_FALL;
    return read_ramp_time(line, &model->parameters[which], error);
}

static lc_status read_subparameter(model_reader *reader, ibis_line *line, lc_error *error)
{
    static const char *const parts[] = {"C_comp_pullup", "C_comp_pulldown", "C_comp_power_clamp",
                                        "C_comp_gnd_clamp", NULL};
    ibis_value *pad = reader->pads + (reader->block == BLOCK_HEADER ? PAD_WHOLE : PAD_BY_CORNER);
    const char *word = ibis_take_word(line);
    if (words_equal(word, "Vref")) {
        return ibis_take_value(line, "Vref", &reader->model->parameters[IBIS_VREF], error);
    }
    if (words_equal(word, "C_comp")) {
        return ibis_take_value(line, "C_comp", pad, error);
    }
    if (words_find(parts, word) >= 0) {
        ibis_value part;
        TRY(ibis_take_value(line, word, &part, error));
        for (size_t corner = 0; corner < IBIS_CORNERS && !isnan(part.at[IBIS_TYP]); corner++) {
            pad[1].at[corner] = fmax(pad[1].at[corner], 0) + part.at[corner];
        }
    }
    return LC_OK;
}

static lc_status read_data(model_reader *reader, ibis_line *line, lc_error *error)
{
    switch (reader->block) {
    case BLOCK_HEADER:
    case BLOCK_C_COMP_CORNER:
        return read_subparameter(reader, line, error);
    case BLOCK_RAMP:
        return read_ramp(reader->model, line, error);
    case BLOCK_IV:
        return read_row(reader, line, ibis_take_word(line), error);
    case BLOCK_WAVEFORM:
        return read_waveform_row(reader, line, error);
    default:
        return LC_OK;
    }
}

static lc_status start_waveform(model_reader *reader, const ibis_line *line, lc_error *error)
{
    if (++reader->waveform_count > MOST_WAVEFORMS) {
        return ibis_error(line, error, "a model has at most %d waveforms", MOST_WAVEFORMS);
    }
    ibis_waveform *waveform = arena_array(reader->memory, 1, sizeof *waveform);
    if (!waveform) {
        return error_no_memory(error);
    }
    *waveform = (ibis_waveform){.rising = ibis_is_keyword(line, "risingwaveform"),
                                .line = line->number,
                                .r_fixture = NAN,
                                .v_fixture = ABSENT,
                                .next = reader->model->waveforms};
    reader->model->waveforms = waveform;
    reader->block = BLOCK_WAVEFORM;
    reader->title = waveform->rising ? "[Rising Waveform]" : "[Falling Waveform]";
    reader->table = &waveform->table;
    return LC_OK;
}

/* The place in `titles`, which are spelled as in the standard, of the line's keyword; or -1. */
static int find_title(const char *const *titles, const ibis_line *line)
{
    for (int place = 0; titles[place]; place++) {
        const char *keyword = line->keyword;
        const char *at = titles[place] + 1;
        while (*at != ']' && (*at == ' ' || ascii_lower(*at) == *keyword)) {
            keyword += *at++ != ' ';
        }
        if (*at == ']' && !*keyword) {
            return place;
        }
    }
    return -1;
}

static lc_status enter_keyword(model_reader *reader, ibis_line *line, lc_error *error)
{
    static const char *const tables[] = {"[Pullup]",    "[Pulldown]",       "[POWER Clamp]",
                                         "[GND Clamp]", "[Series Current]", NULL};
    static const char *const parameters[] = {"[Pullup Reference]",
                                             "[Pulldown Reference]",
                                             "[POWER Clamp Reference]",
                                             "[GND Clamp Reference]",
                                             "[Voltage Range]",
                                             "[Rgnd]",
                                             "[Rpower]",
                                             "[R Series]",
                                             "[Rl Series]",
                                             "[C Series]",
                                             NULL};
    static const char *const unmodelled[] = {
        "[Driver Schedule]", "[External Model]",  "[Series MOSFET]",     "[Rac]", "[C Comp Model]",
        "[Submodel Spec]",   "[GND Pulse Table]", "[POWER Pulse Table]", NULL};
    ibis_model *model = reader->model;
    reader->is_off =
        ibis_is_keyword(line, "off") || (reader->is_off && !ibis_is_keyword(line, "on"));
    const int table = find_title(tables, line);
    const int parameter = find_title(parameters, line);
    const int lacking = find_title(unmodelled, line);
    if (reader->is_off) {
        return LC_OK;
    }
    if (parameter >= 0) {
        return ibis_take_value(line, parameters[parameter], &model->parameters[parameter], error);
    }
    if (ibis_is_keyword(line, "risingwaveform") || ibis_is_keyword(line, "fallingwaveform")) {
        return start_waveform(reader, line, error);
    }
    if (table >= 0) {
        if (model->iv[table].at[IBIS_TYP].count > 0) {
            return ibis_error(line, error, "%s has a second %s", model->entry->name, tables[table]);
        }
        reader->block = BLOCK_IV;
        reader->title = tables[table];
        reader->table = &model->iv[table];
    } else if (lacking >= 0) {
        model->unmodelled = unmodelled[lacking];
    } else if (ibis_is_keyword(line, "ramp")) {
        reader->block = BLOCK_RAMP;
    } else if (ibis_is_keyword(line, "ccompcorner")) {
        reader->block = BLOCK_C_COMP_CORNER;
    }
    return LC_OK;
}

static lc_status finish_model(model_reader *reader, const char *path, lc_error *error)
{
    ibis_model *model = reader->model;
    for (size_t i = 0; i < PAD_SOURCES && isnan(model->parameters[IBIS_C_COMP].at[IBIS_TYP]); i++) {
        model->parameters[IBIS_C_COMP] = reader->pads[i];
    }
    for (ibis_waveform *next = model->waveforms; next; next = next->next) {
        double *volts = next->v_fixture.at;
        if (!(next->r_fixture > 0) || isnan(volts[IBIS_TYP]) || !next->table.at[IBIS_TYP].count) {
            return error_at(error, LC_ERROR_FORMAT, path, next->line,
                            "a waveform needs an R_fixture above 0, a V_fixture and rows");
        }
        for (size_t corner = IBIS_MIN; corner < IBIS_CORNERS; corner++) {
            /* A column that stands for typ was taken on typ's fixture. */
            if (isnan(volts[corner]) || next->table.at[corner].y == next->table.at[IBIS_TYP].y) {
                volts[corner] = volts[IBIS_TYP];
            }
        }
    }
    reader->model = NULL;
    reader->finished++;
    return LC_OK;
}

static void start_model(model_reader *reader, ibis_model *model)
{
    *model = (ibis_model){.entry = model->entry};
    for (size_t i = 0; i < IBIS_PARAMETERS; i++) {
        model->parameters[i] = ABSENT;
    }
    for (size_t i = 0; i < PAD_SOURCES; i++) {
        reader->pads[i] = ABSENT;
    }
    reader->model = model;
    reader->block = BLOCK_HEADER;
    reader->waveform_count = 0;
    reader->is_off = false;
}

static lc_status take_line(void *context, ibis_line *line, lc_error *error)
{
    model_reader *reader = context;
    if (!line->keyword) {
        return reader->model ? read_data(reader, line, error) : LC_OK;
    }
    TRY(finish_table(reader, line, error));
    reader->table = NULL;
    reader->row_count = 0;
    reader->block = BLOCK_SKIPPED;
    if (!ibis_starts_section(line)) {
        return reader->model ? enter_keyword(reader, line, error) : LC_OK;
    }
    TRY(reader->model ? finish_model(reader, line->path, error) : LC_OK);
    line->is_last = line->is_last || reader->finished == reader->count;
    for (size_t i = 0; i < reader->count; i++) {
        if (reader->models[i].entry->line == line->number) {
            start_model(reader, &reader->models[i]);
        }
    }
    return LC_OK;
}

lc_status ibis_read_models(arena *memory, const ibis_source *source, ibis_model *models,
                           size_t count, lc_error *error)
{
    model_reader reader = {.memory = memory, .models = models, .count = count};
    const lc_status status = ibis_read_lines(source, take_line, &reader, NULL, error);
    free(reader.rows);
    TRY(status);
    return reader.finished == count
               ? LC_OK
               : error_at(error, LC_ERROR_FORMAT, source->path, 0,
                          "the file changed while it was being read; run again");
}

double ibis_curve_at(const ibis_curve *curve, double x)
{
    if (curve->count == 0) {
        return 0;
    }
    size_t low = 0;
    size_t high = curve->count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(curve->x[middle] <= x ? &low : &high) = middle;
    }
    const double share = fmin(fmax((x - curve->x[low]) / (curve->x[high] - curve->x[low]), 0), 1);
    return curve->y[low] + share * (curve->y[high] - curve->y[low]);
}
