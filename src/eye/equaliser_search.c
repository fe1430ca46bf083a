#include "eye/equaliser_search.h"

lc_status search_start(arena *memory, lane_eye *eye, equaliser_search *search, lc_error *error)
{
    const eye_link *link = eye->link;
    const size_t most_cases = link->request->lanes * link->corners;
    const size_t most_trials =
        equaliser_space_size(&link->ends->asked) + equaliser_space_size(&link->ends->allowed);
    *search =
        (equaliser_search){.eye = eye,
                           .cases = arena_array(memory, most_cases, sizeof *search->cases),
                           .trials = arena_array(memory, most_trials, sizeof *search->trials)};
    eye_metrics *metrics = arena_array(memory, most_trials * most_cases, sizeof *metrics);
    TRY(arena_status(memory, error));
    for (size_t index = 0; index < most_cases; index++) {
        if (index / link->corners != link->clock_lane) {
            search->cases[search->case_count++] =
                (lane_case){index / link->corners, index % link->corners};
        }
    }
    for (size_t index = 0; index < most_trials * most_cases; index++) {
        metrics[index].mask_ratio = NAN;
    }
    for (size_t index = 0; index < most_trials; index++) {
        search->trials[index].metrics = metrics + index * most_cases;
    }
    return LC_OK;
}

bool search_prefers(const eye_metrics *first, const eye_metrics *second)
{
    if (first->mask_ratio > 0 || second->mask_ratio > 0) {
        return first->mask_ratio > second->mask_ratio;
    }
    return first->height_v > second->height_v;
}

static const eye_metrics *worst_of(const equaliser_trial *trial)
{
    return &trial->metrics[trial->worst];
}

static lc_status judge_another_case(equaliser_search *search, equaliser_trial *trial,
                                    lc_error *error)
{
    size_t next = search->suspect;
    while (!isnan(trial->metrics[next].mask_ratio)) {
        next = (next + 1) % search->case_count;
    }
    TRY(lane_judge(search->eye, search->cases[next], &trial->equaliser, &trial->metrics[next],
                   error));
    trial->worst_clock = clock_choice_worse(trial->worst_clock, lane_worst_clock(search->eye));
    if (trial->judged++ == 0 || search_prefers(worst_of(trial), &trial->metrics[next])) {
        trial->worst = search->suspect = next;
    }
    return LC_OK;
}

/* The trial of a setting, with at least one case judged. */
static lc_status find_trial(equaliser_search *search, equaliser_choice equaliser,
                            equaliser_trial **found, lc_error *error)
{
    for (size_t index = 0; index < search->trial_count; index++) {
        if (equaliser_equal(&search->trials[index].equaliser, &equaliser)) {
            *found = &search->trials[index];
            return LC_OK;
        }
    }
    *found = &search->trials[search->trial_count++];
    (*found)->equaliser = equaliser;
    (*found)->worst_clock.mask_ratio = NAN;
    return judge_another_case(search, *found, error);
}

lc_status search_best(equaliser_search *search, const equaliser_trial **best, lc_error *error)
{
    const equaliser_space *asked = &search->eye->link->ends->asked;
    for (size_t index = 0; index < equaliser_space_size(asked); index++) {
        equaliser_trial *started = NULL;
        TRY(find_trial(search, equaliser_space_at(asked, index), &started, error));
    }
    /* Once the trial with the highest bound has no case left to lower it, none can beat it. */
    for (;;) {
        equaliser_trial *leader = search->trials;
        for (equaliser_trial *other = leader + 1; other < search->trials + search->trial_count;
             other++) {
            leader = search_prefers(worst_of(other), worst_of(leader)) ? other : leader;
        }
        if (leader->judged == search->case_count) {
            *best = leader;
            return LC_OK;
        }
        TRY(judge_another_case(search, leader, error));
    }
}

lc_status search_least_passing(equaliser_search *search, const equaliser_trial **least,
                               lc_error *error)
{
    const equaliser_space *allowed = &search->eye->link->ends->allowed;
    *least = NULL;
    for (size_t index = 0; index < equaliser_space_size(allowed) && *least == NULL; index++) {
        equaliser_trial *trial = NULL;
        TRY(find_trial(search, equaliser_space_at(allowed, index), &trial, error));
        while (worst_of(trial)->mask_ratio >= 1 && trial->judged < search->case_count) {
            TRY(judge_another_case(search, trial, error));
        }
        *least = worst_of(trial)->mask_ratio >= 1 ? trial : NULL;
    }
    return LC_OK;
}
