#include "solve/scan.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    POINTS_PER_DECADE = 5,
    LEAST_STEPS = 10,
    EVEN_STEPS = 16,  /* over what passes, where ripple could hide a failure */
    MOST_POINTS = 600 /* past this, gaps are left as they are: their ends were still run */
};

/* A range that reaches zero is sampled down to this share of its end. */
#define SMALLEST_SHARE 1e-4
/* Loss grows with length, and no ripple wins back this much: nothing longer is tried. */
#define HOPELESS_MARGIN_DB (-3.0)
#define HOPELESS_LOSS_DB (-40.0)
#define FIRST_LENGTH 0.1

typedef struct scanner {
    const trial_bench *bench;
    const search_parameter *parameter;
    scan *runs;
    size_t settled; /* the points before this have been run, and are in order */
} scanner;

static lc_status propose(scanner *job, double value, lc_error *error)
{
    if (isnan(value)) {
        return LC_OK;
    }
    scan *runs = job->runs;
    const double rounded = parameter_round(job->parameter, value);
    for (size_t i = 0; i < runs->count; i++) {
        const scan_point *point = &runs->points[i];
        if (point->value == rounded ||
            (point->passes_to_next && point->value < rounded && rounded < point[1].value)) {
            return LC_OK;
        }
    }
    scan_point *grown =
        memory_grow(runs->points, &runs->capacity, runs->count + 1, sizeof *grown, error);
    if (!grown) {
        return LC_ERROR_MEMORY;
    }
    runs->points = grown;
    grown[runs->count++] = (scan_point){.value = rounded};
    return LC_OK;
}

static lc_status run_value(const scanner *job, scan_point *point, bool any_equaliser,
                           lc_error *error)
{
    const short_text text = parameter_serialise(job->parameter, point->value);
    const change made = {job->parameter->name, text.text, NULL};
    trial_bench bench = *job->bench;
    bench.any_equaliser = any_equaliser;
    lc_result_free(point->result);
    return trial_run(&bench, &made, 1, job->runs->is_of_signal ? TRIAL_SIGNAL : TRIAL_SCREENED,
                     &point->result, error);
}

/* The highest values take longest, so they go first and the threads finish together. */
static lc_status run_point(void *context, size_t index, lc_error *error)
{
    const scanner *job = context;
    return run_value(job, &job->runs->points[job->runs->count - 1 - index], true, error);
}

static int by_value(const void *first, const void *second)
{
    const double a = ((const scan_point *)first)->value;
    const double b = ((const scan_point *)second)->value;
    return (a > b) - (a < b);
}

static lc_status run_proposed(scanner *job, lc_error *error)
{
    scan *runs = job->runs;
    TRY(trial_for_each(runs->count - job->settled, run_point, job, error));
    qsort(runs->points, runs->count, sizeof *runs->points, by_value);
    job->settled = runs->count;
    return LC_OK;
}

const scan_point *scan_nearest(const scan *runs, double value)
{
    const scan_point *nearest = &runs->points[runs->count / 2];
    for (size_t i = 0; i < runs->count; i++) {
        if (fabs(runs->points[i].value - value) < fabs(nearest->value - value)) {
            nearest = &runs->points[i];
        }
    }
    return nearest;
}

static bool is_hopelessly_lossy(const lc_result *result)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (row->is_loss && row->check.status == LC_CHECK_FAIL &&
            row->check.margin < HOPELESS_MARGIN_DB) {
            return true;
        }
    }
    return result->verdict != LC_VERDICT_PASS && result_worst_loss_db(result) < HOPELESS_LOSS_DB;
}

/* Long lines are slow to check, so a length is doubled only for as long as there is hope. */
static lc_status find_longest(scanner *job, double *most, lc_error *error)
{
    const scan *runs = job->runs;
    double length = isnan(job->parameter->present) ? FIRST_LENGTH : job->parameter->present;
    bool hopeful = true;
    while (hopeful) {
        *most = parameter_round(job->parameter, length);
        TRY(propose(job, *most, error));
        TRY(run_proposed(job, error));
        hopeful = length > 0 && length < job->parameter->most &&
                  !is_hopelessly_lossy(scan_nearest(runs, *most)->result);
        length = 2 * fmax(length, job->parameter->least);
    }
    return LC_OK;
}

/* In equal ratios, between two values of one sign. */
static lc_status propose_ratios(scanner *job, double from, double to, lc_error *error)
{
    const size_t steps = (size_t)fmax(LEAST_STEPS, ceil(POINTS_PER_DECADE * log10(to / from)));
    for (size_t step = 0; step <= steps; step++) {
        TRY(propose(job, from * pow(to / from, (double)step / (double)steps), error));
    }
    return LC_OK;
}

static lc_status propose_evenly(scanner *job, double from, double to, lc_error *error)
{
    for (size_t step = 0; step <= EVEN_STEPS; step++) {
        TRY(propose(job, from + (to - from) * (double)step / EVEN_STEPS, error));
    }
    return LC_OK;
}

static lc_status propose_range(scanner *job, double least, double most, lc_error *error)
{
    TRY(propose(job, job->parameter->present, error));
    if (least > 0) {
        return propose_ratios(job, least, most, error);
    }
    TRY(propose(job, 0, error));
    if (least < 0) {
        TRY(propose_ratios(job, fmin(most, least * SMALLEST_SHARE), least, error));
    }
    return most > 0 ? propose_ratios(job, most * SMALLEST_SHARE, most, error) : LC_OK;
}

/* The last rate of each rule, and the first of the next. */
static lc_status propose_breaks(scanner *job, const profile_set *profiles, lc_error *error)
{
    double rate = profile_set_next_break(profiles, job->parameter->least);
    while (rate < job->parameter->most) {
        TRY(propose(job, rate, error));
        TRY(propose(job, parameter_next(job->parameter, rate), error));
        rate = profile_set_next_break(profiles, rate);
    }
    return LC_OK;
}

static bool share_a_failure(const lc_result *first, const lc_result *second)
{
    for (size_t i = 0; i < first->check_count; i++) {
        const lc_check *check = &first->checks[i].check;
        const lc_check *other = result_find_check(second, check->id, check->profile);
        if (check->status == LC_CHECK_FAIL && other && other->status == LC_CHECK_FAIL &&
            (check->value < check->limit) == (other->value < other->limit)) {
            return true;
        }
    }
    return false;
}

/* Two failures for unlike reasons, too little and too much, may have a pass between them. */
static bool gap_hides_an_edge(const scan_point *low, const scan_point *high)
{
    if (scan_point_passes(low) != scan_point_passes(high)) {
        return true;
    }
    return low->result->verdict == LC_VERDICT_FAIL && high->result->verdict == LC_VERDICT_FAIL &&
           !share_a_failure(low->result, high->result);
}

static bool is_closer(const lc_result *first, const lc_result *second)
{
    if (first->verdict != second->verdict) {
        return verdict_combine(first->verdict, second->verdict) == second->verdict;
    }
    return first->verdict == LC_VERDICT_FAIL &&
           check_margin_db(result_tightest(first)) > check_margin_db(result_tightest(second));
}

const scan_point *scan_closest(const scan *runs)
{
    const scan_point *closest = &runs->points[0];
    for (size_t i = 1; i < runs->count; i++) {
        if (is_closer(runs->points[i].result, closest->result)) {
            closest = &runs->points[i];
        }
    }
    return closest->result->verdict == LC_VERDICT_ERROR ? NULL : closest;
}

/* While all fail, a value near the margin's maximum may yet pass. 0 if there is no such peak. */
static size_t find_peak(const scan *runs)
{
    const scan_point *closest = scan_closest(runs);
    if (!closest || closest->result->verdict != LC_VERDICT_FAIL) {
        return 0;
    }
    const size_t index = (size_t)(closest - runs->points);
    const bool is_peak =
        index + 1 < runs->count && is_closer(closest->result, runs->points[index + 1].result);
    return is_peak ? index : 0;
}

static lc_status refine(scanner *job, lc_error *error)
{
    const scan *runs = job->runs;
    size_t before = 0;
    while (before < runs->count && runs->count < MOST_POINTS) {
        before = runs->count;
        const size_t peak = find_peak(runs);
        for (size_t i = 1; i < before; i++) {
            const scan_point *low = &runs->points[i - 1];
            const scan_point *high = &runs->points[i];
            const bool flanks_peak = peak > 0 && (i == peak || i == peak + 1);
            if (flanks_peak || gap_hides_an_edge(low, high)) {
                TRY(propose(job, parameter_between(job->parameter, low->value, high->value, 0.5),
                            error));
            }
        }
        TRY(run_proposed(job, error));
    }
    return LC_OK;
}

/* Equal ratios leave wide gaps at the top, which is where a margin is thinnest. */
static lc_status propose_among_passes(scanner *job, lc_error *error)
{
    double first = NAN;
    double last = NAN;
    for (size_t i = 0; i < job->runs->count; i++) {
        if (scan_point_passes(&job->runs->points[i])) {
            first = fmin(first, job->runs->points[i].value);
            last = job->runs->points[i].value;
        }
    }
    return propose_evenly(job, first, last, error);
}

/* Either end of what passes may be the answer, which is shown with its best equaliser. */
static lc_status perfect_ends(const scanner *job, lc_error *error)
{
    scan_point *ends[2] = {NULL, NULL};
    for (scan_point *point = job->runs->points; point < job->runs->points + job->runs->count;
         point++) {
        if (scan_point_passes(point)) {
            ends[0] = ends[0] ? ends[0] : point;
            ends[1] = point;
        }
    }
    for (size_t i = 0; i < COUNT_OF(ends) && ends[i]; i++) {
        const eye_result *eye = ends[i]->result->eye;
        TRY(eye && eye->is_not_best ? run_value(job, ends[i], false, error) : LC_OK);
    }
    return LC_OK;
}

lc_status scan_run(const trial_bench *bench, const search_parameter *parameter,
                   const profile_set *profiles, scan *runs, lc_error *error)
{
    scanner job = {bench, parameter, runs, runs->count};
    double most = parameter->most;
    if (parameter_is(parameter, "length")) {
        TRY(find_longest(&job, &most, error));
    }
    if (parameter_is(parameter, "rate")) {
        TRY(propose_breaks(&job, profiles, error));
    }
    TRY(propose_range(&job, parameter->least, most, error));
    TRY(run_proposed(&job, error));
    TRY(refine(&job, error));
    TRY(propose_among_passes(&job, error));
    TRY(run_proposed(&job, error));
    TRY(refine(&job, error));
    return perfect_ends(&job, error);
}

void scan_keep_signal(scan *runs)
{
    size_t kept = 0;
    bool last_passed = false;
    for (size_t i = 0; i < runs->count; i++) {
        const scan_point point = runs->points[i];
        if (point.result->limits_verdict.verdict == LC_VERDICT_FAIL &&
            !point.result->signal_verdict.is_judged) {
            lc_result_free(point.result); /* it was screened out before its eye was simulated */
            last_passed = false;
            continue;
        }
        trial_keep_signal(point.result);
        if (last_passed && scan_point_passes(&point)) {
            runs->points[kept - 1].passes_to_next = true;
        }
        last_passed = scan_point_passes(&point);
        runs->points[kept++] = point;
    }
    runs->count = kept;
    runs->is_of_signal = true;
}

void scan_free(scan *runs)
{
    for (size_t i = 0; i < runs->count; i++) {
        lc_result_free(runs->points[i].result);
    }
    free(runs->points);
    *runs = (scan){0};
}
