#include "touchstone/write/digits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/decimal.h"
#include "base/text/number.h"

enum {
    SAFE_DIGITS = 15,   /* any decimal of this many survives as a double */
    ENOUGH_DIGITS = 17, /* any double survives as this many */
    MOST_LEADING_ZEROS = 3
};

static char *put(char *text, const char *bytes, int count)
{
    memcpy(text, bytes, (size_t)count);
    return text + count;
}

/* Eight digits, by halving the lanes of a 64-bit word; each product and shift is a division. */
static void spell_eight(char *text, uint64_t number)
{
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t hundreds = (fours * 10486) >> 20 & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103) >> 10 & 0x000F000F000F000F;
    const uint64_t ones = (tens | (twos - 10 * tens) << 8) + 0x3030303030303030;
    for (int i = 0; i < 8; i++) {
        text[i] = (char)(ones >> 8 * i);
    }
}

static char *put_exponent(char *text, int exponent)
{
    char spelt[8];
    const int count = abs(exponent) < 100 ? 2 : 3;
    spell_eight(spelt, (uint64_t)abs(exponent));
    return put(put(text, exponent < 0 ? "e-" : "e+", 2), spelt + sizeof spelt - count, count);
}

/* In the manner of "%g". */
static char *spell(char *text, decimal number, bool negative)
{
    const uint64_t eight = 100000000;
    char spelt[ENOUGH_DIGITS] = {(char)('0' + number.digits / eight / eight)};
    spell_eight(spelt + 1, number.digits / eight % eight);
    spell_eight(spelt + 9, number.digits % eight);
    const char *first = spelt;
    int count = ENOUGH_DIGITS;
    for (; count > 1 && *first == '0'; count--) {
        first++;
    }
    const int point = count + number.exponent; /* digits before it, without an exponent */
    const bool scientific = point > count || point < -MOST_LEADING_ZEROS;
    const int whole = scientific ? 1 : point;
    while (count > whole && first[count - 1] == '0') {
        count--;
    }
    *text = '-';
    text += negative;
    if (whole <= 0) {
        return put(put(text, "0.000", 2 - whole), first, count);
    }
    text = put(text, first, whole);
    if (count > whole) {
        text = put(put(text, ".", 1), first + whole, count - whole);
    }
    return scientific ? put_exponent(text, point - 1) : text;
}

char *digits_rounded(char *text, double value)
{
    if (value == 0) {
        return put(text, "0", 1);
    }
    return spell(text, decimal_from_double(fabs(value), SAFE_DIGITS), value < 0);
}

char *digits_exact(char *text, double value)
{
    for (int count = SAFE_DIGITS; value != 0 && count <= ENOUGH_DIGITS; count += 2) {
        const decimal number = decimal_from_double(fabs(value), count);
        double back = 0;
        if (decimal_to_double(number.digits, number.exponent, &back) && back == fabs(value)) {
            return spell(text, number, value < 0);
        }
    }
    const short_text slow = value == 0 ? (short_text){"0"} : number_format(value, 0);
    return put(text, slow.text, (int)strlen(slow.text));
}
