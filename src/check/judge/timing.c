/* Limits on skew and flight time. */
#include <math.h>

#include "check/judge/blame.h"
#include "check/judge/coverage.h"
#include "check/row.h"

/* The `dk` key, else that of the longest trace, else the profile's. */
static double dielectric_constant(const check_state *state, const rule *limit, const char **origin)
{
    const double dk = state->chain.board_dk;
    *origin = settings_given(&state->result->values, "dk") ? "given" : "the trace's";
    if (isnan(dk)) {
        *origin = "assumed";
        return limit->dk;
    }
    return dk;
}

static double skew_limit(check_state *state, const active_rule *active)
{
    const quantity most = active->limit->most;
    if (most.dimension == DIMENSION_TIME) {
        return most.value;
    }
    if (most.dimension == DIMENSION_UNIT_INTERVAL) {
        row_add_note(&state->result->memory, active->row,
                     arena_format(&state->result->memory, "the limit is %s",
                                  quantity_show(most.value, most.dimension).text));
        return most.value / state->plan.rate;
    }
    const char *origin = NULL;
    const double dk = dielectric_constant(state, active->limit, &origin);
    row_add_note(&state->result->memory, active->row,
                 arena_format(&state->result->memory, "the limit is %s at dk=%s (%s)",
                              quantity_show(most.value, DIMENSION_LENGTH).text,
                              number_format(dk, 3).text, origin));
    return most.value * sqrt(dk) / SPEED_OF_LIGHT;
}

static double skew_of(const check_state *state, lane_couple lanes)
{
    const lane_result *results = state->result->lanes;
    return lanes.late == lanes.early ? results[lanes.late].intra_skew_s
                                     : results[lanes.late].delay_s - results[lanes.early].delay_s;
}

static bool is_limited(const check_state *state, measure kind, lane_couple lanes)
{
    if (kind == MEASURE_INTRA_LANE_SKEW) {
        return lanes.late == lanes.early;
    }
    return lanes.late != lanes.early && (!state->has_clock || lanes.late == state->clock_lane ||
                                         lanes.early == state->clock_lane);
}

/* Returns false, with the row incomplete, unless every lane has a delay. */
static bool has_delays(check_state *state, check_row *row)
{
    const double nyquist = check_nyquist(state);
    const char *why = coverage_gap(state, nyquist, nyquist);
    for (size_t lane = 0; !why && lane < state->result->lane_count; lane++) {
        if (isnan(state->result->lanes[lane].delay_s + state->result->lanes[lane].intra_skew_s)) {
            why = "the loss at half the rate is too high to measure a delay";
        }
    }
    if (why) {
        row_incomplete(row, why);
    }
    row->check.frequency_hz = nyquist;
    return !why;
}

lc_status judge_skew(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    const measure kind = active->limit->measure;
    const bool within = kind == MEASURE_INTRA_LANE_SKEW;
    const char *unknown = coverage_unknown(state, within ? EFFECT_INTRA_SKEW : EFFECT_LANE_SKEW);
    if (unknown) {
        row->check.note = unknown;
        return LC_OK;
    }
    if (!has_delays(state, row)) {
        return LC_OK;
    }
    const value_range allowed = {NAN, skew_limit(state, active)};
    const size_t count = state->result->lane_count;
    lane_couple worst = {0, 0};
    for (size_t i = 0; i < count * count; i++) {
        const lane_couple lanes = {i / count, i % count};
        if (is_limited(state, kind, lanes) && row_offer(row, skew_of(state, lanes), allowed)) {
            worst = lanes;
        }
    }
    row->check.where = within ? arena_format(&state->result->memory, "lane %zu", worst.late + 1)
                              : arena_format(&state->result->memory, "lane %zu after %zu",
                                             worst.late + 1, worst.early + 1);
    const bool to_blame = row_misses(row) && state->depth != DEPTH_VERDICT;
    return to_blame ? blame_skew(state, worst, row, error) : LC_OK;
}

lc_status judge_flight_time(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    if (!has_delays(state, row)) {
        return LC_OK;
    }
    const value_range allowed = {NAN, active->limit->most.value};
    for (size_t lane = 0; lane < state->result->lane_count; lane++) {
        if (row_offer(row, state->result->lanes[lane].delay_s, allowed)) {
            row->check.where = arena_format(&state->result->memory, "lane %zu", lane + 1);
        }
    }
    double longest = 0;
    for (size_t i = 0; row_misses(row) && i < state->chain.count; i++) {
        if (state->result->segments[i].delay_s > longest) {
            longest = state->result->segments[i].delay_s;
            row->check.segment = state->result->segments[i].name;
        }
    }
    return arena_status(&state->result->memory, error);
}
