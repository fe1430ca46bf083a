/* One line of results.jsonl. Tables, pages and statistics are made from records alone, so it makes
 * no difference whether a channel was checked now, before an interruption, or in another shard. */
#ifndef STUDY_RESULTS_RECORD_H
#define STUDY_RESULTS_RECORD_H

#include "check/result.h"
#include "study/plan.h"
#include "study/results/json_builder.h"

/* Where a line lies in a record_spool. */
typedef struct spool_place {
    int64_t offset;
    size_t length; /* 0 if it is in none */
} spool_place;

/* A record's place in its study: the member "study" of its line. */
typedef struct record_provenance {
    const char *id; /* NULL for a single result, and then the rest is zero */
    lc_study_kind kind;
    size_t index, count; /* from 0 */
    shard shard;
    size_t samples;
    const char *fingerprint; /* of the channel's description and the release */
    variant change;
} record_provenance;

/* What channels are ranked by. What is not known is NAN. */
typedef struct sort_key {
    lc_verdict verdict;
    double height_v, loss_db; /* of the worst lane */
    double margin_db;         /* the least, by check_margin_db() */
    unsigned missing_data;    /* the sum of check_missing_data() */
    bool is_unproven; /* in a comparison: it lacks the data that fails a rival; see ranking.h */
} sort_key;

typedef struct record {
    json_t *json; /* owns the texts of the rest */
    char *line;   /* with its newline; NULL until read or serialised */
    spool_place place;
    bool is_resumed;

    lc_result *result; /* only the name, verdicts, error, checks, inputs and longest trace */
    record_provenance provenance;
    sort_key sort_key;
    double width_ui;
    const char *label;  /* the name; in a sweep, the values */
    const char *source; /* the candidate as it was typed, or else the label */
} record;

/* Takes over `json`, also on failure. Members that it does not know are kept, and ignored. */
lc_status record_adopt(json_t *json, record **made, lc_error *error);
lc_status record_parse(const char *line, size_t length, record **made, lc_error *error);
/* Makes `line` again, after `json` has changed. */
lc_status record_serialise(record *item, lc_error *error);
/* Why a channel has an error or is incomplete, if none of its checks says so; else NULL. */
const char *record_why_unjudged(const record *item);

void record_free(record *item);

/* A margin by check_margin_db(), held within what a plot or a statistic can use: a closed eye or a
 * skew of zero would swamp all else. NAN for advice, a waiver and a check that has none. */
double ranked_margin_db(const check_row *row);

/* 2 for a check that is skipped or incomplete, 1 for one whose row `lacks_data`, and else 0. A
 * waiver is 0. Advice counts only by `lacks_data`, lest a limit that was missed and became advice
 * rank above one that was met. */
unsigned check_missing_data(const check_row *row);

/* By words such as verdict_name() gives. False if it is none of them. */
bool verdict_parse(const char *name, lc_verdict *verdict);
bool check_status_parse(const char *name, lc_check_status *status);

#endif
