#include "solve/caveats.h"

#include <string.h>

static bool is_listed(const notes *caveats, const char *caveat)
{
    for (size_t i = 0; i < caveats->count; i++) {
        const char *after_ids = strstr(caveats->items[i], ": ");
        if (after_ids && strcmp(after_ids + 2, caveat) == 0) {
            return true;
        }
    }
    return false;
}

void caveats_list(const lc_result *result, notes *caveats)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const char *caveat = result->checks[i].check.caveat;
        if (!caveat || is_listed(caveats, caveat)) {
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

void caveats_list_for_limit(const lc_result *result, notes *caveats)
{
    caveats_list(result, caveats);
    if (result->lane_count == 1) {
        notes_add(caveats, "crosstalk was not judged, because the channel has one lane; give a "
                           "model its lanes, as in lanes=3, or use a file that has them all");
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
