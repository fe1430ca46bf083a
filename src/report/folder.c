#include "report/folder.h"

#include <stdlib.h>
#include <string.h>

#include "base/io/output.h"
#include "base/io/path.h"
#include "report/html/page.h"
#include "report/plot/stale_plots.h"
#include "report/tables/study_tables.h"
#include "study/listing.h"
#include "study/results/record_file.h"

typedef enum report_part {
    PART_CSV,
    PART_JUNIT,
    PART_SUMMARY,
    PART_PAGE,
    PART_LINES,
    PART_COUNT
} report_part;

static const char *const part_names[PART_COUNT] = {"results.csv", "junit.xml", "summary.json",
                                                   "report.html", RESULTS_FILE};

lc_status folder_guard(void *context, const char *path, lc_error *error)
{
    report_folder *folder = context;
    arena memory = {0};
    const notes guarded = {.items = &path, .count = 1};
    bool clashes = false;
    for (size_t part = 0; part < PART_COUNT && !clashes; part++) {
        clashes = path_among_inputs(arena_format(&memory, "%s/%s", folder->path, part_names[part]),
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

typedef struct open_report {
    const study_totals *sums;
    output_file files[PART_COUNT];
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
    csv_add_record(report->sums, item, &text);
    TRY(put(&report->files[PART_CSV], &text, error));
    junit_add_record(item, &text);
    TRY(put(&report->files[PART_JUNIT], &text, error));
    return put_text(&report->files[PART_LINES], item->line, error);
}

static lc_status put_tables(open_report *report, const report_content *content, lc_error *error)
{
    buffer text = {0};
    csv_add_header(report->sums, &text);
    TRY(put(&report->files[PART_CSV], &text, error));
    junit_add_start(report->sums, &text);
    TRY(put(&report->files[PART_JUNIT], &text, error));
    TRY(index_visit(content->results, SIZE_MAX, put_record, report, error));
    junit_add_end(&text);
    TRY(put(&report->files[PART_JUNIT], &text, error));

    char *line;
    TRY(summary_to_json(content->summary, &line, error));
    const lc_status status = put_text(&report->files[PART_SUMMARY], line, error);
    free(line);
    return status;
}

static lc_status fill(report_folder *folder, const report_content *content, open_report *report,
                      lc_error *error)
{
    for (size_t part = 0; part < PART_COUNT; part++) {
        const char *path = arena_format(&folder->memory, "%s/%s", folder->path, part_names[part]);
        TRY(arena_status(&folder->memory, error));
        TRY(output_open(&report->files[part], path, NULL, error));
    }
    TRY(put_tables(report, content, error));
    TRY(stale_plots_remove(folder->path, &folder->inputs, error));
    buffer page = {0};
    const lc_status status = page_compose(folder, content, &page, error);
    if (status != LC_OK) {
        buffer_free(&page);
        return status;
    }
    TRY(put(&report->files[PART_PAGE], &page, error));
    /* None replaces an earlier report's file until all have reached the disk. */
    for (size_t part = 0; part < PART_COUNT; part++) {
        if (fflush(report->files[part].stream) != 0) {
            return error_system(error, report->files[part].path, "write it");
        }
    }
    return LC_OK;
}

lc_status folder_write(report_folder *folder, const report_content *content, lc_error *error)
{
    open_report report = {.sums = &content->summary->sums};
    lc_status status = fill(folder, content, &report, error);
    for (size_t part = 0; part < PART_COUNT; part++) {
        status = output_close(&report.files[part], status, error);
    }
    return status;
}

void folder_free(report_folder *folder)
{
    notes_free(&folder->inputs);
    arena_free(&folder->memory);
}
