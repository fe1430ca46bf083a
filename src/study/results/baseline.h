/* Earlier results, and which margins have moved since. Start from `baseline earlier = {0};`. */
#ifndef STUDY_RESULTS_BASELINE_H
#define STUDY_RESULTS_BASELINE_H

#include <stdatomic.h>

#include "study/regression.h"
#include "study/results/spool.h"

typedef struct baseline {
    record_spool spool;
    spool_lookup index; /* by name, with the source as the detail */
    atomic_bool *met;   /* for each item of the index; NULL if there is no baseline */
    regression_limit limit;
} baseline;

/* `path` is a results file or a report's folder. If it is NULL nothing is loaded, and a limit is
 * refused. */
lc_status baseline_load(baseline *earlier, const char *path, regression_limit limit,
                        notes *warnings, lc_error *error);
void baseline_free(baseline *earlier);

/* Sets the member "baseline" of the record's JSON. Safe across threads. */
lc_status baseline_annotate(const baseline *earlier, record *item, lc_error *error);

/* Counts the channels that no record was matched with, and names the first hundred. */
lc_status baseline_list_gone(const baseline *earlier, size_t *count, notes *names, lc_error *error);

/* One check that differs. A status is NULL on the side that lacks the check. */
typedef struct margin_move {
    const char *id, *profile, *unit;
    const char *status_before, *status_now;
    double before, now;
    double fall_db; /* of a regression whose margin fell; else NAN */
    bool is_regression;
} margin_move;

/* What the member "baseline" says. The texts belong to the record. */
typedef struct record_history {
    bool is_compared;
    const char *verdict_before; /* NULL for a channel that is new */
    size_t move_count;
    bool verdict_changed; /* also if the channel is new */
    bool is_gated;        /* it was held to a regression_limit */
    bool regressed;
} record_history;

record_history record_history_of(const record *item);
margin_move record_move(const record *item, size_t index);

#endif
