/* Correctly rounded conversion of a decimal significand and exponent to a double, for parsers
 * that have already read the digits. */
#ifndef BASE_TEXT_DECIMAL_H
#define BASE_TEXT_DECIMAL_H

#include <stdint.h>

#include "base/common.h"

enum {
    DECIMAL_MOST_DIGITS = 19, /* that always fit in 64 bits */
    DECIMAL_EXACT_POWERS = 23 /* 1e0 to 1e22 are doubles */
};

/* Every integer up to this is a double. */
#define DECIMAL_EXACT_INTEGER (UINT64_C(1) << 53)

extern const double decimal_exact_power[DECIMAL_EXACT_POWERS];

/* Sets `*value` to digits * 10^exponent, correctly rounded. Returns false in the rare cases that
 * take long arithmetic: a near tie, or an extreme exponent. */
bool decimal_to_double(uint64_t digits, int exponent, double *value);

/* digits * 10^exponent. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* A finite `size` above zero, rounded to `count` digits, 1 to 17. The last may be one out. */
decimal decimal_from_double(double size, int count);

#endif
