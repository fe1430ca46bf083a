#include <math.h>
#include <string.h>

#include "base/text/escape.h"
#include "report/tables/study_tables.h"

static void add_text(buffer *out, const char *text)
{
    buffer_add(out, ",");
    escape_csv(out, text ? text : "");
}

static void add_number(buffer *out, double value)
{
    buffer_format(out, ",%s", isfinite(value) ? number_format(value, 10).text : "");
}

static void add_partial_verdict(buffer *out, partial_verdict answer)
{
    add_text(out, answer.is_judged ? verdict_name(answer.verdict) : NULL);
}

static void add_check_headings(const study_totals *totals, const char *kind, buffer *out)
{
    arena memory = {0};
    for (size_t i = 0; i < totals->check_count; i++) {
        add_text(out, arena_format(&memory, "%s:%s:%s", kind, totals->checks[i].profile,
                                   totals->checks[i].id));
    }
    out->failed |= memory.failed;
    arena_free(&memory);
}

void csv_add_header(const study_totals *totals, buffer *out)
{
    buffer_add(out, "name,source,verdict,rate_bps,nyquist_loss_db,tightest_check,tightest_profile,"
                    "margin,margin_unit,eye_height_v,eye_width_ui,max_trace_m,warnings,error");
    for (size_t i = 0; i < totals->keys.count; i++) {
        add_text(out, totals->keys.items[i]);
    }
    add_check_headings(totals, "margin", out);
    buffer_add(out, ",signal_verdict,limits_verdict,caveats,waived");
    if (totals->compared > 0) {
        buffer_add(out, ",baseline_verdict,regression");
        add_check_headings(totals, "change", out);
    }
    buffer_add(out, "\n");
}

static void add_varied(const variant *change, const char *key, buffer *out)
{
    axis_value value = {"", NAN};
    for (size_t i = 0; i < change->varied_count; i++) {
        value = strcmp(change->varied[i].key, key) == 0 ? change->varied[i].value : value;
    }
    if (isnan(value.number)) {
        add_text(out, value.text);
    } else {
        add_number(out, value.number);
    }
}

/* A bare number cannot say that it covers only part of the band. A waived check
 * whose margin is not negative was incomplete. */
static double judged_margin(const lc_check *check)
{
    if (!check || check->status == LC_CHECK_INCOMPLETE) {
        return NAN;
    }
    return check->status == LC_CHECK_WAIVED && check->margin >= 0 ? NAN : check->margin;
}

/* 0 for a margin that did not move, and NAN if either side has none. */
static double margin_change(const record *item, record_history past, const check_totals *column)
{
    const lc_check *now = result_find_check(item->result, column->id, column->profile);
    if (isnan(judged_margin(now)) || !past.verdict_before ||
        strcmp(past.verdict_before, verdict_name(LC_VERDICT_ERROR)) == 0) {
        return NAN;
    }
    for (size_t i = 0; i < past.move_count; i++) {
        const margin_move move = record_move(item, i);
        if (strcmp(move.id, column->id) == 0 && strcmp(move.profile, column->profile) == 0) {
            return move.now - move.before;
        }
    }
    return 0;
}

static void add_history(const study_totals *totals, const record *item, buffer *out)
{
    const record_history past = record_history_of(item);
    arena memory = {0};
    add_text(out, past.is_compared && !past.verdict_before ? "new" : past.verdict_before);
    add_text(out, regression_sentence(&memory, item));
    out->failed |= memory.failed;
    arena_free(&memory);
    for (size_t i = 0; i < totals->check_count; i++) {
        add_number(out, margin_change(item, past, &totals->checks[i]));
    }
}

void csv_add_record(const study_totals *totals, const record *item, buffer *out)
{
    const lc_result *result = item->result;
    const lc_check *tightest = result_tightest(result);
    escape_csv(out, result->name);
    add_text(out, item->source);
    add_text(out, verdict_name(result->verdict));
    add_number(out, member_number(item->json, "rate_bps"));
    add_number(out, item->sort_key.loss_db);
    add_text(out, tightest ? tightest->id : NULL);
    add_text(out, tightest ? tightest->profile : NULL);
    add_number(out, judged_margin(tightest));
    add_text(out, tightest ? tightest->unit : NULL);
    add_number(out, item->sort_key.height_v);
    add_number(out, item->width_ui);
    add_number(out, result->longest_trace_m);
    buffer_format(out, ",%zu", json_array_size(json_object_get(item->json, "warnings")));
    add_text(out, result->error);
    for (size_t i = 0; i < totals->keys.count; i++) {
        add_varied(&item->provenance.change, totals->keys.items[i], out);
    }
    for (size_t i = 0; i < totals->check_count; i++) {
        const check_totals *column = &totals->checks[i];
        add_number(out,
                   judged_margin(result_find_check(item->result, column->id, column->profile)));
    }
    add_partial_verdict(out, result->signal_verdict);
    add_partial_verdict(out, result->limits_verdict);
    size_t waived = 0;
    for (size_t i = 0; i < result->check_count; i++) {
        waived += result->checks[i].check.status == LC_CHECK_WAIVED;
    }
    buffer_format(out, ",%zu,%zu", result_caveat_count(result), waived);
    if (totals->compared > 0) {
        add_history(totals, item, out);
    }
    buffer_add(out, "\n");
}
