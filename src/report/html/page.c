#include "report/html/page.h"

#include <string.h>

#include "base/config/embedded.h"
#include "base/text/escape.h"
#include "report/html/markup.h"
#include "report/plot/stale_plots.h"
#include "report/plot/study_figures.h"
#include "report/show.h"
#include "study/results/provenance.h"

/* So that the page opens at once, however large the study. */
enum {
    MOST_ROWS = 1000,
    MOST_DETAILED = 3,
    FIRST_PAGE_FINDINGS = 6,
    FIRST_PAGE_PLOTS = 2
};

typedef struct composer {
    report_folder *folder;
    const report_content *content;
    buffer title;
    buffer front, front_plots; /* the first page */
    buffer body;               /* all after it */
    size_t detailed, front_plot_count;
    arena memory;
} composer;

static lc_status add_image(composer *page, const figure *plot, const char *folder, buffer *out,
                           lc_error *error)
{
    const lc_plot_format format = page->folder->plot_format;
    markup(out, "<img alt=\"%s\" src=\"", plot->heading);
    TRY(markup_add_image_address(
        out, arena_format(&page->memory, "%s/%s.%s", folder, plot->name, figure_extension(format)),
        format, error));
    buffer_add(out, "\">\n");
    return LC_OK;
}

/* The report's own summary plots move to the first page. If that leaves room, the eye of a study's
 * first channel is shown there too. */
static lc_status add_images(composer *page, const figure_list *plots, const char *folder,
                            lc_error *error)
{
    buffer_add(&page->body, "<div class=\"plots\">");
    for (size_t i = 0; i < plots->count; i++) {
        const figure *plot = &plots->items[i];
        const bool is_first_eye = page->detailed == 1 && strcmp(plot->template_name, "eye") == 0;
        const bool is_in_front = plot->is_summary && (page->detailed == 0 || is_first_eye) &&
                                 page->front_plot_count < FIRST_PAGE_PLOTS;
        page->front_plot_count += is_in_front;
        TRY(is_in_front ? add_image(page, plot, folder, &page->front_plots, error) : LC_OK);
        TRY(is_in_front && !is_first_eye ? LC_OK
                                         : add_image(page, plot, folder, &page->body, error));
    }
    buffer_add(&page->body, "</div>\n");
    return LC_OK;
}

/* `built` is the outcome of making `plots`, which this frees. */
static lc_status add_plots(composer *page, lc_status built, figure_list *plots, const char *folder,
                           lc_error *error)
{
    report_folder *place = page->folder;
    lc_error fault = {0};
    lc_status status = built;
    if (status == LC_OK && plots->count > 0) {
        status = figures_write(plots->items, plots->count, folder, place->plot_format,
                               &place->inputs, &fault);
        if (status == LC_OK) {
            status = add_images(page, plots, folder, error);
        } else if (status == LC_ERROR_TOOL) {
            place->plot_fault = fault;
            markup(&page->body, "<p class=\"doubt\">No plots: %s</p>\n", fault.message);
            status = LC_OK;
        } else if (error) {
            *error = fault;
        }
    }
    figure_list_free(plots);
    return status;
}

static lc_status add_result_plots(composer *page, const lc_result *result, const char *folder,
                                  lc_error *error)
{
    figure_list plots = {0};
    return add_plots(page, result_figures(result, &plots, error), &plots, folder, error);
}

static lc_status add_single(void *context, const record *item, lc_error *error)
{
    composer *page = context;
    const study_summary *summary = page->content->summary;
    page_add_header(summary, item, &page->title, &page->front);
    finding_list found = page_findings(&summary->totals, item);
    const size_t first = found.urgent < FIRST_PAGE_FINDINGS ? found.urgent : FIRST_PAGE_FINDINGS;
    page_add_findings(&found, 0, first, &page->front);
    if (found.urgent > first) {
        markup(&page->front, "<p class=\"more\"><a href=\"#findings\">%zu more</a> below</p>\n",
               found.urgent - first);
    }
    if (found.entries.count > first) {
        markup(&page->body, "<h2 id=\"findings\">%s</h2>\n",
               found.urgent > first ? "More findings" : "Notes");
        page_add_findings(&found, first, SIZE_MAX, &page->body);
    }
    notes_free(&found.entries);
    page_add_link(item, &page->front);
    TRY(page_add_moves(page->content, 1, &page->body, error));
    buffer_add(&page->body, "<h2>Checks</h2>\n");
    page_add_details(&summary->totals, item, &page->body);
    return add_result_plots(page, page->content->single, page->folder->path, error);
}

/* The number keeps namesakes apart. */
static const char *channel_folder(composer *page, const record *item)
{
    buffer name = {0};
    escape_file_name(&name, item->label);
    return arena_format(&page->memory, "%s/" CHANNELS_FOLDER "/%zu-%s", page->folder->path,
                        page->detailed, buffer_keep(&name, &page->memory));
}

static void introduce(composer *page, const record *item, buffer *out)
{
    const lc_verdict verdict = item->result->verdict;
    markup(out, "<span class=\"%s\">%s</span> %s</h3>\n<p>%s</p>\n",
           markup_class(tint_of_verdict(verdict)), show_verdict(verdict), item->source,
           page_verdict_sentence(&page->memory, item->result));
}

static lc_status add_detailed(composer *page, const record *item, lc_error *error)
{
    const study_summary *summary = page->content->summary;
    if (page->detailed++ == 0) {
        if (summary->kind != LC_STUDY_COMPARE) { /* whose header names it already */
            buffer_add(&page->front, "<h3>The worst: ");
            introduce(page, item, &page->front);
        }
        page_add_link(item, &page->front);
    }
    buffer_add(&page->body, "<section><h3>");
    introduce(page, item, &page->body);
    finding_list found = page_findings(&summary->totals, item);
    page_add_findings(&found, 0, SIZE_MAX, &page->body);
    notes_free(&found.entries);
    page_add_link(item, &page->body);
    page_add_details(&summary->totals, item, &page->body);
    page_add_settings(json_object_get(item->json, "settings"),
                      page->content->summary->totals.settings, &page->body);
    lc_result *result = NULL;
    lc_error fault;
    lc_status status = LC_OK;
    if (record_replay(item, true, page->content->cache, &result, &fault) == LC_OK) {
        status = add_result_plots(page, result, channel_folder(page, item), error);
    } else {
        markup(&page->body, "<p class=\"doubt\">No plots: %s.</p>\n", fault.message);
    }
    lc_result_free(result);
    buffer_add(&page->body, "</section>\n");
    return status;
}

static lc_status add_extremes(composer *page, const char *which, lc_error *error)
{
    const result_index *results = page->content->results;
    const size_t judged =
        results->count - page->content->summary->totals.verdicts[LC_VERDICT_ERROR];
    if (judged > MOST_DETAILED) {
        markup(&page->body,
               "<h2>The %s %zu in detail</h2>\n<p>Only the %s %zu of %zu are plotted one by one. "
               "For any other, run <code>lanecheck check</code> with <code>--out</code>.</p>\n",
               which, (size_t)MOST_DETAILED, which, (size_t)MOST_DETAILED, judged);
    } else if (judged > 0) {
        markup(&page->body, "<h2>In detail, %s first</h2>\n", which);
    }
    for (size_t i = 0; i < results->count && page->detailed < MOST_DETAILED; i++) {
        if (results->entries[i].sort_key.verdict != LC_VERDICT_ERROR) {
            record *item;
            TRY(spool_fetch(&results->spool, results->entries[i].place, &item, error));
            const lc_status status = add_detailed(page, item, error);
            record_free(item);
            TRY(status);
        }
    }
    return LC_OK;
}

static lc_status add_study(composer *page, size_t shown, lc_error *error)
{
    const report_content *content = page->content;
    const study_summary *summary = content->summary;
    const bool is_ranked = summary->kind == LC_STUDY_COMPARE;
    const bool is_whole = shown == content->results->count;
    const char *which = is_ranked ? "best" : "worst";
    page_add_header(summary, NULL, &page->title, &page->front);
    figure_list plots = {0};
    if (summary->kind == LC_STUDY_SWEEP) {
        TRY(add_plots(page, sweep_figures(content, &plots, error), &plots, page->folder->path,
                      error));
    }
    const bool is_in_order =
        summary->kind == LC_STUDY_SWEEP && is_whole && !summary->totals.yield.worst;
    if (!is_ranked && !is_in_order) {
        index_sort(content->results, ORDER_WORST_FIRST);
    }
    markup(&page->body, "<h2>Results%s%s%s</h2>\n", is_in_order ? "" : ", ",
           is_in_order ? "" : which, is_in_order ? "" : " first");
    if (!is_whole) {
        markup(&page->body, "<p>This page lists the %s %zu of %zu; results.csv has them all.</p>\n",
               which, shown, content->results->count);
    }
    TRY(page_add_channels(content, shown, &page->body, error));
    TRY(page_add_moves(content, shown, &page->body, error));
    if (summary->kind != LC_STUDY_SWEEP) {
        TRY(add_plots(page, overlay_figures(content, &plots, error), &plots, page->folder->path,
                      error));
    } else {
        index_sort(content->results, ORDER_WORST_FIRST);
    }
    return add_extremes(page, which, error);
}

static lc_status add_body(composer *page, lc_error *error)
{
    const report_content *content = page->content;
    const study_totals *totals = &content->summary->totals;
    const size_t shown = totals->count < MOST_ROWS ? totals->count : MOST_ROWS;
    TRY(content->single ? index_visit(content->results, 1, add_single, page, error)
                        : add_study(page, shown, error));
    if (totals->settings) {
        markup(&page->body, "<h2>Settings%s</h2>\n", content->single ? "" : " that all share");
        page_add_settings(totals->settings, NULL, &page->body);
    }
    TRY(page_add_limits(content, &page->body, error));
    TRY(page_add_inputs(content, shown, &page->body, error));
    buffer_add(&page->body, PAGE_FOOTER);
    for (size_t i = 0; i < totals->versions.count; i++) {
        markup(&page->body, "%s %s", i ? "," : "", totals->versions.items[i]);
    }
    buffer_add(&page->body, ". It predicts; it does not certify.</footer>\n");
    return arena_status(&page->memory, error);
}

static void fill_frame(const composer *page, buffer *out)
{
    /* In the order of the frame. */
    const char *const slots[][2] = {{"{{mark}}", PAGE_MARK},
                                    {"{{title}}", buffer_text(&page->title)},
                                    {"{{style}}", embedded_text("plots/report.css")},
                                    {"{{front}}", buffer_text(&page->front)},
                                    {"{{front plots}}", buffer_text(&page->front_plots)},
                                    {"{{body}}", buffer_text(&page->body)},
                                    {"{{script}}", embedded_text("plots/report.js")}};
    const char *frame = embedded_text("plots/report.html");
    for (size_t i = 0; i < COUNT_OF(slots); i++) {
        const char *mark = strstr(frame, slots[i][0]);
        buffer_add_bytes(out, frame, (size_t)(mark - frame));
        buffer_add(out, slots[i][1]);
        frame = mark + strlen(slots[i][0]);
    }
    buffer_add(out, frame);
    out->failed |=
        page->title.failed || page->front.failed || page->front_plots.failed || page->body.failed;
}

lc_status page_compose(report_folder *folder, const report_content *content, buffer *page,
                       lc_error *error)
{
    composer made = {.folder = folder, .content = content};
    const lc_status status = add_body(&made, error);
    if (status == LC_OK) {
        fill_frame(&made, page);
    }
    buffer_free(&made.title);
    buffer_free(&made.front);
    buffer_free(&made.front_plots);
    buffer_free(&made.body);
    arena_free(&made.memory);
    return status;
}
