/* Which segment contributes most to a failure: the one that does worst alone. */
#ifndef CHECK_JUDGE_BLAME_H
#define CHECK_JUDGE_BLAME_H

#include "check/check_state.h"

/* Names in the row the segment whose terms are largest at `hz`, or smallest unless `is_ceiling`. */
lc_status blame_terms(check_state *state, term_set terms, bool is_ceiling, double hz,
                      check_row *row, lc_error *error);

/* The lanes that a skew is between; one lane twice for a skew within it. */
typedef struct lane_couple {
    size_t late, early;
} lane_couple;

/* Names in the row the segment that has most of that skew. */
lc_status blame_skew(check_state *state, lane_couple lanes, check_row *row, lc_error *error);

/* A segment's own loss, of its worst lane; NAN if its band does not reach `hz`. */
lc_status segment_loss_db(check_state *state, const loaded_segment *source, double hz, double *loss,
                          lc_error *error);

#endif
