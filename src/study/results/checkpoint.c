#include "study/results/checkpoint.h"

#include <stdlib.h>

#include "base/io/path.h"
#include "base/os/file.h"
#include "study/results/provenance.h"
#include "study/results/record_file.h"

static keyed_place by_source(const record *item)
{
    static const char *const typed[] = {"segments", "set"};
    keyed_place found = {.key = spool_key(item->source)};
    for (size_t i = 0; i < COUNT_OF(typed); i++) {
        char *text = json_dumps(json_object_get(json_object_get(item->json, "study"), typed[i]), 0);
        found.detail += text ? spool_key(text) << i : 0;
        free(text);
    }
    return found;
}

/* An error is always tried again: its cause may have gone. */
static lc_status carry_over(void *context, record *item, lc_error *error)
{
    checkpoint *saved = context;
    if (!item->provenance.fingerprint || item->result->verdict == LC_VERDICT_ERROR) {
        return LC_OK;
    }
    keyed_place kept = {.key = spool_key(item->provenance.fingerprint)};
    TRY(spool_append(saved->spool, item, &kept.place, error));
    TRY(spool_lookup_add(&saved->sources, by_source(item), error));
    return spool_lookup_add(&saved->earlier, kept, error);
}

static lc_status read_earlier(checkpoint *saved, notes *warnings, lc_error *error)
{
    const record_reader reader = {carry_over, saved, true, warnings};
    const char *const paths[] = {saved->path, saved->unfinished};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (path_exists(paths[i])) {
            TRY(record_file_read(paths[i], &reader, error));
        }
    }
    spool_lookup_sort(&saved->earlier);
    spool_lookup_sort(&saved->sources);
    return LC_OK;
}

static lc_status start(checkpoint *saved, const char *fresh, bool resume, notes *warnings,
                       lc_error *error)
{
    if (path_is_folder(saved->path)) {
        return error_at(error, LC_ERROR_SYSTEM, saved->path, 0, "cannot write: it is a folder");
    }
    os_remove(fresh);
    saved->spool->file = os_open(fresh, OS_CREATE);
    if (!saved->spool->file) {
        return error_system(error, saved->path, "write");
    }
    if (resume) {
        TRY(read_earlier(saved, warnings, error));
    }
    /* A link keeps something at the path at every moment, but not every file system has them. */
    os_remove(saved->set_aside);
    saved->has_set_aside =
        os_hard_link(saved->path, saved->set_aside) || os_rename(saved->path, saved->set_aside);
    if (!os_rename(fresh, saved->path)) {
        return error_system(error, saved->path, "write");
    }
    os_remove(saved->unfinished);
    return LC_OK;
}

lc_status checkpoint_open(checkpoint *saved, record_spool *spool, const char *folder, bool resume,
                          notes *warnings, lc_error *error)
{
    saved->path = record_file_path(&saved->memory, folder);
    saved->set_aside = arena_format(&saved->memory, "%s/.earlier-" RESULTS_FILE, folder);
    saved->unfinished = arena_format(&saved->memory, "%s/.unfinished-" RESULTS_FILE, folder);
    const char *fresh = arena_format(&saved->memory, "%s/.new-" RESULTS_FILE, folder);
    TRY(arena_status(&saved->memory, error));
    saved->spool = spool;
    spool->name = saved->path;
    const lc_status status = start(saved, fresh, resume, warnings, error);
    if (status != LC_OK) {
        os_remove(fresh);
        saved->spool = NULL;
    }
    return status;
}

lc_status checkpoint_recall(const checkpoint *saved, checksum fingerprint, record **item,
                            lc_error *error)
{
    *item = NULL;
    size_t count = 0;
    const size_t first =
        saved->earlier.count > 0
            ? spool_lookup_find(&saved->earlier, spool_key(fingerprint.hex), &count)
            : 0;
    if (count > 0) {
        TRY(spool_fetch(saved->spool, saved->earlier.items[first + count - 1].place, item, error));
        if (!record_inputs_hold(*item)) {
            record_free(*item);
            *item = NULL;
        }
    }
    return LC_OK;
}

void checkpoint_notice(checkpoint *saved, const record *item)
{
    if (item->result->verdict != LC_VERDICT_ERROR || saved->sources.count == 0) {
        return;
    }
    const keyed_place wanted = by_source(item);
    size_t count;
    const size_t first = spool_lookup_find(&saved->sources, wanted.key, &count);
    bool is_displaced = count > 0;
    for (size_t i = first; i < first + count; i++) {
        is_displaced &= saved->sources.items[i].detail != wanted.detail;
    }
    saved->displaced += is_displaced;
}

void checkpoint_close(checkpoint *saved, lc_status outcome)
{
    if (saved->spool && saved->has_set_aside) {
        if (outcome == LC_ERROR_SYSTEM || saved->displaced > 0) {
            os_rename(saved->path, saved->unfinished);
            os_rename(saved->set_aside, saved->path);
        } else {
            os_remove(saved->set_aside);
        }
    }
    spool_lookup_free(&saved->earlier);
    spool_lookup_free(&saved->sources);
    arena_free(&saved->memory);
    *saved = (checkpoint){0};
}
