#include "study/results/spool.h"

#include <stdlib.h>
#include <string.h>

#include "base/io/output.h"
#include "base/memory.h"
#include "base/os/file.h"

static const char *name_of(const record_spool *spool)
{
    return spool->name ? spool->name : "a temporary file";
}

lc_status spool_append(record_spool *spool, const record *item, spool_place *place, lc_error *error)
{
    if (!spool->file) {
        TRY(temporary_open(&spool->file, error));
    }
    const size_t length = strlen(item->line);
    if (!os_write_at(spool->file, item->line, length, spool->size)) {
        error_describe_system(error, name_of(spool), "write");
        if (!os_truncate(spool->file, spool->size)) {
            error_add_context(error, "a line is left cut short");
        }
        return LC_ERROR_SYSTEM;
    }
    *place = (spool_place){spool->size, length};
    spool->size += (int64_t)length;
    return LC_OK;
}

lc_status spool_fetch_line(const record_spool *spool, spool_place place, char **line,
                           lc_error *error)
{
    *line = memory_array(place.length + 1, 1, error);
    if (!*line) {
        return LC_ERROR_MEMORY;
    }
    if (!os_read_at(spool->file, *line, place.length, place.offset)) {
        error_describe_system(error, name_of(spool), "read back");
        free(*line);
        *line = NULL;
        return LC_ERROR_SYSTEM;
    }
    return LC_OK;
}

lc_status spool_fetch(const record_spool *spool, spool_place place, record **item, lc_error *error)
{
    char *line;
    *item = NULL;
    TRY(spool_fetch_line(spool, place, &line, error));
    const lc_status status = record_parse(line, place.length, item, error);
    free(line);
    if (status == LC_OK) {
        (*item)->place = place;
    }
    return status;
}

void spool_close(record_spool *spool)
{
    if (spool->file) {
        fclose(spool->file);
    }
    *spool = (record_spool){0};
}

uint64_t spool_key(const char *text)
{
    checksum sum = checksum_of_bytes(text, strlen(text));
    sum.hex[16] = '\0';
    return strtoull(sum.hex, NULL, 16);
}

lc_status spool_lookup_add(spool_lookup *index, keyed_place item, lc_error *error)
{
    keyed_place *items =
        memory_grow(index->items, &index->capacity, index->count + 1, sizeof *items, error);
    if (!items) {
        return LC_ERROR_MEMORY;
    }
    index->items = items;
    items[index->count++] = item;
    return LC_OK;
}

static int by_key(const void *first, const void *second)
{
    const keyed_place *a = first, *b = second;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return (a->place.offset > b->place.offset) - (a->place.offset < b->place.offset);
}

void spool_lookup_sort(spool_lookup *index)
{
    if (index->count > 0) {
        qsort(index->items, index->count, sizeof *index->items, by_key);
    }
}

size_t spool_lookup_find(const spool_lookup *index, uint64_t key, size_t *count)
{
    size_t first = 0;
    for (size_t end = index->count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (index->items[middle].key < key) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    *count = 0;
    while (first + *count < index->count && index->items[first + *count].key == key) {
        ++*count;
    }
    return first;
}

void spool_lookup_free(spool_lookup *index)
{
    free(index->items);
    *index = (spool_lookup){0};
}
