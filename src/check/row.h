/* Filling in one check's row of a result: its worst value, limit, margin and status. */
#ifndef CHECK_ROW_H
#define CHECK_ROW_H

#include "check/profile/profile.h"
#include "check/result.h"

/* NAN where there is no such bound. */
typedef struct value_range {
    double least, most;
} value_range;

/* It is skipped until it is given a value. */
void row_start(check_row *row, const profile *limits, const rule *limit);

/* Keeps the value if its margin is the least so far, and says whether it did. The bounds are
 * included. The status follows the margin. */
bool row_offer(check_row *row, double value, value_range allowed);

/* A row that already fails stays so. Advice that cannot be judged is only skipped. */
void row_incomplete(check_row *row, const char *why);

/* A note goes before any that the row has, and a caveat after. NULL adds none. */
void row_add_note(arena *memory, check_row *row, const char *note);
void row_add_caveat(arena *memory, check_row *row, const char *caveat);
/* A caveat that does not set `lacks_data`, and so does not lower a candidate's rank. */
void row_add_assumption(arena *memory, check_row *row, const char *caveat);

static inline bool row_misses(const check_row *row)
{
    return row->check.status == LC_CHECK_FAIL || row->check.status == LC_CHECK_ADVICE;
}

#endif
