#include "check/rules.h"

#include <math.h>
#include <string.h>

#include "check/judge/coverage.h"
#include "check/row.h"

static bool is_wanted(const check_state *state, const rule *limit)
{
    const bool is_waveform = measure_is_waveform(limit->measure);
    return state->plan.scope != (is_waveform ? SCOPE_MASKS : SCOPE_EYE) &&
           !(limit->is_advice && state->depth == DEPTH_VERDICT &&
             state->asked_depth != DEPTH_ADVICE);
}

static lc_status scale_mask(check_state *state, const profile *limits, active_rule *active,
                            lc_error *error)
{
    const rule *limit = active->limit;
    double *hz = arena_array(&state->result->memory, limit->mask_count, sizeof *hz);
    double *db = arena_array(&state->result->memory, limit->mask_count, sizeof *db);
    if (!hz || !db) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < limit->mask_count; i++) {
        hz[i] = frequency_at_rate(limit->mask[i].frequency, state->plan.rate);
        db[i] = limit->follows == CLASS_UNKNOWN
                    ? limit->mask[i].db
                    : loss_curve_db(state->references[limit->follows].lossy_edge, hz[i]);
        const bool is_last = i + 1 == limit->mask_count;
        if ((i > 0 && hz[i] < hz[i - 1]) || (is_last && !(hz[i] > 0 && hz[i] <= 1e12))) {
            return error_at(error, LC_ERROR_USAGE, limits->path ? limits->path : limits->name, 0,
                            "at this rate the frequencies of %s do not rise from 0 to at most 1 "
                            "THz; put its corners in order, or narrow `rates:`",
                            limit->id);
        }
    }
    active->mask = (xy_series){limit->mask_count, hz, db};
    return LC_OK;
}

/* A check with no case for this rate is shown as skipped; one for other modes is left out. */
static const rule *choose_case(check_state *state, const profile *limits, size_t first)
{
    const transceiver *ends = &state->plan.ends;
    const char *id = limits->rules[first].id;
    const rule *chosen = profile_select(limits, id, state->plan.rate, ends->mode, ends->clocking);
    for (size_t i = first; !chosen && i < limits->rule_count; i++) {
        const rule *other = &limits->rules[i];
        if (strcmp(other->id, id) == 0 && rule_holds_in_mode(other, ends->mode)) {
            rule absent = *other;
            absent.skip = "the profile sets no limit at this rate and clocking";
            chosen = arena_copy(&state->result->memory, &absent, 1, sizeof absent);
        }
    }
    return chosen;
}

static lc_status add_rules(check_state *state, const profile *limits, lc_error *error)
{
    for (size_t i = 0; i < limits->rule_count; i++) {
        if (i > 0 && strcmp(limits->rules[i].id, limits->rules[i - 1].id) == 0) {
            continue;
        }
        const rule *limit = choose_case(state, limits, i);
        if (limit && is_wanted(state, limit)) {
            active_rule *active = &state->rules[state->rule_count++];
            *active = (active_rule){
                limits, limit, &state->result->checks[state->result->check_count++], {0}};
            row_start(active->row, limits, limit);
            TRY(limit->skip ? LC_OK : scale_mask(state, limits, active, error));
        }
    }
    return LC_OK;
}

/* Whether no other row rests on which equaliser the eye has. D-PHY's doubt of its clock does. */
static bool any_equaliser_will_do(const check_state *state)
{
    size_t users = 0;
    for (size_t i = 0; i < state->rule_count; i++) {
        const measure kind = state->rules[i].limit->measure;
        users += kind == MEASURE_EYE || kind == MEASURE_TOP_RATE;
    }
    return state->asked_depth == DEPTH_PASSING && users == 1 &&
           state->plan.signalling != SIGNALLING_DPHY;
}

lc_status rules_select(check_state *state, lc_error *error)
{
    size_t most = 0;
    for (size_t i = 0; i < state->plan.profiles.count; i++) {
        most += state->plan.profiles.items[i].rule_count;
    }
    state->rules = arena_array(&state->scratch, most, sizeof *state->rules);
    state->result->checks = arena_array(&state->result->memory, most, sizeof(check_row));
    if (!state->rules || !state->result->checks) {
        return error_no_memory(error);
    }
    TRY(reference_channel_load(REFERENCE_STANDARD, &state->references[CLASS_STANDARD], error));
    TRY(reference_channel_load(REFERENCE_LONG, &state->references[CLASS_LONG], error));
    for (size_t i = 0; i < state->plan.profiles.count; i++) {
        TRY(add_rules(state, &state->plan.profiles.items[i], error));
    }
    state->plan.ends.stop_at_pass = any_equaliser_will_do(state);
    return LC_OK;
}

lc_status rules_plan_grid(check_state *state, grid_plan *plan, lc_error *error)
{
    /* 24 points to a period of ripple, whose peaks are then missed by under 0.02 dB. */
    const double points_per_turn = 48;
    const double widest_step = 20e6;
    size_t count = 1 + REFERENCE_POINTS;
    for (size_t i = 0; i < state->rule_count; i++) {
        count += state->rules[i].mask.count;
    }
    double *spots = arena_array(&state->scratch, count, sizeof *spots);
    if (!spots) {
        return error_no_memory(error);
    }
    *plan = (grid_plan){coverage_first_hz(&state->chain), check_nyquist(state),
                        fmin(widest_step, chain_step(&state->chain, points_per_turn)), spots, 0};
    spots[plan->spot_count++] = check_nyquist(state);
    for (size_t i = 0; i < REFERENCE_POINTS; i++) {
        spots[plan->spot_count++] = state->references[CLASS_LONG].hz[i];
    }
    for (size_t i = 0; i < state->rule_count; i++) {
        const xy_series mask = state->rules[i].mask;
        for (size_t k = 0; k < mask.count; k++) {
            plan->to = mask.count > 1 ? fmax(plan->to, mask.x[k]) : plan->to;
            if (mask.x[k] > 0) {
                spots[plan->spot_count++] = mask.x[k];
            }
        }
    }
    return LC_OK;
}
