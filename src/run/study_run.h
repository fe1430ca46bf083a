/* One run of a study: from its description to a record for each channel. */
#ifndef RUN_STUDY_RUN_H
#define RUN_STUDY_RUN_H

#include "channel/cache.h"
#include "study/results/baseline.h"
#include "study/results/checkpoint.h"
#include "study/results/result_index.h"

/* Never called from two threads at once. A failure stops the run. */
typedef struct run_observer {
    record_visitor deliver; /* in input order */
    lc_status (*progress)(void *context, lc_error *error);
    void *context;
} run_observer;

typedef struct study_run {
    const lc_study *study;

    lc_study_kind kind; /* of a merge, that of what is merged */
    study_plan plan;
    size_t total, done, resumed; /* channels */
    bool keeps_results;          /* in `results`, to be ranked or written */
    result_index results;
    checkpoint checkpoint;
    baseline earlier;
    channel_cache *cache;
    notes warnings;
} study_run;

/* Finds the channels, or gathers the shards, and writes nothing. `run` is fit for study_run_free()
 * whatever this returns. */
lc_status study_run_prepare(const lc_study *study, study_run *run, lc_error *error);

/* Calls `visit` with each path that is known by now to be read. */
lc_status study_run_list_inputs(const study_run *run,
                                lc_status (*visit)(void *context, const char *path,
                                                   lc_error *error),
                                void *context, lc_error *error);

/* The study's `out` folder, if it has one, must exist. */
lc_status study_run_execute(study_run *run, const run_observer *observer, lc_error *error);

/* `outcome` is that of all that was done with it, reports included. */
void study_run_free(study_run *run, lc_status outcome);

#endif
