#include "check/check.h"

#include <math.h>

#include "base/argument.h"
#include "base/io/path.h"
#include "check/chip_corners.h"
#include "check/curves.h"
#include "check/judge/caveat.h"
#include "check/judge/coverage.h"
#include "check/judge/layout.h"
#include "check/judge/layout_review.h"
#include "check/rules.h"
#include "check/summary.h"
#include "check/verdict.h"

static judge *const judges[MEASURE_COUNT] = {[MEASURE_S_PARAMETER] = judge_mask,
                                             [MEASURE_INTER_LANE_SKEW] = judge_skew,
                                             [MEASURE_INTRA_LANE_SKEW] = judge_skew,
                                             [MEASURE_FLIGHT_TIME] = judge_flight_time,
                                             [MEASURE_DIFFERENTIAL_IMPEDANCE] = judge_impedance,
                                             [MEASURE_SINGLE_ENDED_IMPEDANCE] = judge_impedance,
                                             [MEASURE_PAIR_SPACING] = judge_spacing,
                                             [MEASURE_LANE_SPACING] = judge_spacing,
                                             [MEASURE_CLEARANCE] = judge_spacing,
                                             [MEASURE_GROUND_ISOLATION] = judge_spacing,
                                             [MEASURE_STUB_RESONANCE] = judge_stub,
                                             [MEASURE_CABLE_LOSS] = judge_cable_loss,
                                             [MEASURE_TRACE_LENGTH] = judge_trace_length,
                                             [MEASURE_VIA_COUNT] = judge_via_count,
                                             [MEASURE_REFERENCE_PLANE] = judge_reference_plane,
                                             [MEASURE_TOP_RATE] = judge_top_rate,
                                             [MEASURE_EYE] = judge_eye,
                                             [MEASURE_LOW_POWER_HIGH] = judge_low_power,
                                             [MEASURE_LOW_POWER_LOW] = judge_low_power,
                                             [MEASURE_LOW_POWER_SETTLING] = judge_low_power,
                                             [MEASURE_LOW_POWER_GLITCH] = judge_low_power};

static lc_status plan_link(check_state *state, const lc_channel *channel, lc_error *error)
{
    lc_result *result = state->result;
    link_plan *plan = &state->plan;
    TRY(channel_check_whole(channel, error));
    TRY(plan_load_profiles(&result->memory, channel, plan, error));
    TRY(boards_add_rule(state, channel, error));
    TRY(plan_resolve(&result->memory, &channel->values, &result->values, plan, &result->warnings,
                     error));
    chips_add_remarks(state->chips, &result->remarks);
    result->signalling = plan->signalling;
    result->symbol_rate = plan->rate;
    result->rate_bps = plan->rate * signalling_bits_per_symbol(plan->signalling);
    result->payload_bps = plan->ends.payload_rate;
    result->eye_only = plan->scope == SCOPE_EYE;
    return rules_select(state, error);
}

static lc_status find_clock(check_state *state, lc_error *error)
{
    const double named = settings_number(&state->result->values, "clock");
    const size_t lanes = state->chain.layout.lanes;
    if (isnan(named)) {
        return LC_OK;
    }
    const size_t lane = (size_t)named;
    if (lane > lanes) {
        return error_set(error, LC_ERROR_USAGE,
                         "clock is lane %zu, but the channel has %zu; give a model lanes=%zu, or "
                         "name another lane",
                         lane, lanes, lane);
    }
    if (state->plan.signalling != SIGNALLING_DPHY ||
        state->plan.ends.clocking == CLOCKING_EMBEDDED) {
        notes_add(&state->result->remarks,
                  "the clock is embedded in the data, so lane %zu carries data too", lane);
        return LC_OK;
    }
    if (lanes == 1) {
        return error_set(error, LC_ERROR_USAGE,
                         "clock names the channel's only lane, which leaves none for data; leave "
                         "clock out, or add lanes=2 to a segment");
    }
    state->has_clock = true;
    state->clock_lane = lane - 1;
    return LC_OK;
}

/* Keeps one point in many, and the masks' corners. */
static lc_status thin_grid(arena *memory, const grid_plan *plan, frequency_grid *grid,
                           lc_error *error)
{
    const size_t stride = 61; /* a prime, so as not to keep step with the ripple */
    double *hz = arena_array(memory, grid->count, sizeof *hz);
    TRY(arena_status(memory, error));
    size_t count = 0;
    for (size_t point = 0; point < grid->count; point++) {
        bool is_kept = point % stride == 0;
        for (size_t spot = 0; spot < plan->spot_count; spot++) {
            is_kept = is_kept || same_sample(grid->hz[point], plan->spots[spot]);
        }
        if (is_kept) {
            hz[count++] = grid->hz[point];
        }
    }
    *grid = (frequency_grid){hz, count};
    return LC_OK;
}

static lc_status join_segments(check_state *state, const grid_plan *plan, lc_error *error)
{
    lc_result *result = state->result;
    frequency_grid grid;
    TRY(chain_grid(&state->scratch, &state->chain, plan, &grid, &result->warnings, error));
    TRY(state->asked_depth == DEPTH_SCREEN ? thin_grid(&state->scratch, plan, &grid, error)
                                           : LC_OK);
    if (state->chain.f_min > 0 && state->plan.scope != SCOPE_EYE) {
        notes_add(&result->remarks, "the data starts at %s, and lower frequencies are not judged",
                  quantity_show(state->chain.f_min, DIMENSION_FREQUENCY).text);
    }
    return grid.count > 0 ? chain_network(&state->chain, grid, &state->network, error) : LC_OK;
}

/* Waveforms go first, since other rules depend on the equalisers that the eye chooses. */
static lc_status judge_all(check_state *state, lc_error *error)
{
    for (size_t i = 0; i < 2 * state->rule_count; i++) {
        const bool waveforms = i < state->rule_count;
        const active_rule *active = &state->rules[waveforms ? i : i - state->rule_count];
        const measure kind = active->limit->measure;
        if (!active->limit->skip && measure_is_waveform(kind) == waveforms) {
            TRY(judges[kind](state, active, error));
            boards_offer(state, active);
            TRY(caveats_attach(state, active, error));
        }
    }
    return LC_OK;
}

static lc_status load_link(check_state *state, const lc_channel *channel, channel_cache *cache,
                           grid_plan *plan, lc_error *error)
{
    lc_result *result = state->result;
    TRY(plan_link(state, channel, error));
    TRY(chain_prepare(channel, signalling_wires(state->plan.signalling), cache, &state->chain,
                      &result->warnings, &result->remarks, error));
    TRY(boards_name_clock(state, error));
    TRY(find_clock(state, error));
    TRY(rules_plan_grid(state, plan, error));
    TRY(join_segments(state, plan, error));
    return summarise_segments(state, channel, error);
}

static lc_status run_screen(check_state *state, const lc_channel *channel, channel_cache *cache,
                            lc_error *error)
{
    grid_plan plan;
    TRY(load_link(state, channel, cache, &plan, error));
    const link_mode mode = state->plan.ends.mode;
    for (const active_rule *active = state->rules; active < state->rules + state->rule_count;
         active++) {
        const measure kind = active->limit->measure;
        const bool has_eye = kind == MEASURE_EYE && mode != LINK_LP && mode != LINK_LVLP;
        if (!active->limit->skip && (has_eye || kind == MEASURE_S_PARAMETER)) {
            TRY((has_eye ? judge_eye_aside : judge_mask)(state, active, error));
        }
    }
    return arena_status(&state->result->memory, error);
}

static lc_status run_checks(check_state *state, const lc_channel *channel, channel_cache *cache,
                            lc_error *error)
{
    lc_result *result = state->result;
    grid_plan plan;
    TRY(load_link(state, channel, cache, &plan, error));
    TRY(summarise_lanes(state, error));
    TRY(judge_all(state, error));
    TRY(boards_review(state, error));
    if (!state->steps_reviewed) {
        (void)coverage_review_steps(state, plan.to);
    }
    TRY(verdict_reach(state, error));
    TRY(state->depth == DEPTH_PLOTS ? curves_compute(state, &plan, error) : LC_OK);
    TRY(arena_status(&state->scratch, error));
    TRY(arena_status(&result->memory, error));
    TRY(notes_status(&result->remarks, error));
    return notes_status(&result->warnings, error);
}

static lc_status check_once(const lc_channel *channel, const link_chips *chips, check_depth depth,
                            channel_cache *cache, lc_result **result, lc_error *error)
{
    check_state state = {.depth = depth < DEPTH_VERDICT ? DEPTH_VERDICT : depth,
                         .asked_depth = depth,
                         .chips = chips};
    lc_status status = result_create(channel_name(&state.scratch, channel), &state.result, error);
    if (status == LC_OK) {
        status = (depth == DEPTH_SCREEN ? run_screen : run_checks)(&state, channel, cache, error);
    }
    lc_network_free(state.network);
    chain_free(&state.chain);
    arena_free(&state.scratch);
    if (status != LC_OK) {
        lc_result_free(state.result);
    }
    *result = status == LC_OK ? state.result : NULL;
    return status;
}

lc_status check_channel(const lc_channel *channel, check_depth depth, channel_cache *cache,
                        lc_result **result, lc_error *error)
{
    return chips_are_named(&channel->values)
               ? check_between_chips(check_once, channel, depth, cache, result, error)
               : check_once(channel, NULL, depth, cache, result, error);
}

lc_status check_screen(const lc_channel *channel, channel_cache *cache, lc_result **result,
                       lc_error *error)
{
    /* Chips bring their own ends and corners, so no row is ruled out for them. */
    return chips_are_named(&channel->values)
               ? result_create("", result, error)
               : check_once(channel, NULL, DEPTH_SCREEN, cache, result, error);
}

static bool read_a_stream(const lc_result *result)
{
    for (size_t i = 0; i < result->input_count; i++) {
        if (path_is_stream(result->inputs[i].path)) {
            return true;
        }
    }
    return false;
}

lc_status lc_channel_check(const lc_channel *channel, lc_detail detail, lc_result **result,
                           lc_error *error)
{
    REQUIRE_OUTPUT(result);
    REQUIRE(channel);
    REQUIRE_UP_TO(detail, LC_DETAIL_PLOTS);
    channel_cache *cache = NULL;
    TRY(channel_cache_create(&cache, error));
    const lc_status status = check_channel(
        channel, detail == LC_DETAIL_PLOTS ? DEPTH_PLOTS : DEPTH_NUMBERS, cache, result, error);
    if (status == LC_OK && read_a_stream(*result)) {
        (*result)->streams = cache;
    } else {
        channel_cache_free(cache);
    }
    return status;
}
