#include "eye/equaliser_search.h"

lc_status search_start(arena *memory, lane_eye *eye, search *hunt, lc_error *error)
{
    const eye_link *link = eye->link;
    const size_t most_cases = link->request->lanes * link->corners;
    const size_t most_trials =
        equaliser_space_size(&link->ends->asked) + equaliser_space_size(&link->ends->allowed);
    *hunt = (search){.eye = eye,
                     .cases = arena_array(memory, most_cases, sizeof *hunt->cases),
                     .trials = arena_array(memory, most_trials, sizeof *hunt->trials)};
    eye_metrics *metrics = arena_array(memory, most_trials * most_cases, sizeof *metrics);
    TRY(arena_status(memory, error));
    for (size_t index = 0; index < most_cases; index++) {
        if (index / link->corners != link->clock_lane) {
            hunt->cases[hunt->case_count++] =
                (lane_case){index / link->corners, index % link->corners};
        }
    }
    for (size_t index = 0; index < most_trials * most_cases; index++) {
        metrics[index].mask_ratio = NAN;
    }
    for (size_t index = 0; index < most_trials; index++) {
        hunt->trials[index].metrics = metrics + index * most_cases;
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

static const eye_metrics *worst_of(const equaliser_trial *attempt)
{
    return &attempt->metrics[attempt->worst];
}

static lc_status judge_another_case(search *hunt, equaliser_trial *attempt, lc_error *error)
{
    size_t next = hunt->suspect;
    while (!isnan(attempt->metrics[next].mask_ratio)) {
        next = (next + 1) % hunt->case_count;
    }
    TRY(lane_judge(hunt->eye, hunt->cases[next], &attempt->equaliser, &attempt->metrics[next],
                   error));
    if (attempt->judged++ == 0 || search_prefers(worst_of(attempt), &attempt->metrics[next])) {
        attempt->worst = hunt->suspect = next;
    }
    return LC_OK;
}

/* The trial of a setting, with at least one case judged. */
static lc_status find_trial(search *hunt, equaliser_choice equaliser, equaliser_trial **found,
                            lc_error *error)
{
    for (size_t index = 0; index < hunt->trial_count; index++) {
        if (equaliser_equal(&hunt->trials[index].equaliser, &equaliser)) {
            *found = &hunt->trials[index];
            return LC_OK;
        }
    }
    *found = &hunt->trials[hunt->trial_count++];
    (*found)->equaliser = equaliser;
    return judge_another_case(hunt, *found, error);
}

lc_status search_best(search *hunt, const equaliser_trial **best, lc_error *error)
{
    const equaliser_space *asked = &hunt->eye->link->ends->asked;
    for (size_t index = 0; index < equaliser_space_size(asked); index++) {
        equaliser_trial *started = NULL;
        TRY(find_trial(hunt, equaliser_space_at(asked, index), &started, error));
    }
    /* Once the trial with the highest bound has no case left to lower it, none can beat it. */
    for (;;) {
        equaliser_trial *leader = hunt->trials;
        for (equaliser_trial *other = leader + 1; other < hunt->trials + hunt->trial_count;
             other++) {
            leader = search_prefers(worst_of(other), worst_of(leader)) ? other : leader;
        }
        if (leader->judged == hunt->case_count) {
            *best = leader;
            return LC_OK;
        }
        TRY(judge_another_case(hunt, leader, error));
    }
}

lc_status search_least_passing(search *hunt, const equaliser_trial **least, lc_error *error)
{
    const equaliser_space *allowed = &hunt->eye->link->ends->allowed;
    *least = NULL;
    for (size_t index = 0; index < equaliser_space_size(allowed) && *least == NULL; index++) {
        equaliser_trial *attempt = NULL;
        TRY(find_trial(hunt, equaliser_space_at(allowed, index), &attempt, error));
        while (worst_of(attempt)->mask_ratio >= 1 && attempt->judged < hunt->case_count) {
            TRY(judge_another_case(hunt, attempt, error));
        }
        *least = worst_of(attempt)->mask_ratio >= 1 ? attempt : NULL;
    }
    return LC_OK;
}
