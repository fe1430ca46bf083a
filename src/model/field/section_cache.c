#include <stdlib.h>

#include "base/memory.h"
#include "base/os/thread.h"
#include "model/field/cross_section.h"

enum {
    CACHE_ENTRIES = 128
};

typedef struct cache_entry {
    section_shape shape;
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

static bool same_shape(const section_shape *a, const section_shape *b)
{
    return a->layout.lanes == b->layout.lanes &&
           a->layout.wires_per_lane == b->layout.wires_per_lane && a->width == b->width &&
           a->thickness == b->thickness && a->spacing == b->spacing &&
           a->lane_spacing == b->lane_spacing && a->height == b->height &&
           a->height2 == b->height2 && a->mask == b->mask && a->ground_gap == b->ground_gap &&
           a->ground_between == b->ground_between && a->dk == b->dk && a->mask_dk == b->mask_dk &&
           a->fineness == b->fineness;
}

static bool recall(section_cache *cache, const section_shape *shape, rlgc_matrices *solved)
{
    bool found = false;
    os_mutex_lock(&cache->lock);
    for (size_t i = 0; i < cache->stored && i < CACHE_ENTRIES && !found; i++) {
        found = same_shape(&cache->entries[i].shape, shape);
        if (found) {
            *solved = cache->entries[i].solved;
        }
    }
    os_mutex_unlock(&cache->lock);
    return found;
}

lc_status section_cache_solve(section_cache *cache, const section_shape *shape,
                              rlgc_matrices *solved, lc_error *error)
{
    if (cache == NULL) {
        return section_solve(shape, solved, error);
    }
    if (!recall(cache, shape, solved)) {
        /* Unlocked, so that a sweep of the geometry solves in parallel. */
        TRY(section_solve(shape, solved, error));
        os_mutex_lock(&cache->lock);
        cache->entries[cache->stored++ % CACHE_ENTRIES] = (cache_entry){*shape, *solved};
        os_mutex_unlock(&cache->lock);
    }
    return LC_OK;
}
