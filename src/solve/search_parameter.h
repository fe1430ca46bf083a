/* A numeric key that a search varies. It takes only values that print exactly. */
#ifndef SOLVE_SEARCH_PARAMETER_H
#define SOLVE_SEARCH_PARAMETER_H

#include "check/profile/profile_set.h"

typedef struct search_parameter {
    const char *name; /* "flex.length" */
    const key_spec *key;
    const segment_spec *owner; /* NULL for a key of the link */
    dimension dimension;
    double least, most;
    double present; /* NAN if the channel leaves it to a default, or gives a word */
    int digits;     /* significant */
} search_parameter;

/* The parameter's name lives in `memory`. The rate's range is the one that all of `profiles` allow.
 */
lc_status parameter_find(arena *memory, const lc_channel *channel, const profile_set *profiles,
                         const char *name, int digits, search_parameter *found, lc_error *error);
/* Narrows the range to "LOW:HIGH", in any unit that the key takes. */
lc_status parameter_confine(search_parameter *parameter, const char *within, lc_error *error);

/* Whether it is the link's, or a segment's, key of this name. */
bool parameter_is(const search_parameter *parameter, const char *key);

/* The nearest value within the range that has no more than the parameter's digits. */
double parameter_round(const search_parameter *parameter, double value);
/* The next such value above a positive one. */
double parameter_next(const search_parameter *parameter, double value);
/* A value strictly between the two, `share` of the way or as near as can be; NAN if none is. */
double parameter_between(const search_parameter *parameter, double from, double to, double share);

short_text parameter_serialise(const search_parameter *parameter, double value);
short_text parameter_show(const search_parameter *parameter, double value);

#endif
