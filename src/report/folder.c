#include "report/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/output.h"
#include "base/io/path.h"
#include "base/os/file.h"
#include "report/html/page.h"
#include "report/plot/stale_plots.h"
#include "report/tables/study_tables.h"
#include "study/listing.h"
#include "study/results/record_file.h"

typedef enum report_file {
    REPORT_CSV,
    REPORT_JUNIT,
    REPORT_SUMMARY,
    REPORT_PAGE,
    REPORT_LINES,
    REPORT_FILES
} report_file;

static const char *const file_names[REPORT_FILES] = {"results.csv", "junit.xml", "summary.json",
                                                     "report.html", RESULTS_FILE};

lc_status folder_guard(void *context, const char *path, lc_error *error)
{
    report_folder *folder = context;
    arena memory = {0};
    const notes guarded = {.items = &path, .count = 1};
    bool clashes = false;
    for (size_t file = 0; file < REPORT_FILES && !clashes; file++) {
        clashes = path_among_inputs(arena_format(&memory, "%s/%s", folder->path, file_names[file]),
                                    &guarded) != NULL;
    }
    folder->inputs.memory.failed |= memory.failed;
    arena_free(&memory);
    if (clashes) {
        return error_at(error, LC_ERROR_USAGE, path, 0,
                        "the report would overwrite this input; give --out another folder");
    }
    if (!has_channel_extension(path) && path_exists(path) && !notes_has(&folder->inputs, path)) {
        notes_add(&folder->inputs, "%s", path);
    }
    return notes_status(&folder->inputs, error);
}

lc_status folder_guard_inputs(report_folder *folder, const lc_result *result, lc_error *error)
{
    for (size_t i = 0; i < result->input_count; i++) {
        TRY(folder_guard(folder, result->inputs[i].path, error));
    }
    return LC_OK;
}

/* Texts near the start of each file, as this release or an earlier one writes it. */
static const struct {
    report_file file;
    const char *first, *second;
} signatures[] = {
    {REPORT_CSV, "name,source,verdict,rate_bps,nyquist_loss_db,", "tightest_check,"},
    {REPORT_JUNIT, "<?xml ", "<testsuites name=\"lanecheck\" tests="},
    {REPORT_SUMMARY, "{\"schema\":", ",\"verdicts\":{\"pass\":"},
    {REPORT_PAGE, "<!DOCTYPE html>", "<meta name=\"generator\" content=\"lanecheck\">"},
    {REPORT_PAGE, "default-src 'none'; img-src data:;", ":root { --ink: #24292f; --faint:"},
    {REPORT_LINES, "{\"schema\":", ",\"verdict\":\""},
};

static lc_status guard_file(report_folder *folder, report_file file, lc_error *error)
{
    const char *path = arena_format(&folder->memory, "%s/%s", folder->path, file_names[file]);
    file_head head;
    if (!file_head_read(path, &head)) {
        return LC_OK;
    }
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        if (signatures[i].file == file && strstr(head.text, signatures[i].first) &&
            strstr(head.text, signatures[i].second)) {
            return LC_OK;
        }
    }
    return refuse_foreign_file(path, error);
}

lc_status folder_claim(report_folder *folder, bool is_single, lc_error *error)
{
    folder->is_new = !path_exists(folder->path);
    TRY(output_make_folder(folder->path, error));
    folder->lock_path = arena_format(&folder->memory, "%s/.lanecheck-lock", folder->path);
    TRY(arena_status(&folder->memory, error));
    folder->lock = os_lock(folder->lock_path);
    if (!folder->lock) {
        return errno == EAGAIN
                   ? error_at(error, LC_ERROR_SYSTEM, folder->path, 0,
                              "another run of lanecheck is writing into this folder; wait "
                              "for it to end, or give --out another folder")
                   : error_system(error, folder->path, "write into the folder");
    }
    for (report_file file = REPORT_CSV; file < REPORT_FILES; file++) {
        TRY(guard_file(folder, file, error));
    }
    TRY(stale_plots_guard_all(folder->path, is_single, folder->plot_format, error));
    return stale_parts_remove(folder->path, error);
}

typedef struct open_report {
    const study_totals *totals;
    output_file files[REPORT_FILES];
} open_report;

static lc_status put_text(output_file *file, const char *text, lc_error *error)
{
    return fputs(text, file->stream) == EOF ? error_system(error, file->path, "write it") : LC_OK;
}

/* Empties `text`. */
static lc_status put(output_file *file, buffer *text, lc_error *error)
{
    char *whole;
    TRY(buffer_finish(text, &whole, error));
    const lc_status status = put_text(file, whole, error);
    free(whole);
    return status;
}

static lc_status put_record(void *context, const record *item, lc_error *error)
{
    open_report *report = context;
    buffer text = {0};
    csv_add_record(report->totals, item, &text);
    TRY(put(&report->files[REPORT_CSV], &text, error));
    junit_add_record(item, &text);
    TRY(put(&report->files[REPORT_JUNIT], &text, error));
    return put_text(&report->files[REPORT_LINES], item->line, error);
}

static lc_status put_tables(open_report *report, const report_content *content, lc_error *error)
{
    buffer text = {0};
    csv_add_header(report->totals, &text);
    TRY(put(&report->files[REPORT_CSV], &text, error));
    junit_add_start(content->summary, &text);
    TRY(put(&report->files[REPORT_JUNIT], &text, error));
    TRY(index_visit(content->results, SIZE_MAX, put_record, report, error));
    junit_add_end(content->summary, &text);
    TRY(put(&report->files[REPORT_JUNIT], &text, error));

    char *line;
    TRY(summary_to_json(content->summary, content->results, &line, error));
    const lc_status status = put_text(&report->files[REPORT_SUMMARY], line, error);
    free(line);
    return status;
}

static lc_status fill(report_folder *folder, const report_content *content, open_report *report,
                      lc_error *error)
{
    for (size_t file = 0; file < REPORT_FILES; file++) {
        const char *path = arena_format(&folder->memory, "%s/%s", folder->path, file_names[file]);
        TRY(arena_status(&folder->memory, error));
        TRY(output_open(&report->files[file], path, NULL, error));
    }
    TRY(put_tables(report, content, error));
    TRY(stale_plots_remove(folder->path, &folder->inputs, error));
    buffer page = {0};
    const lc_status status = page_compose(folder, content, &page, error);
    if (status != LC_OK) {
        buffer_free(&page);
        return status;
    }
    TRY(put(&report->files[REPORT_PAGE], &page, error));
    /* None replaces an earlier report's file until all have reached the disk. */
    for (size_t file = 0; file < REPORT_FILES; file++) {
        if (fflush(report->files[file].stream) != 0) {
            return error_system(error, report->files[file].path, "write it");
        }
    }
    return LC_OK;
}

lc_status folder_write(report_folder *folder, const report_content *content, lc_error *error)
{
    open_report report = {.totals = &content->summary->totals};
    lc_status status = fill(folder, content, &report, error);
    for (size_t file = 0; file < REPORT_FILES; file++) {
        status = output_close(&report.files[file], status, error);
    }
    return status;
}

void folder_free(report_folder *folder)
{
    if (folder->lock) {
        os_unlock(folder->lock, folder->lock_path);
        if (folder->is_new) {
            (void)os_remove_empty_folder(folder->path);
        }
    }
    notes_free(&folder->inputs);
    arena_free(&folder->memory);
}
