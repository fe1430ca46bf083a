#include "check/judge/layout.h"

#include <math.h>

#include "channel/description/board_keys.h"
#include "check/judge/board_row.h"
#include "check/row.h"
#include "model/data_file.h"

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
            board_row_add_finding(at, place, describe_gap(at, gap), false);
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
        if (board_row_at(state, i, active->row, &at)) {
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
                board_row_add_finding(at, extremes[i].place,
                                      arena_format(at->memory, "it is %s ohm here; %s the tracks%s",
                                                   number_fixed(value, 1).text,
                                                   is_low ? "narrow" : "widen",
                                                   mode == MODE_SINGLE ? ""
                                                   : is_low ? ", or space them further apart"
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
        board_row_add_finding(at, worst.place,
                              arena_format(at->memory, "it is %s from %s; make that %s",
                                           quantity_show(worst.value, DIMENSION_LENGTH).text,
                                           neighbours[kind],
                                           quantity_show(least, DIMENSION_LENGTH).text),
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
        board_row_add_finding(at, place,
                              arena_format(at->memory, "it has %zu via%s; keep it on fewer layers",
                                           worst->vias, worst->vias == 1 ? "" : "s"),
                              false);
    }
}

void boards_offer(check_state *state, const active_rule *active)
{
    board_row at;
    for (size_t i = 0; i < state->chain.count; i++) {
        switch (board_row_at(state, i, active->row, &at) ? active->limit->measure : MEASURE_COUNT) {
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
