#include "ibis/package_model.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/io/path.h"
#include "base/text/words.h"

typedef enum matrix_format {
    MATRIX_FULL,
    MATRIX_BANDED,
    MATRIX_SPARSE
} matrix_format;

typedef enum package_block {
    BLOCK_SKIPPED,
    BLOCK_PIN_NUMBERS,
    BLOCK_ROW
} package_block;

enum {
    OTHER_PIN = 2 /* the pair's own are 0 and 1 */
};

/* Keeps only the two pins' entries, however many pins the package has. */
typedef struct package_reader {
    size_t start;
    const ibis_entry *const *pins;
    package_block block;
    size_t pin_count, places[2]; /* in [Pin Numbers] */
    size_t pin;                  /* whose sections or row are being read */
    size_t fork_depth;
    double length;
    ibis_element element;
    matrix_format format;
    size_t column;
    bool found[2];
    double own[2][IBIS_ELEMENTS], mutual[IBIS_ELEMENTS];
} package_reader;

static size_t which_pin(const package_reader *reader, const char *name)
{
    size_t pin = 0;
    while (pin < OTHER_PIN && !(reader->pins[pin] && words_equal(reader->pins[pin]->name, name))) {
        pin++;
    }
    return pin;
}

/* Values are for a unit of Len, or lumped if Len is 0. A fork is a stub, so only its C counts. */
static lc_status read_section_value(package_reader *reader, ibis_line *line, int name,
                                    lc_error *error)
{
    double number = NAN;
    TRY(ibis_take_number(line, "[Pin Numbers]", &number, error));
    if (name == IBIS_ELEMENTS) {
        reader->length = number;
    } else if (reader->pin != OTHER_PIN && number > 0 && (!reader->fork_depth || name == IBIS_C)) {
        reader->own[reader->pin][name] += number * (reader->length > 0 ? reader->length : 1);
        reader->found[reader->pin] = true;
    }
    return LC_OK;
}

/* A pin's name, and perhaps its sections: A1 Len=0 L=1.2n / Len=1.2 L=2n C=0.5p / */
static lc_status read_pin_numbers(package_reader *reader, ibis_line *line, lc_error *error)
{
    static const char *const names[] = {"R", "L", "C", "Len", NULL};
    const bool has_values = strchr(line->rest, '=') != NULL;
    for (char *slash = strchr(line->rest, '/'); slash; slash = strchr(slash, '/')) {
        *slash = ' ';
    }
    for (const char *word = ibis_take_word(line); *word; word = ibis_take_word(line)) {
        const int name = has_values ? words_find(names, word) : -1;
        if (name >= 0) {
            TRY(read_section_value(reader, line, name, error));
        } else if (words_equal(word, "Fork")) {
            reader->fork_depth++;
        } else if (words_equal(word, "Endfork")) {
            reader->fork_depth -= reader->fork_depth > 0;
        } else {
            reader->pin = which_pin(reader, word);
            if (reader->pin != OTHER_PIN) {
                reader->places[reader->pin] = reader->pin_count;
            }
            reader->pin_count++;
        }
    }
    return LC_OK;
}

/* A row starts at the diagonal, and a banded one may wrap round to the first pin. */
static size_t next_column(package_reader *reader, const char *word)
{
    if (reader->format == MATRIX_SPARSE) {
        return which_pin(reader, word);
    }
    const size_t offset = reader->column++;
    if (offset == 0) {
        return reader->pin;
    }
    const size_t other = 1 - reader->pin;
    const bool placed = reader->places[0] != SIZE_MAX && reader->places[1] != SIZE_MAX;
    return placed && (reader->places[reader->pin] + offset) % reader->pin_count ==
                         reader->places[other]
               ? other
               : OTHER_PIN;
}

static lc_status read_row(package_reader *reader, ibis_line *line, lc_error *error)
{
    for (const char *word = ibis_take_word(line); *word; word = ibis_take_word(line)) {
        const size_t column = next_column(reader, word);
        const char *text = reader->format == MATRIX_SPARSE ? ibis_take_word(line) : word;
        double number = NAN;
        TRY(ibis_parse_number(line, text, "[Row]", &number, error));
        if (column == reader->pin && !isnan(number)) {
            reader->own[column][reader->element] = number;
            reader->found[column] = true;
        } else if (column != OTHER_PIN && !isnan(number)) {
            reader->mutual[reader->element] = number;
        }
    }
    return LC_OK;
}

static lc_status enter_keyword(package_reader *reader, ibis_line *line, lc_error *error)
{
    static const char *const matrices[] = {"resistancematrix", "inductancematrix",
                                           "capacitancematrix", NULL};
    static const char *const formats[] = {"Full_matrix", "Banded_matrix", "Sparse_matrix", NULL};
    const int element = words_find(matrices, line->keyword);
    reader->block = ibis_is_keyword(line, "pinnumbers") ? BLOCK_PIN_NUMBERS : BLOCK_SKIPPED;
    if (element >= 0) {
        const int format = words_find(formats, ibis_take_word(line));
        if (format < 0) {
            return ibis_error(line, error,
                              "a matrix is a Full_matrix, Banded_matrix or Sparse_matrix");
        }
        reader->element = (ibis_element)element;
        reader->format = (matrix_format)format;
    } else if (ibis_is_keyword(line, "row")) {
        reader->pin = which_pin(reader, ibis_take_word(line));
        reader->column = 0;
        reader->block = reader->pin == OTHER_PIN ? BLOCK_SKIPPED : BLOCK_ROW;
    }
    line->is_last = ibis_starts_section(line) || ibis_is_keyword(line, "endpackagemodel");
    return LC_OK;
}

static lc_status take_line(void *context, ibis_line *line, lc_error *error)
{
    package_reader *reader = context;
    if (line->number <= reader->start) {
        return LC_OK;
    }
    if (line->keyword) {
        return enter_keyword(reader, line, error);
    }
    return reader->block == BLOCK_PIN_NUMBERS ? read_pin_numbers(reader, line, error)
           : reader->block == BLOCK_ROW       ? read_row(reader, line, error)
                                              : LC_OK;
}

/* Leaves `package` alone if the model lacks the pins. In the odd mode L is L11 - L12, and C is
 * C11 - C12, where the C12 of a Maxwell matrix is negative. */
static lc_status read_definition(const ibis_source *source, const ibis_entry *definition,
                                 const ibis_choice *choice, ibis_package *package, lc_error *error)
{
    package_reader reader = {.start = definition->line,
                             .pins = choice->pins,
                             .places = {SIZE_MAX, SIZE_MAX},
                             .pin = OTHER_PIN};
    TRY(ibis_read_lines(source, take_line, &reader, NULL, error));
    const double found = (double)reader.found[0] + (double)reader.found[1];
    for (size_t element = 0; found > 0 && element < IBIS_ELEMENTS; element++) {
        const double mutual =
            element == IBIS_C ? -fabs(reader.mutual[element]) : reader.mutual[element];
        const double odd = (reader.own[0][element] + reader.own[1][element]) / found - mutual;
        package->elements[element] = (ibis_value){{odd, odd, odd}};
        package->keyword = "[Package Model]";
    }
    return LC_OK;
}

/* A model that the file does not define is in a .pkg file beside it. */
static lc_status read_from_beside(arena *memory, const ibis_index *index, const ibis_choice *choice,
                                  ibis_package *package, bool *is_defined, lc_error *error)
{
    const char *home = index->source.path;
    const char *stems[] = {choice->component->other, path_stem(memory, home)};
    for (size_t i = 0; i < COUNT_OF(stems) && !*is_defined && !index->source.bytes; i++) {
        const ibis_source source = {
            .path = path_beside(memory, home, arena_format(memory, "%s.pkg", stems[i]))};
        if (strpbrk(stems[i], "/\\") || !path_exists(source.path)) {
            continue;
        }
        ibis_index beside;
        lc_status status = ibis_index_read(&source, &beside, error);
        const ibis_entry *definition =
            status == LC_OK ? ibis_find(&beside, IBIS_PACKAGE_MODEL, NULL, stems[0]) : NULL;
        if (definition) {
            *is_defined = true;
            package->path = source.path;
            package->sum = beside.sum;
            status = read_definition(&source, definition, choice, package, error);
        }
        ibis_index_free(&beside);
        TRY(status);
    }
    return LC_OK;
}

static void take_columns(const ibis_choice *choice, ibis_package *package)
{
    const ibis_value *general = choice->component->package;
    package->keyword = general ? "[Package]" : NULL;
    for (size_t element = 0; element < IBIS_ELEMENTS; element++) {
        double sum = 0;
        double count = 0;
        for (size_t pin = 0; pin < 2; pin++) {
            const ibis_value *own = choice->pins[pin] ? choice->pins[pin]->package : NULL;
            if (own && !isnan(own[element].at[IBIS_TYP])) {
                sum += own[element].at[IBIS_TYP];
                count++;
            }
        }
        if (count > 0) {
            package->elements[element] = (ibis_value){{sum / count, sum / count, sum / count}};
            package->keyword = "[Pin]";
        } else if (general && !isnan(general[element].at[IBIS_TYP])) {
            package->elements[element] = general[element];
        }
    }
}

static bool differs_by_pin(const ibis_index *index, const ibis_entry *component)
{
    const ibis_entry *pin = index->first[IBIS_PIN];
    while (pin && !(pin->owner == component && pin->package)) {
        pin = pin->next;
    }
    return pin || component->other;
}

lc_status ibis_read_package(arena *memory, const ibis_index *index, const ibis_choice *choice,
                            ibis_package *package, notes *caveats, lc_error *error)
{
    *package = (ibis_package){0};
    const ibis_entry *component = choice->component;
    if (!component) {
        return LC_OK;
    }
    take_columns(choice, package);
    if (component->has_interconnect_model) {
        notes_add(caveats, "the package's [Interconnect Model Group] is not modelled");
    }
    if (!choice->pins[0] && differs_by_pin(index, component)) {
        notes_add(caveats, "no pin is named, so the package is the general one of [Package]");
    }
    if (!choice->pins[0] || !component->other) {
        return LC_OK;
    }
    const ibis_entry *definition = ibis_find(index, IBIS_PACKAGE_MODEL, NULL, component->other);
    if (definition) {
        return read_definition(&index->source, definition, choice, package, error);
    }
    bool is_defined = false;
    TRY(read_from_beside(memory, index, choice, package, &is_defined, error));
    if (!is_defined) {
        notes_add(caveats,
                  "the package model %s was not found, so %s is used; put %s.pkg beside the file",
                  component->other, package->keyword ? package->keyword : "no package",
                  path_stem(memory, index->source.path));
    }
    return LC_OK;
}
