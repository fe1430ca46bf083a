#include "study/results/ranking.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    LAST_BIT = 63 /* shared by all later checks */
};

/* Two losses count as equal within this ratio, as the lanes of one cable differ by a few percent.
 */
static const double EQUAL_LOSS_RATIO = 1.1;

/* The failing candidates that fail exactly these checks. */
typedef struct failure_pattern {
    check_set failed;
    double best_loss_db;
} failure_pattern;

static lc_status add_failure(ranking *order, failure_pattern found, lc_error *error)
{
    for (size_t i = 0; i < order->failure_count; i++) {
        failure_pattern *known = &order->failures[i];
        if (known->failed == found.failed) {
            known->best_loss_db = fmax(known->best_loss_db, found.best_loss_db);
            return LC_OK;
        }
    }
    failure_pattern *grown = memory_grow(order->failures, &order->failure_capacity,
                                         order->failure_count + 1, sizeof *grown, error);
    if (!grown) {
        return LC_ERROR_MEMORY;
    }
    order->failures = grown;
    grown[order->failure_count++] = found;
    return LC_OK;
}

lc_status ranking_add(ranking *order, const study_totals *totals, const record *item,
                      lc_error *error)
{
    check_set missing = 0, failed = 0;
    for (size_t i = 0; i < item->result->check_count; i++) {
        const check_row *row = &item->result->checks[i];
        const size_t place = totals_find_check(totals, &row->check);
        const check_set bit = (check_set)1 << (place < LAST_BIT ? place : LAST_BIT);
        missing |= check_missing_data(row) > 0 ? bit : 0;
        failed |= row->check.status == LC_CHECK_FAIL ? bit : 0;
    }
    check_set *grown =
        memory_grow(order->missing, &order->capacity, order->count + 1, sizeof *grown, error);
    if (!grown) {
        return LC_ERROR_MEMORY;
    }
    order->missing = grown;
    grown[order->count++] = missing;
    /* A failure that itself rests on an assumption is no evidence against the others. */
    const bool is_evidence = failed != 0 && (failed & missing) == 0;
    return is_evidence
               ? add_failure(order, (failure_pattern){failed, item->sort_key.loss_db}, error)
               : LC_OK;
}

static bool is_unproven(const ranking *order, check_set missing, const sort_key *key)
{
    if (key->verdict != LC_VERDICT_PASS && key->verdict != LC_VERDICT_INCOMPLETE) {
        return false;
    }
    for (size_t i = 0; i < order->failure_count; i++) {
        const failure_pattern *rival = &order->failures[i];
        const bool loses_clearly_less = key->loss_db * EQUAL_LOSS_RATIO > rival->best_loss_db;
        if ((rival->failed & ~missing) == 0 && !loses_clearly_less) {
            return true;
        }
    }
    return false;
}

/* The checks for which `lower` has less data than `upper`. */
static void list_missing(const lc_result *lower, const lc_result *upper, notes *ids)
{
    for (size_t i = 0; i < lower->check_count; i++) {
        const check_row *row = &lower->checks[i];
        const lc_check *other = result_find_check(upper, row->check.id, row->check.profile);
        unsigned rival = 0;
        for (size_t k = 0; k < upper->check_count; k++) {
            rival += &upper->checks[k].check == other ? check_missing_data(&upper->checks[k]) : 0;
        }
        if (check_missing_data(row) > rival) {
            notes_add(ids, "%s", row->check.id);
        }
    }
}

/* Ranks are from 0. The sources tell namesakes apart, but the ranks do so in fewer words. */
static lc_status explain(const result_index *results, size_t rank, size_t rival_rank,
                         notes *reasons, lc_error *error)
{
    record *lower = NULL, *upper = NULL;
    TRY(spool_fetch(&results->spool, results->entries[rank].place, &lower, error));
    const lc_status status =
        spool_fetch(&results->spool, results->entries[rival_rank].place, &upper, error);
    if (status == LC_OK) {
        notes ids = {0};
        list_missing(lower->result, upper->result, &ids);
        notes_add(reasons, "%s (%zu) looks better than %s (%zu), but has less data for %s",
                  lower->label, rank + 1, upper->label, rival_rank + 1,
                  ids.count > 0 ? notes_join(&ids.memory, &ids) : "its checks");
        reasons->memory.failed |= ids.memory.failed;
        notes_free(&ids);
    }
    record_free(lower);
    record_free(upper);
    return status;
}

static bool looks_better(const result_index *results, size_t rank, size_t rival_rank)
{
    return sort_key_compare_merit(&results->entries[rank].sort_key,
                                  &results->entries[rival_rank].sort_key) < 0;
}

lc_status ranking_apply(const ranking *order, result_index *results, notes *reasons,
                        lc_error *error)
{
    for (size_t i = 0; i < results->count; i++) {
        sort_key *key = &results->entries[i].sort_key;
        key->is_unproven = is_unproven(order, order->missing[i], key);
    }
    index_sort(results, ORDER_BEST_FIRST);
    size_t moved = 0;
    for (size_t rank = 1, weakest = 0; rank < results->count; rank++) {
        if (!looks_better(results, rank, weakest)) {
            weakest = rank;
        } else if (moved++ < MOST_RANK_NOTES) {
            size_t rival = 0;
            while (!looks_better(results, rank, rival)) {
                rival++;
            }
            TRY(explain(results, rank, rival, reasons, error));
        }
    }
    if (moved > MOST_RANK_NOTES) {
        notes_add(reasons, "missing data lowers the rank of %zu more", moved - MOST_RANK_NOTES);
    }
    return notes_status(reasons, error);
}

void ranking_free(ranking *order)
{
    free(order->missing);
    free(order->failures);
}
