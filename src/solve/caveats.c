#include "solve/caveats.h"

#include <string.h>

void caveats_list(const lc_result *result, notes *caveats)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const char *caveat = result->checks[i].check.caveat;
        if (!caveat) {
            continue;
        }
        notes ids = {0};
        for (size_t k = 0; k < result->check_count; k++) {
            const lc_check *other = &result->checks[k].check;
            if (other->caveat && strcmp(other->caveat, caveat) == 0) {
                notes_add(&ids, "%s", other->id);
            }
        }
        notes_add(caveats, "%s: %s", notes_join(&caveats->memory, &ids), caveat);
        notes_free(&ids);
    }
}

const char *caveat_against_lengths(arena *memory, const lc_result *result)
{
    for (size_t i = 0; i < result->segment_count; i++) {
        if (result->segments[i].loss_is_invented) {
            return arena_format(
                memory,
                "%s has no loss given, so no length is suggested; add loss= from its data sheet",
                result->segments[i].name);
        }
    }
    return NULL;
}
