/* A profile's table of cable loss against trace length, read without a channel. */
#include <math.h>

#include "base/argument.h"
#include "check/profile/profile_set.h"
#include "solve/solution.h"

static const rule *select_rule(const profile *limits, const char *id, double rate)
{
    return profile_select(limits, id, rate, LINK_HS, CLOCKING_FORWARDED);
}

static const rule *select_lengths(const profile *limits, double rate)
{
    for (size_t i = 0; i < limits->rule_count; i++) {
        const rule *lengths = &limits->rules[i];
        if (lengths->measure == MEASURE_TRACE_LENGTH && lengths->tier_count > 0 && !lengths->skip &&
            select_rule(limits, lengths->id, rate) == lengths) {
            return lengths;
        }
    }
    return NULL;
}

static budget_row row_at(const profile *limits, const rule *lengths, double rate)
{
    const rule *loss = select_rule(limits, "insertion-loss", rate);
    return (budget_row){.up_to = fmin(lengths->when.up_to, limits->most_rate),
                        .frequency_hz = frequency_at_rate(lengths->at, rate),
                        .total_loss_db = loss && loss->mask_count == 1 ? loss->mask[0].db : NAN,
                        .tiers = lengths->tiers,
                        .tier_count = lengths->tier_count};
}

static lc_status refuse_tableless(const profile *limits, lc_error *error)
{
    return error_set(error, LC_ERROR_USAGE,
                     "the profile %s has no table of trace lengths to read; qualcomm-csi has one",
                     limits->name);
}

static lc_status list_rows(const profile *limits, budget_row *rows, lc_solution *solution,
                           lc_error *error)
{
    budget_answer *answer = &solution->budget;
    const profile_set alone = {limits, 1};
    double rate = limits->least_rate;
    while (rate < limits->most_rate) {
        rate = fmin(profile_set_next_break(&alone, rate), limits->most_rate);
        const rule *lengths = select_lengths(limits, rate);
        if (lengths && rate == fmin(lengths->when.up_to, limits->most_rate)) {
            rows[answer->row_count++] = row_at(limits, lengths, rate);
            answer->basis = lengths->basis;
            answer->source = lengths->source;
        }
    }
    return answer->row_count > 0 ? LC_OK : refuse_tableless(limits, error);
}

static lc_status look_up(const profile *limits, const char *rate, budget_row *row,
                         lc_solution *solution, lc_error *error)
{
    budget_answer *answer = &solution->budget;
    const dimension kind = answer->rate_dimension;
    quantity asked;
    TRY(error_within(quantity_parse(rate, kind, &asked, error), error, "rate"));
    if (!(asked.value >= limits->least_rate && asked.value <= limits->most_rate)) {
        return error_set(error, LC_ERROR_USAGE, "rate: %s is outside the range of %s, %s to %s",
                         quantity_show(asked.value, kind).text, limits->name,
                         quantity_show(limits->least_rate, kind).text,
                         quantity_show(limits->most_rate, kind).text);
    }
    const rule *lengths = select_lengths(limits, asked.value);
    if (!lengths) {
        return refuse_tableless(limits, error);
    }
    *row = row_at(limits, lengths, asked.value);
    answer->row_count = 1;
    answer->rate = asked.value;
    answer->basis = lengths->basis;
    answer->source = lengths->source;
    /* With no cable, the first tier holds. */
    answer->tier = rule_find_tier(lengths, fmin(answer->cable_loss_db, 0));
    if (answer->tier) {
        solution->value = answer->tier->longest_trace;
    } else {
        solution->verdict = LC_VERDICT_FAIL;
    }
    solution->limited_by = answer->tier ? lengths->id : "cable-loss";
    return LC_OK;
}

static lc_status solve(const char *name, const char *rate, const char *cable_loss,
                       lc_solution *solution, lc_error *error)
{
    quantity loss = {.value = NAN};
    if (cable_loss && !rate) {
        return error_set(error, LC_ERROR_USAGE,
                         "a cable's loss belongs to one frequency, so it needs a rate; add --rate");
    }
    if (cable_loss) {
        TRY(error_within(quantity_parse(cable_loss, DIMENSION_DECIBEL, &loss, error), error,
                         "cable loss"));
    }
    profile limits;
    TRY(profile_load(&solution->memory, arena_text(&solution->memory, name), &limits, error));
    budget_row *rows = arena_array(&solution->memory, limits.rule_count, sizeof *rows);
    if (!rows) {
        return error_no_memory(error);
    }
    solution->verdict = LC_VERDICT_PASS;
    solution->budget = (budget_answer){.profile = limits.name,
                                       .rate_dimension = profile_rate_dimension(&limits),
                                       .rate = NAN,
                                       .cable_loss_db = 0 - fabs(loss.value),
                                       .rows = rows};
    return rate ? look_up(&limits, rate, rows, solution, error)
                : list_rows(&limits, rows, solution, error);
}

lc_status lc_solve_budget(const char *profile_name, const char *rate, const char *cable_loss,
                          lc_solution **solution, lc_error *error)
{
    REQUIRE_OUTPUT(solution);
    TRY(solution_create(SOLUTION_BUDGET, NULL, solution, error));
    const char *name = profile_name ? profile_name : "qualcomm-csi";
    return solution_finish(solve(name, rate, cable_loss, *solution, error), solution, error);
}
