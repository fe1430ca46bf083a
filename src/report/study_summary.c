#include "report/study_summary.h"

#include <math.h>

#include "study/results/statistics.h"

void study_summary_free(study_summary *summary)
{
    totals_free(&summary->sums);
    record_free(summary->best);
    notes_free(&summary->gone);
}

const char *summary_headline(arena *memory, const study_summary *summary)
{
    static const struct {
        lc_verdict verdict;
        const char *words;
    } order[] = {{LC_VERDICT_ERROR, "could not be checked"},
                 {LC_VERDICT_FAIL, "failed"},
                 {LC_VERDICT_INCOMPLETE, "incomplete"},
                 {LC_VERDICT_PASS, "passed"}};
    const study_totals *sums = &summary->sums;
    const char *noun = summary->kind == LC_STUDY_COMPARE ? "candidate"
                       : sums->yield.point_count > 0     ? "sample"
                                                         : "channel";
    const char *text =
        arena_format(memory, "%zu %s%s", sums->count, noun, show_plural(sums->count));
    if (summary->shard.count > 1) {
        text = arena_format(memory, "%s (shard %zu/%zu; %zu in all)", text, summary->shard.number,
                            summary->shard.count, summary->whole_count);
    }
    const char *separator = ": ";
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (sums->verdicts[order[i].verdict] > 0) {
            text = arena_format(memory, "%s%s%zu %s", text, separator,
                                sums->verdicts[order[i].verdict], order[i].words);
            separator = ", ";
        }
    }
    return text;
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

static void add_best(arena *memory, const record *best, summary_item_list *found)
{
    if (!best || best->result->verdict == LC_VERDICT_ERROR) {
        return;
    }
    add_plain(
        found, "best",
        arena_format(memory, "%s%s",
                     best->result->verdict == LC_VERDICT_PASS ? "" : "none passes; first comes ",
                     with_tightest(memory, best)));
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

static void add_skipped(arena *memory, const study_totals *sums, summary_item_list *found)
{
    notes ids = {0}; /* profiles may share one */
    for (size_t i = 0; i < sums->check_count; i++) {
        if (sums->checks[i].statuses[LC_CHECK_SKIPPED] > 0) {
            notes_add(&ids, "%s", sums->checks[i].id);
        }
    }
    const size_t count = sums->statuses[LC_CHECK_SKIPPED];
    const char *text = arena_format(memory, "%zu check%s in all:", count, show_plural(count));
    for (size_t i = 0; i < ids.count; i++) {
        text = arena_format(memory, "%s%s %s", text, i ? "," : "", ids.items[i]);
    }
    if (count > 0) {
        add_plain(found, "skipped", text);
    }
    memory->failed |= ids.memory.failed;
    notes_free(&ids);
}

static void add_baseline(arena *memory, const study_summary *summary, summary_item_list *found)
{
    const study_totals *sums = &summary->sums;
    if (sums->compared == 0) {
        return;
    }
    const size_t matched = sums->compared - sums->added;
    const char *text = matched == 0 ? "no channel has a namesake there, so nothing was compared"
                       : sums->changed == 0
                           ? "no margin moved"
                           : arena_format(memory, "margins moved in %zu of %zu channel%s",
                                          sums->changed, matched, show_plural(matched));
    if (sums->added > 0) {
        text = arena_format(memory, "%s; %zu new", text, sums->added);
    }
    if (summary->gone_count > 0) {
        text = arena_format(memory, "%s; %zu no longer here:", text, summary->gone_count);
    }
    for (size_t i = 0; i < summary->gone.count; i++) {
        text = arena_format(memory, "%s%s %s", text, i ? "," : "", summary->gone.items[i]);
    }
    add(found, "baseline",
        summary->gone_count > summary->gone.count ? arena_format(memory, "%s, ...", text) : text);
}

summary_item_list summary_items(arena *memory, const study_summary *summary)
{
    summary_item_list found = {0};
    add_best(memory, summary->best, &found);
    add_yield(memory, &summary->sums.yield, &found);
    if (!summary->is_single) {
        add_skipped(memory, &summary->sums, &found);
    }
    add_baseline(memory, summary, &found);
    return found;
}
