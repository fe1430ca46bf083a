/* What the heading of a data sheet's column says, such as "Attenuation (dB/100 ft)". */
#ifndef MODEL_DATASHEET_COLUMN_HEADING_H
#define MODEL_DATASHEET_COLUMN_HEADING_H

#include "base/text/quantity.h"

/* From the least to the most likely to be the insertion loss. */
typedef enum heading_kind {
    HEADING_OTHER,   /* something else: return loss, crosstalk, phase */
    HEADING_UNKNOWN, /* says nothing that is understood */
    HEADING_DECIBELS,
    HEADING_LOSS,
    HEADING_FREQUENCY
} heading_kind;

typedef struct heading {
    heading_kind kind;
    /* What 1 in the column stands for. Its dimension is 0 if no unit is named, and its value NAN if
     * the unit is dB per something that is no length. */
    quantity unit;
} heading;

/* Also reads the unit that follows the number in a cell. */
heading heading_read(const char *text);

#endif
