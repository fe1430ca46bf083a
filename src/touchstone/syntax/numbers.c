#include "touchstone/syntax/numbers.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

static const char *const MINUS_INFINITY[] = {"-inf", "-infinity", "-\xE2\x88\x9E", NULL};

lc_status numbers_append(number_list *list, const double *values, size_t count, lc_error *error)
{
    double *items =
        memory_grow(list->items, &list->capacity, list->count + count, sizeof *items, error);
    if (!items) {
        return LC_ERROR_MEMORY;
    }
    memcpy(items + list->count, values, count * sizeof *items);
    list->items = items;
    list->count += count;
    return LC_OK;
}

/* Takes one character off `rest` and gives the ASCII that it stands for, or else its first byte. */
static char take_plain_character(span *rest, file_place *place)
{
    static const struct {
        const char *written;
        char meant;
    } STAND_INS[] = {{"\xC2\xA0", ' '},     {"\xA0", ' '},         {"\xE2\x80\xAF", ' '},
                     {"\xE2\x80\x89", ' '}, {"\xE3\x80\x80", ' '}, {"\xE2\x80\x8B", ' '},
                     {"\xEF\xBB\xBF", ' '}, {"\xE2\x88\x92", '-'}, {"\xE2\x80\x93", '-'},
                     {"\x96", '-'}};
    const char byte = *rest->start;
    for (size_t i = 0; (byte & 0x80) && i < COUNT_OF(STAND_INS); i++) {
        if (span_take(rest, STAND_INS[i].written)) {
            place_warn_once(place, place->line, ODDITY_TYPOGRAPHY,
                            "typographic spaces and minus signs are read as plain ones");
            return STAND_INS[i].meant;
        }
    }
    rest->start++;
    const bool dos_end_mark = byte == '\x1A';
    return (char)(dos_end_mark || byte == '\f' || byte == '\v' ? ' ' : byte);
}

span numbers_tidy(char *text, size_t length, file_place *place)
{
    char *to = text;
    for (span rest = {text, text + length}; !span_is_empty(rest);) {
        *to++ = take_plain_character(&rest, place);
    }
    return (span){text, to};
}

/* Microsoft's C library once wrote "-1.#INF00" and "1.#QNAN0". */
static bool is_minus_infinity(span word)
{
    return span_choose(word, MINUS_INFINITY) >= 0 || span_take(&word, "-1.#inf") ||
           span_take(&word, "-1,#inf");
}

static bool is_missing_value(span word)
{
    word = span_trimmed(word, "+-");
    return span_equals(word, "nan") || span_equals(word, "inf") || span_equals(word, "infinity") ||
           span_take(&word, "nan(") || span_take(&word, "1.#") || span_take(&word, "1,#");
}

bool numbers_present(span text)
{
    for (span word; word = span_take_word(&text, FIELD_SEPARATORS), !span_is_empty(word);) {
        double value = 0;
        if (span_to_number(word, &value) || is_missing_value(word)) {
            return true;
        }
    }
    return false;
}

const char *numbers_separators(span text)
{
    static const char *const WITHOUT_COMMA = &FIELD_SEPARATORS[1];
    if (!span_find(text, ',')) {
        return WITHOUT_COMMA;
    }
    /* One word such as "1,5" makes commas decimal, unless another could only be a list. */
    bool decimal = false;
    for (span word; word = span_take_word(&text, WITHOUT_COMMA), !span_is_empty(word);) {
        const char *comma = span_find(word, ',');
        if (comma && (comma + 1 == word.end || span_find(word, '.') ||
                      span_find((span){comma + 1, word.end}, ','))) {
            return FIELD_SEPARATORS;
        }
        double value = 0;
        decimal = decimal || (comma && span_to_number(word, &value));
    }
    return decimal ? WITHOUT_COMMA : FIELD_SEPARATORS;
}

static lc_status refuse_word(span word, const file_place *place)
{
    if (is_missing_value(word)) {
        return refuse(place,
                      "%s is not a finite number, so this frequency has no data; measure or "
                      "simulate it again, or delete all its lines",
                      span_quoted(word).text);
    }
    return refuse(place, "%s is not a number; correct it, or put ! before a comment",
                  span_quoted(word).text);
}

static lc_status read_word(span word, decimal_marks *marks, double *value, file_place *place)
{
    if (is_minus_infinity(word)) {
        *value = -INFINITY;
        return LC_OK;
    }
    if (!span_to_number(word, value)) {
        return refuse_word(word, place);
    }
    if (marks->comma_line == 0 && span_find(word, ',')) {
        marks->comma_line = place->line;
        place_warn_once(place, place->line, ODDITY_DECIMAL_COMMA,
                        "decimal commas are read as points");
    }
    if (span_find(word, 'D') || span_find(word, 'd')) {
        place_warn_once(place, place->line, ODDITY_FORTRAN_EXPONENT,
                        "exponents written with D are read as with E");
    }
    return LC_OK;
}

lc_status numbers_read(span text, decimal_marks *marks, number_list *list, file_place *place)
{
    const char *separators = numbers_separators(text);
    if (span_find(text, ';') || (strchr(separators, ',') && span_find(text, ','))) {
        place_warn_once(place, place->line, ODDITY_SEPARATORS,
                        "commas or semicolons between numbers are read as spaces");
    }
    list->count = 0;
    for (span rest = text, word; word = span_take_word(&rest, separators), !span_is_empty(word);) {
        double value = 0;
        TRY(read_word(word, marks, &value, place));
        TRY(numbers_append(list, &value, 1, place->error));
    }
    return numbers_check_marks(text, marks, place);
}

lc_status numbers_check_marks(span text, decimal_marks *marks, const file_place *place)
{
    if (marks->point_line == 0 && span_find(text, '.')) {
        marks->point_line = place->line;
    }
    if (marks->point_line == 0 || marks->comma_line == 0) {
        return LC_OK;
    }
    return refuse(place,
                  "numbers have a comma in them on line %zu and a point on line %zu, so either "
                  "could mark thousands; write them all with a decimal point and nothing else",
                  marks->comma_line, marks->point_line);
}

/* How a number is written. */
typedef struct number_style {
    size_t decimals, exponent_digits;
    bool leading_zero;
} number_style;

static number_style style_of(span word)
{
    number_style style = {0};
    size_t ignored = 0;
    span_skip(&word, "+-");
    style.leading_zero = span_take(&word, "0");
    (void)span_take_count(&word, &ignored);
    span_skip(&word, ".,");
    const char *fraction = word.start;
    (void)span_take_count(&word, &ignored);
    style.decimals = (size_t)(word.start - fraction);
    span_skip(&word, "eEdD+-");
    style.exponent_digits = span_length(word);
    return style;
}

/* A cut can only show among numbers that are all written alike. It costs a plain decimal its last
 * digits, but takes away an exponent's whole scale. */
lc_status numbers_check_whole(span text, const file_place *place)
{
    const char *separators = numbers_separators(text);
    (void)span_take_word(&text, separators); /* a frequency is often written in another way */
    span last = span_take_word(&text, separators);
    const number_style model = style_of(last);
    bool same_exponents = true, same_decimals = true;
    size_t others = 0;
    for (span word; word = span_take_word(&text, separators), !span_is_empty(word); last = word) {
        const number_style style = style_of(last);
        same_exponents &= style.decimals > 0 && style.exponent_digits == model.exponent_digits;
        same_decimals &= style.decimals == model.decimals && style.exponent_digits == 0;
        others++;
    }
    const number_style style = style_of(last);
    const bool small_decimal = style.leading_zero && !model.leading_zero; /* as "%g" mixes in */
    if (same_exponents && style.exponent_digits < model.exponent_digits && !small_decimal) {
        return refuse(place,
                      "the last number, %s, is shorter than the others and has no line end; the "
                      "file looks cut short, so copy it again (or end the line, if it is whole)",
                      span_quoted(last).text);
    }
    if (same_decimals && others > 1 && style.decimals < model.decimals) {
        place_warn(place, place->line,
                   "the last number, %s, is shorter than the others and has no line end; it is "
                   "taken as it is, but the file may be cut short",
                   span_quoted(last).text);
    }
    return LC_OK;
}
