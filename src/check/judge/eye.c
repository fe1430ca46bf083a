/* The eye against its mask. */
#include <math.h>

#include "check/judge/blame.h"
#include "check/judge/coverage.h"
#include "check/row.h"
#include "eye/link/pulse.h"

/* Of an edge's bandwidth. Above it a pulse has about 1 % of its spectrum's height, so the wide
 * steps at the top of a logarithmic sweep do no harm. */
static const double TELLING_SHARE = 0.6;

static bool same_mask(eye_mask first, eye_mask second)
{
    return first.shape == second.shape && first.height == second.height &&
           first.width == second.width && first.deskewed == second.deskewed;
}

static lc_status simulate(check_state *state, eye_mask mask, check_depth depth, eye_result *eye,
                          lc_error *error)
{
    const eye_request request = {.ends = &state->plan.ends,
                                 .mask = mask,
                                 .lanes = state->chain.layout.lanes,
                                 .has_clock = state->has_clock,
                                 .clock_lane = state->clock_lane,
                                 .delay = fmax(state->chain.delay, 0),
                                 .f_min = state->chain.waveform_from,
                                 .f_max = state->chain.f_max,
                                 .verdict_only = depth == DEPTH_VERDICT,
                                 .stop_at_failure = state->asked_depth == DEPTH_SCREEN,
                                 .want_picture = depth == DEPTH_PLOTS};
    frequency_grid grid;
    lc_network *network = NULL;
    TRY(eye_plan_grid(&state->scratch, &request, &grid, error));
    if (grid.count > 0) {
        const double telling =
            TELLING_SHARE * edge_bandwidth(request.ends->rise_ui) * request.ends->symbol_rate;
        eye->incomplete = coverage_review_steps(state, fmin(grid.hz[grid.count - 1], telling));
        if (eye->incomplete) {
            return LC_OK;
        }
        TRY(chain_network(&state->chain, grid, &network, error));
    }
    const lc_status status =
        eye_run(&state->result->memory, &request, network, eye, &state->result->warnings, error);
    lc_network_free(network);
    return status;
}

static double mask_ratio(const eye_result *eye)
{
    return eye->lanes[eye->worst_lane].mask_ratio;
}

static equaliser_space only(equaliser_choice chosen)
{
    return (equaliser_space){.deemphasis_count = 1,
                             .ctle_count = 1,
                             .deemphasis_db = {chosen.deemphasis_db},
                             .ctle = {chosen},
                             .least_taps = chosen.dfe_taps,
                             .most_taps = chosen.dfe_taps};
}

/* The link has one setting of its equalisers, so any later mask is held to the same choice. */
static lc_status keep(check_state *state, const eye_result *eye, eye_mask mask, lc_error *error)
{
    lc_result *result = state->result;
    if (result->eye && !(mask_ratio(eye) < mask_ratio(result->eye))) {
        return LC_OK;
    }
    result->eye = eye;
    result->mask = mask;
    for (size_t lane = 0; lane < result->lane_count; lane++) {
        result->lanes[lane].eye = result->lanes[lane].is_clock ? NULL : &eye->lanes[lane];
    }
    state->plan.ends.asked = only(eye->equaliser);
    return eye->searched ? equaliser_record(&eye->equaliser, &result->values, error) : LC_OK;
}

/* Whether the eye fails even with the two ends joined directly: with the channel's equaliser, which
 * may then be too much, and with none. */
static lc_status ends_fail_alone(check_state *state, eye_mask mask, bool *fail, lc_error *error)
{
    const size_t wires = state->chain.layout.wires_per_lane;
    transceiver ends = state->plan.ends;
    const eye_request request = {
        .ends = &ends, .mask = mask, .lanes = 1, .f_max = INFINITY, .verdict_only = true};
    frequency_grid grid;
    lc_network *thru = NULL;
    TRY(eye_plan_grid(&state->scratch, &request, &grid, error));
    TRY(network_new_on(2 * wires, grid, &thru, error));
    for (size_t i = 0; i < grid.count * 2 * wires; i++) {
        const size_t port = i % (2 * wires);
        thru->s[i * 2 * wires + (port + wires) % (2 * wires)] = 1;
    }
    lc_status status = LC_OK;
    *fail = true;
    for (size_t attempt = 0; *fail && attempt < 2; attempt++) {
        eye_result eye;
        status = eye_run(&state->scratch, &request, thru, &eye, NULL, error);
        *fail = status == LC_OK && !eye.incomplete && mask_ratio(&eye) < 1;
        ends.asked = only((equaliser_choice){0});
    }
    lc_network_free(thru);
    return status;
}

static lane_couple couple_of(size_t data, size_t clock, double data_delay)
{
    return data_delay > 0 ? (lane_couple){data, clock} : (lane_couple){clock, data};
}

/* With no clock lane named, a pass must hold whichever lane carries the clock. */
static lc_status doubt_clock(check_state *state, const clock_choice *worst, check_row *row,
                             lc_error *error)
{
    row_incomplete(row, arena_format(&state->result->memory,
                                     "if lane %zu carries the clock, lane %zu is %s UI from it and "
                                     "fails; name the clock lane, as in --set clock=1",
                                     worst->clock_lane + 1, worst->data_lane + 1,
                                     number_fixed(fabs(worst->skew_ui), 2).text));
    return state->depth == DEPTH_VERDICT
               ? LC_OK
               : blame_skew(state, couple_of(worst->data_lane, worst->clock_lane, worst->skew_ui),
                            row, error);
}

/* By the cause that takes most from the eye, of those that a segment can have. */
static lc_status blame_eye(check_state *state, const active_rule *active, const eye_result *eye,
                           lc_error *error)
{
    check_row *row = active->row;
    const eye_metrics *worst = &eye->lanes[eye->worst_lane];
    if (eye->fault == EYE_FAULT_SKEW) {
        return blame_skew(
            state, couple_of(eye->worst_lane, state->clock_lane, worst->clock_skew_ui), row, error);
    }
    const eye_closure closure = worst->closure;
    bool ends_fail = false;
    TRY(ends_fail_alone(state, active->limit->eye, &ends_fail, error));
    if (ends_fail) {
        row->check.note = "even a perfect channel fails with these chips at its ends";
        return LC_OK;
    }
    const double most = fmax(closure.loss, fmax(closure.reflections, closure.crosstalk));
    const term_set *terms = closure.crosstalk == most && most > 0     ? &crosstalk_terms
                            : closure.reflections == most && most > 0 ? &reflection_terms
                                                                      : &thru_terms;
    return blame_terms(state, *terms, terms != &thru_terms, check_nyquist(state), row, error);
}

/* False, with the row incomplete, if there is no eye. */
static bool offer_eye(check_row *row, const eye_result *eye)
{
    if (eye->incomplete || !row_offer(row, mask_ratio(eye), (value_range){1, NAN})) {
        row_incomplete(row, eye->incomplete ? eye->incomplete : "the data gives no usable eye");
        return false;
    }
    return true;
}

lc_status judge_eye_aside(check_state *state, const active_rule *active, lc_error *error)
{
    if (state->aside_limit != active->limit) {
        state->aside_eye = (eye_result){0};
        TRY(simulate(state, active->limit->eye, DEPTH_VERDICT, &state->aside_eye, error));
        state->aside_limit = active->limit;
    }
    (void)offer_eye(active->row, &state->aside_eye);
    return LC_OK;
}

lc_status judge_eye(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    if (state->plan.ends.mode == LINK_LP || state->plan.ends.mode == LINK_LVLP) {
        row->check.note = "the low-power modes have no eye";
        return LC_OK;
    }
    const eye_mask mask = active->limit->eye;
    const eye_result *eye = state->result->eye;
    if (!eye || !same_mask(state->result->mask, mask)) {
        eye_result *fresh = arena_array(&state->result->memory, 1, sizeof *fresh);
        if (!fresh) {
            return error_no_memory(error);
        }
        TRY(simulate(state, mask, state->depth, fresh, error));
        eye = fresh;
    }
    if (!offer_eye(row, eye)) {
        return LC_OK;
    }
    TRY(keep(state, eye, mask, error));
    row->check.where = arena_format(&state->result->memory, "lane %zu", eye->worst_lane + 1);
    if (!row_misses(row)) {
        return eye->worst_clock.mask_ratio < 1 ? doubt_clock(state, &eye->worst_clock, row, error)
                                               : LC_OK;
    }
    row->check.note = eye->reason ? eye->reason : row->check.note;
    return state->depth != DEPTH_VERDICT ? blame_eye(state, active, eye, error) : LC_OK;
}
