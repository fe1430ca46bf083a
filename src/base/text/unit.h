/* The table of units: each spelling, its dimension and its size in SI. Used by quantity.c. */
#ifndef BASE_TEXT_UNIT_H
#define BASE_TEXT_UNIT_H

#include "base/text/quantity.h"

typedef struct unit {
    const char *symbol; /* in ASCII: "um", "ohm" */
    dimension dimension;
    double size; /* in SI */
} unit;

/* Also quotients such as "dB/in" and "dB/100ft". False if the spelling is unknown, or its letter
 * case could mislead. */
bool unit_find(const char *spelling, unit *found);

/* The unit in which `value` reads best. */
unit unit_for_showing(double value, dimension kind);

#endif
