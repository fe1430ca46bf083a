/* Checking a channel with something changed, as a search does many times over. */
#ifndef SOLVE_TRIAL_H
#define SOLVE_TRIAL_H

#include "check/check.h"

/* A key with its new value. */
typedef struct change {
    const char *key, *text;
    const char *model; /* if not NULL, the key is of a new segment at the receiver's end */
} change;

typedef enum trial_scope {
    TRIAL_MASK_BOUND, /* by check_screen(), with no eye */
    TRIAL_BOUND,      /* the same with the eye */
    TRIAL_MASKS,      /* no waveforms, so a limit that protects one is taken for advice */
    TRIAL_ADVICE,     /* likewise, but with the advice that all other scopes leave out */
    TRIAL_SCREENED,   /* the waveforms too, unless a mask already fails */
    TRIAL_WHOLE,
    TRIAL_SIGNAL /* as trial_keep_signal() leaves a whole one */
} trial_scope;

typedef struct trial_bench {
    const lc_channel *channel;
    channel_cache *cache;
    const change *settled; /* made before those of each trial */
    size_t settled_count;
    bool any_equaliser; /* the eye of a whole trial is as at DEPTH_PASSING */
} trial_bench;

/* A change that the channel refuses, such as an impossible geometry, is no failure of the call: it
 * gives a result with LC_VERDICT_ERROR. Safe across threads. The caller frees `*result`. */
lc_status trial_run(const trial_bench *bench, const change *changes, size_t count,
                    trial_scope scope, lc_result **result, lc_error *error);

/* Drops all checks but those on waveforms, and makes their verdict the result's. A waiver does
 * not get a signal through, so it is undone. */
void trial_keep_signal(lc_result *result);

/* What to type for the change, quoted if a shell would need it: "--set flex.length=112mm". */
const char *change_as_flag(arena *memory, change made);

/* Calls `task` with each index, on all threads. Of several failures, the first in order is given.
 */
typedef lc_status (*trial_task)(void *context, size_t index, lc_error *error);
lc_status trial_for_each(size_t count, trial_task task, void *context, lc_error *error);

#endif
