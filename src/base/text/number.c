#include "base/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/decimal.h"

/* A tie between two doubles has at most 768 significant digits; later ones only break it. */
enum {
    DECIDING_DIGITS = 770
};

/* Longer than any text, so that digits cannot bring a clipped exponent back into range. */
static const int64_t HUGE_EXPONENT = INT64_C(1) << 48;

/* A number without its sign: its digits, taken as an integer, times 10^exponent. */
typedef struct written_number {
    const char *start, *end; /* of the digits and their point */
    uint64_t digits;         /* of use if there are at most DECIMAL_MOST_DIGITS */
    size_t significant;
    int64_t exponent;
} written_number;

static bool digit_at(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

static const char *read_digits(const char *at, const char *end, written_number *number)
{
    for (; digit_at(at, end); at++) {
        number->digits = number->digits * 10 + (uint64_t)(*at - '0');
        number->significant += number->significant > 0 || *at != '0';
    }
    return at;
}

static const char *read_sign(const char *at, const char *end, bool *negative)
{
    *negative = at < end && *at == '-';
    return at + (*negative || (at < end && *at == '+'));
}

/* A letter with no digits after it is left alone: it may start a unit, as in "3dB". */
static const char *read_exponent(const char *start, const char *end, written_number *number)
{
    if (start == end || (*start != 'e' && *start != 'E' && *start != 'd' && *start != 'D')) {
        return start;
    }
    bool negative = false;
    const char *at = read_sign(start + 1, end, &negative);
    if (!digit_at(at, end)) {
        return start;
    }
    int64_t size = 0;
    for (; digit_at(at, end); at++) {
        size = size < HUGE_EXPONENT ? size * 10 + (*at - '0') : size;
    }
    number->exponent += negative ? -size : size;
    return at;
}

/* strtod() is given no decimal point, the one part of a number that depends on the locale. */
static double round_slowly(const written_number *number)
{
    char text[DECIDING_DIGITS + 32];
    size_t length = 0;
    int64_t exponent = number->exponent;
    for (const char *at = number->start; at < number->end; at++) {
        if (*at == '.' || (*at == '0' && length == 0)) {
            continue;
        }
        if (length < DECIDING_DIGITS) {
            text[length++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0') {
            text[length - 1] = '1';
        }
    }
    snprintf(text + length, sizeof text - length, "e%lld", (long long)exponent);
    return length > 0 ? strtod(text, NULL) : 0;
}

static double nearest_double(const written_number *number)
{
    double value = 0;
    const bool ordinary =
        number->significant <= DECIMAL_MOST_DIGITS && llabs(number->exponent) < 1000;
    if (ordinary && decimal_to_double(number->digits, (int)number->exponent, &value)) {
        return value;
    }
    return round_slowly(number);
}

const char *number_parse(const char *start, const char *end, double *value)
{
    bool negative = false;
    written_number number = {.start = read_sign(start, end, &negative)};
    number.end = read_digits(number.start, end, &number);
    const bool has_whole_part = number.end > number.start;
    if (number.end < end && *number.end == '.') {
        const char *fraction = number.end + 1;
        number.end = read_digits(fraction, end, &number);
        number.exponent = fraction - number.end;
    }
    if (!has_whole_part && number.exponent == 0) {
        return NULL;
    }
    const char *after = read_exponent(number.end, end, &number);
    const double size = nearest_double(&number);
    if (!isfinite(size)) {
        return NULL;
    }
    *value = negative ? -size : size;
    return after;
}

/* Puts '.' for the locale's decimal point, which may be several bytes long. */
static short_text with_plain_point(short_text shown)
{
    char *digits = shown.text + (shown.text[0] == '-');
    char *point = digits + strspn(digits, "0123456789");
    if (point > digits && *point != '\0' && *point != 'e') {
        const char *fraction = point + strcspn(point, "0123456789");
        *point = '.';
        memmove(point + 1, fraction, strlen(fraction) + 1);
    }
    return shown;
}

static short_text format_digits(double value, int digits)
{
    short_text shown;
    snprintf(shown.text, sizeof shown.text, "%.*g", digits < 30 ? digits : 30, value);
    return with_plain_point(shown);
}

short_text number_format(double value, int digits)
{
    if (digits > 0) {
        return format_digits(value, digits);
    }
    /* "%g" drops trailing zeros, so 15 digits also find every shorter text. */
    for (int tried = 15; tried < 17; tried++) {
        const short_text shown = format_digits(value, tried);
        double back = 0;
        if (number_parse(shown.text, shown.text + strlen(shown.text), &back) && back == value) {
            return shown;
        }
    }
    return format_digits(value, 17);
}

short_text number_fixed(double value, int decimals)
{
    short_text shown;
    if (snprintf(shown.text, sizeof shown.text, "%.*f", decimals, value) >=
        (int)sizeof shown.text) {
        return number_format(value, 0); /* cut short, it would be another number */
    }
    shown = with_plain_point(shown);
    if (shown.text[0] == '-' && shown.text[strspn(shown.text, "-0.")] == '\0') {
        memmove(shown.text, shown.text + 1, strlen(shown.text));
    }
    return shown;
}

double number_round(double value, int digits)
{
    const short_text shown = number_format(value, digits);
    (void)number_parse(shown.text, shown.text + strlen(shown.text), &value);
    return value;
}
