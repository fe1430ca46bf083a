/* Branch-and-bound search for the de-emphasis, CTLE and DFE setting with the best mask ratio.
 *
 * A setting scores the minimum over its cases (lanes and termination corners), so each case judged
 * is an upper bound. Most settings are ruled out by one case: the search is exhaustive but quick.
 * Spare threads judge the cases that are likely to come next; the outcome is that of one thread.
 */
#ifndef EYE_EQUALISER_SEARCH_H
#define EYE_EQUALISER_SEARCH_H

#include "eye/lane_eye.h"

enum {
    STORED_CASES = 128,
    MOST_SEARCH_THREADS = 4 /* more would mostly guess wrong */
};

/* One case with one setting. */
typedef struct judged_case {
    equaliser_choice equaliser;
    size_t index;
    eye_metrics metrics;
    clock_choice worst_clock;
    lc_status status;
    lc_error error;
} judged_case;

typedef struct equaliser_trial {
    equaliser_choice equaliser;
    eye_metrics *metrics;     /* for each case; `mask_ratio` is NAN until it is judged */
    clock_choice worst_clock; /* of the cases judged */
    size_t judged;
    size_t worst; /* of the cases judged */
} equaliser_trial;

typedef struct equaliser_search {
    lane_eye *eye;
    size_t case_count;
    lane_case *cases; /* the data lanes, each with all its corners together */
    size_t suspect;   /* the case to try first, having been the worst before */
    size_t trial_count;
    equaliser_trial *trials;
    size_t threads, spare_count, ready_count;
    lane_eye spares[MOST_SEARCH_THREADS - 1]; /* for the threads after the first */
    judged_case *store, *ready; /* the cases judged of late, which end with the latest batch */
} equaliser_search;

/* The search works in `eye`, and lives in `memory`. It is fit for search_free() whatever this
 * returns. */
lc_status search_start(arena *memory, lane_eye *eye, equaliser_search *search, lc_error *error);
void search_free(equaliser_search *search);

/* Whether the first eye is the better: by the mask ratio, or if both have none, by height. */
bool search_prefers(const eye_metrics *first, const eye_metrics *second);

/* Of what was asked for, the setting with the least peak distortion if every case passes with it;
 * otherwise NULL, and the search is as it started. Call it first or not at all. */
lc_status search_likely_pass(equaliser_search *search, const equaliser_trial **passing,
                             lc_error *error);

/* The best of what was asked for, and the least of those that tie. All its cases are judged,
 * unless the request stops at a failure. */
lc_status search_best(equaliser_search *search, const equaliser_trial **best, lc_error *error);

/* The first setting of the PHY's with which every case passes; NULL if there is none. */
lc_status search_least_passing(equaliser_search *search, const equaliser_trial **least,
                               lc_error *error);

#endif
