/* The RLGC matrices of cross-sections that a study has already solved. */
#ifndef MODEL_FIELD_SECTION_CACHE_H
#define MODEL_FIELD_SECTION_CACHE_H

#include "model/field/rlgc.h"

/* Safe across threads. */
typedef struct section_cache section_cache;

lc_status section_cache_create(section_cache **cache, lc_error *error);
void section_cache_free(section_cache *cache);

/* rlgc_solve(), unless `cache`, which may be NULL, has the answer. */
lc_status section_cache_solve(section_cache *cache, const cross_section *section,
                              rlgc_matrices *solved, lc_error *error);

#endif
