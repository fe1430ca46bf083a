/* Decimal numbers to and from text, whatever the locale. */
#ifndef BASE_TEXT_NUMBER_H
#define BASE_TEXT_NUMBER_H

#include "base/common.h"

/* Reads one finite number that starts at `start` and ends by `end`, correctly rounded: "+5", ".95",
 * "1e-3", "1.5D+02". Returns the byte after it, or NULL if there is none. */
const char *number_parse(const char *start, const char *end, double *value);

/* Returned by value, so it can be used within one call: printf("%s", number_format(x, 4).text). */
typedef struct short_text {
    char text[48];
} short_text;

/* As "%.*g" in the C locale. With 0 digits, the shortest text that reads back the same. */
short_text number_format(double value, int digits);
/* As "%.*f" in the C locale, and never "-0". */
short_text number_fixed(double value, int decimals);

/* The number that number_format() writes. */
double number_round(double value, int digits);

#endif
