/* What a study's records add up to. Start from `{0}`, and add them in input order. */
#ifndef STUDY_RESULTS_TOTALS_H
#define STUDY_RESULTS_TOTALS_H

#include "study/results/record.h"
#include "study/results/yield.h"

enum {
    VERDICT_COUNT = LC_VERDICT_INCOMPLETE + 1,
    STATUS_COUNT = LC_CHECK_WAIVED + 1
};

/* One check of one profile, over all channels. */
typedef struct check_totals {
    const char *id, *profile;
    const char *unit; /* NULL until a channel has one */
    double least_limit, most_limit;
    double least_margin_db; /* by ranked_margin_db() */
    size_t statuses[STATUS_COUNT];
    size_t caveats; /* channels in which it has one */
    const char *first_caveat, *first_caveat_label;
    notes sources; /* "basis: source"; a limit's may change with the rate */
} check_totals;

typedef struct study_totals {
    size_t count;
    lc_verdict verdict; /* the gravest; a regression is a failure */
    size_t verdicts[VERDICT_COUNT], statuses[STATUS_COUNT];
    size_t signal_verdicts[VERDICT_COUNT], limits_verdicts[VERDICT_COUNT]; /* of those judged */
    size_t caveats;       /* checks that have one */
    size_t unjudged;      /* channels with a record_why_unjudged() */
    check_totals *checks; /* in the order first met */
    size_t check_count, check_capacity;
    notes keys;       /* that were varied */
    json_t *settings; /* the values that all channels share; NULL until one has been checked */
    notes versions;
    size_t compared, changed, added; /* against a baseline */
    size_t gated, regressed;         /* of those, under --max-regression */
    yield_totals yield;
    arena memory;
} study_totals;

lc_status totals_add(study_totals *totals, const record *item, lc_error *error);
/* The place in `checks`, or `check_count`. */
size_t totals_find_check(const study_totals *totals, const lc_check *check);
void totals_free(study_totals *totals);

#endif
