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

void csv_add_header(const study_totals *totals, buffer *out)
{
    buffer_add(out, "name,source,verdict,rate_bps,nyquist_loss_db,tightest_check,tightest_profile,"
                    "margin,margin_unit,eye_height_v,eye_width_ui,max_trace_m,warnings,error");
    for (size_t i = 0; i < totals->keys.count; i++) {
        add_text(out, totals->keys.items[i]);
    }
    arena memory = {0};
    for (size_t i = 0; i < totals->check_count; i++) {
        add_text(out, arena_format(&memory, "margin:%s:%s", totals->checks[i].profile,
                                   totals->checks[i].id));
    }
    out->failed |= memory.failed;
    arena_free(&memory);
    buffer_add(out, ",signal_verdict,limits_verdict,caveats,waived\n");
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
    buffer_format(out, ",%zu,%zu\n", result_caveat_count(result), waived);
}
