/* How far a key can go: the passing ranges of a scan, and the end of them that is the answer. */
#include <math.h>

#include "base/argument.h"
#include "base/text/words.h"
#include "solve/caveats.h"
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

static void list_ranges(arena *memory, const scan *runs, limit_answer *answer)
{
    passing_range *ranges = arena_array(memory, runs->count, sizeof *ranges);
    answer->ranges = ranges;
    for (size_t i = 0; ranges && i < runs->count; i++) {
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

static const char *name_equaliser(arena *memory, const lc_result *result)
{
    if (!result->eye || !equaliser_is_on(&result->eye->equaliser)) {
        return NULL;
    }
    buffer words = {0};
    equaliser_describe(&result->eye->equaliser, &words);
    return buffer_keep(&words, memory);
}

/* Gives the result at the answer, or at the closest value; NULL if every value was refused. */
static const lc_result *read_answer(arena *memory, const search_parameter *parameter,
                                    const scan *runs, limit_answer *answer)
{
    const scan_point *shown = scan_closest(runs);
    if (!shown) {
        return NULL;
    }
    *answer = (limit_answer){.key = parameter->name,
                             .dimension = parameter->dimension,
                             .least = runs->points[0].value,
                             .most = runs->points[runs->count - 1].value,
                             .trials = runs->count,
                             .closest = NAN};
    list_ranges(memory, runs, answer);
    if (answer->range_count > 0) {
        choose_end(parameter, answer);
        shown = scan_nearest(runs, answer->chosen->value);
        const short_text text = parameter_serialise(parameter, shown->value);
        answer->flags = change_as_flag(memory, (change){parameter->name, text.text, NULL});
    } else {
        answer->closest = shown->value;
    }
    answer->at = trial_outcome_of(memory, shown->result);
    answer->equaliser = name_equaliser(memory, shown->result);
    return shown->result;
}

static lc_status conclude(const search_parameter *parameter, const scan *runs,
                          lc_solution *solution, lc_error *error)
{
    limit_answer *answer = &solution->limit;
    const lc_result *shown = read_answer(&solution->memory, parameter, runs, answer);
    if (!shown) {
        return error_set(error, LC_ERROR_USAGE, "%s",
                         scan_nearest(runs, parameter->present)->result->error);
    }
    notes_add_all(&solution->warnings, NULL, &shown->warnings);
    if (parameter_is(parameter, "length")) {
        solution->withheld = caveat_against_lengths(&solution->memory, shown);
    }
    if (solution->withheld) {
        solution->verdict = LC_VERDICT_INCOMPLETE;
        answer->chosen = NULL;
        answer->range_count = 0;
        return LC_OK;
    }
    solution->verdict = shown->verdict;
    solution->value = answer->chosen ? answer->chosen->value : NAN;
    solution->limited_by = (answer->chosen ? &answer->chosen->beyond : &answer->at)->check.id;
    caveats_list_for_limit(shown, &solution->caveats);
    return LC_OK;
}

/* The two answers are the same end of their ranges, so that they can be compared. */
static void match_ends(const limit_answer *whole, limit_answer *signal)
{
    if (whole->chosen && signal->chosen) {
        const bool is_lowest = whole->chosen == &whole->ranges[0].low;
        signal->chosen =
            is_lowest ? &signal->ranges[0].low : &signal->ranges[signal->range_count - 1].high;
        signal->superlative = whole->superlative;
    }
}

static bool judges_signal(const lc_channel *channel, const profile_set *profiles)
{
    const char *checks = settings_text(&channel->values, "checks");
    if (checks && words_equal(checks, "masks")) {
        return false;
    }
    for (const profile *each = profiles->items; each < profiles->items + profiles->count; each++) {
        for (size_t i = 0; i < each->rule_count; i++) {
            if (measure_is_waveform(each->rules[i].measure) && !each->rules[i].skip) {
                return true;
            }
        }
    }
    return false;
}

static lc_status search(const trial_bench *bench, const search_parameter *parameter,
                        const profile_set *profiles, scan *runs, lc_solution *solution,
                        lc_error *error)
{
    TRY(scan_run(bench, parameter, profiles, runs, error));
    TRY(conclude(parameter, runs, solution, error));
    if (solution->withheld || !judges_signal(bench->channel, profiles)) {
        return LC_OK;
    }
    scan_keep_signal(runs);
    TRY(scan_run(bench, parameter, profiles, runs, error));
    const lc_result *shown = read_answer(&solution->memory, parameter, runs, &solution->signal);
    if (shown) {
        match_ends(&solution->limit, &solution->signal);
        if (solution->signal.chosen) {
            const scan_point *at = scan_nearest(runs, solution->signal.chosen->value);
            solution->signal.equaliser = name_equaliser(&solution->memory, at->result);
        }
        caveats_list(shown, &solution->caveats);
    }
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
    const lc_status status = search(&bench, &parameter, &profiles, &runs, solution, error);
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
