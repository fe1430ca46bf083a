/* Text eight bytes at a time, in 64-bit words (Lemire, "Number parsing at a gigabyte per second",
 * 2021). */
#include <string.h>

#include "base/text/decimal.h"
#include "base/text/number.h"
#include "touchstone/scan/scan_kernels.h"

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* The first byte is the lowest. */
static uint64_t load_word(const char *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* One bit for each byte that is `wanted`. */
static uint64_t matching_bytes(uint64_t word, unsigned char wanted)
{
    const uint64_t differs = word ^ EACH_BYTE(wanted);
    const uint64_t same = ~(((differs & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F)) | differs);
    return ((same & EACH_BYTE(0x80)) * UINT64_C(0x0002040810204081)) >> 56;
}

void masks_by_words(const char *text, size_t windows, window_masks *masks)
{
    for (size_t i = 0; i < windows; i++, text += WINDOW) {
        window_masks found = {0};
        for (int at = 0; at < WINDOW; at += 8) {
            const uint64_t word = load_word(text + at);
            found.blanks |= (matching_bytes(word, ' ') | matching_bytes(word, '\t')) << at;
            found.line_ends |= matching_bytes(word, '\n') << at;
        }
        masks[i] = found;
    }
}

/* The digits become 0 to 9. */
static uint64_t load_digits(const char *at)
{
    return load_word(at) ^ EACH_BYTE('0');
}

static unsigned leading_digits(uint64_t word)
{
    const uint64_t others = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

static uint64_t digits_value(uint64_t word, unsigned count)
{
    word = word << (32 - 4 * count) << (32 - 4 * count);
    word = (word * (10 * 0x100 + 1)) >> 8 & 0x00FF00FF00FF00FF;
    word = (word * (100 * 0x10000 + 1)) >> 16 & 0x0000FFFF0000FFFF;
    return (word * (10000 * UINT64_C(0x100000000) + 1)) >> 32;
}

/* Passes an exponent of up to three digits, if there is one. */
static const char *read_exponent(const char *at, int *exponent)
{
    if ((*at | 0x20) != 'e') {
        return at;
    }
    const char *first = at + 1 + (at[1] == '-' || at[1] == '+'), *after = first;
    int size = 0;
    for (; after < first + 3 && *after >= '0' && *after <= '9'; after++) {
        size = size * 10 + (*after - '0');
    }
    *exponent += at[1] == '-' ? -size : size;
    return after > first ? after : at;
}

/* Declines a number with over 7 digits before its point, or more in all than 64 bits hold. */
static bool read_unsigned(const char *at, double *value)
{
    static const uint64_t SHIFT[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    uint64_t word = load_digits(at);
    const unsigned whole = leading_digits(word);
    if (whole == 8) {
        return false;
    }
    if (at[whole] == '.') {
        const uint64_t before_point = (UINT64_C(1) << 8 * whole) - 1;
        word = (word & before_point) | (load_digits(++at) & ~before_point);
    }
    unsigned count = leading_digits(word);
    uint64_t digits = digits_value(word, count);
    for (unsigned run = count; run == 8; count += run) {
        word = load_digits(at + count);
        run = leading_digits(word);
        if (count > 16 || __builtin_mul_overflow(digits, SHIFT[run], &digits) ||
            __builtin_add_overflow(digits, digits_value(word, run), &digits)) {
            return false;
        }
    }
    int exponent = (int)whole - (int)count;
    at = read_exponent(at + count, &exponent);
    return count > 0 && is_space(*at) && decimal_to_double(digits, exponent, value);
}

bool number_by_words(const char *word, double *value)
{
    static const double SIGNS[] = {1, -1}; /* they come at random, so no branch may turn on them */
    const bool negative = *word == '-';
    if (read_unsigned(word + (negative | (*word == '+')), value)) {
        *value *= SIGNS[negative];
        return true;
    }
    const char *end = word;
    while (!is_space(*end) && (*end | 0x20) != 'd') { /* a D exponent has to be reported */
        end++;
    }
    return is_space(*end) && number_parse(word, end, value) == end;
}
