/* Parsing and printing quantities with units, such as "2.5Gbps" or "6in". Values are held in SI. */
#ifndef BASE_TEXT_QUANTITY_H
#define BASE_TEXT_QUANTITY_H

#include "base/error.h"
#include "base/text/number.h"

/* Bits, so that a set of dimensions is their union. */
typedef enum dimension {
    DIMENSION_NUMBER = 1 << 0, /* no unit */
    DIMENSION_LENGTH = 1 << 1,
    DIMENSION_TIME = 1 << 2,
    DIMENSION_FREQUENCY = 1 << 3,
    DIMENSION_BIT_RATE = 1 << 4,
    DIMENSION_SYMBOL_RATE = 1 << 5,
    DIMENSION_VOLTAGE = 1 << 6,
    DIMENSION_RESISTANCE = 1 << 7,
    DIMENSION_CAPACITANCE = 1 << 8,
    DIMENSION_DECIBEL = 1 << 9,
    DIMENSION_UNIT_INTERVAL = 1 << 10,
    DIMENSION_DECIBEL_PER_LENGTH = 1 << 11,
    DIMENSION_TIME_PER_LENGTH = 1 << 12,
    DIMENSION_FRACTION = 1 << 13, /* typed in % or ppm; 1 is the whole */
    DIMENSION_INDUCTANCE = 1 << 14
} dimension;

typedef unsigned dimension_set;

typedef struct quantity {
    double value;
    dimension dimension;
} quantity;

/* A bare number is refused, with examples, unless it is 0, DIMENSION_NUMBER is accepted, or only
 * one unit could be meant (ohm, dB). The sign is kept. */
lc_status quantity_parse(const char *text, dimension_set accepted, quantity *parsed,
                         lc_error *error);

/* As "2.5G" does. Where a bit rate is accepted, quantity_parse() takes it for one. */
bool quantity_ends_in_prefix(const char *text);

/* For reading, to four digits: "1.875 GHz", "112 mm". */
short_text quantity_show(double value, dimension kind);
static inline short_text quantity_show_hz(double hz)
{
    return quantity_show(hz, DIMENSION_FREQUENCY);
}

/* For typing back: no space, and quantity_parse() gives the value to 12 digits: "1.875GHz". */
short_text quantity_serialise(double value, dimension kind);

#endif
