#include "ibis/index.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"
#include "touchstone/syntax/span.h"

enum {
    MOST_ENTRIES = 1000000,
    LONGEST_NAME = 255 /* IBIS allows 40 */
};

typedef struct indexer indexer;
typedef lc_status row_reader(indexer *reader, ibis_line *line, lc_error *error);

struct indexer {
    ibis_index *index;
    ibis_entry *last[IBIS_ENTRY_KINDS];
    size_t count;
    ibis_entry_kind section_kind;
    ibis_entry *section; /* NULL in one that is not indexed */
    row_reader *read_row;
    size_t pin_columns[IBIS_ELEMENTS];
};

static const char *keep(indexer *reader, const char *text)
{
    return arena_format(&reader->index->memory, "%.*s", LONGEST_NAME, text);
}

static lc_status add_entry(indexer *reader, ibis_entry_kind kind, const ibis_line *line,
                           const char *name, lc_error *error)
{
    if (++reader->count > MOST_ENTRIES) {
        return error_at(error, LC_ERROR_LIMIT, line->path, line->number,
                        "the file has over %d pins and models; export only those that you need",
                        MOST_ENTRIES);
    }
    ibis_entry *entry = arena_array(&reader->index->memory, 1, sizeof *entry);
    if (!entry) {
        return error_no_memory(error);
    }
    *entry =
        (ibis_entry){.name = keep(reader, name), .owner = reader->section, .line = line->number};
    *(reader->last[kind] ? &reader->last[kind]->next : &reader->index->first[kind]) = entry;
    reader->last[kind] = entry;
    return LC_OK;
}

static lc_status set_element(indexer *reader, ibis_entry *entry, size_t element, ibis_value value,
                             lc_error *error)
{
    const ibis_value none = {{NAN, NAN, NAN}};
    const ibis_value empty[IBIS_ELEMENTS] = {none, none, none};
    if (!entry->package) {
        entry->package = arena_copy(&reader->index->memory, empty, IBIS_ELEMENTS, sizeof none);
    }
    if (!entry->package) {
        return error_no_memory(error);
    }
    entry->package[element] = value;
    return LC_OK;
}

static lc_status read_package(indexer *reader, ibis_line *line, lc_error *error)
{
    static const char *const names[] = {"R_pkg", "L_pkg", "C_pkg", NULL};
    const char *word = ibis_take_word(line);
    const int element = words_find(names, word);
    if (element < 0) {
        return ibis_error(line, error, "[Package] takes R_pkg, L_pkg and C_pkg, not '%.40s'", word);
    }
    ibis_value value;
    TRY(ibis_take_value(line, names[element], &value, error));
    return set_element(reader, reader->section, (size_t)element, value, error);
}

static lc_status read_pin(indexer *reader, ibis_line *line, lc_error *error)
{
    static const char *const no_buffer[] = {"POWER", "GND", "NC", "CIRCUITCALL", "", NULL};
    const char *name = ibis_take_word(line);
    const char *signal = ibis_take_word(line);
    const char *model = ibis_take_word(line);
    if (words_find(no_buffer, model) >= 0) {
        return LC_OK;
    }
    TRY(add_entry(reader, IBIS_PIN, line, name, error));
    ibis_entry *pin = reader->last[IBIS_PIN];
    pin->other = keep(reader, signal);
    pin->model = keep(reader, model);
    for (size_t column = 0; column < IBIS_ELEMENTS && *line->rest; column++) {
        double number = NAN;
        TRY(ibis_take_number(line, "[Pin]", &number, error));
        if (!isnan(number)) {
            TRY(set_element(reader, pin, reader->pin_columns[column],
                            (ibis_value){{number, number, number}}, error));
        }
    }
    return LC_OK;
}

/* The heading gives the order of the last three columns. */
static void read_pin_heading(indexer *reader, ibis_line *line)
{
    static const char *const names[] = {"R_pin", "L_pin", "C_pin", NULL};
    size_t column = 0;
    for (size_t element = 0; element < IBIS_ELEMENTS; element++) {
        reader->pin_columns[element] = element;
    }
    while (*line->rest && column < IBIS_ELEMENTS) {
        const int element = words_find(names, ibis_take_word(line));
        if (element >= 0) {
            reader->pin_columns[column++] = (size_t)element;
        }
    }
}

/* A row that starts with two names. */
static lc_status read_couple(indexer *reader, ibis_entry_kind kind, ibis_line *line,
                             lc_error *error)
{
    TRY(add_entry(reader, kind, line, ibis_take_word(line), error));
    reader->last[kind]->other = keep(reader, ibis_take_word(line));
    return LC_OK;
}

static lc_status read_diff_pin(indexer *reader, ibis_line *line, lc_error *error)
{
    TRY(read_couple(reader, IBIS_DIFF_PIN, line, error));
    (void)ibis_take_word(line); /* the receiver's threshold, which is the mask's business */
    double delay = 0;
    TRY(*line->rest ? ibis_take_number(line, "[Diff Pin]", &delay, error) : LC_OK);
    reader->last[IBIS_DIFF_PIN]->has_launch_delay = fabs(delay) > 0;
    return LC_OK;
}

static lc_status read_series_pins(indexer *reader, ibis_line *line, lc_error *error)
{
    TRY(read_couple(reader, IBIS_SERIES_PINS, line, error));
    reader->last[IBIS_SERIES_PINS]->model = keep(reader, ibis_take_word(line));
    return LC_OK;
}

static lc_status read_added_submodel(indexer *reader, ibis_line *line, lc_error *error)
{
    return read_couple(reader, IBIS_ADDED_SUBMODEL, line, error);
}

static lc_status read_selected(indexer *reader, ibis_line *line, lc_error *error)
{
    return add_entry(reader, IBIS_SELECTED, line, ibis_take_word(line), error);
}

static lc_status read_model_type(indexer *reader, ibis_line *line, lc_error *error)
{
    if (!reader->section->other && words_equal(ibis_take_word(line), "Model_type")) {
        reader->section->other = keep(reader, ibis_take_word(line));
    }
    return arena_status(&reader->index->memory, error);
}

static lc_status start_section(indexer *reader, ibis_line *line, lc_error *error)
{
    static const struct {
        const char *keyword;
        ibis_entry_kind kind;
        bool name_has_spaces;
        row_reader *read_row;
    } sections[] = {{"component", IBIS_COMPONENT, true, NULL},
                    {"model", IBIS_MODEL, false, read_model_type},
                    {"submodel", IBIS_SUBMODEL, false, NULL},
                    {"modelselector", IBIS_SELECTOR, false, read_selected},
                    {"definepackagemodel", IBIS_PACKAGE_MODEL, true, NULL}};
    reader->section = NULL;
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (ibis_is_keyword(line, sections[i].keyword)) {
            const char *name = sections[i].name_has_spaces ? line->rest : ibis_take_word(line);
            TRY(add_entry(reader, sections[i].kind, line, name, error));
            reader->section_kind = sections[i].kind;
            reader->section = reader->last[sections[i].kind];
            reader->read_row = sections[i].read_row;
        }
    }
    return LC_OK;
}

static void enter_component_keyword(indexer *reader, ibis_line *line)
{
    if (ibis_is_keyword(line, "package")) {
        reader->read_row = read_package;
    } else if (ibis_is_keyword(line, "pin")) {
        read_pin_heading(reader, line);
        reader->read_row = read_pin;
    } else if (ibis_is_keyword(line, "diffpin")) {
        reader->read_row = read_diff_pin;
    } else if (ibis_is_keyword(line, "seriespinmapping")) {
        reader->read_row = read_series_pins;
    } else if (ibis_is_keyword(line, "packagemodel")) {
        reader->section->other = keep(reader, line->rest);
    } else if (ibis_is_keyword(line, "interconnectmodelgroup")) {
        reader->section->has_interconnect_model = true;
    }
}

static lc_status take_line(void *context, ibis_line *line, lc_error *error)
{
    indexer *reader = context;
    if (!line->keyword) {
        return reader->read_row ? reader->read_row(reader, line, error) : LC_OK;
    }
    reader->read_row = NULL;
    if (ibis_starts_section(line)) {
        return start_section(reader, line, error);
    }
    if (ibis_is_keyword(line, "ibisver") && !reader->index->version) {
        reader->index->version = keep(reader, ibis_take_word(line));
    } else if (reader->section && reader->section_kind == IBIS_COMPONENT) {
        enter_component_keyword(reader, line);
    } else if (reader->section && reader->section_kind == IBIS_MODEL) {
        reader->section->needs_ami |= ibis_is_keyword(line, "algorithmicmodel");
        reader->read_row = ibis_is_keyword(line, "addsubmodel") ? read_added_submodel : NULL;
    }
    return LC_OK;
}

lc_status ibis_index_read(const ibis_source *source, ibis_index *index, lc_error *error)
{
    *index = (ibis_index){.source = *source};
    index->source.path = arena_text(&index->memory, source->path);
    indexer reader = {.index = index};
    TRY(ibis_read_lines(source, take_line, &reader, &index->sum, error));
    return arena_status(&index->memory, error);
}

void ibis_index_free(ibis_index *index)
{
    arena_free(&index->memory);
    *index = (ibis_index){0};
}

const ibis_entry *ibis_find(const ibis_index *index, ibis_entry_kind kind, const ibis_entry *owner,
                            const char *name)
{
    const ibis_entry *alike = NULL;
    for (const ibis_entry *entry = index->first[kind]; entry; entry = entry->next) {
        if ((!owner || entry->owner == owner) && words_equal(entry->name, name)) {
            if (strcmp(entry->name, name) == 0) {
                return entry;
            }
            alike = alike ? alike : entry;
        }
    }
    return alike;
}

bool ibis_type_has(const ibis_entry *model, const char *part)
{
    return model->other && span_contains(span_of(model->other), part);
}

bool ibis_can_drive(const ibis_entry *model)
{
    return ibis_type_has(model, "output") || ibis_type_has(model, "i/o") ||
           ibis_type_has(model, "3-state") || ibis_type_has(model, "open");
}

bool ibis_can_receive(const ibis_entry *model)
{
    return ibis_type_has(model, "input") || ibis_type_has(model, "i/o") ||
           ibis_type_has(model, "terminator");
}
