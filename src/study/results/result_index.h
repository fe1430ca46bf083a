/* A study's records on disk, and just enough of each in memory to put them in order.
 * Start from `result_index results = {0};`. */
#ifndef STUDY_RESULTS_RESULT_INDEX_H
#define STUDY_RESULTS_RESULT_INDEX_H

#include "study/results/spool.h"

typedef struct index_entry {
    spool_place place;
    size_t position; /* in the input */
    sort_key sort_key;
} index_entry;

typedef struct result_index {
    record_spool spool;
    index_entry *entries;
    size_t count, capacity;
} result_index;

typedef enum index_order {
    ORDER_INPUT,
    ORDER_BEST_FIRST, /* as ranking.h describes */
    ORDER_WORST_FIRST /* by verdict, then the least margin */
} index_order;

/* Stores the record's line, unless its `place` says that it is in this spool already. */
lc_status index_add(result_index *results, const record *item, size_t position, lc_error *error);
/* Ties keep the input's order. */
void index_sort(result_index *results, index_order order);

/* Negative if `first` is the better by verdict, then eye height, then loss, whatever data each
 * lacks. */
int sort_key_compare_merit(const sort_key *first, const sort_key *second);
/* Negative if `first` is the worse. */
int sort_key_compare_worst(const sort_key *first, const sort_key *second);

typedef lc_status (*record_visitor)(void *context, const record *item, lc_error *error);

/* The first `most` records, in the present order. */
lc_status index_visit(const result_index *results, size_t most, record_visitor visit, void *context,
                      lc_error *error);
void index_free(result_index *results);

#endif
