#include "study/results/checkpoint.h"

#include "base/io/path.h"
#include "base/os/file.h"
#include "study/results/provenance.h"
#include "study/results/record_file.h"

/* An error is always tried again: its cause may have gone. */
static lc_status carry_over(void *context, record *item, lc_error *error)
{
    checkpoint *log = context;
    if (!item->provenance.fingerprint || item->result->verdict == LC_VERDICT_ERROR) {
        return LC_OK;
    }
    keyed_place kept = {.key = spool_key(item->provenance.fingerprint)};
    TRY(spool_append(log->spool, item, &kept.place, error));
    return spool_lookup_add(&log->earlier, kept, error);
}

static lc_status read_earlier(checkpoint *log, notes *warnings, lc_error *error)
{
    const record_reader reader = {carry_over, log, true, warnings};
    const char *const paths[] = {log->path, log->unfinished};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (path_exists(paths[i])) {
            TRY(record_file_read(paths[i], &reader, error));
        }
    }
    spool_lookup_sort(&log->earlier);
    return LC_OK;
}

static lc_status start(checkpoint *log, const char *fresh, bool resume, notes *warnings,
                       lc_error *error)
{
    if (path_is_folder(log->path)) {
        return error_at(error, LC_ERROR_SYSTEM, log->path, 0, "cannot write: it is a folder");
    }
    os_remove(fresh);
    log->spool->file = os_open(fresh, OS_CREATE);
    if (!log->spool->file) {
        return error_system(error, log->path, "write");
    }
    if (resume) {
        TRY(read_earlier(log, warnings, error));
    }
    /* A link keeps something at the path at every moment, but not every file system has them. */
    os_remove(log->set_aside);
    log->has_set_aside =
        os_hard_link(log->path, log->set_aside) || os_rename(log->path, log->set_aside);
    if (!os_rename(fresh, log->path)) {
        return error_system(error, log->path, "write");
    }
    os_remove(log->unfinished);
    return LC_OK;
}

lc_status checkpoint_open(checkpoint *log, record_spool *spool, const char *folder, bool resume,
                          notes *warnings, lc_error *error)
{
    log->path = record_file_path(&log->memory, folder);
    log->set_aside = arena_format(&log->memory, "%s/.earlier-" RESULTS_FILE, folder);
    log->unfinished = arena_format(&log->memory, "%s/.unfinished-" RESULTS_FILE, folder);
    const char *fresh = arena_format(&log->memory, "%s/.new-" RESULTS_FILE, folder);
    TRY(arena_status(&log->memory, error));
    log->spool = spool;
    spool->name = log->path;
    const lc_status status = start(log, fresh, resume, warnings, error);
    if (status != LC_OK) {
        os_remove(fresh);
        log->spool = NULL;
    }
    return status;
}

lc_status checkpoint_recall(const checkpoint *log, checksum fingerprint, record **item,
                            lc_error *error)
{
    *item = NULL;
    size_t count = 0;
    const size_t first = log->earlier.count > 0
                             ? spool_lookup_find(&log->earlier, spool_key(fingerprint.hex), &count)
                             : 0;
    if (count > 0) {
        TRY(spool_fetch(log->spool, log->earlier.items[first + count - 1].place, item, error));
        if (!record_inputs_hold(*item)) {
            record_free(*item);
            *item = NULL;
        }
    }
    return LC_OK;
}

void checkpoint_close(checkpoint *log, lc_status outcome)
{
    if (log->spool && log->has_set_aside) {
        if (outcome == LC_ERROR_SYSTEM) {
            os_rename(log->path, log->unfinished);
            os_rename(log->set_aside, log->path);
        } else {
            os_remove(log->set_aside);
        }
    }
    spool_lookup_free(&log->earlier);
    arena_free(&log->memory);
    *log = (checkpoint){0};
}
