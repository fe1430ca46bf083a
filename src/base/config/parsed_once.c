#include "base/config/parsed_once.h"

#include <stdatomic.h>
#include <string.h>

typedef struct kept_parse {
    once_parser *parse;
    const char *name;
    const void *parsed;
    arena memory; /* holds this entry too */
    const struct kept_parse *next;
} kept_parse;

/* Only ever added to, at the front. Threads that race each add a copy, which does no harm. */
static const kept_parse *_Atomic newest;

const void *parsed_before(once_parser *parse, const char *name)
{
    for (const kept_parse *kept = atomic_load(&newest); kept; kept = kept->next) {
        if (kept->parse == parse && strcmp(kept->name, name) == 0) {
            return kept->parsed;
        }
    }
    return NULL;
}

lc_status parsed_once(once_parser *parse, const char *name, const void **parsed, lc_error *error)
{
    *parsed = parsed_before(parse, name);
    if (*parsed) {
        return LC_OK;
    }
    arena memory = {0};
    kept_parse *fresh = arena_array(&memory, 1, sizeof *fresh);
    const char *kept_name = arena_text(&memory, name);
    lc_status status = arena_status(&memory, error);
    status = status == LC_OK ? parse(&memory, name, parsed, error) : status;
    status = status == LC_OK ? arena_status(&memory, error) : status;
    if (status != LC_OK) {
        arena_free(&memory);
        return status;
    }
    *fresh = (kept_parse){parse, kept_name, *parsed, memory, atomic_load(&newest)};
    while (!atomic_compare_exchange_weak(&newest, &fresh->next, fresh)) {
    }
    return LC_OK;
}
