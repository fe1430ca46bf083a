#include "check/judge/layout.h"

#include <math.h>

#include "board/summary.h"
#include "channel/board_segment.h"
#include "channel/description/board_keys.h"
#include "check/row.h"
#include "model/data_file.h"

/* One board, and one row. */
typedef struct board_row {
    check_state *state;
    arena *memory;
    const loaded_segment *segment;
    const board_layout *layout;
    size_t index; /* of the segment */
    check_row *row;
} board_row;

/* False if the segment is no board, or is taken away. */
static bool board_at(check_state *state, size_t index, check_row *row, board_row *made)
{
    const loaded_segment *segment = &state->chain.segments[index];
    const bool is_board = segment->board && !segment->deembed;
    *made = (board_row){state,   &state->result->memory,
                        segment, is_board ? &segment->board->layout : NULL,
                        index,   row};
    return is_board;
}

lc_status boards_add_rule(check_state *state, const lc_channel *channel, lc_error *error)
{
    profile_set *profiles = &state->plan.profiles;
    bool is_needed = false;
    for (size_t i = 0; i < channel->count; i++) {
        is_needed = is_needed || channel->segments[i].model == &board_kind;
    }
    for (size_t i = 0; i < profiles->count; i++) {
        for (size_t k = 0; k < profiles->items[i].rule_count; k++) {
            is_needed = is_needed && profiles->items[i].rules[k].measure != MEASURE_REFERENCE_PLANE;
        }
    }
    if (!is_needed || profiles->count == 0) {
        return LC_OK;
    }
    profile *first =
        arena_copy(&state->result->memory, profiles->items, profiles->count, sizeof *first);
    rule *rules =
        arena_array(&state->result->memory, profiles->items[0].rule_count + 1, sizeof *rules);
    if (!first || !rules) {
        return error_no_memory(error);
    }
    size_t place = 0;
    for (; place < first->rule_count && !measure_is_waveform(first->rules[place].measure);
         place++) {
        rules[place] = first->rules[place];
    }
    for (size_t i = place; i < first->rule_count; i++) {
        rules[i + 1] = first->rules[i];
    }
    rules[place] = (rule){.id = "reference-plane",
                          .title = "Reference plane",
                          .basis = "assumed",
                          .source = "the return current needs an unbroken plane",
                          .measure = MEASURE_REFERENCE_PLANE,
                          .when = {0, INFINITY, ~0U, ~0U},
                          .follows = CLASS_UNKNOWN,
                          .least = {NAN, DIMENSION_LENGTH},
                          .most = {NAN, DIMENSION_LENGTH}};
    first->rules = rules;
    first->rule_count++;
    profiles->items = first;
    return data_constant("data/board.yaml", "reference-plane", "most", DIMENSION_LENGTH,
                         &rules[place].most.value, error);
}

lc_status boards_name_clock(check_state *state, lc_error *error)
{
    settings *values = &state->result->values;
    for (size_t i = 0; i < state->chain.count && state->chain.layout.lanes > 1; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const size_t lane =
            next->board && next->lanes > 1 ? layout_clock_lane(&next->board->layout) : NO_INDEX;
        const double named = settings_number(values, "clock");
        if (lane != NO_INDEX && !isnan(named) && named != (double)(lane + 1)) {
            notes_add(&state->result->warnings,
                      "the clock is taken to be lane %.0f, but on %s it is lane %zu; put that "
                      "board's lanes in the channel's order with lanes=",
                      named, next->segment->name, lane + 1);
        } else if (lane != NO_INDEX) {
            TRY(settings_default(values, key_find(&link_keys, "clock"),
                                 number_format((double)(lane + 1), 0).text, error));
        }
    }
    return LC_OK;
}

static short_text millimetres(double length)
{
    return number_fixed(length * 1e3, 1);
}

/* It replaces an earlier finding of the row if `is_worse`, and else comes after it. */
static void add_finding(const board_row *at, board_place place, const char *text, bool is_worse)
{
    lc_result *result = at->state->result;
    const layout_finding made = {at->row,
                                 at->index,
                                 arena_text(at->memory, place.net),
                                 arena_text(at->memory, place.layer),
                                 place.x,
                                 place.y,
                                 text};
    for (size_t i = 0; place.net && is_worse && i < result->findings.count; i++) {
        if (result->findings.items[i].row == at->row) {
            result->findings.items[i] = made;
            return;
        }
    }
    if (place.net) {
        LIST_ADD(at->memory, result->findings, made);
    }
}

/* Returns whether the value is the row's worst so far, and misses. */
static bool offer(const board_row *at, double value, value_range allowed, board_place place)
{
    check_row *row = at->row;
    const bool was_skipped = row->check.status == LC_CHECK_SKIPPED;
    const bool was_incomplete = row->check.status == LC_CHECK_INCOMPLETE;
    const char *name = at->state->result->segments[at->index].name;
    if (!row_offer(row, value, allowed)) {
        return false;
    }
    row->check.note = was_skipped ? row->limit->note : row->check.note;
    row->check.where = place.net ? arena_text(at->memory, place.net) : name;
    row->check.segment = row_misses(row) ? name : NULL;
    if (was_incomplete) {
        row_incomplete(row, row->check.note);
    }
    return row_misses(row);
}

static const char *describe_gap(const board_row *at, const plane_gap *gap)
{
    const pcb *board = &at->layout->board;
    if (gap->plane == STACKUP_NO_PLANE) {
        return arena_format(at->memory, "it has no plane for %s mm; pour ground on the next layer",
                            millimetres(gap->length).text);
    }
    if (gap_is_split(gap)) {
        return arena_format(at->memory,
                            "it crosses from %s to %s on %s; route it over one plane, or add a "
                            "capacitor between the two there",
                            net_short_name(board, gap->nets[0]),
                            net_short_name(board, gap->nets[1]), board->layer_names[gap->plane]);
    }
    return arena_format(at->memory, "it crosses a void of %s mm in %s; fill that, or move the wire",
                        millimetres(gap->length).text, board->layer_names[gap->plane]);
}

static double allowed_gap(const board_row *at, const plane_gap *gap)
{
    return gap_is_split(gap) ? 0 : at->row->limit->most.value * (1 + BOUND_TOLERANCE);
}

/* The wires of a lane cross a gap together, which is one finding. */
static bool is_found_already(const board_row *at, const plane_gap *gap)
{
    const double same_place = 1e-3;
    const size_t n = at->layout->routed->wires_per_lane;
    bool found = false;
    for (const plane_gap *other = at->layout->extracted.planes.gaps.items; other < gap; other++) {
        found = found || (other->wire / n == gap->wire / n && other->wire != gap->wire &&
                          other->plane == gap->plane && other->length > allowed_gap(at, other) &&
                          cabs(other->middle->at - gap->middle->at) < same_place + gap->length / 2);
    }
    return found;
}

static void judge_planes(const board_row *at)
{
    const plane_review *planes = &at->layout->extracted.planes;
    const double most = at->row->limit->most.value;
    (void)offer(at, 0, (value_range){NAN, most}, (board_place){0});
    for (size_t i = 0; i < planes->gaps.count; i++) {
        const plane_gap *gap = &planes->gaps.items[i];
        const board_place place =
            layout_place_of_step(at->layout, gap->middle->step, gap->middle->at);
        (void)offer(at, gap->length, (value_range){NAN, gap_is_split(gap) ? 0 : most}, place);
        if (gap->length > allowed_gap(at, gap) && !is_found_already(at, gap)) {
            add_finding(at, place, describe_gap(at, gap), false);
        }
    }
    if (at->segment->board->caveats.unfilled) {
        row_incomplete(at->row, arena_text(at->memory, at->segment->board->caveats.unfilled));
    }
}

lc_status judge_reference_plane(check_state *state, const active_rule *active, lc_error *error)
{
    board_row at;
    for (size_t i = 0; i < state->chain.count; i++) {
        if (board_at(state, i, active->row, &at)) {
            judge_planes(&at);
        }
    }
    if (active->row->check.status == LC_CHECK_SKIPPED) {
        active->row->check.note = "it needs a KiCad board";
    }
    return arena_status(&state->result->memory, error);
}

static void offer_impedances(const board_row *at, mode_kind mode)
{
    const rule *limit = at->row->limit;
    const value_range allowed = {limit->least.value, limit->most.value};
    for (size_t lane = 0;
         (limit->roles >> (unsigned)at->segment->role & 1) && lane < at->segment->lanes; lane++) {
        const impedance_span span = layout_impedance_span(at->layout, lane, mode);
        const placed_value extremes[] = {span.least, span.most};
        for (size_t i = 0; i < COUNT_OF(extremes); i++) {
            /* A uniform board ties with its own mean, which the model's judge has offered. */
            const double value = extremes[i].value * (i ? 1 + 1e-12 : 1 - 1e-12);
            if (offer(at, value, allowed, extremes[i].place)) {
                const bool is_low = value < allowed.least;
                add_finding(at, extremes[i].place,
                            arena_format(at->memory, "it is %s ohm here; %s the tracks%s",
                                         number_fixed(value, 1).text, is_low ? "narrow" : "widen",
                                         mode == MODE_SINGLE ? ""
                                         : is_low            ? ", or space them further apart"
                                                             : ", or bring them closer"),
                            true);
            }
        }
    }
}

static void offer_spacing(const board_row *at, spacing_kind kind)
{
    static const char *const neighbours[] = {"the lane's other wire", "the next lane",
                                             "another signal", "another signal"};
    const rule *limit = at->row->limit;
    const bool is_length = limit->least.dimension == DIMENSION_LENGTH;
    const spacing_rule asked = {kind, is_length ? limit->least.value : 0,
                                !is_length && limit->per == PER_WIDTH ? limit->least.value : 0,
                                !is_length && limit->per == PER_HEIGHT ? limit->least.value : 0};
    double least = NAN;
    const placed_value worst = layout_worst_spacing(at->layout, asked, &least);
    if (offer(at, worst.value, (value_range){least, NAN}, worst.place)) {
        add_finding(at, worst.place,
                    arena_format(at->memory, "it is %s from %s; make that %s",
                                 quantity_show(worst.value, DIMENSION_LENGTH).text,
                                 neighbours[kind], quantity_show(least, DIMENSION_LENGTH).text),
                    true);
    } else if (at->row->check.status == LC_CHECK_SKIPPED) {
        at->row->check.note = arena_format(at->memory, "no wire runs beside %s", neighbours[kind]);
    }
}

/* The row holds the vias of the segments before, and this adds those of the board's worst wire. */
static void offer_vias(const board_row *at)
{
    const routed_link *routed = at->layout->routed;
    const wire_path *worst = routed->paths;
    for (size_t wire = 1; wire < routed->wire_count; wire++) {
        worst = routed->paths[wire].vias > worst->vias ? &routed->paths[wire] : worst;
    }
    board_place place = {0};
    for (size_t i = 0; i < worst->steps.count; i++) {
        const path_step *step = &worst->steps.items[i];
        place =
            step->kind == STEP_VIA ? layout_place_of_step(at->layout, step, step->start) : place;
    }
    const double count = at->row->check.value + (double)(worst->vias * at->segment->repeat);
    if (offer(at, count, (value_range){NAN, at->row->limit->most.value}, place)) {
        add_finding(at, place,
                    arena_format(at->memory, "it has %zu via%s; keep it on fewer layers",
                                 worst->vias, worst->vias == 1 ? "" : "s"),
                    false);
    }
}

void boards_offer(check_state *state, const active_rule *active)
{
    board_row at;
    for (size_t i = 0; i < state->chain.count; i++) {
        switch (board_at(state, i, active->row, &at) ? active->limit->measure : MEASURE_COUNT) {
        case MEASURE_DIFFERENTIAL_IMPEDANCE:
            offer_impedances(&at, MODE_DIFFERENTIAL);
            break;
        case MEASURE_SINGLE_ENDED_IMPEDANCE:
            offer_impedances(&at, MODE_SINGLE);
            break;
        case MEASURE_PAIR_SPACING:
            offer_spacing(&at, SPACING_IN_LANE);
            break;
        case MEASURE_LANE_SPACING:
            offer_spacing(&at, SPACING_BETWEEN_LANES);
            break;
        case MEASURE_CLEARANCE:
            offer_spacing(&at, SPACING_TO_SIGNALS);
            break;
        case MEASURE_GROUND_ISOLATION:
            offer_spacing(&at, SPACING_TO_SIGNALS_OUTER);
            break;
        case MEASURE_VIA_COUNT:
            offer_vias(&at);
            break;
        default:
            break;
        }
    }
}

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
           !measure_is_waveform(at->row->limit->measure) &&
           strcmp(blamed, at->segment->segment->name) != 0;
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
    const bool is_signal =
        limit->measure == MEASURE_S_PARAMETER || measure_is_waveform(limit->measure);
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
    add_finding(at, layout_skew_place(at->layout, worst),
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
        add_finding(at, layout_discontinuity_place(at->layout),
                    "the tracks are near 100 ohm, and this is the largest part, via, pad or stub",
                    false);
        return;
    }
    add_finding(at, worst.place,
                arena_format(at->memory, "the tracks are farthest from 100 ohm here, at %s ohm",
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
        add_finding(at, layout_place(layout, wire, layout->routed->paths[wire].length / 2),
                    arena_format(at->memory, "it is the shortest, by %s mm with its vias",
                                 millimetres(range).text),
                    false);
    } else if (is_crosstalk(limit)) {
        add_finding(at, layout_crosstalk_place(layout),
                    "the lanes couple most here; move them apart, or pour ground between them",
                    false);
    } else if (has_effect(limit, EFFECT_REFLECTION)) {
        locate_reflection(at);
    } else if (limit->measure == MEASURE_STUB_RESONANCE && layout->extracted.resonant_via) {
        const path_step *via = layout->extracted.resonant_via;
        add_finding(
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
        if (!board_at(state, i, NULL, &at)) {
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
