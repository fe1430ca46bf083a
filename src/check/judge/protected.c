#include "check/judge/protected.h"

#include <string.h>

#include "check/row.h"

/* What the simulated checks of one profile came to. */
typedef struct simulation {
    size_t judged;
    const char *failed;     /* the id of one that fails, or NULL */
    const char *incomplete; /* why one cannot be judged, or NULL */
    lc_check tightest;      /* of the low-power levels that pass, in V; else its id is NULL */
} simulation;

static void count_row(simulation *found, const check_row *row)
{
    found->judged += row->check.status != LC_CHECK_SKIPPED;
    if (row->check.status == LC_CHECK_FAIL) {
        found->failed = row->check.id;
    } else if (row->check.status == LC_CHECK_INCOMPLETE) {
        found->incomplete = row->check.note;
    } else if (row->check.status == LC_CHECK_PASS && strcmp(row->check.unit, "V") == 0 &&
               (!found->tightest.id || row->check.margin < found->tightest.margin)) {
        found->tightest = row->check;
    }
}

static const check_row *find_row(const lc_result *result, const rule *limit)
{
    for (size_t i = 0; i < result->check_count; i++) {
        if (result->checks[i].limit == limit) {
            return &result->checks[i];
        }
    }
    return NULL;
}

static lc_status simulate_rule(check_state *state, const profile *limits, const rule *limit,
                               simulation *found, lc_error *error)
{
    lc_result *result = state->result;
    const check_row *earlier = find_row(result, limit);
    if (earlier) {
        count_row(found, earlier);
        return LC_OK;
    }
    check_row row;
    const active_rule active = {.limits = limits, .limit = limit, .row = &row};
    row_start(&row, limits, limit);
    TRY((limit->measure == MEASURE_EYE ? judge_eye_aside : judge_low_power)(state, &active, error));
    count_row(found, &row);
    if (row.check.status == LC_CHECK_FAIL && state->plan.scope == SCOPE_ALL &&
        !result_find_check(result, row.check.id, row.check.profile)) {
        result->checks[result->check_count++] = row;
    }
    return LC_OK;
}

static lc_status simulate_rules(check_state *state, const profile *limits, waveform_kind kind,
                                simulation *found, lc_error *error)
{
    const transceiver *ends = &state->plan.ends;
    for (size_t i = 0; i < limits->rule_count; i++) {
        const rule *limit = &limits->rules[i];
        const bool is_of_kind = measure_is_waveform(limit->measure) &&
                                (limit->measure == MEASURE_EYE) == (kind == WAVEFORM_EYE);
        if (is_of_kind && !limit->skip && !limit->is_advice &&
            profile_select(limits, limit->id, state->plan.rate, ends->mode, ends->clocking) ==
                limit) {
            TRY(simulate_rule(state, limits, limit, found, error));
        }
    }
    return LC_OK;
}

/* A link that is checked at high speed still starts and stops each burst in LP mode. */
static lc_status simulate_low_power(check_state *state, const profile *limits, simulation *found,
                                    lc_error *error)
{
    transceiver *ends = &state->plan.ends;
    const link_mode mode = ends->mode;
    ends->mode = low_power_applies(mode) ? mode : LINK_LP;
    const lc_status status = simulate_rules(state, limits, WAVEFORM_LOW_POWER, found, error);
    ends->mode = mode;
    return status;
}

static const char *protected_name(unsigned kinds)
{
    return kinds == 1U << WAVEFORM_EYE         ? "the eye"
           : kinds == 1U << WAVEFORM_LOW_POWER ? "low-power signalling"
                                               : "the eye and low-power signalling";
}

/* A low-power check has no row of its own while it passes. */
static const char *tell_pass(arena *memory, const lc_check *tightest)
{
    if (!tightest->id) {
        return "which passed in simulation";
    }
    return arena_format(memory,
                        "which passed in simulation (the tightest level is %s, %s against %s)",
                        tightest->id, quantity_show(tightest->value, DIMENSION_VOLTAGE).text,
                        quantity_show(tightest->limit, DIMENSION_VOLTAGE).text);
}

static void settle(check_state *state, const simulation *found, check_row *row)
{
    arena *memory = &state->result->memory;
    const char *outcome = tell_pass(memory, &found->tightest);
    if (found->failed) {
        outcome = arena_format(memory, "and %s fails in simulation", found->failed);
    } else if (found->incomplete) {
        outcome = arena_format(memory, "which cannot be simulated: %s", found->incomplete);
        row->check.status = LC_CHECK_INCOMPLETE;
    } else {
        row->check.status = LC_CHECK_ADVICE;
        row->is_advice = true;
    }
    row_add_note(memory, row,
                 arena_format(memory, "this limit protects %s, %s",
                              protected_name(row->limit->protects), outcome));
}

/* The eye goes first if it has been judged already, since one failure settles the matter. */
static lc_status review_rule(check_state *state, const active_rule *active, lc_error *error)
{
    const unsigned kinds = active->limit->protects;
    const bool needs_eye = kinds >> WAVEFORM_EYE & 1;
    const bool has_eye = state->plan.scope != SCOPE_MASKS;
    simulation eye = {0};
    simulation found = {0};
    if (needs_eye && has_eye) {
        TRY(simulate_rules(state, active->limits, WAVEFORM_EYE, &eye, error));
    }
    if ((kinds >> WAVEFORM_LOW_POWER & 1) && !eye.failed) {
        TRY(simulate_low_power(state, active->limits, &found, error));
    }
    if (needs_eye && !has_eye && !found.failed) {
        TRY(simulate_rules(state, active->limits, WAVEFORM_EYE, &eye, error));
    }
    found.failed = found.failed ? found.failed : eye.failed;
    found.incomplete = found.incomplete ? found.incomplete : eye.incomplete;
    if (found.failed || (needs_eye ? eye.judged : found.judged) > 0) {
        settle(state, &found, active->row);
    }
    return LC_OK;
}

lc_status review_protected(check_state *state, lc_error *error)
{
    for (size_t i = 0; i < state->rule_count; i++) {
        const active_rule *active = &state->rules[i];
        if (!active->limit->protects || active->row->check.status != LC_CHECK_FAIL) {
            continue;
        }
        if (state->asked_depth == DEPTH_HOPEFUL || state->asked_depth == DEPTH_ADVICE) {
            active->row->check.status = LC_CHECK_ADVICE;
            active->row->is_advice = true;
            continue;
        }
        TRY(review_rule(state, active, error));
    }
    return LC_OK;
}
