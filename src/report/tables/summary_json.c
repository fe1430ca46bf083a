#include "report/tables/study_tables.h"
#include "study/results/statistics.h"

enum {
    MOST_MOVES = 1000
};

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

/* `context` is the array. */
static lc_status add_moves(void *context, const record *item, lc_error *error)
{
    const json_node *moves = context;
    const size_t count = record_history_of(item).move_count;
    for (size_t i = 0; i < count && json_array_size(moves->value) < MOST_MOVES; i++) {
        const margin_move move = record_move(item, i);
        const json_node object = builder_object(*moves, NULL);
        builder_text(object, "source", item->source);
        builder_text(object, "id", move.id);
        builder_text(object, "profile", move.profile);
        builder_text(object, "status_before", move.status_before);
        builder_text(object, "status", move.status_now);
        builder_text(object, "unit", move.unit);
        builder_number(object, "margin_before", move.before);
        builder_number(object, "margin", move.now);
        builder_flag(object, "regressed", move.is_regression);
    }
    return builder_status(moves->owner, error);
}

static void add_baseline(const study_summary *summary, const result_index *results, json_node top)
{
    const study_totals *totals = &summary->totals;
    const json_node object = builder_object(top, "baseline");
    builder_count(object, "matched", totals->compared - totals->added);
    builder_count(object, "changed", totals->changed);
    builder_count(object, "new", totals->added);
    builder_count(object, "gone", summary->gone_count);
    builder_notes(object, "gone_sources", &summary->gone);
    if (summary->limit.is_set) {
        builder_number(object, "max_regression_db", summary->limit.db);
    }
    builder_count(object, "regressed", totals->regressed);
    json_node moves = builder_array(object, "moves");
    if (totals->changed > 0) {
        top.owner->failed |= index_visit(results, SIZE_MAX, add_moves, &moves, NULL) != LC_OK;
    }
}

lc_status summary_to_json(const study_summary *summary, const result_index *results, char **text,
                          lc_error *error)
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
    if (totals->compared > 0) {
        add_baseline(summary, results, top);
    }
    return builder_finish(&document, text, error);
}
