/* The results of shards, gathered into those of one run. */
#ifndef STUDY_RESULTS_MERGE_H
#define STUDY_RESULTS_MERGE_H

#include "study/results/baseline.h"
#include "study/results/result_index.h"

typedef struct merge_request {
    const lc_study *study;

    const baseline *earlier; /* or NULL */
    notes *warnings;
} merge_request;

/* Fills `results` in input order. A missing or repeated shard is an error that names it. Whole
 * results of different runs follow one another, and their `*kind` is a batch. */
lc_status merge_gather(const merge_request *request, result_index *results, lc_study_kind *kind,
                       lc_error *error);

#endif
