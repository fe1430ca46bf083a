/* lc_study_run(): runs a study, streams each result to the listener, and writes the report. */
#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/io/path.h"
#include "report/folder.h"
#include "report/show.h"
#include "report/text/study_text.h"
#include "run/study_run.h"

enum {
    REMEMBERED_WARNINGS = 200
};

typedef struct reporter {
    lc_format format;
    lc_listener listener;
    void *context;
    study_run run;
    study_summary summary;
    report_folder folder;
    text_block block;
    ranking ranking;
    notes warned;
    size_t repeated_warnings;
    size_t run_warnings_told;
} reporter;

static lc_status tell(const reporter *report, lc_event_kind kind, const char *text, lc_error *error)
{
    const lc_event event = {kind, text, report->run.done, report->run.total};
    if (report->listener && !report->listener(&event, report->context)) {
        return error_set(error, LC_ERROR_INTERRUPTED, "the run was stopped");
    }
    return LC_OK;
}

PRINTF_LIKE(4, 5)
static lc_status say(const reporter *report, lc_event_kind kind, lc_error *error,
                     const char *format, ...)
{
    arena memory = {0};
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&memory, format, arguments);
    va_end(arguments);
    const lc_status status =
        memory.failed ? arena_status(&memory, error) : tell(report, kind, text, error);
    arena_free(&memory);
    return status;
}

/* Frees the text that a call made. */
static lc_status output(const reporter *report, lc_status made, char **text, lc_error *error)
{
    TRY(made);
    const lc_status status = **text ? tell(report, LC_EVENT_OUTPUT, *text, error) : LC_OK;
    free(*text);
    return status;
}

static lc_status show_progress(void *context, lc_error *error)
{
    reporter *report = context;
    const notes *warnings = &report->run.warnings;
    while (report->run_warnings_told < warnings->count) {
        TRY(tell(report, LC_EVENT_WARNING, warnings->items[report->run_warnings_told++], error));
    }
    return tell(report, LC_EVENT_PROGRESS, NULL, error);
}

/* A channel is often named after a segment, whose warnings start with that name already. */
static bool opens_with_name(const char *text, const char *name)
{
    const size_t length = strlen(name);
    return strncmp(text, name, length) == 0 && (text[length] == ':' || text[length] == ' ');
}

/* A shared segment would otherwise warn once for every channel. */
static lc_status pass_on_warnings(reporter *report, const record *item, lc_error *error)
{
    const json_t *warnings = json_object_get(item->json, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        const char *text = json_string_value(json_array_get(warnings, i));
        if (!text || notes_has(&report->warned, text)) {
            report->repeated_warnings++;
            continue;
        }
        if (report->warned.count < REMEMBERED_WARNINGS) {
            notes_add(&report->warned, "%s", text);
        }
        TRY(opens_with_name(text, item->label)
                ? tell(report, LC_EVENT_WARNING, text, error)
                : say(report, LC_EVENT_WARNING, error, "%s: %s", item->label, text));
    }
    if (item->result->error && report->format == LC_FORMAT_JSON) {
        return say(report, LC_EVENT_WARNING, error, "%s could not be checked: %s", item->label,
                   item->result->error);
    }
    return LC_OK;
}

static lc_status flush_rows(reporter *report, lc_error *error)
{
    char *text;
    return output(report, text_block_flush(&report->block, &text, error), &text, error);
}

static lc_status show_record(void *context, const record *item, lc_error *error)
{
    reporter *report = context;
    if (report->format == LC_FORMAT_JSON) {
        return tell(report, LC_EVENT_OUTPUT, item->line, error);
    }
    TRY(text_block_add(&report->block, item, error));
    return report->block.count == BLOCK_ROWS ? flush_rows(report, error) : LC_OK;
}

static lc_status take_record(void *context, const record *item, lc_error *error)
{
    reporter *report = context;
    study_summary *summary = &report->summary;
    TRY(totals_add(&summary->totals, item, error));
    if (summary->kind == LC_STUDY_COMPARE) {
        TRY(ranking_add(&report->ranking, &summary->totals, item, error));
    }
    if (report->folder.path) {
        TRY(folder_guard_inputs(&report->folder, item->result, error));
    }
    TRY(pass_on_warnings(report, item, error));
    const bool is_draw = summary->kind == LC_STUDY_SWEEP && item->provenance.samples > 0;
    if (is_draw) {
        TRY(yield_add(&summary->totals.yield, item, error));
    }
    /* Candidates wait for their rank; a reader wants the yield, not every draw. */
    if (summary->kind == LC_STUDY_COMPARE || (is_draw && report->format != LC_FORMAT_JSON)) {
        return LC_OK;
    }
    return show_record(report, item, error);
}

static lc_status show_ranking(reporter *report, lc_error *error)
{
    result_index *results = &report->run.results;
    TRY(ranking_apply(&report->ranking, results, &report->summary.rank_notes, error));
    if (results->count > 0) {
        TRY(spool_fetch(&results->spool, results->entries[0].place, &report->summary.best, error));
    }
    if (report->format != LC_FORMAT_JSON) {
        return index_visit(results, SIZE_MAX, show_record, report, error);
    }
    for (size_t i = 0; i < results->count; i++) {
        char *line; /* as it is: parsing it would cost as much as a small channel */
        TRY(output(report,
                   spool_fetch_line(&results->spool, results->entries[i].place, &line, error),
                   &line, error));
    }
    return LC_OK;
}

/* JSON has a line for each channel and no other, so what it cannot hold goes beside it. */
static lc_status remark_on_summary(const reporter *report, lc_error *error)
{
    arena memory = {0};
    const summary_item_list found = summary_items(&memory, &report->summary);
    lc_status status = arena_status(&memory, error);
    for (size_t i = 0; status == LC_OK && i < found.count; i++) {
        if (!found.items[i].is_in_records) {
            status = say(report, LC_EVENT_REMARK, error, "%s: %s", found.items[i].label,
                         found.items[i].text);
        }
    }
    arena_free(&memory);
    return status;
}

static lc_status show_summary_of(reporter *report, lc_error *error)
{
    if (report->repeated_warnings > 0) {
        TRY(say(report, LC_EVENT_REMARK, error,
                "each warning is shown for its first channel only (%zu repeat%s); the JSON has all",
                report->repeated_warnings, show_plural(report->repeated_warnings)));
    }
    if (report->run.study->resume) {
        TRY(say(report, LC_EVENT_REMARK, error, "resumed: %zu of %zu results were still valid",
                report->run.resumed, report->run.total));
    }
    if (report->format == LC_FORMAT_JSON) {
        return remark_on_summary(report, error);
    }
    TRY(flush_rows(report, error));
    screen page = {.colour = report->format == LC_FORMAT_COLOUR};
    summary_to_screen(&report->summary, &page);
    char *text;
    return output(report, screen_finish(&page, &text, error), &text, error);
}

static lc_status write_report(reporter *report, lc_error *error)
{
    const size_t displaced = report->run.checkpoint.displaced;
    if (displaced > 0) {
        return error_at(error, LC_ERROR_USAGE, report->folder.path, 0,
                        "%zu finished channel%s cannot be checked with the new settings, so the "
                        "earlier results were kept; correct the settings, or leave out --resume "
                        "to replace them",
                        displaced, show_plural(displaced));
    }
    const report_content content = {&report->summary, &report->run.results, report->run.cache,
                                    NULL};
    TRY(folder_write(&report->folder, &content, error));
    if (report->folder.plot_fault.status != LC_OK) {
        TRY(tell(report, LC_EVENT_WARNING, report->folder.plot_fault.message, error));
    }
    const char *folder = report->folder.path;
    return say(report, LC_EVENT_REMARK, error, "wrote %s%sreport.html", folder,
               *path_name(folder) ? "/" : "");
}

static lc_status conduct(const lc_study *study, reporter *report, lc_error *error)
{
    study_run *run = &report->run;
    study_summary *summary = &report->summary;
    const lc_status prepared = study_run_prepare(study, run, error);
    if (prepared != LC_OK) {
        (void)show_progress(report, NULL); /* a line cut short explains a missing channel */
        return prepared;
    }
    summary->kind = report->block.kind = run->kind;
    summary->shard = study->shard;
    summary->whole_count = run->plan.count;
    if (study->out) {
        TRY(study_run_list_inputs(run, folder_guard, &report->folder, error));
        TRY(folder_claim(&report->folder, false, error));
    }
    TRY(study_run_execute(run, &(run_observer){take_record, show_progress, report}, error));
    TRY(yield_finish(&summary->totals.yield, error));
    if (study->baseline && study->shard.count == 1) {
        TRY(summary_add_gone(summary, &run->earlier, error));
    } else if (summary->totals.gated > 0 || study->max_regression.is_set) {
        TRY(tell(report, LC_EVENT_WARNING,
                 "shards cannot tell whether a channel has vanished; give --baseline and "
                 "--max-regression to `lanecheck merge`",
                 error));
    }
    index_sort(&run->results, ORDER_INPUT);
    if (run->kind == LC_STUDY_COMPARE) {
        TRY(show_ranking(report, error));
    }
    TRY(show_summary_of(report, error));
    return study->out ? write_report(report, error) : LC_OK;
}

lc_status lc_study_run(const lc_study *study, lc_format format, lc_listener listener, void *context,
                       lc_verdict *verdict, lc_error *error)
{
    REQUIRE(verdict);
    *verdict = LC_VERDICT_ERROR;
    REQUIRE(study);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    reporter report = {.format = format,
                       .listener = listener,
                       .context = context,
                       .folder = {.path = study->out, .plot_format = study->plot_format},
                       .block = {.colour = format == LC_FORMAT_COLOUR}};
    const lc_status status = conduct(study, &report, error);
    if (status == LC_ERROR_INTERRUPTED) {
        (void)flush_rows(&report, NULL); /* those that were waiting for a full block */
    }
    *verdict = status == LC_OK ? report.summary.totals.verdict : LC_VERDICT_ERROR;
    study_run_free(&report.run, status);
    study_summary_free(&report.summary);
    folder_free(&report.folder);
    text_block_free(&report.block);
    ranking_free(&report.ranking);
    notes_free(&report.warned);
    return status;
}
