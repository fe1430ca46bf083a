/* Records kept on disk, so that memory does not grow with their count. Start from `{0}`. */
#ifndef STUDY_RESULTS_SPOOL_H
#define STUDY_RESULTS_SPOOL_H

#include <stdio.h>

#include "study/results/record.h"

typedef struct record_spool {
    FILE *file; /* NULL until the first record, and then nameless, unless the owner opens it */
    const char *name; /* for messages; NULL if it is nameless */
    int64_t size;
} record_spool;

/* Hands the line to the system at once, so it outlives the process. A line that does not fit is
 * taken back whole. Sets `*place`. */
lc_status spool_append(record_spool *spool, const record *item, spool_place *place,
                       lc_error *error);
/* Both are safe beside an append on another thread. The caller frees `*line` or `*item`. */
lc_status spool_fetch_line(const record_spool *spool, spool_place place, char **line,
                           lc_error *error);
lc_status spool_fetch(const record_spool *spool, spool_place place, record **item, lc_error *error);
void spool_close(record_spool *spool);

typedef struct keyed_place {
    uint64_t key, detail; /* from spool_key() */
    spool_place place;
} keyed_place;

/* Finds records in a spool by a text. Start from `{0}`, add all, then sort once. */
typedef struct spool_lookup {
    keyed_place *items;
    size_t count, capacity;
} spool_lookup;

uint64_t spool_key(const char *text);
lc_status spool_lookup_add(spool_lookup *index, keyed_place item, lc_error *error);
void spool_lookup_sort(spool_lookup *index);
/* The first of the `*count` items with this key, which are in the order they were stored. */
size_t spool_lookup_find(const spool_lookup *index, uint64_t key, size_t *count);
void spool_lookup_free(spool_lookup *index);

#endif
