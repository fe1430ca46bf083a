#include "model/field/section_cache.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/os/thread.h"

enum {
    CACHE_ENTRIES = 128
};

typedef struct cache_entry {
    cross_section section;
    rlgc_matrices solved;
} cache_entry;

struct section_cache {
    os_mutex lock;
    size_t stored; /* ever: the newest takes the place of the oldest */
    cache_entry entries[CACHE_ENTRIES];
};

lc_status section_cache_create(section_cache **cache, lc_error *error)
{
    *cache = memory_array(1, sizeof **cache, error);
    if (*cache == NULL) {
        return LC_ERROR_MEMORY;
    }
    (*cache)->lock = (os_mutex)OS_MUTEX_INIT;
    return LC_OK;
}

void section_cache_free(section_cache *cache)
{
    if (cache != NULL) {
        os_mutex_destroy(&cache->lock);
        free(cache);
    }
}

static bool recall(section_cache *cache, const cross_section *section, rlgc_matrices *solved)
{
    bool found = false;
    os_mutex_lock(&cache->lock);
    for (size_t i = 0; i < cache->stored && i < CACHE_ENTRIES && !found; i++) {
        found = section_equal(&cache->entries[i].section, section);
        if (found) {
            *solved = cache->entries[i].solved;
        }
    }
    os_mutex_unlock(&cache->lock);
    return found;
}

lc_status section_cache_solve(section_cache *cache, const cross_section *section,
                              rlgc_matrices *solved, lc_error *error)
{
    if (cache == NULL) {
        return rlgc_solve(section, solved, error);
    }
    if (!recall(cache, section, solved)) {
        /* Unlocked, so that a sweep of the geometry solves in parallel. */
        TRY(rlgc_solve(section, solved, error));
        os_mutex_lock(&cache->lock);
        cache->entries[cache->stored++ % CACHE_ENTRIES] = (cache_entry){*section, *solved};
        os_mutex_unlock(&cache->lock);
    }
    return LC_OK;
}
