#include "check/profile/profile_set.h"

#include <math.h>
#include <string.h>

static lc_status check_fit(profile *loaded, size_t index, arena *memory, lc_error *error)
{
    profile *added = &loaded[index];
    if (added->signalling != loaded[0].signalling) {
        return error_set(error, LC_ERROR_USAGE,
                         "the profiles %s and %s are for different signalling; check one at a time",
                         loaded[0].name, added->name);
    }
    /* An edited copy keeps its original's name, and rows must tell the two apart. */
    for (size_t i = 0; i < index; i++) {
        profile *earlier = &loaded[i];
        if (strcmp(earlier->name, added->name) == 0) {
            profile *copy = added->path ? added : earlier;
            copy->name = arena_text(memory, copy->path ? copy->path : copy->name);
        }
    }
    return LC_OK;
}

static lc_status load_all(arena *memory, const notes *names, profile_set *set, lc_error *error)
{
    TRY(notes_status(names, error));
    if (names->count == 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "no profile is named; `lanecheck profiles` lists them");
    }
    profile *loaded = arena_array(memory, names->count, sizeof *loaded);
    if (!loaded) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < names->count; i++) {
        TRY(profile_load(memory, names->items[i], &loaded[i], error));
        TRY(check_fit(loaded, i, memory, error));
    }
    *set = (profile_set){loaded, names->count};
    return LC_OK;
}

lc_status profile_set_load(arena *memory, const lc_channel *channel, profile_set *set,
                           lc_error *error)
{
    notes names = {0};
    channel_list_profiles(channel, &names);
    const lc_status status = load_all(memory, &names, set, error);
    notes_free(&names);
    return status;
}

key_range profile_set_rates(const profile_set *set)
{
    key_range rates = {profile_rate_dimension(&set->items[0]), 0, INFINITY};
    for (size_t i = 0; i < set->count; i++) {
        rates.least = fmax(rates.least, set->items[i].least_rate);
        rates.most = fmin(rates.most, set->items[i].most_rate);
    }
    return rates;
}

double profile_set_next_break(const profile_set *set, double rate)
{
    double next = INFINITY;
    for (size_t i = 0; i < set->count; i++) {
        for (size_t k = 0; k < set->items[i].rule_count; k++) {
            const rule_condition *when = &set->items[i].rules[k].when;
            next = when->above > rate ? fmin(next, when->above) : next;
            next = when->up_to > rate ? fmin(next, when->up_to) : next;
        }
    }
    return next;
}
