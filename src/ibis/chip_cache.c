#include "ibis/chip_cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/os/thread.h"

typedef struct kept_chip {
    const char *key;
    lc_status status;
    lc_error fault;
    ibis_chip chip;
    struct kept_chip *next;
} kept_chip;

struct chip_cache {
    os_mutex lock;
    kept_chip *chips;
    ibis_index indexes[2]; /* the latest for each end */
    arena memory;
};

lc_status chip_cache_create(chip_cache **cache, lc_error *error)
{
    *cache = memory_array(1, sizeof **cache, error);
    if (!*cache) {
        return LC_ERROR_MEMORY;
    }
    (*cache)->lock = (os_mutex)OS_MUTEX_INIT;
    return LC_OK;
}

void chip_cache_free(chip_cache *cache)
{
    if (!cache) {
        return;
    }
    for (kept_chip *kept = cache->chips; kept; kept = kept->next) {
        ibis_chip_free(&kept->chip);
    }
    for (size_t i = 0; i < COUNT_OF(cache->indexes); i++) {
        ibis_index_free(&cache->indexes[i]);
    }
    os_mutex_destroy(&cache->lock);
    arena_free(&cache->memory);
    free(cache);
}

static lc_status load(chip_cache *cache, const char *path, const ibis_request *request,
                      const thevenin *source, kept_chip *kept)
{
    for (size_t i = 0; i < COUNT_OF(cache->indexes); i++) {
        const ibis_index *index = &cache->indexes[i];
        if (index->source.path && strcmp(index->source.path, path) == 0) {
            return ibis_chip_load(index, request, source, &kept->chip, &kept->fault);
        }
    }
    ibis_index *index = &cache->indexes[request->use == IBIS_AS_RECEIVER];
    ibis_index_free(index);
    const lc_status status = ibis_index_read(&(ibis_source){.path = path}, index, &kept->fault);
    if (status != LC_OK) {
        ibis_index_free(index);
        return status;
    }
    return ibis_chip_load(index, request, source, &kept->chip, &kept->fault);
}

static const char *key_of(arena *memory, const char *path, const ibis_request *request,
                          const thevenin *source)
{
    return arena_format(
        memory, "%d %a %a\n%s\n%s\n%s\n%s", (int)request->use, source ? source->volts : 0,
        source ? source->ohm : 0, request->component ? request->component : "",
        request->pin ? request->pin : "", request->model ? request->model : "", path);
}

lc_status chip_cache_load(chip_cache *cache, const char *path, const ibis_request *request,
                          const thevenin *source, const ibis_chip **chip, lc_error *error)
{
    arena scratch = {0};
    const char *key = key_of(&scratch, path, request, source);
    os_mutex_lock(&cache->lock);
    kept_chip *kept = cache->chips;
    while (kept && strcmp(kept->key, key) != 0) {
        kept = kept->next;
    }
    if (!kept && !scratch.failed) {
        kept = arena_array(&cache->memory, 1, sizeof *kept);
        if (kept) {
            kept->key = arena_text(&cache->memory, key);
            kept->status = load(cache, path, request, source, kept);
            kept->next = cache->chips;
            cache->chips = kept;
        }
    }
    os_mutex_unlock(&cache->lock);
    arena_free(&scratch);
    if (!kept) {
        return error_no_memory(error);
    }
    if (kept->status != LC_OK && error) {
        *error = kept->fault;
    }
    *chip = &kept->chip;
    return kept->status;
}
