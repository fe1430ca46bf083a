#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "touchstone/syntax/header.h"

const char *const FORMAT_NAMES[] = {"RI", "MA", "DB", NULL};
const char *const PARAMETER_NAMES[] = {"S", "Y", "Z", "G", "H", NULL};
static const char *const UNIT_NAMES[] = {"Hz", "kHz", "MHz", "GHz", "THz", NULL};
static const double UNIT_HZ[] = {1, 1e3, 1e6, 1e9, 1e12};
static const char *const OHM[] = {"ohm", "ohms", NULL};

typedef enum field {
    FIELD_UNIT,
    FIELD_PARAMETER,
    FIELD_FORMAT,
    FIELD_COUNT
} field;

static const char *const *const FIELD_WORDS[FIELD_COUNT] = {UNIT_NAMES, PARAMETER_NAMES,
                                                            FORMAT_NAMES};

/* FIELD_COUNT if the word belongs to none. */
static field find_field(span word, int *choice)
{
    field which = FIELD_UNIT;
    while (which < FIELD_COUNT && (*choice = span_choose(word, FIELD_WORDS[which])) < 0) {
        which++;
    }
    return which;
}

/* A comma parts words, except in a number such as 50,0. */
static span take_option(span *rest)
{
    const char *comma_kept = ";\"=#";
    span_skip(rest, FIELD_SEPARATORS "=#");
    const bool numeric = !span_is_empty(*rest) && is_digit(*rest->start);
    return span_trimmed(span_take_word(rest, numeric ? comma_kept : FIELD_SEPARATORS "="), ",");
}

static bool starts_number(span word)
{
    return !span_is_empty(word) && !is_letter(*word.start);
}

lc_status reference_append(number_list *references, span word, const file_place *place)
{
    span number = word;
    if (span_take(&number, "(")) { /* Python's way to print 50 + 0j */
        const char *plus = span_find(number, '+');
        number.end = plus && span_equals((span){plus, number.end}, "+0j)") ? plus : number.end;
    }
    span unit = {number.end, number.end};
    while (unit.start > number.start && is_letter(unit.start[-1])) {
        unit.start--;
    }
    number.end = span_choose(unit, OHM) >= 0 ? unit.start : number.end;
    double ohm = 0;
    if (!span_to_number(number, &ohm) || !(ohm > 0)) {
        return refuse(place, "the reference %s is not a resistance above 0 ohm; most files have 50",
                      span_quoted(word).text);
    }
    return numbers_append(references, &ohm, 1, place->error);
}

static lc_status read_fields(span text, int *chosen, option_line *options, const file_place *place)
{
    bool after_r = false;
    for (span word; word = take_option(&text), !span_is_empty(word);) {
        int choice = 0;
        const field which = find_field(word, &choice);
        span value = word;
        if (which < FIELD_COUNT) {
            if (chosen[which] >= 0 && chosen[which] != choice) {
                return refuse(place, "the option line has both %s and %s; keep the right one",
                              FIELD_WORDS[which][chosen[which]], FIELD_WORDS[which][choice]);
            }
            chosen[which] = choice;
            after_r = false;
        } else if (span_equals(word, "R")) {
            after_r = options->empty_reference = true;
        } else if ((after_r || span_take(&value, "R")) && starts_number(value)) {
            after_r = true;
            TRY(reference_append(&options->references, value, place));
        } else if (!after_r || span_choose(word, OHM) < 0) {
            return refuse(
                place,
                "%s is not known on an option line; it takes Hz, kHz, MHz or GHz; S, Y, "
                "Z, G or H; RI, MA or DB; and R with the reference, as in # GHz S RI R 50",
                span_quoted(word).text);
        }
    }
    return LC_OK;
}

static lc_status parse(span text, option_line *options, const file_place *place)
{
    int chosen[FIELD_COUNT] = {-1, -1, -1};
    TRY(read_fields(text, chosen, options, place));
    options->line = place->line;
    options->unit = chosen[FIELD_UNIT] < 0 ? 1e9 : UNIT_HZ[chosen[FIELD_UNIT]];
    options->kind =
        chosen[FIELD_PARAMETER] < 0 ? PARAMETER_S : (parameter_kind)chosen[FIELD_PARAMETER];
    options->format =
        chosen[FIELD_FORMAT] < 0 ? LC_TOUCHSTONE_MA : (lc_touchstone_format)chosen[FIELD_FORMAT];
    options->empty_reference = options->empty_reference && options->references.count == 0;
    return LC_OK;
}

static bool same_options(const option_line *first, const option_line *second)
{
    const size_t count = first->references.count;
    return first->unit == second->unit && first->kind == second->kind &&
           first->format == second->format && count == second->references.count &&
           (count == 0 ||
            memcmp(first->references.items, second->references.items, count * sizeof(double)) == 0);
}

lc_status option_line_read(option_line *options, span text, file_place *place)
{
    if (options->line == 0) {
        return parse(text, options, place);
    }
    option_line later = {0};
    const file_place unreported = {.name = place->name};
    if (parse(text, &later, &unreported) != LC_OK || !same_options(options, &later)) {
        place_warn_once(place, place->line, ODDITY_LATER_OPTIONS,
                        "this option line differs from the first, and is ignored");
    }
    free(later.references.items);
    return LC_OK;
}

bool option_line_is_prose(span text)
{
    bool worded = false;
    for (span word; word = take_option(&text), !span_is_empty(word); worded = true) {
        int choice = 0;
        if (find_field(word, &choice) < FIELD_COUNT || span_equals(word, "R") ||
            (span_take(&word, "R") && starts_number(word))) {
            return false;
        }
    }
    return worded;
}
