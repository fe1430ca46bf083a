/* The changes that are worth trying on a failing channel. */
#ifndef SOLVE_FIXES_CANDIDATES_H
#define SOLVE_FIXES_CANDIDATES_H

#include "solve/fixes/failure_kind.h"
#include "solve/search_parameter.h"
#include "solve/trial.h"

enum {
    MOST_FIX_CANDIDATES = 24,
    MOST_TRIAL_VALUES = 16,
    MOST_CHANGES = 3
};

/* Either a parameter to change as little as will do, or fixed changes. */
typedef struct fix_candidate {
    failure_set bears_on;
    const char
        *text; /* "back-drill via"; or "shorten flex to", which the parameter's value completes */
    search_parameter parameter;
    double trial_values[MOST_TRIAL_VALUES]; /* values to try, ever further from the present one */
    size_t trial_count;
    bool is_sacrifice; /* it cuts what the link is there for: its length or its rate */
    change changes[MOST_CHANGES];
    size_t change_count;
} fix_candidate;

static inline bool fix_changes_rate(const fix_candidate *candidate)
{
    return candidate->trial_count > 0 && !candidate->parameter.owner;
}

typedef struct fix_candidate_list {
    fix_candidate items[MOST_FIX_CANDIDATES]; /* the cheapest to carry out first */
    size_t count;
    const char *withheld; /* why it has no shorter lengths; NULL if it may */
} fix_candidate_list;

/* Those that could bear on what fails in `result`. Their texts live in `memory`. */
lc_status fix_candidates_list(arena *memory, const lc_channel *channel, const profile_set *profiles,
                              const lc_result *result, fix_candidate_list *list, lc_error *error);

#endif
