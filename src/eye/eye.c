#include "eye/eye.h"

#include <omp.h>

#include "eye/closure.h"
#include "eye/diagnosis.h"
#include "eye/equaliser_search.h"
#include "eye/picture.h"

/* Under this many symbols in all, waking threads costs more than they save. */
#define PARALLEL_SYMBOLS 5e5

/* One lane's share of the work that follows the verdict. */
typedef struct lane_job {
    lane_case victim;
    eye_metrics *metrics;
    arena *picture_memory; /* NULL for all lanes but the one that is pictured */
    const eye_picture *picture;
    lc_status status;
    lc_error error;
} lane_job;

typedef struct eye_work {
    arena *memory; /* the caller's */
    arena scratch;
    eye_link link;
    lane_eye eye;
    equaliser_search search;
    byte_run file_bits;
    size_t job_count;
    lane_job *jobs;
    lane_job *worst;
} eye_work;

static lc_status detail_lane(lane_eye *eye, const equaliser_choice *equaliser, byte_run file_bits,
                             lane_job *job)
{
    lc_error *error = &job->error;
    TRY(lane_judge(eye, job->victim, equaliser, job->metrics, error));
    lane_find_peak_distortion(eye, job->metrics);
    if (job->picture_memory == NULL) {
        TRY(bit_by_bit_run(eye, file_bits, job->metrics, NULL, error));
    } else {
        eye_density *density = arena_array(&eye->memory, 1, sizeof *density);
        eye_picture *picture = arena_array(job->picture_memory, 1, sizeof *picture);
        if (density == NULL || picture == NULL) {
            return error_no_memory(error);
        }
        density->full_scale = picture_full_scale(eye);
        TRY(bit_by_bit_run(eye, file_bits, job->metrics, density, error));
        TRY(picture_draw(job->picture_memory, eye, job->victim, equaliser, density, picture,
                         error));
        job->picture = picture;
    }
    return closure_find(eye, &job->metrics->closure, error);
}

static lc_status detail_lanes(eye_work *work, const equaliser_choice *equaliser, lc_error *error)
{
    const double symbols = (double)work->link.ends->symbols * (double)work->job_count;
    const bool is_slow = symbols > PARALLEL_SYMBOLS || link_is_slow(&work->link);
    if (work->job_count > 1 && is_slow && !omp_in_parallel()) {
#pragma omp parallel for schedule(dynamic)
        for (size_t index = 0; index < work->job_count; index++) {
            lane_job *job = &work->jobs[index];
            lane_eye eye;
            job->status = lane_eye_create(&work->link, &eye, &job->error);
            if (job->status == LC_OK) {
                job->status = detail_lane(&eye, equaliser, work->file_bits, job);
            }
            lane_eye_free(&eye);
        }
    } else {
        for (lane_job *job = work->jobs; job < work->jobs + work->job_count; job++) {
            job->status = detail_lane(&work->eye, equaliser, work->file_bits, job);
        }
    }
    for (const lane_job *job = work->jobs; job < work->jobs + work->job_count; job++) {
        if (job->status != LC_OK) {
            if (error != NULL) {
                *error = job->error;
            }
            return job->status;
        }
    }
    return LC_OK;
}

/* Gives each data lane the numbers of its worst corner, and a job for the rest. */
static lc_status take_worst_corners(eye_work *work, const equaliser_search *search,
                                    const equaliser_trial *best, eye_result *result,
                                    lc_error *error)
{
    const size_t lanes = work->link.request->lanes;
    const size_t corners = work->link.corners;
    eye_metrics *metrics = arena_array(work->memory, lanes, sizeof *metrics);
    work->worst = work->jobs = arena_array(&work->scratch, lanes, sizeof *work->jobs);
    if (metrics == NULL || work->jobs == NULL) {
        return error_no_memory(error);
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        metrics[lane] = eye_metrics_unknown();
    }
    for (size_t first = 0; first < search->case_count; first += corners) {
        size_t worst = first;
        for (size_t other = first + 1; other < first + corners; other++) {
            worst = search_prefers(&best->metrics[worst], &best->metrics[other]) ? other : worst;
        }
        lane_job *job = &work->jobs[work->job_count++];
        job->victim = search->cases[worst];
        job->metrics = &metrics[job->victim.lane];
        *job->metrics = best->metrics[worst];
        work->worst =
            search_prefers(metrics + work->worst->victim.lane, job->metrics) ? job : work->worst;
    }
    result->lanes = metrics;
    result->worst_lane = work->worst->victim.lane;
    if (corners > 1) {
        result->corner =
            link_describe_corner(work->memory, &work->link, work->worst->victim.corner);
    }
    return arena_status(work->memory, error);
}

/* All that the verdict does not need. */
static lc_status explain(eye_work *work, equaliser_search *search, eye_result *result,
                         lc_error *error)
{
    const bool passes = result->lanes[result->worst_lane].mask_ratio >= 1;
    if (result->searched || !passes) {
        const equaliser_trial *least = NULL;
        TRY(search_least_passing(search, &least, error));
        result->has_least_passing = least != NULL || passes;
        result->least_passing = least != NULL ? least->equaliser : result->equaliser;
    }
    if (equaliser_is_on(&result->equaliser)) {
        TRY(lane_judge(&work->eye, work->worst->victim, &(equaliser_choice){0},
                       &result->unequalised, error));
        lane_find_peak_distortion(&work->eye, &result->unequalised);
    }
    search_free(search);
    work->worst->picture_memory = work->link.request->want_picture ? work->memory : NULL;
    TRY(detail_lanes(work, &result->equaliser, error));
    result->picture = work->worst->picture;
    return LC_OK;
}

/* With no clock lane named, any lane may be it: finds when each would deliver the clock's edge. */
static lc_status time_possible_clocks(eye_work *work, lc_error *error)
{
    eye_link *link = &work->link;
    const size_t lanes = link->request->lanes;
    if (link->ends->clocking != CLOCKING_FORWARDED || link->clock_lane != SIZE_MAX || lanes < 2) {
        return LC_OK;
    }
    double *arrival = arena_array(&work->scratch, lanes, sizeof *arrival);
    TRY(arena_status(&work->scratch, error));
    for (size_t lane = 0; lane < lanes; lane++) {
        pulses_compute_victim(&work->eye.pulses, (lane_case){lane, 0}, &(equaliser_choice){0});
        arrival[lane] = clock_edge_of(&work->eye.pulses).sample;
    }
    link->clock_arrival = arrival;
    return LC_OK;
}

static lc_status judge(eye_work *work, eye_result *result, lc_error *error)
{
    const transceiver *ends = work->link.ends;
    equaliser_search *search = &work->search;
    const equaliser_trial *best = NULL;
    TRY(lane_eye_create(&work->link, &work->eye, error));
    TRY(search_start(&work->scratch, &work->eye, search, error));
    if (search->case_count == 0) {
        result->incomplete = "the only lane carries the clock, so there is no data to make an eye";
        return LC_OK;
    }
    TRY(time_possible_clocks(work, error));
    if (ends->stop_at_pass && equaliser_space_size(&ends->asked) > 1) {
        TRY(search_likely_pass(search, &best, error));
    }
    result->is_not_best = best != NULL;
    TRY(best != NULL ? LC_OK : search_best(search, &best, error));
    if (best->judged < search->case_count) {
        result->lanes =
            arena_copy(work->memory, &best->metrics[best->worst], 1, sizeof(eye_metrics));
        return arena_status(work->memory, error);
    }
    result->ber = ends->ber;
    result->equaliser = best->equaliser;
    result->searched = equaliser_space_size(&ends->asked) > 1;
    result->unequalised = eye_metrics_unknown();
    TRY(take_worst_corners(work, search, best, result, error));
    result->worst_clock = best->worst_clock;
    eye_diagnose(work->memory, work->link.request, result);
    TRY(arena_status(work->memory, error));
    return work->link.request->verdict_only ? LC_OK : explain(work, search, result, error);
}

static lc_status run(eye_work *work, const eye_request *request, const lc_network *network,
                     eye_result *result, notes *warnings, lc_error *error)
{
    if (request->ends->pattern == PATTERN_FILE && !request->verdict_only) {
        TRY(sequence_read(&work->scratch, request->ends->pattern_file, &work->file_bits, error));
    }
    eye_window window = {0};
    result->incomplete = window_plan(work->memory, request, &window);
    if (result->incomplete == NULL) {
        result->incomplete = window_review(work->memory, request, &window, network, warnings);
    }
    if (result->incomplete == NULL) {
        TRY(link_open(&work->scratch, request, &window, network, &work->link, warnings, error));
        result->incomplete = arena_text(work->memory, work->link.incomplete);
    }
    return result->incomplete != NULL ? arena_status(work->memory, error)
                                      : judge(work, result, error);
}

lc_status eye_run(arena *memory, const eye_request *request, const lc_network *network,
                  eye_result *result, notes *warnings, lc_error *error)
{
    eye_work work = {.memory = memory};
    *result = (eye_result){0};
    const lc_status status = run(&work, request, network, result, warnings, error);
    search_free(&work.search);
    lane_eye_free(&work.eye);
    arena_free(&work.scratch);
    return status;
}
