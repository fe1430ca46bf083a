/* What a channel's settings ask for: its profiles, rate and ends. No segment is read for it. */
#ifndef CHECK_LINK_PLAN_H
#define CHECK_LINK_PLAN_H

#include "check/profile/profile_set.h"
#include "check/waiver.h"
#include "eye/low_power/low_power.h"

typedef struct link_plan {
    profile_set profiles;
    signalling signalling;
    double rate; /* symbols a second */
    check_scope scope;
    bool strict;
    waiver_list waivers;
    transceiver ends;
    low_power_driver driver;
} link_plan;

/* The first step: the profiles and their signalling. The plan lives in `memory`. */
lc_status plan_load_profiles(arena *memory, const lc_channel *channel, link_plan *plan,
                             lc_error *error);

/* The second: the rest. `values` gets the `typed` ones, the profiles' and every default. It must
 * outlive the plan, and the caller frees it whatever this returns. */
lc_status plan_resolve(arena *memory, const settings *typed, settings *values, link_plan *plan,
                       notes *warnings, lc_error *error);

/* The wires in a lane of the profile that the channel names; 0 if it names none. */
lc_status plan_named_wires(const lc_channel *channel, size_t *wires_per_lane, lc_error *error);

#endif
