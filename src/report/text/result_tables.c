/* The tables of a checked channel: its segments, lanes and checks. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "report/show.h"
#include "report/text/table.h"
#include "report/text/text.h"

static const char *source_of(const segment_result *segment, screen *page)
{
    static const char *const shown_elsewhere[] = {"name", "role", "length", "lanes", "ports", NULL};
    buffer values = {0};
    show_settings(&segment->values, shown_elsewhere, &values);
    const char *keys = screen_keep(page, &values);

    buffer phrase = {0};
    buffer_add(&phrase, segment->model ? segment->model : segment->path);
    if (segment->ports) {
        buffer_format(&phrase, " ports=%s%s", segment->ports,
                      segment->ports_given ? " (given)" : "");
    }
    buffer_format(&phrase, "%s%s", *keys != '\0' ? " " : "", keys);
    if (segment->reading) {
        buffer_format(&phrase, ", read as %s", segment->reading);
    }
    return screen_keep(page, &phrase);
}

void segments_to_screen(const lc_result *result, screen *page)
{
    screen_gap(page);
    table rows = table_start(page, "llrrrl");
    table_heading(
        &rows, (const char *const[]){"segment", "role", "length", "delay", "loss", "source", NULL});
    for (size_t i = 0; i < result->segment_count; i++) {
        const segment_result *segment = &result->segments[i];
        table_row(&rows);
        table_text(&rows, segment->name);
        table_text(&rows, segment->role);
        table_text(&rows, show_amount(segment->length_m, "m").text);
        table_text(&rows, show_amount(segment->delay_s, "s").text);
        table_text(&rows, show_amount(segment->nyquist_loss_db, "dB").text);
        table_rest(&rows, TINT_NONE, "%s", source_of(segment, page));
    }
    table_finish(&rows);
}

typedef struct lane_row {
    short_text cells[6];
} lane_row;

/* In one unit, so that a column can be compared. */
static short_text in_picoseconds(double seconds)
{
    short_text shown = {""};
    if (isfinite(seconds)) {
        snprintf(shown.text, sizeof shown.text, "%.40s ps", number_fixed(seconds * 1e12, 1).text);
    }
    return shown;
}

static lane_row row_of(const lc_result *result, size_t index)
{
    const lane_result *lane = &result->lanes[index];
    return (lane_row){{show_amount(lane->nyquist_loss_db, "dB"), show_amount(lane->delay_s, "s"),
                       in_picoseconds(result->lane_count > 1 ? lane->inter_skew_s : NAN),
                       in_picoseconds(lane->intra_skew_s),
                       show_amount(lane->eye ? lane->eye->height_v : NAN, "V"),
                       show_amount(lane->eye ? lane->eye->width_ui : NAN, "UI")}};
}

static bool read_alike(const lc_result *result, size_t first, size_t second)
{
    const lane_row rows[] = {row_of(result, first), row_of(result, second)};
    bool alike = result->lanes[first].is_clock == result->lanes[second].is_clock;
    for (size_t i = 0; i < COUNT_OF(rows[0].cells); i++) {
        alike = alike && strcmp(rows[0].cells[i].text, rows[1].cells[i].text) == 0;
    }
    return alike;
}

/* Neighbours that read alike share a row. */
void lanes_to_screen(const lc_result *result, screen *page)
{
    if (isnan(result_worst_loss_db(result))) {
        return;
    }
    screen_gap(page);
    const char *loss =
        arena_format(&page->memory, "loss at %s", show_amount(result->symbol_rate / 2, "Hz").text);
    table rows = table_start(page, "lrrrrrr");
    table_heading(&rows, (const char *const[]){"lane", loss, "delay", "lane skew", "wire skew",
                                               "eye height", "eye width", NULL});
    for (size_t first = 0, end = 1; first < result->lane_count; first = end++) {
        while (end < result->lane_count && read_alike(result, first, end)) {
            end++;
        }
        table_row(&rows);
        if (end > first + 1) {
            table_cell(&rows, TINT_NONE, "%zu-%zu", first + 1, end);
        } else {
            table_cell(&rows, TINT_NONE, "%zu%s", end,
                       result->lanes[first].is_clock ? " (clock)" : "");
        }
        const lane_row row = row_of(result, first);
        for (size_t i = 0; i < COUNT_OF(row.cells); i++) {
            table_text(&rows, row.cells[i].text);
        }
    }
    table_finish(&rows);
}

/* A caveat that an earlier row has too is not spelled out again. */
static void add_caveat(table *rows, const lc_result *result, size_t index)
{
    const char *caveat = result->checks[index].check.caveat;
    if (!caveat) {
        return;
    }
    const lc_check *first = &result->checks[index].check;
    for (size_t i = index; i-- > 0;) {
        const lc_check *earlier = &result->checks[i].check;
        first = earlier->caveat && strcmp(earlier->caveat, caveat) == 0 ? earlier : first;
    }
    const bool is_repeat = first != &result->checks[index].check;
    table_row(rows);
    table_text(rows, NULL);
    const char *own = result->checks[index].check.profile;
    const bool is_elsewhere = own && first->profile && strcmp(first->profile, own) != 0;
    table_rest(rows, TINT_DOUBT, "  caveat: %s%s%s%s", is_repeat ? "as for " : "",
               is_repeat ? first->id : caveat, is_elsewhere ? " in " : "",
               is_elsewhere ? first->profile : "");
}

static void add_check(table *rows, const lc_check *check)
{
    const tint shade = tint_of_status(check->status);
    const bool has_numbers = isfinite(check->value) || isfinite(check->margin);
    table_row(rows);
    table_cell(rows, shade, "%s",
               check->status == LC_CHECK_FAIL ? "FAIL" : check_status_name(check->status));
    table_text(rows, check->id);
    if (has_numbers) {
        table_text(rows, show_amount(check->value, check->unit).text);
        table_text(rows, show_amount(check->limit, check->unit).text);
        table_cell(rows, shade, "%s", show_margin(check->margin, check->unit).text);
        table_text(rows, show_amount(check->frequency_hz, "Hz").text);
        table_text(rows, check->basis);
        table_rest(rows, TINT_NONE, "%s", check->where ? check->where : "");
    }
    if (!check->note) {
        return;
    }
    if (has_numbers) {
        table_row(rows);
        table_text(rows, NULL);
    }
    const bool is_aside = check->status == LC_CHECK_PASS || check->status == LC_CHECK_SKIPPED;
    table_rest(rows, is_aside ? TINT_FAINT : TINT_NONE, "%s%s", has_numbers ? "  " : "",
               check->note);
}

void checks_to_screen(const lc_result *result, screen *page)
{
    screen_gap(page);
    table rows = table_start(page, "llrrrrll");
    const char *heading = NULL;
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        const char *profile = check->profile ? check->profile : "check";
        if (!heading || strcmp(heading, profile) != 0) {
            if (heading) {
                table_row(&rows);
                table_text(&rows, NULL);
            }
            heading = profile;
            table_heading(&rows, (const char *const[]){"", heading, "value", "limit", "margin",
                                                       "at", "basis", "where", NULL});
        }
        add_check(&rows, check);
        add_caveat(&rows, result, i);
    }
    table_finish(&rows);
}
