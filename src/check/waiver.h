/* The key `waive`: checks whose miss the user has accepted, each perhaps with a reason.
 *
 * Its text is "ID,ID=REASON,...". Within a reason, a comma before a space or a digit is text. */
#ifndef CHECK_WAIVER_H
#define CHECK_WAIVER_H

#include "check/profile/profile_set.h"
#include "check/result.h"

typedef struct waiver {
    const char *id;
    const char *reason; /* or NULL */
} waiver;

typedef struct waiver_list {
    const waiver *items;
    size_t count;
} waiver_list;

/* Refuses an id that none of the profiles has. `text` may be NULL. The list lives in `memory`. */
lc_status waivers_parse(arena *memory, const char *text, const profile_set *profiles,
                        waiver_list *list, lc_error *error);

/* Marks the waived checks that fail or are incomplete. One that passes stays a pass. */
void waivers_apply(waiver_list list, lc_result *result);

#endif
