#include "report/tables/study_tables.h"
#include "study/results/statistics.h"

static void add_yield(const yield_totals *yield, json_node top)
{
    const json_node points = builder_array(top, "yields");
    for (size_t i = 0; i < yield->point_count; i++) {
        const yield_point *point = &yield->points[i];
        const interval range = yield_interval(point->passes, point->trials);
        const json_node object = builder_object(points, NULL);
        builder_text(object, "at", *point->label ? point->label : NULL);
        builder_count(object, "samples", point->trials);
        builder_count(object, "passed", point->passes);
        builder_number(object, "yield", (double)point->passes / (double)point->trials);
        builder_number(object, "low", range.low);
        builder_number(object, "high", range.high);
    }
    builder_prune(top, "yields");
    const json_node keys = builder_array(top, "influences");
    for (size_t i = 0; i < yield->key_count; i++) {
        const json_node object = builder_object(keys, NULL);
        builder_text(object, "key", yield->influences[i].key);
        builder_number(object, "share", yield->influences[i].share);
    }
    builder_prune(top, "influences");
}

static void add_counts(json_node top, const char *key, const size_t counts[VERDICT_COUNT])
{
    const json_node object = builder_object(top, key);
    for (lc_verdict verdict = LC_VERDICT_PASS; verdict <= LC_VERDICT_INCOMPLETE; verdict++) {
        builder_count(object, verdict_name(verdict), counts[verdict]);
    }
}

lc_status summary_to_json(const study_summary *summary, char **text, lc_error *error)
{
    const study_totals *totals = &summary->totals;
    json_builder document;
    const json_node top = builder_start(&document);
    builder_text(top, "verdict", verdict_name(totals->verdict));
    builder_count(top, "channels", totals->count);
    add_counts(top, "verdicts", totals->verdicts);
    add_counts(top, "signal_verdicts", totals->signal_verdicts);
    add_counts(top, "limits_verdicts", totals->limits_verdicts);
    builder_count(top, "caveats", totals->caveats);
    builder_count(top, "waived", totals->statuses[LC_CHECK_WAIVED]);
    builder_notes(top, "rank_notes", &summary->rank_notes);
    builder_prune(top, "rank_notes");
    add_yield(&totals->yield, top);
    return builder_finish(&document, text, error);
}
