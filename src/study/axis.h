/* One key of a sweep, with its list of values or its tolerance. */
#ifndef STUDY_AXIS_H
#define STUDY_AXIS_H

#include "channel/description/channel.h"

/* `count` values from `first`, or the one value `text`. */
typedef struct axis_span {
    const char *text;
    quantity first;
    double step;
    size_t count;
} axis_span;

typedef struct axis {
    const char *name; /* as typed: "flex.length" */
    const key_spec *key;
    const segment_spec
        *owner; /* in the channel that it was parsed for; NULL for a key of the link */
    axis_span *spans;
    size_t span_count;
    size_t count; /* of values; 0 for a tolerance */
    const char *nominal_text;
    quantity nominal; /* a cable's loss has no dimension here, and a value of 1 */
    double tolerance; /* either way, in the nominal's unit */
    arena memory;
} axis;

typedef struct axis_value {
    const char *text; /* as lc_channel_set() takes it */
    double number;    /* SI; NAN for a word */
} axis_value;

/* "KEY=a,b,c", "KEY=first:last:step", "KEY=100mm+-10%" or "KEY=100mm+-5mm". `made` is fit for
 * axis_free() whatever this returns. */
lc_status axis_parse(const lc_channel *channel, const char *text, axis *made, lc_error *error);
void axis_free(axis *varied);

axis_value axis_value_at(arena *memory, const axis *varied, size_t index);
/* `offset` is from -1 to 1, in tolerances. */
axis_value axis_value_within(arena *memory, const axis *varied, double offset);

#endif
