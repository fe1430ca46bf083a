#include "study/results/merge.h"

#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/memory.h"
#include "study/results/provenance.h"
#include "study/results/record_file.h"

enum {
    FAULTS_NAMED = 12
};

/* One run, whole or in shards. */
typedef struct origin {
    const char *id;
    lc_study_kind kind;
    size_t start, count; /* its channels among all */
    size_t shards;
    size_t first_file;
    uint32_t *files;      /* which one held each channel, from 1; 0 if none has */
    input_result *inputs; /* of its first channel, so also all that the channels share */
    size_t input_count;
} origin;

typedef struct merger {
    const merge_request *request;
    result_index *results;
    origin *origins;
    size_t origin_count, origin_capacity;
    size_t file;    /* the one being read */
    size_t total;   /* channels that the runs should have */
    size_t singles; /* results of no study */
    notes faults, releases;
    arena memory;
} merger;

static const char *file_name(const merger *all, size_t file)
{
    return all->request->study->entries[file].text;
}

static lc_status reserve(merger *all, size_t count, size_t *start, lc_error *error)
{
    *start = all->total;
    all->total += count;
    if (all->total > MAX_SWEEP_SIZE) {
        return error_at(error, LC_ERROR_LIMIT, file_name(all, all->file), 0,
                        "a merge takes up to %d channels", MAX_SWEEP_SIZE);
    }
    return LC_OK;
}

static lc_status find_origin(merger *all, const record_provenance *provenance, origin **found,
                             lc_error *error)
{
    for (size_t i = all->origin_count; i-- > 0;) {
        if (strcmp(all->origins[i].id, provenance->id) == 0 &&
            all->origins[i].count == provenance->count) {
            *found = &all->origins[i];
            return LC_OK;
        }
    }
    origin *origins = memory_grow(all->origins, &all->origin_capacity, all->origin_count + 1,
                                  sizeof *origins, error);
    if (!origins) {
        return LC_ERROR_MEMORY;
    }
    all->origins = origins;
    origin *run = *found = &origins[all->origin_count++];
    *run = (origin){.id = arena_text(&all->memory, provenance->id),
                    .kind = provenance->kind,
                    .count = provenance->count,
                    .shards = provenance->shard.count,
                    .first_file = all->file};
    TRY(reserve(all, run->count, &run->start, error));
    run->files = arena_array(&all->memory, run->count, sizeof *run->files);
    return arena_status(&all->memory, error);
}

/* One past those that are named shows that there are more. */
static notes *room_for_fault(merger *all)
{
    return all->faults.count <= FAULTS_NAMED ? &all->faults : NULL;
}

static void note_repeat(merger *all, const record_provenance *provenance, size_t other_file)
{
    const char *first = file_name(all, other_file), *second = file_name(all, all->file);
    if (provenance->shard.count > 1) {
        notes_add(room_for_fault(all), "shard %zu/%zu is repeated, in %s and in %s",
                  provenance->shard.number, provenance->shard.count, first, second);
    } else {
        notes_add(room_for_fault(all), "the channels of %s are repeated in %s", first, second);
    }
}

static lc_status compare_inputs(merger *all, origin *run, const lc_result *result, lc_error *error)
{
    if (run->input_count == 0) {
        run->inputs =
            arena_copy(&all->memory, result->inputs, result->input_count, sizeof *run->inputs);
        TRY(arena_status(&all->memory, error));
        for (; run->input_count < result->input_count; run->input_count++) {
            input_result *kept = &run->inputs[run->input_count];
            kept->path = arena_text(&all->memory, kept->path);
        }
    }
    for (size_t i = 0; i < result->input_count; i++) {
        const input_result *file = &result->inputs[i];
        for (size_t k = 0; k < run->input_count; k++) {
            if (strcmp(file->path, run->inputs[k].path) == 0 &&
                strcmp(file->sum.hex, run->inputs[k].sum.hex) != 0) {
                return error_at(error, LC_ERROR_DATA, file_name(all, all->file), 0,
                                "cannot merge: %s changed between the shards; run them again",
                                file->path);
            }
        }
    }
    return arena_status(&all->memory, error);
}

static lc_status take(void *context, record *item, lc_error *error)
{
    merger *all = context;
    size_t position;
    if (item->provenance.id) {
        origin *run;
        TRY(find_origin(all, &item->provenance, &run, error));
        uint32_t *holder = &run->files[item->provenance.index];
        if (*holder > 0) {
            note_repeat(all, &item->provenance, *holder - 1);
            return LC_OK;
        }
        TRY(compare_inputs(all, run, item->result, error));
        *holder = (uint32_t)all->file + 1;
        position = run->start + item->provenance.index;
    } else {
        TRY(reserve(all, 1, &position, error));
        all->singles++;
    }
    const char *release = member_text(item->json, "version");
    if (release && !notes_has(&all->releases, release)) {
        notes_add(&all->releases, "%s", release);
    }
    provenance_remove_shard(item);
    if (all->request->earlier) {
        TRY(baseline_annotate(all->request->earlier, item, error));
    }
    TRY(record_serialise(item, error));
    return index_add(all->results, item, position, error);
}

static void note_gaps(merger *all, const origin *run)
{
    const char *file = file_name(all, run->first_file);
    const char *whose =
        all->origin_count > 1 ? arena_format(&all->memory, " from the run of %s", file) : "";
    for (size_t offset = 0; offset < run->shards && offset < run->count; offset++) {
        size_t expected = 0, absent = 0;
        for (size_t index = offset; index < run->count; index += run->shards) {
            expected++;
            absent += run->files[index] == 0;
        }
        if (absent == expected) {
            notes_add(room_for_fault(all), "shard %zu/%zu is missing%s", offset + 1, run->shards,
                      whose);
        } else if (absent > 0 && run->shards > 1) {
            notes_add(room_for_fault(all),
                      "shard %zu/%zu is missing %zu of its %zu channels%s: finish it with --resume",
                      offset + 1, run->shards, absent, expected, whose);
        } else if (absent > 0) {
            notes_add(room_for_fault(all),
                      "%s is missing %zu of its %zu channels: finish it with --resume", file,
                      absent, expected);
        }
    }
}

static lc_status refuse(const merger *all, lc_error *error)
{
    buffer out = {0};
    if (all->origin_count > 1) {
        buffer_format(&out, "%s and %s are of runs whose channels or settings differ; ",
                      file_name(all, all->origins[0].first_file),
                      file_name(all, all->origins[1].first_file));
    }
    for (size_t i = 0; i < all->faults.count; i++) {
        buffer_format(&out, "%s%s", i ? "; " : "",
                      i < FAULTS_NAMED ? all->faults.items[i] : "and there is more");
    }
    error_describe(error, LC_ERROR_DATA, NULL, 0, "cannot merge: %s", buffer_text(&out));
    buffer_free(&out);
    return LC_ERROR_DATA;
}

static lc_status gather(merger *all, lc_error *error)
{
    const record_reader reader = {take, all, false, all->request->warnings};
    for (; all->file < all->request->study->entry_count; all->file++) {
        TRY(record_file_read(record_file_path(&all->memory, file_name(all, all->file)), &reader,
                             error));
    }
    for (size_t i = 0; i < all->origin_count; i++) {
        note_gaps(all, &all->origins[i]);
    }
    TRY(notes_status(&all->faults, error));
    if (all->faults.count > 0) {
        return refuse(all, error);
    }
    if (all->total == 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "there are no results to merge; name the files that --json or --out made");
    }
    return LC_OK;
}

lc_status merge_gather(const merge_request *request, result_index *results, lc_study_kind *kind,
                       lc_error *error)
{
    merger all = {.request = request, .results = results};
    const lc_status status = gather(&all, error);
    *kind = all.origin_count == 1 && all.singles == 0 ? all.origins[0].kind : LC_STUDY_BATCH;
    if (status == LC_OK && all.origin_count > 1) {
        notes_add(request->warnings, "these are %zu different runs, listed one after another",
                  all.origin_count);
    }
    if (status == LC_OK && all.releases.count > 1) {
        notes_add(request->warnings,
                  "these results come from different releases of lanecheck (%s), whose models and "
                  "limits may differ; check them all with one",
                  notes_join(&all.memory, &all.releases));
    }
    index_sort(results, ORDER_INPUT);
    notes_free(&all.releases);
    free(all.origins);
    notes_free(&all.faults);
    arena_free(&all.memory);
    return status;
}
