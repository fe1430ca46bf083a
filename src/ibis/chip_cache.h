/* The chips that the channels of a study or the trials of a search share. Safe across threads. */
#ifndef IBIS_CHIP_CACHE_H
#define IBIS_CHIP_CACHE_H

#include "ibis/chip.h"

typedef struct chip_cache chip_cache;

lc_status chip_cache_create(chip_cache **cache, lc_error *error);
void chip_cache_free(chip_cache *cache);

/* As ibis_chip_load(), but once for each request, whether it succeeds or not. `*chip` lasts as long
 * as the cache. */
lc_status chip_cache_load(chip_cache *cache, const char *path, const ibis_request *request,
                          const thevenin *source, const ibis_chip **chip, lc_error *error);

#endif
