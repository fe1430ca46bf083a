#include "run/study_run.h"

#include <omp.h>
#include <string.h>

#include "base/io/path.h"
#include "base/pipeline.h"
#include "check/check.h"
#include "report/json/result_json.h"
#include "study/results/merge.h"
#include "study/results/provenance.h"
#include "study/results/record_file.h"

enum {
    RECORDS_PER_THREAD = 8 /* how far each thread may run ahead of a slow channel */
};

typedef struct execution {
    study_run *run;
    const run_observer *observer;
} execution;

/* One channel on its way to a record. */
typedef struct job {
    size_t index;
    variant change;
    lc_channel *channel; /* NULL if it could not be described */
    checksum fingerprint;
    lc_error fault; /* the channel's own, which is a result */
    arena memory;
} job;

lc_status study_run_prepare(const lc_study *study, study_run *run, lc_error *error)
{
    *run = (study_run){.study = study, .kind = study->kind};
    if (study->resume && !study->out) {
        return error_set(error, LC_ERROR_USAGE,
                         "--resume needs --out, the folder with the results to continue from");
    }
    TRY(channel_cache_create(&run->cache, error));
    channel_cache_hold_attachments(run->cache, study->pattern->attachments);
    TRY(baseline_load(&run->earlier, study->baseline, study->max_regression, &run->warnings,
                      error));
    if (study->kind == LC_STUDY_MERGE) {
        const merge_request request = {study, study->baseline ? &run->earlier : NULL,
                                       &run->warnings};
        TRY(merge_gather(&request, &run->results, &run->kind, error));
        run->total = run->results.count;
    } else {
        TRY(plan_make(study, &run->plan, error));
        run->total = plan_share(&run->plan);
    }
    run->keeps_results = study->out || study->kind == LC_STUDY_COMPARE;
    return LC_OK;
}

lc_status study_run_list_inputs(const study_run *run,
                                lc_status (*visit)(void *context, const char *path,
                                                   lc_error *error),
                                void *context, lc_error *error)
{
    const lc_study *study = run->study;
    notes shared = {0};
    channel_list_inputs(study->pattern, &shared);
    if (study->baseline) {
        notes_add(&shared, "%s", record_file_path(&shared.memory, study->baseline));
    }
    lc_status status = notes_status(&shared, error);
    for (size_t i = 0; status == LC_OK && i < shared.count; i++) {
        status = visit(context, shared.items[i], error);
    }
    for (size_t i = 0; status == LC_OK && i < study->entry_count; i++) {
        const char *text = study->entries[i].text;
        if (study->kind == LC_STUDY_MERGE || study->entries[i].is_list) {
            status = visit(context, record_file_path(&shared.memory, text), error);
        }
    }
    for (size_t i = 0; status == LC_OK && i < run->plan.candidates.count; i++) {
        status = visit(context, text_list_at(&run->plan.candidates, i), error);
    }
    notes_free(&shared);
    return status;
}

static lc_status check_afresh(const study_run *run, job *task, json_t **document, lc_error *error)
{
    lc_result *result = NULL;
    if (!task->channel ||
        check_channel(task->channel, DEPTH_NUMBERS, run->cache, &result, &task->fault) != LC_OK) {
        const char *candidate = task->change.candidate;
        const char *name = task->channel ? channel_name(&task->memory, task->channel)
                           : !candidate  ? channel_name(&task->memory, run->study->pattern)
                           : strchr(candidate, '=') && !path_exists(candidate)
                               ? candidate
                               : path_stem(&task->memory, candidate);
        TRY(result_of_error(name, task->fault.message, &result, error));
    }
    const lc_status status = result_to_json(result, document, error);
    lc_result_free(result);
    return status;
}

/* Takes over `document`. */
static lc_status finish_record(const study_run *run, const job *task, json_t *document,
                               record **made, lc_error *error)
{
    json_object_del(document, "baseline");
    const lc_status status = provenance_write(document, &run->plan, task->index, &task->change,
                                              task->channel ? &task->fingerprint : NULL, error);
    if (status != LC_OK) {
        json_decref(document);
        return status;
    }
    TRY(record_adopt(document, made, error));
    if (run->study->baseline) {
        TRY(baseline_annotate(&run->earlier, *made, error));
    }
    return record_serialise(*made, error);
}

static lc_status carry_out(const study_run *run, job *task, record **made, lc_error *error)
{
    TRY(arena_status(&task->memory, error));
    record *earlier = NULL;
    if (variant_apply(run->study->pattern, &task->change, &task->channel, &task->fault) == LC_OK) {
        TRY(channel_fingerprint(task->channel, &task->fingerprint, error));
        TRY(checkpoint_recall(&run->checkpoint, task->fingerprint, &earlier, error));
    }
    if (!earlier) {
        json_t *document;
        TRY(check_afresh(run, task, &document, error));
        return finish_record(run, task, document, made, error);
    }
    const lc_status status = finish_record(run, task, json_incref(earlier->json), made, error);
    if (status == LC_OK) {
        (*made)->is_resumed = true;
        (*made)->place =
            strcmp((*made)->line, earlier->line) == 0 ? earlier->place : (*made)->place;
    }
    record_free(earlier);
    return status;
}

static lc_status make_record(void *context, pipeline_slot *slot, lc_error *error)
{
    const study_run *run = ((const execution *)context)->run;
    job task = {.index = plan_index(&run->plan, slot->position)};
    task.change = plan_variant(&task.memory, &run->plan, task.index);
    record *made = NULL;
    const lc_status status = carry_out(run, &task, &made, error);
    slot->item = made;
    lc_channel_free(task.channel);
    arena_free(&task.memory);
    return status;
}

static lc_status keep_record(void *context, pipeline_slot *slot, lc_error *error)
{
    const record *made = slot->item;
    const execution *work = context;
    study_run *run = work->run;
    if (run->keeps_results) {
        TRY(index_add(&run->results, made, slot->position, error));
    }
    checkpoint_notice(&run->checkpoint, made);
    run->done++;
    run->resumed += made->is_resumed;
    return work->observer->progress(work->observer->context, error);
}

static lc_status deliver_record(void *context, pipeline_slot *slot, lc_error *error)
{
    const run_observer *observer = ((const execution *)context)->observer;
    const lc_status status = observer->deliver(observer->context, slot->item, error);
    record_free(slot->item);
    slot->item = NULL;
    return status;
}

static void release_record(void *item)
{
    record_free(item);
}

static lc_status deliver_merged(void *context, const record *item, lc_error *error)
{
    const execution *work = context;
    work->run->done++;
    TRY(work->observer->progress(work->observer->context, error));
    return work->observer->deliver(work->observer->context, item, error);
}

lc_status study_run_execute(study_run *run, const run_observer *observer, lc_error *error)
{
    const lc_study *study = run->study;
    execution work = {run, observer};
    if (study->kind == LC_STUDY_MERGE) {
        return index_visit(&run->results, SIZE_MAX, deliver_merged, &work, error);
    }
    if (study->out) {
        TRY(checkpoint_open(&run->checkpoint, &run->results.spool, study->out, study->resume,
                            &run->warnings, error));
    }
    TRY(observer->progress(observer->context, error));
    const pipeline_plan plan = {.make = make_record,
                                .finished = keep_record,
                                .deliver = deliver_record,
                                .release = release_record,
                                .context = &work,
                                .count = run->total,
                                .threads = (size_t)omp_get_max_threads(),
                                .slots_per_thread = RECORDS_PER_THREAD};
    return pipeline_execute(&plan, error);
}

void study_run_free(study_run *run, lc_status outcome)
{
    index_free(&run->results);
    checkpoint_close(&run->checkpoint, outcome);
    baseline_free(&run->earlier);
    channel_cache_free(run->cache);
    plan_free(&run->plan);
    notes_free(&run->warnings);
}
