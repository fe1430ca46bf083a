#include "check/judge/layout_review.h"

#include <math.h>

#include "board/summary.h"
#include "check/judge/board_row.h"
#include "check/row.h"

static bool has_effect(const rule *limit, effect kind)
{
    return limit->measure == MEASURE_S_PARAMETER &&
           term_effect(&limit->terms.terms[0], limit->terms.between_lanes) == kind;
}

static bool is_crosstalk(const rule *limit)
{
    return has_effect(limit, EFFECT_CROSSTALK) || has_effect(limit, EFFECT_COMMON_CROSSTALK);
}

static bool rests_on_stackup(const rule *limit)
{
    switch (limit->measure) {
    case MEASURE_INTER_LANE_SKEW:
    case MEASURE_INTRA_LANE_SKEW:
    case MEASURE_CABLE_LOSS:
    case MEASURE_TRACE_LENGTH:
    case MEASURE_VIA_COUNT:
    case MEASURE_REFERENCE_PLANE:
        return false;
    case MEASURE_PAIR_SPACING:
    case MEASURE_LANE_SPACING:
    case MEASURE_CLEARANCE:
    case MEASURE_GROUND_ISOLATION:
        return limit->least.dimension != DIMENSION_LENGTH && limit->per == PER_HEIGHT;
    default:
        return true;
    }
}

/* A row that fails because of another segment fails whatever the board's stack-up is. */
static bool is_blamed_elsewhere(const board_row *at)
{
    const char *blamed = at->row->check.segment;
    return row_misses(at->row) && blamed && at->row->limit->measure != MEASURE_S_PARAMETER &&
           !at->row->is_waveform && strcmp(blamed, at->segment->segment->name) != 0;
}

static void add_caveat(const board_row *at, bool applies, const char *caveat)
{
    const char *so_far = at->row->check.caveat ? at->row->check.caveat : "";
    if (applies && caveat) {
        const char *text = arena_format(at->memory, "%s: %s", at->segment->segment->name, caveat);
        row_add_caveat(at->memory, at->row, strstr(so_far, text) ? NULL : text);
    }
}

static void qualify(const board_row *at)
{
    const layout_caveats *said = &at->segment->board->caveats;
    const rule *limit = at->row->limit;
    lc_check *check = &at->row->check;
    const bool is_electrical = rests_on_stackup(limit) && !is_blamed_elsewhere(at);
    if (check->status != LC_CHECK_PASS && !row_misses(at->row)) {
        return;
    }
    if (is_electrical && said->no_stackup) {
        *check = (lc_check){
            check->id, check->profile,        LC_CHECK_SKIPPED,       NAN, NAN, NAN, check->unit,
            NAN,       .basis = check->basis, .source = check->source};
        at->row->picture = NULL;
        row_incomplete(at->row,
                       arena_format(at->memory, "%s has no stack-up; give one with stackup=",
                                    at->segment->segment->name));
        return;
    }
    const bool is_signal = limit->measure == MEASURE_S_PARAMETER || at->row->is_waveform;
    if (!at->row->is_advice) {
        add_caveat(at, is_electrical, said->stackup);
        add_caveat(at, is_electrical, said->hatch);
        add_caveat(at, is_electrical, said->unfilled);
        add_caveat(at, is_signal, said->parts);
        add_caveat(at, is_crosstalk(limit), said->crosstalk);
        add_caveat(at, limit->measure == MEASURE_INTER_LANE_SKEW, said->lane_skew);
        add_caveat(at, limit->measure == MEASURE_INTRA_LANE_SKEW, said->wire_skew);
    }
}

static double delay_range(const board_layout *layout, size_t first, size_t end, size_t *earliest)
{
    double latest = 0;
    *earliest = first;
    for (size_t wire = first; wire < end; wire++) {
        const double delay = layout_wire_delay(layout, wire);
        latest = fmax(latest, delay);
        *earliest = delay < layout_wire_delay(layout, *earliest) ? wire : *earliest;
    }
    return (latest - layout_wire_delay(layout, *earliest)) /
           layout_wire_slowness(layout, *earliest);
}

static void locate_imbalance(const board_row *at)
{
    const size_t n = at->layout->routed->wires_per_lane;
    size_t worst = 0;
    double most = 0;
    for (size_t lane = 0; lane < at->segment->lanes; lane++) {
        size_t wire = 0;
        const double range = delay_range(at->layout, lane * n, (lane + 1) * n, &wire);
        worst = range > most ? lane : worst;
        most = fmax(most, range);
    }
    const double least_to_name = 0.15e-3;
    board_row_add_finding(
        at, layout_skew_place(at->layout, worst),
        most >= least_to_name
            ? arena_format(at->memory, "it is %s mm short, and falls behind most here",
                           millimetres(most).text)
            : "the wires have the same total length, but their skew is largest here",
        false);
}

static void locate_reflection(const board_row *at)
{
    placed_value worst = {2 * REFERENCE_OHM, {0}};
    for (size_t lane = 0; lane < 2 * at->segment->lanes; lane++) {
        const impedance_span span = layout_impedance_span(at->layout, lane / 2, MODE_DIFFERENTIAL);
        const placed_value next = lane % 2 ? span.most : span.least;
        worst = fabs(next.value - 2 * REFERENCE_OHM) > fabs(worst.value - 2 * REFERENCE_OHM)
                    ? next
                    : worst;
    }
    const double well_matched = 12; /* ohm; such a line reflects under -19 dB */
    if (fabs(worst.value - 2 * REFERENCE_OHM) < well_matched) {
        board_row_add_finding(
            at, layout_discontinuity_place(at->layout),
            "the tracks are near 100 ohm, and this is the largest part, via, pad or stub", false);
        return;
    }
    board_row_add_finding(at, worst.place,
                          arena_format(at->memory,
                                       "the tracks are farthest from 100 ohm here, at %s ohm",
                                       number_fixed(worst.value, 0).text),
                          false);
}

/* For a miss that was found in the channel's network, and is blamed on this board. */
static void locate(const board_row *at)
{
    const board_layout *layout = at->layout;
    const rule *limit = at->row->limit;
    size_t wire = 0;
    if (limit->measure == MEASURE_INTRA_LANE_SKEW || has_effect(limit, EFFECT_MODE_CONVERSION)) {
        locate_imbalance(at);
    } else if (limit->measure == MEASURE_INTER_LANE_SKEW) {
        const double range = delay_range(layout, 0, layout->routed->wire_count, &wire);
        board_row_add_finding(at,
                              layout_place(layout, wire, layout->routed->paths[wire].length / 2),
                              arena_format(at->memory, "it is the shortest, by %s mm with its vias",
                                           millimetres(range).text),
                              false);
    } else if (is_crosstalk(limit)) {
        board_row_add_finding(
            at, layout_crosstalk_place(layout),
            "the lanes couple most here; move them apart, or pour ground between them", false);
    } else if (has_effect(limit, EFFECT_REFLECTION)) {
        locate_reflection(at);
    } else if (limit->measure == MEASURE_STUB_RESONANCE && layout->extracted.resonant_via) {
        const path_step *via = layout->extracted.resonant_via;
        board_row_add_finding(
            at, layout_place_of_step(layout, via, via->start),
            "this via has the longest stub; back-drill it, or use a layer that is further down",
            false);
    }
}

lc_status boards_review(check_state *state, lc_error *error)
{
    lc_result *result = state->result;
    board_row at;
    for (size_t i = 0; i < state->chain.count; i++) {
        if (!board_row_at(state, i, NULL, &at)) {
            continue;
        }
        result->segments[i].board = layout_summarise(&result->memory, at.layout);
        for (at.row = result->checks; at.row < result->checks + result->check_count; at.row++) {
            qualify(&at);
            if (row_misses(at.row) && at.row->check.segment &&
                strcmp(at.row->check.segment, at.segment->segment->name) == 0) {
                locate(&at);
            }
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < result->findings.count; i++) {
        result->findings.items[kept] = result->findings.items[i];
        kept += row_misses(result->findings.items[i].row);
    }
    result->findings.count = kept;
    return arena_status(&result->memory, error);
}
