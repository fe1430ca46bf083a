/* What a data sheet's heading, title or note says, such as "Attenuation, max. (dB/100 ft)". */
#ifndef MODEL_DATASHEET_COLUMN_HEADING_H
#define MODEL_DATASHEET_COLUMN_HEADING_H

#include "base/text/quantity.h"

typedef enum heading_kind {
    HEADING_UNKNOWN,    /* names no quantity that is understood */
    HEADING_OTHER,      /* such as phase, power or impedance */
    HEADING_OTHER_LOSS, /* in dB too: return loss, crosstalk, screening attenuation */
    HEADING_LENGTH,
    HEADING_FREQUENCY,
    HEADING_LOSS /* insertion loss */
} heading_kind;

typedef struct heading {
    heading_kind kind;
    /* What 1 in the column stands for. Its dimension is 0 if no unit is named, and its value NAN if
     * the unit is dB per something that is no length, or is nepers. */
    quantity unit;
    quantity second_unit; /* as in "dB/100 ft (dB/100 m)" */
    /* In m: the length of cable that it mentions, other than in a unit. 0 if there is none, and NAN
     * if there are several, or one that cannot be read. */
    double length;
    double hz;          /* the one frequency that it mentions, as in "at 1 GHz"; else 0 */
    bool has_figure;    /* a number of dB, so it states a value, not a unit */
    bool includes_loss; /* whatever its kind, as in "Insertion loss and return loss" */
    bool names_length;  /* has the word "length" */
    bool maximum, typical;
    bool subheading; /* has only units, sizes and words such as "max.", so it needs a heading */
    size_t word_count;
} heading;

/* Also reads the unit that follows the number in a cell. */
heading heading_read(const char *text);

static inline bool unit_is_decibels(quantity unit)
{
    return unit.dimension == DIMENSION_DECIBEL || unit.dimension == DIMENSION_DECIBEL_PER_LENGTH;
}

#endif
