#include "study/results/checkpoint.h"

#include "base/io/path.h"
#include "base/os/file.h"
#include "study/results/provenance.h"
#include "study/results/record_file.h"

/* An error is always tried again: its cause may have gone. */
static lc_status carry_over(void *context, record *item, lc_error *error)
{
    checkpoint *saved = context;
    if (!item->provenance.fingerprint || item->result->verdict == LC_VERDICT_ERROR) {
        return LC_OK;
    }
    keyed_place kept = {.key = spool_key(item->provenance.fingerprint)};
    TRY(spool_append(saved->spool, item, &kept.place, error));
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

void checkpoint_close(checkpoint *saved, lc_status outcome)
{
    if (saved->spool && saved->has_set_aside) {
        if (outcome == LC_ERROR_SYSTEM) {
            os_rename(saved->path, saved->unfinished);
            os_rename(saved->set_aside, saved->path);
        } else {
            os_remove(saved->set_aside);
        }
    }
    spool_lookup_free(&saved->earlier);
    arena_free(&saved->memory);
    *saved = (checkpoint){0};
}
