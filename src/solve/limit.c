/* How far a key can go: the passing ranges of a scan, and the end of them that is the answer. */
#include <math.h>

#include "base/argument.h"
#include "solve/scan.h"
#include "solve/solution.h"

static range_end end_at(arena *memory, const scan_point *last, const scan_point *beyond)
{
    range_end end = {.value = last->value, .is_bound = !beyond};
    if (beyond) {
        end.beyond = trial_outcome_of(memory, beyond->result);
    }
    return end;
}

static lc_status list_ranges(arena *memory, const scan *runs, limit_answer *answer, lc_error *error)
{
    passing_range *ranges = arena_array(memory, runs->count, sizeof *ranges);
    if (!ranges) {
        return error_no_memory(error);
    }
    answer->ranges = ranges;
    for (size_t i = 0; i < runs->count; i++) {
        const scan_point *point = &runs->points[i];
        const scan_point *below = i > 0 ? point - 1 : NULL;
        const scan_point *above = i + 1 < runs->count ? point + 1 : NULL;
        if (scan_point_passes(point) && !(below && scan_point_passes(below))) {
            ranges[answer->range_count].low = end_at(memory, point, below);
        }
        if (scan_point_passes(point) && !(above && scan_point_passes(above))) {
            ranges[answer->range_count++].high = end_at(memory, point, above);
        }
    }
    return LC_OK;
}

static bool is_set_by_check(const range_end *end)
{
    return !end->is_bound && end->beyond.check.id;
}

/* More is the question for a length or a rate. For a key of which more only helps, such as a
 * spacing, it is how little will do. */
static void choose_end(const search_parameter *parameter, limit_answer *answer)
{
    const range_end *lowest = &answer->ranges[0].low;
    answer->chosen = &answer->ranges[answer->range_count - 1].high;
    if (parameter_is(parameter, "length")) {
        answer->superlative = "longest";
    } else if (parameter_is(parameter, "rate")) {
        answer->superlative = "fastest";
    } else if (is_set_by_check(lowest) && !is_set_by_check(answer->chosen)) {
        answer->superlative = "least";
        answer->chosen = lowest;
    } else {
        answer->superlative = "greatest";
    }
}

/* Of the point at `value`, or else of the nearest to it. */
static const lc_result *result_near(const scan *runs, double value)
{
    const scan_point *nearest = &runs->points[runs->count / 2];
    for (size_t i = 0; i < runs->count; i++) {
        if (fabs(runs->points[i].value - value) < fabs(nearest->value - value)) {
            nearest = &runs->points[i];
        }
    }
    return nearest->result;
}

static lc_status conclude(const search_parameter *parameter, const scan *runs,
                          lc_solution *solution, lc_error *error)
{
    const scan_point *closest = scan_closest(runs);
    if (!closest) {
        return error_set(error, LC_ERROR_USAGE, "%s", result_near(runs, parameter->present)->error);
    }
    arena *memory = &solution->memory;
    limit_answer *answer = &solution->limit;
    *answer = (limit_answer){.key = parameter->name,
                             .dimension = parameter->dimension,
                             .least = runs->points[0].value,
                             .most = runs->points[runs->count - 1].value,
                             .trials = runs->count,
                             .closest = NAN};
    TRY(list_ranges(memory, runs, answer, error));
    const lc_result *shown = closest->result;
    if (answer->range_count > 0) {
        choose_end(parameter, answer);
        solution->value = answer->chosen->value;
        const short_text text = parameter_serialise(parameter, solution->value);
        answer->flags = change_as_flag(memory, (change){parameter->name, text.text, NULL});
        shown = result_near(runs, solution->value);
    } else {
        answer->closest = closest->value;
    }
    answer->at = trial_outcome_of(memory, shown);
    solution->verdict = shown->verdict;
    solution->limited_by = (answer->chosen ? &answer->chosen->beyond : &answer->at)->check.id;
    notes_add_all(&solution->warnings, NULL, &shown->warnings);
    return LC_OK;
}

static lc_status solve(const lc_channel *channel, const char *key, const char *within,
                       lc_solution *solution, lc_error *error)
{
    profile_set profiles;
    search_parameter parameter;
    TRY(profile_set_load(&solution->memory, channel, &profiles, error));
    TRY(parameter_find(&solution->memory, channel, &profiles, key, SOLUTION_DIGITS, &parameter,
                       error));
    if (within) {
        TRY(parameter_confine(&parameter, within, error));
    }
    trial_bench bench = {.channel = channel};
    TRY(channel_cache_create(&bench.cache, error));
    scan runs = {0};
    lc_status status = scan_run(&bench, &parameter, &profiles, &runs, error);
    if (status == LC_OK) {
        status = conclude(&parameter, &runs, solution, error);
    }
    scan_free(&runs);
    channel_cache_free(bench.cache);
    return status;
}

lc_status lc_solve_limit(const lc_channel *channel, const char *key, const char *within,
                         lc_solution **solution, lc_error *error)
{
    REQUIRE_OUTPUT(solution);
    REQUIRE(channel);
    REQUIRE(key);
    TRY(solution_create(SOLUTION_LIMIT, channel, solution, error));
    return solution_finish(solve(channel, key, within, *solution, error), solution, error);
}
