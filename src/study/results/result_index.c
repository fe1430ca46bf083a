#include "study/results/result_index.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

lc_status index_add(result_index *results, const record *item, size_t position, lc_error *error)
{
    index_entry *entries = memory_grow(results->entries, &results->capacity, results->count + 1,
                                       sizeof *entries, error);
    if (!entries) {
        return LC_ERROR_MEMORY;
    }
    results->entries = entries;
    index_entry entry = {item->place, position, item->sort_key};
    if (entry.place.length == 0) {
        TRY(spool_append(&results->spool, item, &entry.place, error));
    }
    entries[results->count++] = entry;
    return LC_OK;
}

static int graver_first(lc_verdict first, lc_verdict second)
{
    return first == second ? 0 : verdict_combine(first, second) == first ? -1 : 1;
}

/* What is not known comes last. */
static int larger_first(double first, double second)
{
    if (isnan(first) || isnan(second)) {
        return !isnan(second) - !isnan(first);
    }
    return (first < second) - (first > second);
}

static int by_input(const void *first, const void *second)
{
    const index_entry *a = first, *b = second;
    return (a->position > b->position) - (a->position < b->position);
}

int sort_key_compare_merit(const sort_key *first, const sort_key *second)
{
    int order = -graver_first(first->verdict, second->verdict);
    order = order ? order : larger_first(first->height_v, second->height_v);
    return order ? order : larger_first(first->loss_db, second->loss_db);
}

static int rank_group(const sort_key *key)
{
    static const int groups[] = {[LC_VERDICT_PASS] = 0,
                                 [LC_VERDICT_INCOMPLETE] = 1,
                                 [LC_VERDICT_FAIL] = 2,
                                 [LC_VERDICT_ERROR] = 4};
    return key->is_unproven ? groups[LC_VERDICT_FAIL] + 1 : groups[key->verdict];
}

static int best_first(const void *first, const void *second)
{
    const sort_key *a = &((const index_entry *)first)->sort_key;
    const sort_key *b = &((const index_entry *)second)->sort_key;
    int order = rank_group(a) - rank_group(b);
    order = order ? order : (int)a->missing_data - (int)b->missing_data;
    order = order ? order : sort_key_compare_merit(a, b);
    return order ? order : by_input(first, second);
}

int sort_key_compare_worst(const sort_key *first, const sort_key *second)
{
    int order = graver_first(first->verdict, second->verdict);
    order = order ? order : larger_first(-first->margin_db, -second->margin_db);
    return order ? order : larger_first(-first->loss_db, -second->loss_db);
}

static int worst_first(const void *first, const void *second)
{
    const int order = sort_key_compare_worst(&((const index_entry *)first)->sort_key,
                                             &((const index_entry *)second)->sort_key);
    return order ? order : by_input(first, second);
}

void index_sort(result_index *results, index_order order)
{
    static int (*const comparisons[])(const void *,
                                      const void *) = {[ORDER_INPUT] = by_input,
                                                       [ORDER_BEST_FIRST] = best_first,
                                                       [ORDER_WORST_FIRST] = worst_first};
    if (results->count > 0) {
        qsort(results->entries, results->count, sizeof *results->entries, comparisons[order]);
    }
}

lc_status index_visit(const result_index *results, size_t most, record_visitor visit, void *context,
                      lc_error *error)
{
    for (size_t i = 0; i < results->count && i < most; i++) {
        record *item;
        TRY(spool_fetch(&results->spool, results->entries[i].place, &item, error));
        const lc_status status = visit(context, item, error);
        record_free(item);
        TRY(status);
    }
    return LC_OK;
}

void index_free(result_index *results)
{
    spool_close(&results->spool);
    free(results->entries);
    *results = (result_index){0};
}
