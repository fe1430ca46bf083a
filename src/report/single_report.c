/* One checked channel, reported as a study of one. */
#include <stdlib.h>

#include "base/argument.h"
#include "base/memory.h"
#include "report/folder.h"
#include "report/json/result_json.h"
#include "report/text/study_text.h"
#include "report/text/text.h"
#include "study/results/record_file.h"

typedef struct single_result {
    record *item;
    study_summary summary;
} single_result;

struct lc_report {
    baseline earlier; /* its `met` is NULL if there is none */
    report_folder folder;
};

/* `single` is fit for release() whatever this returns. */
static lc_status prepare(const lc_result *result, const baseline *earlier, single_result *single,
                         lc_error *error)
{
    *single = (single_result){.summary = {.is_single = true}};
    json_t *document;
    TRY(result_to_json(result, &document, error));
    TRY(record_adopt(document, &single->item, error));
    if (earlier->met) {
        for (size_t i = 0; i < earlier->index.count; i++) {
            earlier->met[i] = false; /* by another result */
        }
        TRY(baseline_annotate(earlier, single->item, error));
    }
    TRY(record_serialise(single->item, error));
    TRY(totals_add(&single->summary.totals, single->item, error));
    return earlier->met ? summary_add_gone(&single->summary, earlier, error) : LC_OK;
}

static void release(single_result *single)
{
    record_free(single->item);
    study_summary_free(&single->summary);
}

static lc_status to_text(const lc_result *result, const single_result *single, bool colour,
                         char **text, lc_error *error)
{
    screen page = {.colour = colour};
    const char *regression = NULL;
    if (single->summary.totals.verdict != result->verdict) {
        regression = single->summary.vanished > 0 ? "it holds another channel"
                                                  : regression_sentence(&page.memory, single->item);
    }
    result_to_screen(result, regression, &page);
    text_block moves = {0};
    page.out.failed |= text_block_add_moves(&moves, single->item, NULL) != LC_OK;
    screen_gap(&page);
    text_block_to_screen(&moves, &page);
    summary_to_screen(&single->summary, &page);
    text_block_free(&moves);
    return screen_finish(&page, text, error);
}

static lc_status open_report(lc_report *report, const char *baseline_path,
                             const char *max_regression, const char *folder, lc_error *error)
{
    regression_limit limit = {0};
    TRY(max_regression ? regression_limit_parse(max_regression, &limit, error) : LC_OK);
    TRY(baseline_load(&report->earlier, baseline_path, limit, NULL, error));
    if (!folder) {
        return LC_OK;
    }
    report_folder *place = &report->folder;
    place->path = arena_text(&place->memory, folder);
    TRY(arena_status(&place->memory, error));
    if (baseline_path) {
        TRY(folder_guard(place, record_file_path(&place->memory, baseline_path), error));
    }
    return folder_claim(place, true, error);
}

lc_status lc_report_open(const char *baseline_path, const char *max_regression, const char *folder,
                         lc_plot_format format, lc_report **report, lc_error *error)
{
    REQUIRE_OUTPUT(report);
    REQUIRE_UP_TO(format, LC_PLOT_PNG);
    lc_report *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    made->folder.plot_format = format;
    const lc_status status = open_report(made, baseline_path, max_regression, folder, error);
    if (status != LC_OK) {
        lc_report_close(made);
        return status;
    }
    *report = made;
    return LC_OK;
}

void lc_report_close(lc_report *report)
{
    if (report) {
        baseline_free(&report->earlier);
        folder_free(&report->folder);
        free(report);
    }
}

lc_status lc_report_format(const lc_report *report, const lc_result *result, lc_format format,
                           char **text, lc_verdict *verdict, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(verdict);
    *verdict = LC_VERDICT_ERROR;
    REQUIRE(report);
    REQUIRE(result);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    if (!report->earlier.met) {
        *verdict = result->verdict;
        return lc_result_format(result, format, text, error);
    }
    single_result single;
    lc_status status = prepare(result, &report->earlier, &single, error);
    if (status == LC_OK) {
        *verdict = single.summary.totals.verdict;
        status = format == LC_FORMAT_JSON
                     ? builder_line(single.item->json, text, error)
                     : to_text(result, &single, format == LC_FORMAT_COLOUR, text, error);
    }
    release(&single);
    return status;
}

static lc_status write_single(const lc_result *result, const single_result *single,
                              report_folder *folder, result_index *results, lc_error *error)
{
    folder->plot_fault.status = LC_OK;
    TRY(folder_guard_inputs(folder, result, error));
    TRY(index_add(results, single->item, 0, error));
    TRY(folder_write(folder, &(report_content){&single->summary, results, NULL, result}, error));
    if (folder->plot_fault.status != LC_OK && error) {
        *error = folder->plot_fault;
    }
    return folder->plot_fault.status;
}

lc_status lc_report_write(lc_report *report, const lc_result *result, lc_error *error)
{
    REQUIRE(report);
    REQUIRE(result);
    if (!report->folder.path) {
        return LC_OK;
    }
    result_index results = {0};
    single_result single;
    lc_status status = prepare(result, &report->earlier, &single, error);
    if (status == LC_OK) {
        status = write_single(result, &single, &report->folder, &results, error);
    }
    release(&single);
    index_free(&results);
    return status;
}

lc_status lc_result_format_against(const lc_result *result, const char *baseline_path,
                                   lc_format format, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(result);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    lc_report *report;
    TRY(lc_report_open(baseline_path, NULL, NULL, LC_PLOT_SVG, &report, error));
    lc_verdict verdict;
    const lc_status status = lc_report_format(report, result, format, text, &verdict, error);
    lc_report_close(report);
    return status;
}

lc_status lc_result_write_report(const lc_result *result, const char *baseline_path,
                                 const char *folder, lc_plot_format format, lc_error *error)
{
    REQUIRE(result);
    REQUIRE(folder);
    lc_report *report;
    TRY(lc_report_open(baseline_path, NULL, folder, format, &report, error));
    const lc_status status = lc_report_write(report, result, error);
    lc_report_close(report);
    return status;
}
