/* The width, spacing or other key that gives a model its differential impedance. */
#include <math.h>

#include "base/argument.h"
#include "solve/search_parameter.h"
#include "solve/solution.h"
#include "solve/trial.h"

enum {
    MOST_DOUBLINGS = 24,
    MOST_HALVINGS = 40
};

/* The target counts as met within this share of it: far finer than any board is made. */
#define TOLERANCE 1e-3

typedef struct impedance_search {
    search_parameter parameter;
    size_t wires_per_lane;
    double target;
    section_cache *sections;
} impedance_search;

typedef struct sample {
    double value;
    model_facts facts;
    double excess; /* over the target; NAN if the model refuses the value */
} sample;

static lc_status describe(const impedance_search *job, segment_spec *segment, sample *taken,
                          notes *warnings, lc_error *error)
{
    const search_parameter *parameter = &job->parameter;
    if (!isnan(taken->value)) {
        TRY(segment_change(segment, parameter->key->name,
                           parameter_serialise(parameter, taken->value).text, error));
    }
    const model_request request = {.kind = segment->model,
                                   .stated_length = segment->stated_length,
                                   .wires_per_lane = job->wires_per_lane,
                                   .channel_lanes = 1,
                                   .cache = job->sections};
    model *made = NULL;
    TRY(model_create(&request, &segment->values, &made, warnings, NULL, error));
    taken->value = settings_number(&segment->values, parameter->key->name);
    taken->facts = *model_describe(made);
    taken->excess = taken->facts.differential_ohm - job->target;
    model_free(made);
    return LC_OK;
}

/* At `value`, or with NAN as the segment stands. */
static lc_status measure_at(const impedance_search *job, double value, sample *taken,
                            notes *warnings, lc_error *error)
{
    *taken = (sample){.value = value, .excess = NAN};
    segment_spec segment;
    lc_status status = segment_copy(job->parameter.owner, &segment, error);
    if (status == LC_OK) {
        status = describe(job, &segment, taken, warnings, error);
    }
    segment_free(&segment);
    return error_within(status, error, job->parameter.owner->name);
}

static lc_status probe(const impedance_search *job, double value, sample *taken, lc_error *error)
{
    const lc_status status = measure_at(job, value, taken, NULL, error);
    return status == LC_ERROR_USAGE ? LC_OK : status;
}

static bool on_same_side(const sample *first, const sample *second)
{
    return first->excess * second->excess > 0;
}

/* Halves the gap from `near` to a value past the target, or past what the model allows. */
static lc_status bisect(const impedance_search *job, sample *near, sample far, lc_error *error)
{
    for (size_t halving = 0; halving < MOST_HALVINGS; halving++) {
        const double value = parameter_between(&job->parameter, near->value, far.value, 0.5);
        if (isnan(value)) {
            break;
        }
        sample middle;
        TRY(probe(job, value, &middle, error));
        *(on_same_side(near, &middle) ? near : &far) = middle;
    }
    if (fabs(far.excess) < fabs(near->excess)) {
        *near = far;
    }
    return LC_OK;
}

/* Moves `best` in steps of `factor` for as long as that brings it nearer to the target. */
static lc_status bracket(const impedance_search *job, double factor, sample *best, lc_error *error)
{
    for (size_t step = 0; step < MOST_DOUBLINGS; step++) {
        const double from = best->value > 0 ? best->value : parameter_next(&job->parameter, 0);
        sample next;
        TRY(probe(job, parameter_round(&job->parameter, from * factor), &next, error));
        if (!on_same_side(best, &next)) {
            return bisect(job, best, next, error);
        }
        if (!(fabs(next.excess) < fabs(best->excess))) {
            break;
        }
        *best = next;
    }
    return LC_OK;
}

static bool meets_target(const impedance_search *job, const sample *taken)
{
    return fabs(taken->excess) <= TOLERANCE * job->target;
}

static lc_status search(const impedance_search *job, lc_solution *solution, lc_error *error)
{
    const search_parameter *parameter = &job->parameter;
    sample start;
    TRY(measure_at(job, NAN, &start, NULL, error));
    if (isnan(start.excess) || isnan(start.value)) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s does not set an impedance; solve for a trace's width or spacing",
                         parameter->name);
    }
    TRY(measure_at(job, parameter_round(parameter, start.value), &start, NULL, error));
    sample best = start;
    TRY(bracket(job, 2, &best, error));
    if (!meets_target(job, &best)) {
        TRY(bracket(job, 0.5, &start, error));
        best = fabs(start.excess) < fabs(best.excess) ? start : best;
    }
    TRY(measure_at(job, best.value, &best, &solution->warnings, error));
    const short_text text = parameter_serialise(parameter, best.value);
    solution->impedance = (impedance_answer){
        .key = parameter->name,
        .dimension = parameter->dimension,
        .flags = change_as_flag(&solution->memory, (change){parameter->name, text.text, NULL}),
        .target_ohm = job->target,
        .nearest = best.value,
        .differential_ohm = best.facts.differential_ohm,
        .common_ohm = best.facts.common_ohm,
        .single_ended_ohm = best.facts.single_ended_ohm};
    if (meets_target(job, &best)) {
        solution->verdict = LC_VERDICT_PASS;
        solution->value = best.value;
    }
    return LC_OK;
}

/* Returns how many segments have a width, and sets `*key` to the last one's. */
static size_t count_widths(arena *memory, const lc_channel *channel, bool boards_only,
                           const char **key)
{
    size_t count = 0;
    for (size_t i = 0; i < channel->count; i++) {
        const segment_spec *segment = &channel->segments[i];
        if (segment->model && key_find(&segment->model->keys, "width") &&
            (!boards_only || segment_role_of(segment) == ROLE_BOARD)) {
            *key = arena_format(memory, "%s.width", segment->name);
            count++;
        }
    }
    return count;
}

/* A flat cable has a width too, but beside a trace it is not what a board designer can change. */
static lc_status name_only_width(arena *memory, const lc_channel *channel, const char **key,
                                 lc_error *error)
{
    const size_t traces = count_widths(memory, channel, false, key);
    if (traces != 1 && count_widths(memory, channel, true, key) != 1) {
        return error_set(error, LC_ERROR_USAGE,
                         "the channel has %zu traces; say what to change, as in --for main.width",
                         traces);
    }
    return arena_status(memory, error);
}

static lc_status solve(const lc_channel *channel, const char *key, const char *target,
                       lc_solution *solution, lc_error *error)
{
    arena *memory = &solution->memory;
    quantity wanted;
    TRY(error_within(quantity_parse(target, DIMENSION_RESISTANCE, &wanted, error), error,
                     "target"));
    if (!(wanted.value > 0)) {
        return error_set(error, LC_ERROR_USAGE, "target: an impedance must be above 0 ohm");
    }
    if (!key) {
        TRY(name_only_width(memory, channel, &key, error));
    }
    profile_set profiles;
    TRY(profile_set_load(memory, channel, &profiles, error));
    impedance_search job = {.wires_per_lane = signalling_wires(profiles.items[0].signalling),
                            .target = wanted.value};
    TRY(parameter_find(memory, channel, &profiles, key, SOLUTION_DIGITS, &job.parameter, error));
    if (!job.parameter.owner || !job.parameter.owner->model) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s is not a key of a model; a target needs a trace's width or spacing",
                         key);
    }
    TRY(section_cache_create(&job.sections, error));
    const lc_status status = search(&job, solution, error);
    section_cache_free(job.sections);
    return status;
}

lc_status lc_solve_impedance(const lc_channel *channel, const char *key, const char *target,
                             lc_solution **solution, lc_error *error)
{
    REQUIRE_OUTPUT(solution);
    REQUIRE(channel);
    REQUIRE(target);
    TRY(solution_create(SOLUTION_IMPEDANCE, channel, solution, error));
    return solution_finish(solve(channel, key, target, *solution, error), solution, error);
}
