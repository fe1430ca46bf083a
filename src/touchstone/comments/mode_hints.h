/* What comments say about mixed mode. Version 1 has no keyword for it, so writers put it there. */
#ifndef TOUCHSTONE_COMMENTS_MODE_HINTS_H
#define TOUCHSTONE_COMMENTS_MODE_HINTS_H

#include "network/convert.h"
#include "touchstone/syntax/place.h"
#include "touchstone/syntax/span.h"

/* D2 is the differential mode of the second pair. */
typedef struct numbered_mode {
    mode_kind kind;
    size_t pair; /* from 1 */
} numbered_mode;

typedef struct mode_list {
    numbered_mode *items;
    size_t count, capacity;
    size_t line; /* where it starts */
} mode_list;

/* Start from all zeros. The lines are those of the first such comment, or 0. */
typedef struct mode_hints {
    mode_list listed;        /* from "D1,D2,C1,C2" */
    mode_list rows, columns; /* from each term such as SDC21 */
    size_t label_line;       /* it says "mixed mode" and little else */
    size_t prose_line;       /* a sentence speaks of mixed mode */
    size_t mention_line;     /* a term such as SDD21 appears at all */
} mode_hints;

lc_status mode_hints_note(mode_hints *hints, span comment, const file_place *place);
void mode_hints_free(mode_hints *hints);

static inline bool same_mode(numbered_mode first, numbered_mode second)
{
    return first.kind == second.kind && first.pair == second.pair;
}

/* "D1", or a solver's "Diff1" and "Comm1". */
bool mode_read(span word, numbered_mode *mode);

#endif
