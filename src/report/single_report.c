/* One checked channel, reported as a study of one. */
#include <stdlib.h>

#include "base/argument.h"
#include "base/io/output.h"
#include "report/folder.h"
#include "report/json/result_json.h"
#include "report/text/study_text.h"
#include "report/text/text.h"
#include "study/results/record_file.h"

typedef struct single_result {
    record *item;
    study_summary summary;
} single_result;

static lc_status compare(const char *path, record *item, lc_error *error)
{
    baseline earlier = {0};
    lc_status status = baseline_load(&earlier, path, NULL, error);
    if (status == LC_OK) {
        status = baseline_annotate(&earlier, item, error);
    }
    baseline_free(&earlier);
    return status;
}

/* `single` is fit for release() whatever this returns. */
static lc_status prepare(const lc_result *result, const char *baseline_path, single_result *single,
                         lc_error *error)
{
    *single = (single_result){.summary = {.is_single = true}};
    json_t *document;
    TRY(result_to_json(result, &document, error));
    TRY(record_adopt(document, &single->item, error));
    if (baseline_path) {
        TRY(compare(baseline_path, single->item, error));
    }
    TRY(record_serialise(single->item, error));
    return totals_add(&single->summary.totals, single->item, error);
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
    result_to_screen(result, &page);
    text_block moves = {0};
    page.out.failed |= text_block_add_moves(&moves, single->item, NULL) != LC_OK;
    screen_gap(&page);
    text_block_to_screen(&moves, &page);
    summary_to_screen(&single->summary, &page);
    text_block_free(&moves);
    return screen_finish(&page, text, error);
}

lc_status lc_result_format_against(const lc_result *result, const char *baseline_path,
                                   lc_format format, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(result);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    if (!baseline_path) {
        return lc_result_format(result, format, text, error);
    }
    single_result single;
    lc_status status = prepare(result, baseline_path, &single, error);
    if (status == LC_OK) {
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
    TRY(folder_guard_inputs(folder, result, error));
    TRY(output_make_folder(folder->path, error));
    TRY(index_add(results, single->item, 0, error));
    TRY(folder_write(folder, &(report_content){&single->summary, results, NULL, result}, error));
    if (folder->plot_fault.status != LC_OK && error) {
        *error = folder->plot_fault;
    }
    return folder->plot_fault.status;
}

lc_status lc_result_write_report(const lc_result *result, const char *baseline_path,
                                 const char *folder, lc_plot_format format, lc_error *error)
{
    REQUIRE(result);
    REQUIRE(folder);
    REQUIRE_UP_TO(format, LC_PLOT_PNG);
    report_folder place = {.path = folder, .plot_format = format};
    result_index results = {0};
    single_result single;
    lc_status status = prepare(result, baseline_path, &single, error);
    if (status == LC_OK && baseline_path) {
        status = folder_guard(&place, record_file_path(&place.memory, baseline_path), error);
    }
    if (status == LC_OK) {
        status = write_single(result, &single, &place, &results, error);
    }
    release(&single);
    index_free(&results);
    folder_free(&place);
    return status;
}
