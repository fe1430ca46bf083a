/* The profiles that a channel names, and the rates at which their rules change. */
#ifndef CHECK_PROFILE_PROFILE_SET_H
#define CHECK_PROFILE_PROFILE_SET_H

#include "channel/description/channel.h"
#include "check/profile/profile.h"

typedef struct profile_set {
    const profile *items;
    size_t count; /* at least 1 */
} profile_set;

/* They have one signalling, and names that differ. The set lives in `memory`. */
lc_status profile_set_load(arena *memory, const lc_channel *channel, profile_set *set,
                           lc_error *error);

/* The rates that all of them allow. */
key_range profile_set_rates(const profile_set *set);

/* The least rate above `rate` that is the last of some rule; INFINITY if there is none. */
double profile_set_next_break(const profile_set *set, double rate);

#endif
