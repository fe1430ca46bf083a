#include "base/text/quantity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/text/unit.h"

enum {
    TYPED_BYTES = 128,
    SHOWN_DIGITS = 4,
    SPELT_DIGITS = 13,
    SAFE_DIGITS = 15 /* that any double keeps */
};

static const char DIGITS[] = "0123456789";

static const struct {
    dimension kind;
    const char *example;
} EXAMPLES[] = {
    {DIMENSION_NUMBER, "a plain number"},
    {DIMENSION_LENGTH, "a length (80mm, 100um, 40mil, 6in)"},
    {DIMENSION_TIME, "a time (120ps, 1.5ns)"},
    {DIMENSION_FREQUENCY, "a frequency (1.25GHz, 200MHz)"},
    {DIMENSION_BIT_RATE, "a bit rate (2.5Gbps, 800Mbps)"},
    {DIMENSION_SYMBOL_RATE, "a symbol rate (2.5Gsps, 800Msps)"},
    {DIMENSION_VOLTAGE, "a voltage (200mV, 1.2V)"},
    {DIMENSION_RESISTANCE, "an impedance (100ohm)"},
    {DIMENSION_INDUCTANCE, "an inductance (1.2nH, 500pH)"},
    {DIMENSION_CAPACITANCE, "a capacitance (1pF, 500fF)"},
    {DIMENSION_DECIBEL, "decibels (3.5dB)"},
    {DIMENSION_UNIT_INTERVAL, "unit intervals (0.3UI)"},
    {DIMENSION_DECIBEL_PER_LENGTH, "a loss per length (20dB/m, 0.5dB/in)"},
    {DIMENSION_TIME_PER_LENGTH, "a time per length (5ns/m, 160ps/in)"},
    {DIMENSION_FRACTION, "a fraction (10%, 5000ppm)"},
};

/* What arrives when a value is pasted from a data sheet. */
static const struct {
    const char *typeset, *plain;
} LOOKALIKES[] = {
    {"\u2212", "-"}, {"\u2013", "-"},   {"\u2010", "-"},   {"\u2011", "-"},  {"\u00B5", "u"},
    {"\u03BC", "u"}, {"\u03A9", "ohm"}, {"\u2126", "ohm"}, {"\u2033", "\""}, {"\u201D", "\""},
    {"\u00A0", " "}, {"\u2009", " "},   {"\u202F", " "},   {"\t", " "},      {"\n", " "},
};

static lc_status refuse(const char *text, const char *fault, dimension_set accepted,
                        lc_error *error)
{
    buffer wanted = {0};
    for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++) {
        if (accepted & EXAMPLES[i].kind) {
            buffer_format(&wanted, "%s%s", wanted.length ? " or " : "", EXAMPLES[i].example);
        }
    }
    error_describe(error, LC_ERROR_USAGE, NULL, 0, "'%.*s' %s; give %s", TYPED_BYTES, text, fault,
                   buffer_text(&wanted));
    buffer_free(&wanted);
    return LC_ERROR_USAGE;
}

/* No plain form is longer than twice what it replaces. */
static void copy_plainly(const char *text, char *plain)
{
    while (*text != '\0') {
        size_t i = 0;
        while (i < COUNT_OF(LOOKALIKES) &&
               strncmp(text, LOOKALIKES[i].typeset, strlen(LOOKALIKES[i].typeset)) != 0) {
            i++;
        }
        if (i < COUNT_OF(LOOKALIKES)) {
            memcpy(plain, LOOKALIKES[i].plain, strlen(LOOKALIKES[i].plain) + 1);
            plain += strlen(plain);
            text += strlen(LOOKALIKES[i].typeset);
        } else {
            *plain++ = *text++;
        }
    }
    *plain = '\0';
}

/* As in "1,250". */
static bool comma_may_group(const char *number)
{
    const char *whole = number + strspn(number, "+-");
    const size_t length = strspn(whole, DIGITS);
    return length >= 1 && length <= 3 && whole[0] != '0' && whole[length] == ',' &&
           strspn(whole + length + 1, DIGITS) == 3;
}

static void point_for_comma(char *number)
{
    char *mark = number + strspn(number, "+-0123456789");
    if (mark[0] == ',' && strspn(mark + 1, DIGITS) > 0) {
        *mark = '.';
    }
}

static void remove_spaces(char *text)
{
    char *kept = text;
    for (; *text != '\0'; text++) {
        if (*text != ' ') {
            *kept++ = *text;
        }
    }
    *kept = '\0';
}

/* Rounds away the product's last bit, so that "2.1Gbps" and "2100Mbps" are both exactly 2.1e9. */
static double in_si(double number, double unit_size)
{
    double value = number * unit_size;
    if (unit_size != 1) {
        const short_text rounded = number_format(value, SAFE_DIGITS);
        (void)number_parse(rounded.text, rounded.text + strlen(rounded.text), &value);
    }
    return value;
}

/* 0 if the number could mean two things. */
static dimension_set bare_dimension(double number, dimension_set accepted)
{
    if (accepted & DIMENSION_NUMBER) {
        return DIMENSION_NUMBER;
    }
    if (accepted == DIMENSION_RESISTANCE || accepted == DIMENSION_DECIBEL) {
        return accepted;
    }
    const dimension_set first = accepted & (~accepted + 1);
    return number == 0 ? first : 0;
}

bool quantity_ends_in_prefix(const char *text)
{
    const size_t length = strlen(text);
    return length > 1 && strchr("kMGg", text[length - 1]) &&
           strchr("0123456789. ", text[length - 2]);
}

static lc_status apply_unit(const char *text, double number, const char *spelling,
                            dimension_set accepted, quantity *parsed, lc_error *error)
{
    unit found = {"", (dimension)bare_dimension(number, accepted), 1};
    if (spelling[0] == '\0' && !found.dimension) {
        return refuse(text, "needs a unit", accepted, error);
    }
    const char rate[] = {spelling[0], 'b', 'p', 's', '\0'};
    if ((accepted & DIMENSION_BIT_RATE) && quantity_ends_in_prefix(text) && strlen(spelling) == 1) {
        spelling = rate;
    }
    if (spelling[0] != '\0' && !unit_find(spelling, &found)) {
        return refuse(text, "is not a number with a known unit", accepted, error);
    }
    if (!(accepted & found.dimension)) {
        return refuse(text, "has the wrong kind of unit", accepted, error);
    }
    const double value = in_si(number, found.size);
    if (!isfinite(value)) {
        return refuse(text, "is too large", accepted, error);
    }
    *parsed = (quantity){value == 0 ? 0 : value, found.dimension};
    return LC_OK;
}

lc_status quantity_parse(const char *text, dimension_set accepted, quantity *parsed,
                         lc_error *error)
{
    if (strlen(text) >= TYPED_BYTES) {
        return refuse(text, "is too long", accepted, error);
    }
    char plain[2 * TYPED_BYTES];
    copy_plainly(text, plain);
    char *start = plain + strspn(plain, " ");
    if (comma_may_group(start)) {
        return error_set(error, LC_ERROR_USAGE,
                         "the comma in '%s' could mark thousands or decimals; "
                         "leave it out, or use a decimal point",
                         text);
    }
    point_for_comma(start);
    double number = 0;
    const char *end = number_parse(start, start + strlen(start), &number);
    if (!end) {
        return refuse(text, "does not start with a number", accepted, error);
    }
    char *spelling = start + (end - start);
    remove_spaces(spelling);
    return apply_unit(text, number, spelling, accepted, parsed, error);
}

/* "1e6" for "1e+06": a '+' separates the items of a list. */
static short_text format_plainly(double number, int digits)
{
    if (fabs(number) >= 9999.5 && fabs(number) < 1e6 && digits == SHOWN_DIGITS) {
        return number_fixed(number, 0);
    }
    short_text shown = number_format(number == 0 ? 0 : number, digits);
    char *exponent = strchr(shown.text, 'e');
    if (exponent) {
        char *power = exponent + 1 + (exponent[1] == '-');
        const char *significant = power + strspn(power, "+0");
        memmove(power, significant, strlen(significant) + 1);
    }
    return shown;
}

static short_text with_unit(double value, dimension kind, int digits, const char *gap)
{
    const unit chosen = unit_for_showing(value, kind);
    short_text shown = format_plainly(value / chosen.size, digits);
    const size_t length = strlen(shown.text);
    if (chosen.symbol[0] != '\0') {
        snprintf(shown.text + length, sizeof shown.text - length, "%s%s", gap, chosen.symbol);
    }
    return shown;
}

short_text quantity_show(double value, dimension kind)
{
    return with_unit(value, kind, SHOWN_DIGITS, " ");
}

short_text quantity_serialise(double value, dimension kind)
{
    return with_unit(value, kind, SPELT_DIGITS, "");
}
