#include "eye/equaliser_search.h"

#include <omp.h>

static size_t count_threads(const eye_link *link)
{
    const size_t most =
        link_is_slow(link) && !omp_in_parallel() ? (size_t)omp_get_max_threads() : 1;
    return most < MOST_SEARCH_THREADS ? most : MOST_SEARCH_THREADS;
}

lc_status search_start(arena *memory, lane_eye *eye, equaliser_search *search, lc_error *error)
{
    const eye_link *link = eye->link;
    const size_t most_cases = link->request->lanes * link->corners;
    const size_t most_trials =
        equaliser_space_size(&link->ends->asked) + equaliser_space_size(&link->ends->allowed);
    *search =
        (equaliser_search){.eye = eye,
                           .threads = count_threads(link),
                           .cases = arena_array(memory, most_cases, sizeof *search->cases),
                           .trials = arena_array(memory, most_trials, sizeof *search->trials)};
    eye_metrics *metrics = arena_array(memory, most_trials * most_cases, sizeof *metrics);
    search->ready = search->store = arena_array(memory, STORED_CASES, sizeof *search->store);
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

void search_free(equaliser_search *search)
{
    while (search->spare_count > 0) {
        lane_eye_free(&search->spares[--search->spare_count]);
    }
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

/* Its place among the trials, or their count if it has none. */
static size_t trial_place(const equaliser_search *search, equaliser_choice equaliser)
{
    size_t place = 0;
    while (place < search->trial_count &&
           !equaliser_equal(&search->trials[place].equaliser, &equaliser)) {
        place++;
    }
    return place;
}

static bool is_started(const equaliser_search *search, equaliser_choice equaliser)
{
    return trial_place(search, equaliser) < search->trial_count;
}

static const judged_case *stored_case(const equaliser_search *search, equaliser_choice equaliser,
                                      size_t index)
{
    for (const judged_case *job = search->store; job < search->ready + search->ready_count; job++) {
        if (job->index == index && equaliser_equal(&job->equaliser, &equaliser)) {
            return job;
        }
    }
    return NULL;
}

static void list_case(equaliser_search *search, equaliser_choice equaliser, size_t index)
{
    if (stored_case(search, equaliser, index)) {
        return;
    }
    search->ready[search->ready_count++] = (judged_case){.equaliser = equaliser, .index = index};
}

/* The settings of a space that are still to be started, from the one at `from`. */
typedef struct setting_queue {
    const equaliser_space *space;
    size_t from;
} setting_queue;

/* After the case that is wanted come the waiting settings' first cases, or else the trial's own. */
static void list_cases(equaliser_search *search, const equaliser_trial *trial, size_t wanted,
                       setting_queue waiting)
{
    search->ready += search->ready_count;
    if (search->threads == 1 || search->ready + search->threads > search->store + STORED_CASES) {
        search->ready = search->store;
    }
    search->ready_count = 0;
    list_case(search, trial->equaliser, wanted);
    const size_t end = waiting.space ? equaliser_space_size(waiting.space) : 0;
    for (size_t at = waiting.from; at < end && search->ready_count < search->threads; at++) {
        const equaliser_choice equaliser = equaliser_space_at(waiting.space, at);
        if (!is_started(search, equaliser)) {
            list_case(search, equaliser, wanted);
        }
    }
    for (size_t ahead = 1; ahead < search->case_count && search->ready_count < search->threads;
         ahead++) {
        const size_t index = (wanted + ahead) % search->case_count;
        if (isnan(trial->metrics[index].mask_ratio)) {
            list_case(search, trial->equaliser, index);
        }
    }
}

static void judge_listed(equaliser_search *search)
{
    while (search->spare_count + 1 < search->ready_count) {
        lane_eye *spare = &search->spares[search->spare_count];
        if (lane_eye_create(search->eye->link, spare, NULL) == LC_OK) {
            search->spare_count++;
        } else { /* short of memory, the search goes on with fewer threads */
            lane_eye_free(spare);
            search->threads = search->ready_count = search->spare_count + 1;
        }
    }
#pragma omp parallel for if (search->ready_count > 1)
    for (size_t place = 0; place < search->ready_count; place++) {
        judged_case *job = &search->ready[place];
        lane_eye *eye = place == 0 ? search->eye : &search->spares[place - 1];
        job->status =
            lane_judge(eye, search->cases[job->index], &job->equaliser, &job->metrics, &job->error);
        if (job->status == LC_OK) {
            job->worst_clock = lane_worst_clock(eye);
        }
    }
}

static const judged_case *judge_case(equaliser_search *search, const equaliser_trial *trial,
                                     size_t index, setting_queue waiting)
{
    const judged_case *stored = stored_case(search, trial->equaliser, index);
    if (stored) {
        return stored;
    }
    list_cases(search, trial, index, waiting);
    judge_listed(search);
    return search->ready;
}

static lc_status judge_another_case(equaliser_search *search, equaliser_trial *trial,
                                    setting_queue waiting, lc_error *error)
{
    size_t next = search->suspect;
    while (!isnan(trial->metrics[next].mask_ratio)) {
        next = (next + 1) % search->case_count;
    }
    const judged_case *found = judge_case(search, trial, next, waiting);
    if (found->status != LC_OK) {
        return error_set(error, found->status, "%s", found->error.message);
    }
    trial->metrics[next] = found->metrics;
    trial->worst_clock = clock_choice_worse(trial->worst_clock, found->worst_clock);
    if (trial->judged++ == 0 || search_prefers(worst_of(trial), &trial->metrics[next])) {
        trial->worst = search->suspect = next;
    }
    return LC_OK;
}

/* The trial of a space's setting, with at least one case judged. */
static lc_status find_trial(equaliser_search *search, const equaliser_space *space, size_t index,
                            equaliser_trial **found, lc_error *error)
{
    const equaliser_choice equaliser = equaliser_space_at(space, index);
    const size_t place = trial_place(search, equaliser);
    *found = &search->trials[place];
    if (place < search->trial_count) {
        return LC_OK;
    }
    search->trial_count++;
    (*found)->equaliser = equaliser;
    (*found)->worst_clock.mask_ratio = NAN;
    return judge_another_case(search, *found, (setting_queue){space, index + 1}, error);
}

/* Starts the trial of a space's setting, and judges its cases until one fails. */
static lc_status try_to_pass(equaliser_search *search, const equaliser_space *space, size_t index,
                             const equaliser_trial **passing, lc_error *error)
{
    equaliser_trial *trial = NULL;
    TRY(find_trial(search, space, index, &trial, error));
    while (worst_of(trial)->mask_ratio >= 1 && trial->judged < search->case_count) {
        TRY(judge_another_case(search, trial, (setting_queue){0}, error));
    }
    *passing = worst_of(trial)->mask_ratio >= 1 ? trial : NULL;
    return LC_OK;
}

lc_status search_likely_pass(equaliser_search *search, const equaliser_trial **passing,
                             lc_error *error)
{
    const equaliser_space *asked = &search->eye->link->ends->asked;
    size_t likeliest = 0;
    double widest = 0;
    for (size_t index = 0; index < equaliser_space_size(asked); index++) {
        const equaliser_choice equaliser = equaliser_space_at(asked, index);
        const double height = lane_near_opening(search->eye, search->cases[0], &equaliser);
        likeliest = height > widest ? index : likeliest;
        widest = fmax(widest, height);
    }
    TRY(try_to_pass(search, asked, likeliest, passing, error));
    if (*passing == NULL) { /* forgotten, since the order of the trials breaks ties */
        for (size_t index = 0; index < search->case_count; index++) {
            search->trials->metrics[index].mask_ratio = NAN;
        }
        *search->trials = (equaliser_trial){.metrics = search->trials->metrics};
        search->trial_count = search->suspect = 0;
    }
    return LC_OK;
}

lc_status search_best(equaliser_search *search, const equaliser_trial **best, lc_error *error)
{
    const equaliser_space *asked = &search->eye->link->ends->asked;
    for (size_t index = 0; index < equaliser_space_size(asked); index++) {
        equaliser_trial *started = NULL;
        TRY(find_trial(search, asked, index, &started, error));
    }
    /* Once the trial with the highest bound has no case left to lower it, none can beat it. */
    for (;;) {
        equaliser_trial *leader = search->trials;
        for (equaliser_trial *other = leader + 1; other < search->trials + search->trial_count;
             other++) {
            leader = search_prefers(worst_of(other), worst_of(leader)) ? other : leader;
        }
        const bool is_lost =
            search->eye->link->request->stop_at_failure && worst_of(leader)->mask_ratio < 1;
        if (leader->judged == search->case_count || is_lost) {
            *best = leader;
            return LC_OK;
        }
        TRY(judge_another_case(search, leader, (setting_queue){0}, error));
    }
}

/* The worst pattern of a few bits is far likelier than the BER. If it leaves under half the mask's
 * height, the setting is given a trial that has failed, and no case of it is judged. */
static void screen_settings(equaliser_search *search, const equaliser_space *space, size_t from,
                            size_t end)
{
    const double likeliest_ber = 1e-6;
    const eye_link *link = search->eye->link;
    if (link->code.self_clocked || link->ends->ber > likeliest_ber) {
        return;
    }
    bool is_hopeless[MOST_SEARCH_THREADS * MOST_SEARCH_THREADS];
    const size_t workspaces = search->spare_count + 1;
#pragma omp parallel for if (workspaces > 1 && end - from > 1)
    for (size_t place = 0; place < workspaces; place++) {
        lane_eye *eye = place == 0 ? search->eye : &search->spares[place - 1];
        for (size_t index = from + place; index < end; index += workspaces) {
            const equaliser_choice equaliser = equaliser_space_at(space, index);
            is_hopeless[index - from] =
                !is_started(search, equaliser) &&
                lane_near_opening(eye, search->cases[search->suspect], &equaliser) <
                    link->request->mask.height / 2;
        }
    }
    for (size_t index = from; index < end; index++) {
        if (is_hopeless[index - from]) {
            equaliser_trial *trial = &search->trials[search->trial_count++];
            trial->equaliser = equaliser_space_at(space, index);
            trial->metrics[trial->worst].mask_ratio = 0;
        }
    }
}

lc_status search_least_passing(equaliser_search *search, const equaliser_trial **least,
                               lc_error *error)
{
    const equaliser_space *allowed = &search->eye->link->ends->allowed;
    const size_t count = equaliser_space_size(allowed);
    size_t screened = 0;
    *least = NULL;
    for (size_t index = 0; index < count && *least == NULL; index++) {
        if (index == screened) {
            screened += search->threads * search->threads;
            screened = screened < count ? screened : count;
            screen_settings(search, allowed, index, screened);
        }
        TRY(try_to_pass(search, allowed, index, least, error));
    }
    return LC_OK;
}
