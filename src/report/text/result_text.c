#include <math.h>
#include <string.h>

#include "check/profile/profile.h"
#include "report/show.h"
#include "report/text/board_text.h"
#include "report/text/text.h"

static size_t count_data_lanes(const lc_result *result)
{
    size_t count = 0;
    for (size_t lane = 0; lane < result->lane_count; lane++) {
        count += !result->lanes[lane].is_clock;
    }
    return count;
}

static const char *lane_word(const lc_result *result)
{
    return result->signalling == SIGNALLING_DPHY ? "lane" : "trio";
}

static void add_title(const lc_result *result, screen *page)
{
    const size_t data_lanes = count_data_lanes(result);
    const bool has_clock = data_lanes < result->lane_count;
    screen_add(page, TINT_STRONG, "%s", result->name);
    screen_add(page, TINT_NONE, ": %s at %s, %zu %s%s%s%s", show_signalling(result->signalling),
               show_rate(result->signalling, result->symbol_rate).text, data_lanes,
               has_clock ? "data " : "", lane_word(result), show_plural(data_lanes),
               has_clock ? " and a clock" : "");
    screen_end_line(page);
}

static void add_loss_class(const lc_result *result, screen *page)
{
    if (!result->loss_class) {
        return;
    }
    if (strcmp(result->loss_class, "standard") == 0) {
        screen_item(page, "loss class", "Standard or better");
        return;
    }
    const bool is_long = strcmp(result->loss_class, "long") == 0;
    screen_item(page, "loss class", "%s: at %s it loses %s, more than %s reference channel",
                is_long ? "Long" : "beyond Long", show_amount(result->class_hz, "Hz").text,
                show_amount(-result->class_loss_db, "dB").text, is_long ? "the Standard" : "any");
}

static void add_throughput(const lc_result *result, screen *page)
{
    const size_t lanes = count_data_lanes(result);
    const bool is_coded = result->payload_bps < result->rate_bps;
    const double payload = is_coded ? result->payload_bps : result->rate_bps;
    if (!isfinite(payload) || (lanes < 2 && payload == result->symbol_rate)) {
        return;
    }
    buffer phrase = {0};
    buffer_format(&phrase, "%s a %s%s", show_amount(payload, "bps").text, lane_word(result),
                  is_coded ? " after line coding" : "");
    if (lanes > 1) {
        buffer_format(&phrase, ", %s over %zu %ss",
                      show_amount(payload * (double)lanes, "bps").text, lanes, lane_word(result));
    }
    screen_item(page, "throughput", "%s", screen_keep(page, &phrase));
}

static void add_facts(const lc_result *result, screen *page)
{
    eye_summary_to_screen(result, page);
    add_loss_class(result, page);
    if (isfinite(result->longest_trace_m)) {
        screen_item(page, "trace", "the profile allows up to %s in this channel",
                    show_amount(result->longest_trace_m, "m").text);
    }
    add_throughput(result, page);
    screen_items(page, "note", &result->remarks);
}

static void add_verdict(const lc_result *result, const char *regression, screen *page)
{
    buffer phrase = {0};
    if (result->error) {
        buffer_format(&phrase, "%s: %s", result->name, result->error);
    } else {
        show_summary(result, &phrase);
    }
    const lc_check *tightest = result_tightest(result);
    if (result->verdict == LC_VERDICT_PASS && tightest && isfinite(tightest->margin) &&
        result->check_count > 1) {
        buffer_format(&phrase, "; the tightest is %s (%s)", tightest->id,
                      show_margin(tightest->margin, tightest->unit).text);
    }
    if (regression) {
        screen_item(page, "checks", "%s", screen_keep(page, &phrase));
        screen_add(page, TINT_BAD, "%s", show_verdict(LC_VERDICT_FAIL));
        screen_item(page, "", "against the baseline: %s", regression);
        return;
    }
    screen_add(page, tint_of_verdict(result->verdict), "%s", show_verdict(result->verdict));
    screen_item(page, "", "%s", screen_keep(page, &phrase));
}

/* One of the two verdicts, with the checks that keep it from passing. */
static void add_answer(const lc_result *result, bool of_signal, screen *page)
{
    const partial_verdict answer = of_signal ? result->signal_verdict : result->limits_verdict;
    const lc_check_status deciding =
        answer.verdict == LC_VERDICT_FAIL ? LC_CHECK_FAIL : LC_CHECK_INCOMPLETE;
    notes ids = {0};
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (row->check.status == deciding && row->is_waveform == of_signal) {
            notes_add(&ids, "%s", row->check.id);
        }
    }
    buffer phrase = {0};
    show_answer(result, of_signal, &phrase);
    for (size_t i = 0; i < ids.count; i++) {
        buffer_format(&phrase, "%s%s", i == 0 ? ": " : ", ", ids.items[i]);
    }
    notes_free(&ids);
    screen_item(page, of_signal ? "signal" : "limits", "%s", screen_keep(page, &phrase));
}

static bool blames(const lc_check *check, const char *name)
{
    return check->status == LC_CHECK_FAIL && check->segment && strcmp(check->segment, name) == 0;
}

/* Several profiles may share an id. */
static bool blamed_before(const lc_result *result, size_t row, const char *name)
{
    for (size_t i = 0; i < row; i++) {
        const lc_check *earlier = &result->checks[i].check;
        if (blames(earlier, name) && strcmp(earlier->id, result->checks[row].check.id) == 0) {
            return true;
        }
    }
    return false;
}

static void add_causes(const lc_result *result, screen *page)
{
    const char *label = "cause";
    for (size_t s = 0; s < result->segment_count; s++) {
        const char *name = result->segments[s].name;
        buffer ids = {0};
        for (size_t row = 0; row < result->check_count; row++) {
            const lc_check *check = &result->checks[row].check;
            if (blames(check, name) && !blamed_before(result, row, name)) {
                buffer_format(&ids, "%s%s", ids.length > 0 ? ", " : "", check->id);
            }
        }
        const char *list = screen_keep(page, &ids);
        if (*list != '\0') {
            screen_item(page, label, "%s contributes most to %s", name, list);
            label = "";
        }
    }
}

static const char *outcome_of(const fix_result *fix, screen *page)
{
    if (fix->verdict == LC_VERDICT_PASS) {
        return "it then passes";
    }
    if (fix->verdict == LC_VERDICT_INCOMPLETE) {
        return "it is then incomplete";
    }
    return arena_format(&page->memory, "that fixes only %s", fix->cures ? fix->cures : "nothing");
}

static void add_fixes(const lc_result *result, screen *page)
{
    for (size_t i = 0; i < result->fix_count; i++) {
        const fix_result *fix = &result->fixes[i];
        screen_item_with_flags(page, "fix",
                               arena_format(&page->memory, "%s: %s%s%s", fix->text,
                                            outcome_of(fix, page),
                                            fix->side_effects ? "; but " : "",
                                            fix->side_effects ? fix->side_effects : ""),
                               fix->flags);
    }
    if (result->fixes_tried && result->fix_count == 0 && result->verdict == LC_VERDICT_FAIL) {
        screen_item(page, "fix", "none of the changes that were tried fixes it");
    }
}

void result_to_screen(const lc_result *result, const char *regression, screen *page)
{
    if (result->verdict == LC_VERDICT_ERROR) {
        add_verdict(result, NULL, page);
        return;
    }
    add_title(result, page);
    segments_to_screen(result, page);
    if (result->eye_only) {
        eye_tables_to_screen(result, page);
    } else {
        lanes_to_screen(result, page);
    }
    checks_to_screen(result, page);
    screen_gap(page);
    add_facts(result, page);
    screen_gap(page);
    if (!result->eye_only) {
        add_answer(result, true, page);
        add_answer(result, false, page);
    }
    add_verdict(result, regression, page);
    add_causes(result, page);
    findings_to_screen(result, page);
    add_fixes(result, page);
}
