/* Layout rules, which only a model can answer. */
#include <math.h>

#include "check/judge/coverage.h"
#include "check/row.h"

static double spacing_of(const model_facts *facts, measure kind)
{
    const model_geometry *shape = &facts->geometry;
    switch (kind) {
    case MEASURE_PAIR_SPACING:
        return shape->spacing;
    case MEASURE_LANE_SPACING:
        return shape->lane_spacing;
    case MEASURE_GROUND_ISOLATION:
        return shape->microstrip ? shape->clearance : NAN;
    default:
        return shape->clearance;
    }
}

static const char *what_it_needs(measure kind)
{
    switch (kind) {
    case MEASURE_PAIR_SPACING:
        return "it needs a trace model";
    case MEASURE_LANE_SPACING:
        return "it needs a trace model with lanes= or lane_spacing=";
    case MEASURE_GROUND_ISOLATION:
        return "it needs a microstrip model with clearance=";
    case MEASURE_CLEARANCE:
        return "it needs a trace model with clearance=";
    default:
        return "it needs a via model with a stub";
    }
}

static void offer_for(check_state *state, check_row *row, size_t index, double value, double least)
{
    if (row_offer(row, value, (value_range){least, NAN})) {
        row->check.where = state->result->segments[index].name;
        row->check.segment = row_misses(row) ? row->check.where : NULL;
    }
}

static lc_status explain_if_skipped(check_state *state, const active_rule *active, lc_error *error)
{
    if (active->row->check.status == LC_CHECK_SKIPPED) {
        active->row->check.note = what_it_needs(active->limit->measure);
    }
    return arena_status(&state->result->memory, error);
}

lc_status judge_spacing(check_state *state, const active_rule *active, lc_error *error)
{
    const rule *limit = active->limit;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->model && !next->deembed) {
            const model_facts *facts = model_describe(next->model);
            const double unit = limit->least.dimension == DIMENSION_LENGTH ? 1
                                : limit->per == PER_HEIGHT                 ? facts->geometry.height
                                                                           : facts->geometry.width;
            offer_for(state, active->row, i, spacing_of(facts, limit->measure),
                      limit->least.value * unit);
        }
    }
    return explain_if_skipped(state, active, error);
}

lc_status judge_stub(check_state *state, const active_rule *active, lc_error *error)
{
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->model && !next->deembed) {
            offer_for(state, active->row, i,
                      model_describe(next->model)->geometry.stub_resonance_hz,
                      frequency_at_rate(active->limit->at, state->plan.rate));
        }
    }
    return explain_if_skipped(state, active, error);
}

/* The vias along one wire. A file counts as one if its role is via. */
lc_status judge_via_count(check_state *state, const active_rule *active, lc_error *error)
{
    arena *memory = &state->result->memory;
    check_row *row = active->row;
    const char *unknown = NULL;
    const char *opaque = NULL;
    const char *first = NULL;
    double count = 0;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->role == ROLE_VIA) {
            count += next->deembed ? -(double)next->repeat : (double)next->repeat;
            first = first ? first : state->result->segments[i].name;
        } else if (next->file && !next->deembed && next->role == ROLE_NONE) {
            unknown = segment_lacks_role(state, next);
        } else if (next->file && !next->deembed && next->role == ROLE_BOARD) {
            opaque = next->segment->name;
        }
    }
    (void)row_offer(row, fmax(count, 0), (value_range){NAN, active->limit->most.value});
    if (row_misses(row)) {
        row->check.segment = first;
    } else if (unknown) {
        row_incomplete(row, unknown);
    } else if (opaque) {
        row_add_caveat(memory, row,
                       arena_format(memory, "any vias within %s are not counted", opaque));
    }
    return arena_status(memory, error);
}
