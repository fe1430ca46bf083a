/* A study as a whole in sentences, alike in the terminal and on the page. Texts live in `memory`.
 */
#ifndef REPORT_STUDY_SUMMARY_H
#define REPORT_STUDY_SUMMARY_H

#include "report/study_rows.h"
#include "study/results/ranking.h"

/* All that is said of a study as a whole. Start from `{0}`. */
typedef struct study_summary {
    lc_study_kind kind;
    bool is_single; /* one checked channel, and no study */
    shard shard;
    size_t whole_count; /* channels in all shards */
    study_totals totals;
    record *best;     /* of a comparison */
    notes rank_notes; /* where missing data changed its order */
    size_t gone_count;
    notes gone;      /* the first channels that only the baseline has */
    size_t vanished; /* `gone_count` under --max-regression, and else 0 */
    regression_limit limit;
} study_summary;

void study_summary_free(study_summary *summary);

/* Takes in the baseline's channels that no record was matched with, once all have been added. */
lc_status summary_add_gone(study_summary *summary, const baseline *earlier, lc_error *error);
/* "a.s4p, b.s4p, ...", with up to `most` names. */
const char *summary_gone_names(arena *memory, const study_summary *summary, size_t most);

/* "3 channels: 1 failed, 2 passed". */
const char *summary_headline(arena *memory, const study_summary *summary);

typedef struct summary_item {
    const char *label; /* "yield" */
    const char *text;
    bool is_in_records; /* plain to whoever reads the JSON */
} summary_item;

enum {
    MOST_YIELDS = 24,
    MOST_CAVEATS = 6,
    MOST_SUMMARY_ITEMS = MOST_YIELDS + MOST_CAVEATS + MOST_RANK_NOTES + 13
};

typedef struct summary_item_list {
    summary_item items[MOST_SUMMARY_ITEMS];
    size_t count;
} summary_item_list;

/* What follows the headline: the best candidate, the yield, what moved. */
summary_item_list summary_items(arena *memory, const study_summary *summary);

#endif
