#include "report/study_summary.h"

#include <math.h>
#include <string.h>

#include "study/results/statistics.h"

enum {
    GONE_SHOWN = 5
};

void study_summary_free(study_summary *summary)
{
    totals_free(&summary->totals);
    record_free(summary->best);
    notes_free(&summary->gone);
    notes_free(&summary->rank_notes);
}

lc_status summary_add_gone(study_summary *summary, const baseline *earlier, lc_error *error)
{
    summary->limit = earlier->limit;
    /* One channel may be checked against the results of many. */
    if (summary->is_single && earlier->index.count > 1) {
        return LC_OK;
    }
    TRY(baseline_list_gone(earlier, &summary->gone_count, &summary->gone, error));
    if (earlier->limit.is_set && summary->gone_count > 0) {
        summary->vanished = summary->gone_count;
        summary->totals.verdict = verdict_combine(summary->totals.verdict, LC_VERDICT_FAIL);
    }
    return LC_OK;
}

const char *summary_gone_names(arena *memory, const study_summary *summary, size_t most)
{
    notes first = summary->gone;
    first.count = first.count < most ? first.count : most;
    return arena_format(memory, "%s%s", notes_join(memory, &first),
                        summary->gone_count > first.count ? ", ..." : "");
}

/* "1 failed, 2 passed"; empty if there are none. */
static const char *count_verdicts(arena *memory, const size_t counts[VERDICT_COUNT])
{
    static const struct {
        lc_verdict verdict;
        const char *words;
    } order[] = {{LC_VERDICT_ERROR, "could not be checked"},
                 {LC_VERDICT_FAIL, "failed"},
                 {LC_VERDICT_INCOMPLETE, "incomplete"},
                 {LC_VERDICT_PASS, "passed"}};
    const char *text = "";
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (counts[order[i].verdict] > 0) {
            text = arena_format(memory, "%s%s%zu %s", text, *text ? ", " : "",
                                counts[order[i].verdict], order[i].words);
        }
    }
    return text;
}

const char *summary_headline(arena *memory, const study_summary *summary)
{
    const study_totals *totals = &summary->totals;
    const char *noun = summary->kind == LC_STUDY_COMPARE ? "candidate"
                       : totals->yield.point_count > 0   ? "sample"
                                                         : "channel";
    const char *text =
        arena_format(memory, "%zu %s%s", totals->count, noun, show_plural(totals->count));
    if (summary->shard.count > 1) {
        text = arena_format(memory, "%s (shard %zu/%zu; %zu in all)", text, summary->shard.number,
                            summary->shard.count, summary->whole_count);
    }
    text = arena_format(memory, "%s%s%s", text, totals->count > 0 ? ": " : "",
                        count_verdicts(memory, totals->verdicts));
    if (totals->regressed > 0) {
        text = arena_format(memory, "%s; %zu regressed", text, totals->regressed);
    }
    return summary->vanished > 0 ? arena_format(memory, "%s; %zu vanished", text, summary->vanished)
                                 : text;
}

static void add(summary_item_list *found, const char *label, const char *text)
{
    found->items[found->count++] = (summary_item){label, text, false};
}

static void add_plain(summary_item_list *found, const char *label, const char *text)
{
    found->items[found->count++] = (summary_item){label, text, true};
}

static const char *with_tightest(arena *memory, const record *item)
{
    const channel_row row = row_of_record(memory, item);
    if (row.reason) {
        return arena_format(memory, "%s: %s", item->label, row.reason);
    }
    if (!*row.cells[COLUMN_MARGIN].text) {
        return item->label;
    }
    return arena_format(memory, "%s, whose tightest check is %s (%s)", item->label,
                        row.cells[COLUMN_TIGHTEST].text, row.cells[COLUMN_MARGIN].text);
}

/* Only where the two questions were both asked, and some channel does not pass. */
static void add_partial_verdicts(arena *memory, const study_totals *totals,
                                 summary_item_list *found)
{
    const char *signal = count_verdicts(memory, totals->signal_verdicts);
    const char *limits = count_verdicts(memory, totals->limits_verdicts);
    if (*signal && *limits && totals->verdict != LC_VERDICT_PASS) {
        add_plain(found, "signal", signal);
        add_plain(found, "limits", limits);
    }
}

static void add_ranking(arena *memory, const study_summary *summary, summary_item_list *found)
{
    const record *best = summary->best;
    if (!best || best->result->verdict == LC_VERDICT_ERROR) {
        return;
    }
    const char *opening = best->result->verdict == LC_VERDICT_PASS ? ""
                          : summary->totals.verdicts[LC_VERDICT_PASS] > 0
                              ? "none passes on full data; first comes "
                              : "none passes; first comes ";
    add_plain(found, "best", arena_format(memory, "%s%s", opening, with_tightest(memory, best)));
    for (size_t i = 0; i < summary->rank_notes.count; i++) {
        add(found, "rank", summary->rank_notes.items[i]);
    }
}

static short_text percent(double share, size_t trials)
{
    return number_fixed(100 * share, trials > 1000 ? (int)ceil(log10((double)trials)) - 2 : 1);
}

static const char *yield_sentence(arena *memory, const yield_point *point)
{
    const interval range = yield_interval(point->passes, point->trials);
    const char *unjudged =
        point->unjudged > 0
            ? arena_format(memory, "; %zu could not be judged, and count against it",
                           point->unjudged)
            : "";
    return arena_format(memory, "%s%s%s%% (%zu of %zu), 95%% confidence interval %s to %s%%%s",
                        point->label, *point->label ? ": " : "",
                        percent((double)point->passes / (double)point->trials, point->trials).text,
                        point->passes, point->trials, percent(range.low, point->trials).text,
                        percent(range.high, point->trials).text, unjudged);
}

static const char *influence_sentence(arena *memory, const yield_totals *yield)
{
    const influence *keys = yield->influences;
    if (!(keys[0].share > 0)) {
        return "no key stands out: the tightest margin does not move, or the samples are too few";
    }
    const char *text =
        arena_format(memory, "%s matters most: it explains %s%% of the tightest margin's variance",
                     keys[0].key, number_fixed(100 * keys[0].share, 0).text);
    for (size_t i = 1; i < yield->key_count; i++) {
        text = arena_format(memory, "%s%s %s %s%%", text, i == 1 ? ";" : ",", keys[i].key,
                            number_fixed(100 * keys[i].share, 0).text);
    }
    return text;
}

static void add_yield(arena *memory, const yield_totals *yield, summary_item_list *found)
{
    if (yield->point_count == 0) {
        return;
    }
    for (size_t i = 0; i < yield->point_count && i < MOST_YIELDS; i++) {
        add(found, "yield", yield_sentence(memory, &yield->points[i]));
    }
    if (yield->point_count > MOST_YIELDS) {
        add(found, "yield",
            arena_format(memory, "%zu more points of the grid are in the report's summary.json",
                         yield->point_count - MOST_YIELDS));
    }
    add(found, "influence", influence_sentence(memory, yield));
    add(found, "worst", with_tightest(memory, yield->worst));
}

static void add_status(arena *memory, const study_totals *totals, lc_check_status status,
                       summary_item_list *found)
{
    notes ids = {0}; /* profiles may share one */
    for (size_t i = 0; i < totals->check_count; i++) {
        if (totals->checks[i].statuses[status] > 0) {
            notes_add(&ids, "%s", totals->checks[i].id);
        }
    }
    const size_t count = totals->statuses[status];
    if (count > 0) {
        add_plain(found, check_status_name(status),
                  arena_format(memory, "%zu check%s in all: %s", count, show_plural(count),
                               notes_join(memory, &ids)));
    }
    notes_free(&ids);
}

static bool share_a_caveat(const check_totals *first, const check_totals *second)
{
    return first->caveats > 0 && first->caveats == second->caveats &&
           strcmp(first->first_caveat, second->first_caveat) == 0 &&
           strcmp(first->first_caveat_label, second->first_caveat_label) == 0;
}

/* Each check's first caveat stands for its others. NULL if an earlier check has the same. */
static const char *caveat_sentence(arena *memory, const study_totals *totals, size_t place)
{
    const check_totals *check = &totals->checks[place];
    for (size_t i = 0; i < place; i++) {
        if (share_a_caveat(check, &totals->checks[i])) {
            return NULL;
        }
    }
    notes ids = {0};
    for (size_t i = place; i < totals->check_count; i++) {
        if (share_a_caveat(check, &totals->checks[i])) {
            notes_add(&ids, "%s", totals->checks[i].id);
        }
    }
    const char *where =
        check->caveats > 1 ? arena_format(memory, "%zu channels, such as ", check->caveats) : "";
    const char *label = arena_format(memory, "%s: ", check->first_caveat_label);
    const bool names_it = strncmp(check->first_caveat, label, strlen(label)) == 0;
    const char *text = arena_format(memory, "%s in %s%s%s", notes_join(memory, &ids), where,
                                    names_it ? "" : label, check->first_caveat);
    notes_free(&ids);
    return text;
}

static void add_caveats(arena *memory, const study_totals *totals, summary_item_list *found)
{
    size_t count = 0;
    for (size_t i = 0; i < totals->check_count; i++) {
        const char *text =
            totals->checks[i].caveats > 0 ? caveat_sentence(memory, totals, i) : NULL;
        if (text && count++ < MOST_CAVEATS) {
            add_plain(found, "caveat", text);
        }
    }
    if (count > MOST_CAVEATS) {
        add_plain(found, "caveat",
                  arena_format(memory, "%zu checks have a caveat in total; the JSON lists them all",
                               totals->caveats));
    }
}

static void add_baseline(arena *memory, const study_summary *summary, summary_item_list *found)
{
    const study_totals *totals = &summary->totals;
    if (totals->compared == 0) {
        return;
    }
    const size_t matched = totals->compared - totals->added;
    const char *text =
        matched == 0 ? "no channel there has the same name and file, so nothing was compared"
        : totals->changed == 0 ? "no margin moved"
                               : arena_format(memory, "margins moved in %zu of %zu channel%s",
                                              totals->changed, matched, show_plural(matched));
    if (totals->added > 0) {
        text = arena_format(memory, "%s; %zu new", text, totals->added);
    }
    if (summary->gone_count > 0) {
        text = arena_format(memory, "%s; %zu no longer here: %s", text, summary->gone_count,
                            summary_gone_names(memory, summary, GONE_SHOWN));
    }
    add(found, "baseline", text);
}

static void add_regression(arena *memory, const study_summary *summary, summary_item_list *found)
{
    const study_totals *totals = &summary->totals;
    const char *text =
        totals->regressed == 0 ? "none"
        : summary->is_single
            ? "FAIL: the channel has regressed"
            : arena_format(memory, "FAIL: %zu of %zu channel%s regressed", totals->regressed,
                           totals->gated, show_plural(totals->gated));
    if (summary->vanished > 0) {
        text = arena_format(memory, "%s %zu channel%s vanished",
                            totals->regressed > 0 ? arena_format(memory, "%s, and", text) : "FAIL:",
                            summary->vanished, show_plural(summary->vanished));
    }
    if (summary->limit.is_set) {
        text = arena_format(memory, "%s (a margin may fall by %s dB)", text,
                            number_format(summary->limit.db, 4).text);
    }
    if (totals->gated + summary->vanished > 0) {
        add(found, "regression", text);
    }
}

summary_item_list summary_items(arena *memory, const study_summary *summary)
{
    summary_item_list found = {0};
    if (!summary->is_single) {
        add_partial_verdicts(memory, &summary->totals, &found);
    }
    add_ranking(memory, summary, &found);
    add_yield(memory, &summary->totals.yield, &found);
    if (!summary->is_single) {
        add_caveats(memory, &summary->totals, &found);
        add_status(memory, &summary->totals, LC_CHECK_WAIVED, &found);
        add_status(memory, &summary->totals, LC_CHECK_SKIPPED, &found);
    }
    add_baseline(memory, summary, &found);
    add_regression(memory, summary, &found);
    return found;
}
