/* The order of a comparison's candidates, in which missing data earns no place.
 *
 * Passes come first, then incomplete results, failures and errors. Within each, the candidate with
 * less missing data comes first, then the taller eye, then the lower loss. A candidate that does
 * not fail is *unproven* if a rival with no more loss fails only checks that it lacks the data
 * for: it may be that rival, measured less. It follows the failures. */
#ifndef STUDY_RESULTS_RANKING_H
#define STUDY_RESULTS_RANKING_H

#include "study/results/result_index.h"
#include "study/results/totals.h"

enum {
    MOST_RANK_NOTES = 5
};

/* A bit for each check, by its place in the study's totals. */
typedef uint64_t check_set;

/* Start from `{0}`. */
typedef struct ranking {
    check_set *missing; /* of each candidate, in input order */
    size_t count, capacity;
    struct failure_pattern *failures;
    size_t failure_count, failure_capacity;
} ranking;

/* In input order, each after totals_add(). */
lc_status ranking_add(ranking *order, const study_totals *totals, const record *item,
                      lc_error *error);
/* Takes `results` in input order, and leaves them best first. `reasons` gets a sentence for each of
 * the first few candidates that missing data moved down, and one that counts the rest. */
lc_status ranking_apply(const ranking *order, result_index *results, notes *reasons,
                        lc_error *error);
void ranking_free(ranking *order);

#endif
