/* Limits on the low-power waveforms. */
#include <math.h>

#include "check/judge/coverage.h"
#include "check/row.h"

static low_power_request request_of(const check_state *state)
{
    low_power_request request = {.ends = &state->plan.ends,
                                 .driver = state->plan.driver,
                                 .lanes = state->chain.layout.lanes,
                                 .delay = fmax(state->chain.delay, 0),
                                 .f_min = state->chain.waveform_from,
                                 .f_max = state->chain.f_max};
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->file && next->samples->points > 1) {
            request.f_step = fmax(request.f_step, next->samples->frequency[1] - next->f_min);
            request.differential_only = request.differential_only || next->file->differential;
        }
    }
    return request;
}

static const char *find_dc_block(check_state *state)
{
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->file && next->file->blocks_dc) {
            return arena_format(&state->result->memory,
                                "%s passes nothing at DC, which the low-power modes need",
                                next->segment->path);
        }
    }
    return NULL;
}

static lc_status simulate(check_state *state, low_power_result *waves, lc_error *error)
{
    const low_power_request request = request_of(state);
    frequency_grid grid;
    TRY(low_power_plan_grid(&state->scratch, &request, &grid, error));
    waves->incomplete = find_dc_block(state);
    if (!waves->incomplete && grid.count > 0) {
        waves->incomplete = coverage_review_steps(state, grid.hz[grid.count - 1]);
    }
    if (waves->incomplete) {
        return LC_OK;
    }
    lc_network *network = NULL;
    TRY(grid.count > 0 ? chain_network(&state->chain, grid, &network, error) : LC_OK);
    const lc_status status = low_power_run(&state->result->memory, &request, network, waves,
                                           &state->result->warnings, error);
    lc_network_free(network);
    return status;
}

/* A sleeping lane is disturbed by other lanes; a quiet wire also by its own lane's. */
static const char *why_no_glitch(check_state *state)
{
    const char *no_crosstalk = coverage_unknown(state, EFFECT_CROSSTALK);
    if (state->plan.ends.mode == LINK_ALP) {
        return no_crosstalk;
    }
    const char *no_coupling = coverage_unknown(state, EFFECT_INTRA_COUPLING);
    return no_crosstalk ? no_coupling : NULL;
}

lc_status judge_low_power(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    const rule *limit = active->limit;
    const low_power_measure which = (low_power_measure)(limit->measure - MEASURE_LOW_POWER_HIGH);
    const char *absent = !low_power_applies(state->plan.ends.mode)
                             ? "it applies only to a low-power mode"
                         : which == LOW_POWER_GLITCH ? why_no_glitch(state)
                                                     : NULL;
    if (absent) {
        row->check.note = absent;
        return LC_OK;
    }
    if (!state->low_power) {
        low_power_result *waves = arena_array(&state->scratch, 1, sizeof *waves);
        if (!waves) {
            return error_no_memory(error);
        }
        TRY(simulate(state, waves, error));
        state->low_power = waves;
    }
    const low_power_reading *reading = &state->low_power->readings[which];
    if (state->low_power->incomplete) {
        row_incomplete(row, state->low_power->incomplete);
    } else if (row_offer(row, reading->value,
                         (value_range){limit->least.value, limit->most.value})) {
        row->check.where = reading->where;
    } else {
        row->check.note = "this mode has no such waveform";
    }
    return LC_OK;
}
