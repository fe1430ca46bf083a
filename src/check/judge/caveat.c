#include "check/judge/caveat.h"

#include <math.h>

#include "check/judge/blame.h"
#include "check/judge/coverage.h"
#include "check/row.h"
#include "model/cable/catalogue.h"

/* A frequency this near to a data sheet's point is taken to be that point. */
static const double NEAR_A_POINT = 1.01;

static effect_set effects_of(const check_state *state, const rule *limit)
{
    const effect_set crosstalk = state->chain.layout.lanes > 1 ? effect_bit(EFFECT_CROSSTALK) : 0;
    effect_set effects = 0;
    switch (limit->measure) {
    case MEASURE_S_PARAMETER:
        for (size_t i = 0; i < limit->terms.count; i++) {
            effects |= effect_bit(term_effect(&limit->terms.terms[i], limit->terms.between_lanes));
        }
        return effects;
    case MEASURE_INTER_LANE_SKEW:
        return effect_bit(EFFECT_LANE_SKEW);
    case MEASURE_INTRA_LANE_SKEW:
        return effect_bit(EFFECT_INTRA_SKEW);
    case MEASURE_CABLE_LOSS:
        return effect_bit(EFFECT_LOSS);
    case MEASURE_TRACE_LENGTH:
        return limit->tier_count > 0 ? effect_bit(EFFECT_LOSS) : 0;
    case MEASURE_EYE:
        return effect_bit(EFFECT_LOSS) | crosstalk;
    case MEASURE_LOW_POWER_GLITCH:
        return crosstalk |
               (state->plan.ends.mode == LINK_ALP ? 0 : effect_bit(EFFECT_INTRA_COUPLING));
    default:
        return 0;
    }
}

/* What the segments around a comparison's slot lack, all of its candidates lack alike. */
static void blame_missing_data(const check_state *state, const loaded_segment *source,
                               check_row *row)
{
    bool has_candidate = false;
    for (size_t i = 0; i < state->chain.count; i++) {
        has_candidate |= state->chain.segments[i].segment->sharing == SHARING_CANDIDATE;
    }
    row->lacks_data |= !has_candidate || source->segment->sharing == SHARING_CANDIDATE;
}

static void note_omissions(check_state *state, check_row *row, effect kind)
{
    arena *memory = &state->result->memory;
    notes listed = {0};
    double omitted = 0;
    double whole = 0;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const double length = next->model && isnan(next->length) ? 0 : next->length;
        whole += length;
        if (segment_omits(next, kind)) {
            notes_add(&listed, "%s", next->segment->name);
            omitted += length;
            blame_missing_data(state, next, row);
        }
    }
    const char *names = notes_join(memory, &listed);
    notes_free(&listed);
    if (!*names) {
        return;
    }
    const char *share =
        omitted > 0 && omitted < whole
            ? arena_format(memory, " (%s of %s)", quantity_show(omitted, DIMENSION_LENGTH).text,
                           quantity_show(whole, DIMENSION_LENGTH).text)
            : "";
    row_add_assumption(memory, row,
                       arena_format(memory, "%s %s not modelled in %s%s", effect_name(kind),
                                    kind == EFFECT_REFLECTION ? "are" : "is", names, share));
}

static void note_assumed_reflections(check_state *state, check_row *row)
{
    arena *memory = &state->result->memory;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const char *assumed =
            next->model ? model_describe(next->model)->reflection_assumption : NULL;
        if (assumed) {
            row_add_assumption(memory, row,
                               arena_format(memory, "%s: %s", next->segment->name, assumed));
        }
    }
}

/* Of a coupled pair, Sdd21 = S21 - S41 and Sdd11 = S11 - S31: one wire's sweep lacks half of each.
 */
static void note_lone_wires(check_state *state, check_row *row, bool cables_only)
{
    arena *memory = &state->result->memory;
    notes names = {0};
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->file && next->file->map.wires == 1 && !next->file->differential &&
            next->file->network->thrus == THRU_UNSTATED &&
            (!cables_only || next->role == ROLE_CABLE)) {
            notes_add(&names, "%s", next->segment->name);
        }
    }
    if (names.count > 0) {
        row_add_assumption(
            memory, row,
            arena_format(memory,
                         "%s: one wire was repeated, so the coupling within the lane is not known; "
                         "add as=wire if there is none, as in coax",
                         notes_join(memory, &names)));
    }
    notes_free(&names);
}

static void note_missing_lanes(check_state *state, check_row *row)
{
    arena *memory = &state->result->memory;
    const lane_layout layout = state->chain.layout;
    for (size_t i = 0; layout.lanes == 1 && i < state->chain.count; i++) {
        const segment_spec *next = state->chain.segments[i].segment;
        const size_t usual =
            catalogue_usual_lanes(next->model, &next->values, layout.wires_per_lane);
        if (usual > 1) {
            row_add_assumption(
                memory, row,
                arena_format(
                    memory,
                    "%s carries %zu lanes, but one was simulated, without crosstalk; add lanes=%zu",
                    next->name, usual, usual));
        }
    }
}

/* The highest frequency whose loss decides the row. */
static double deciding_hz(const check_state *state, const active_rule *active)
{
    if (active->mask.count > 0) {
        return row_misses(active->row) ? active->row->check.frequency_hz
                                       : active->mask.x[active->mask.count - 1];
    }
    return active->limit->measure == MEASURE_TRACE_LENGTH
               ? frequency_at_rate(active->limit->at, state->plan.rate)
               : check_nyquist(state);
}

/* Loss rises with frequency, so under a data sheet's first point it is at most that point's. The
 * guess there matters only if that bound would use up the margin, or the check fails. */
static lc_status guess_below_matters(check_state *state, const loaded_segment *source,
                                     const check_row *row, bool *matters, lc_error *error)
{
    const double first = source->loss.from_hz;
    const double hz = row->check.frequency_hz;
    double guessed = NAN;
    double bound = NAN;
    if (hz * NEAR_A_POINT < first) {
        TRY(segment_loss_db(state, source, hz, &guessed, error));
        TRY(segment_loss_db(state, source, first, &bound, error));
    }
    *matters = row->check.margin < guessed - bound;
    return LC_OK;
}

static lc_status note_loss(check_state *state, const active_rule *active,
                           const loaded_segment *source, lc_error *error)
{
    arena *memory = &state->result->memory;
    const loss_basis *loss = &source->loss;
    const char *name = source->segment->name;
    const double hz = deciding_hz(state, active);
    bool is_guessed_below = false;
    TRY(guess_below_matters(state, source, active->row, &is_guessed_below, error));
    const char *caveat = NULL;
    if (loss->invented) {
        caveat =
            arena_format(memory, "%s has no loss given, so a placeholder was used; add loss= to %s",
                         name, source->model ? "it" : "the cable that it was made from");
    } else if (loss->assumption) {
        caveat = arena_format(memory, "%s: %s", name, loss->assumption);
    } else if ((loss->to_hz > 0 && hz > loss->to_hz * NEAR_A_POINT) || is_guessed_below) {
        const double from = is_guessed_below ? loss->from_hz : loss->to_hz;
        caveat = arena_format(memory, "the loss of %s is extrapolated from %s to %s", name,
                              quantity_show_hz(from).text, quantity_show_hz(hz).text);
    }
    if (caveat && (loss->invented || !loss->assumption)) {
        blame_missing_data(state, source, active->row);
    }
    row_add_assumption(memory, active->row, caveat);
    return LC_OK;
}

lc_status caveats_attach(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    const bool passes = row->check.status == LC_CHECK_PASS;
    if (row->is_advice || !(passes || row_misses(row))) {
        return LC_OK;
    }
    chips_add_caveats(state->chips, state->result, row);
    const effect_set effects = effects_of(state, active->limit);
    const bool cables_only = active->limit->measure == MEASURE_CABLE_LOSS ||
                             active->limit->measure == MEASURE_TRACE_LENGTH;
    for (size_t i = 0; (effects & effect_bit(EFFECT_LOSS)) && i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (!cables_only || next->role == ROLE_CABLE) {
            TRY(note_loss(state, active, next, error));
        }
    }
    if (effects & effect_bit(EFFECT_REFLECTION)) {
        note_assumed_reflections(state, row);
    }
    if (effects & (effect_bit(EFFECT_LOSS) | effect_bit(EFFECT_REFLECTION))) {
        note_lone_wires(state, row, cables_only);
    }
    if (passes && active->limit->measure == MEASURE_EYE) {
        note_missing_lanes(state, row);
    }
    /* An effect that was left out could only add to a failure, unless that becomes advice. */
    const bool may_pass = passes || active->limit->protects;
    for (effect kind = EFFECT_REFLECTION; may_pass && kind < EFFECT_COUNT; kind++) {
        if (effects & effect_bit(kind)) {
            note_omissions(state, row, kind);
        }
    }
    return LC_OK;
}
