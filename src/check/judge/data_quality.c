#include "check/judge/data_quality.h"

#include <math.h>

#include "check/row.h"
#include "network/unknown.h"

/* Of the symbol rate: the third harmonic of its fastest pattern. */
static const double WAVEFORM_BAND = 1.5;
/* Low-power edges last 1 ns or more. */
static const double LOW_POWER_BAND_HZ = 500e6;
/* A mean gain of 1.05 in the band. A calibration so far out may be wrong by any amount. */
static const double GROSS_PASSIVITY_PERCENT = 50;
static const double LEAST_GAIN = 1.001;
/* An unmeasured reflection acts on a thru only after a second one, from a pad or a neighbour. This
 * is that of 2 pF across 50 ohm at 2 GHz. */
static const double SECOND_REFLECTION = 0.5;

static bool is_timing(measure kind)
{
    return kind == MEASURE_INTER_LANE_SKEW || kind == MEASURE_INTRA_LANE_SKEW ||
           kind == MEASURE_FLIGHT_TIME;
}

static bool is_impedance(measure kind)
{
    return kind == MEASURE_DIFFERENTIAL_IMPEDANCE || kind == MEASURE_SINGLE_ENDED_IMPEDANCE;
}

static bool needs_phase(measure kind)
{
    return measure_is_waveform(kind) || is_timing(kind) || is_impedance(kind);
}

static bool needs_size(measure kind)
{
    return measure_is_waveform(kind) || kind == MEASURE_S_PARAMETER || kind == MEASURE_CABLE_LOSS ||
           kind == MEASURE_TRACE_LENGTH || kind == MEASURE_TOP_RATE;
}

/* The highest frequency that the row depends on; 0 for one that needs no S-parameters. */
static double band_of(const check_state *state, const active_rule *active)
{
    const measure kind = active->limit->measure;
    if (active->mask.count > 0) {
        return active->mask.x[active->mask.count - 1];
    }
    if (kind == MEASURE_TRACE_LENGTH) {
        return frequency_at_rate(active->limit->at, state->plan.rate);
    }
    if (kind > MEASURE_EYE) {
        return LOW_POWER_BAND_HZ;
    }
    if (kind == MEASURE_EYE || is_impedance(kind)) {
        return WAVEFORM_BAND * state->plan.rate;
    }
    return needs_phase(kind) || needs_size(kind) ? check_nyquist(state) : 0;
}

static bool passes(const check_row *row)
{
    return row->check.status == LC_CHECK_PASS;
}

/* Unlike row_incomplete(), this takes back a failure too. */
static void withdraw(check_row *row, const char *why)
{
    row->check.status = LC_CHECK_SKIPPED;
    row->check.segment = NULL;
    row_incomplete(row, why);
}

/* The text of the first flaw up to `hz` that does at least `harm`, after its file's name. */
static const char *find_flaw(check_state *state, double hz, flaw_harm harm)
{
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        for (size_t k = 0; next->file && k < next->file->flaws.count; k++) {
            const data_flaw *flaw = &next->file->flaws.items[k];
            if (flaw->harm >= harm && band_contains(0, hz, flaw->from_hz)) {
                return arena_format(&state->result->memory, "%s: %s", next->segment->path,
                                    flaw->text);
            }
        }
    }
    return NULL;
}

static const char *find_advance(check_state *state)
{
    const double most_advance = 25e-12;
    return state->chain.delay < -most_advance
               ? arena_format(&state->result->memory,
                              "de-embedding leaves a delay of %s; check each fixture's file",
                              quantity_show(state->chain.delay, DIMENSION_TIME).text)
               : NULL;
}

const char *data_quality_waveform_fault(check_state *state)
{
    const char *flaw = find_flaw(state, LOW_POWER_BAND_HZ, HARM_TIME);
    return flaw ? flaw : find_advance(state);
}

static void weigh_flaws(check_state *state, const active_rule *active)
{
    const measure kind = active->limit->measure;
    const bool waveform_fails = measure_is_waveform(kind) && !passes(active->row);
    const flaw_harm harm = waveform_fails ? HARM_SUSPECT : needs_phase(kind) ? HARM_TIME : HARM_ALL;
    const char *flaw = find_flaw(state, band_of(state, active), harm);
    flaw = flaw ? flaw : find_advance(state);
    if (flaw) {
        withdraw(active->row, flaw);
    }
}

/* The gain of the data up to some frequency. */
typedef struct band_gain {
    double db;
    bool is_gross;
    const char *source; /* of the most */
    double most_db;
} band_gain;

static void add_gain(band_gain *gain, const quality_trace *trace, double hz, double times,
                     const char *source)
{
    const quality_metric passivity = quality_up_to(trace, hz).passivity;
    if (passivity.worst_size > LEAST_GAIN) {
        const double db = times * 20 * log10(fmax(passivity.worst_size, quality_gain_at_dc(trace)));
        gain->db += db;
        gain->is_gross = gain->is_gross || passivity.percent < GROSS_PASSIVITY_PERCENT;
        gain->source = db > gain->most_db ? source : gain->source;
        gain->most_db = fmax(gain->most_db, db);
    }
}

/* Loss hides gain, so the most that shows anywhere in the band is taken to be there throughout. */
static void weigh_gain(check_state *state, const active_rule *active,
                       const quality_trace *deembedded)
{
    const double hz = band_of(state, active);
    band_gain gain = {0};
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->file) {
            add_gain(&gain, &next->file->quality, hz, (double)next->repeat, next->segment->path);
        }
    }
    if (deembedded->grid.count > 0) {
        add_gain(&gain, deembedded, hz, 1, "the de-embedded channel");
    }
    check_row *row = active->row;
    const measure kind = active->limit->measure;
    const bool has_margin = kind != MEASURE_TRACE_LENGTH && kind != MEASURE_TOP_RATE;
    const bool is_within = has_margin && fabs(check_margin_db(&row->check)) < gain.db;
    const bool may_cause_miss = kind == MEASURE_S_PARAMETER && active->limit->is_ceiling;
    if (passes(row) ? is_within || gain.is_gross : is_within && may_cause_miss) {
        withdraw(row,
                 arena_format(&state->result->memory, "%s is not passive: its gain of %s dB %s",
                              gain.source, number_format(gain.db, 3).text,
                              is_within ? "is more than this margin"
                                        : "shows that its calibration cannot be trusted"));
    }
}

/* Taking away a fixture that is not the true one shows as gain. */
static lc_status trace_deembedded(check_state *state, quality_trace *trace, lc_error *error)
{
    bool deembeds = false;
    for (size_t i = 0; i < state->chain.count; i++) {
        deembeds = deembeds || state->chain.segments[i].deembed;
    }
    return deembeds && state->network
               ? network_trace_quality(&state->scratch, state->network, trace, error)
               : LC_OK;
}

static bool mode_needs(const lc_network *marks, const mode_vector *out, const mode_vector *in)
{
    bool needs = false;
    for (size_t i = 0; i < out->count * in->count; i++) {
        needs = needs ||
                network_is_unmeasured(marks, out->port[i / in->count], in->port[i % in->count]);
    }
    return needs;
}

static bool probe_needs(const lc_network *marks, const term_probe *probe)
{
    return mode_needs(marks, &probe->out, &probe->in) ||
           (probe->expression->is_difference &&
            mode_needs(marks, &probe->subtracted_out, &probe->subtracted_in));
}

static bool terms_need(check_state *state, const lc_network *marks, term_set terms)
{
    const probe_list probes = probes_of(&state->scratch, terms, state->chain.layout);
    bool needs = false;
    for (size_t i = 0; i < probes.count; i++) {
        needs = needs || probe_needs(marks, &probes.items[i]);
    }
    return needs;
}

/* Whether a mask is missed by a term that was wholly measured. */
static bool misses_anyway(check_state *state, const lc_network *marks, const active_rule *active)
{
    const lc_check *check = &active->row->check;
    if (active->limit->measure != MEASURE_S_PARAMETER || !row_misses(active->row)) {
        return false;
    }
    const size_t point = grid_nearest(network_grid(state->network), check->frequency_hz);
    const probe_list probes = probes_of(&state->scratch, active->limit->terms, state->chain.layout);
    bool misses = false;
    for (size_t i = 0; i < probes.count; i++) {
        const double db = power_to_db(probe_power(&probes.items[i], state->network, point));
        misses = misses || (!probe_needs(marks, &probes.items[i]) &&
                            (active->limit->is_ceiling ? db > check->limit : db < check->limit));
    }
    return misses;
}

/* Whether the row is worked out from an unmeasured term. `marks` has those of one segment. */
static bool row_needs(check_state *state, const active_rule *active, const loaded_segment *source,
                      const lc_network *marks)
{
    const measure kind = active->limit->measure;
    if (kind == MEASURE_S_PARAMETER) {
        return terms_need(state, marks, active->limit->terms);
    }
    if (is_impedance(kind)) { /* TDR looks into the file's own near end */
        const term_set end = {reflection_terms.terms + (source->flip ? 1 : 0), 1, false};
        return (active->limit->roles >> (unsigned)source->role & 1) &&
               terms_need(state, marks, end);
    }
    return terms_need(state, marks, thru_terms);
}

/* How far, in dB, the segment's unmeasured reflections could move a thru in the row's band. */
static double echo_doubt_db(const check_state *state, const active_rule *active,
                            const loaded_segment *source)
{
    const bool is_waveform = measure_is_waveform(active->limit->measure);
    const bool has_neighbours = state->chain.count > 1 || source->repeat > 1;
    if (!is_waveform && !(active->row->is_loss && has_neighbours)) {
        return 0;
    }
    const lc_network *own = source->file->network;
    const double hz = fmin(band_of(state, active), is_waveform ? check_nyquist(state) : INFINITY);
    const double doubt = network_reflection_doubt(
        own, file_lane_width(source->file, state->chain.layout.wires_per_lane),
        grid_nearest(network_grid(own), hz));
    return -20 * log10(1 - SECOND_REFLECTION * doubt);
}

static void weigh_unmeasured(check_state *state, const active_rule *active,
                             const loaded_segment *source, const lc_network *marks)
{
    arena *memory = &state->result->memory;
    check_row *row = active->row;
    const char *path = source->segment->path;
    const double doubt_db = echo_doubt_db(state, active, source);
    const bool is_judged = passes(row) || row_misses(row);
    if (row_needs(state, active, source, marks) &&
        (is_judged || active->limit->measure == MEASURE_S_PARAMETER)) {
        if (!misses_anyway(state, marks, active)) {
            withdraw(row, arena_format(memory, "this needs terms that %s did not measure", path));
        }
    } else if (is_judged && fabs(check_margin_db(&row->check)) < doubt_db &&
               row->check.value != 0) {
        withdraw(row, arena_format(memory,
                                   "a reflection that %s did not measure could move this by %s dB, "
                                   "which is more than its margin",
                                   path, number_fixed(doubt_db, 1).text));
    } else if (is_judged && doubt_db > 0) {
        row_add_caveat(memory, row,
                       arena_format(memory, "a reflection of %s was not measured", path));
    }
    if (passes(row) && row->is_waveform && source->known.crosstalk &&
        terms_need(state, marks, crosstalk_terms)) {
        row_add_caveat(memory, row,
                       arena_format(memory, "some NEXT or FEXT of %s was not measured", path));
    }
}

static lc_status review_unmeasured(check_state *state, const loaded_segment *source,
                                   lc_error *error)
{
    const lane_layout layout = state->chain.layout;
    lc_network *marks = NULL;
    TRY(network_new(2 * layout.lanes * layout.wires_per_lane, 1, &marks, error));
    const lc_status status = segment_add_gaps(source, layout, marks, error);
    for (size_t i = 0; status == LC_OK && i < state->rule_count; i++) {
        const active_rule *active = &state->rules[i];
        if (!active->limit->skip && band_of(state, active) > 0) {
            weigh_unmeasured(state, active, source, marks);
        }
    }
    lc_network_free(marks);
    return status;
}

/* The mean of sweeps that contradict one another may be as far from the truth as they are apart,
 * which is under the next level. */
static void weigh_disputes(check_state *state, const active_rule *active)
{
    check_row *row = active->row;
    const term_set terms = active->limit->terms;
    const bool is_reflection = active->limit->measure == MEASURE_S_PARAMETER &&
                               term_effect(terms.terms, terms.between_lanes) == EFFECT_REFLECTION;
    for (size_t i = 0; i < state->chain.count && (passes(row) || row_misses(row)); i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const double size = next->file ? doubts_dispute_up_to(&next->file->network->gaps.doubts,
                                                              band_of(state, active))
                                       : 0;
        if (size == 0) {
            continue;
        }
        const char *text = arena_format(&state->result->memory,
                                        "%s was assembled from sweeps that differ by over %s",
                                        next->segment->path, number_format(size, 2).text);
        const double room = fabs(pow(10, row->check.limit / 20) - pow(10, row->check.value / 20));
        if (is_reflection && room < 2 * size) {
            withdraw(row, text);
        } else {
            row_add_caveat(&state->result->memory, row, text);
        }
    }
}

static void warn_of_band(check_state *state, double hz, const quality_trace *deembedded)
{
    notes *warnings = &state->result->warnings;
    for (size_t i = 0; i < state->chain.count; i++) {
        segment_warn(&state->chain.segments[i], hz, warnings);
    }
    if (deembedded->grid.count == 0) {
        return;
    }
    const quality_metric gain = quality_up_to(deembedded, hz).passivity;
    if (gain.worst_size > WARN_GAIN) {
        notes_add(warnings,
                  "after de-embedding the channel is not passive: it has a gain of %s at %s; check "
                  "each fixture's file and which way round it is",
                  number_format(gain.worst_size, 4).text, quantity_show_hz(gain.worst_hz).text);
    }
}

lc_status data_quality_review(check_state *state, lc_error *error)
{
    quality_trace deembedded = {0};
    TRY(trace_deembedded(state, &deembedded, error));
    double judged_hz = check_nyquist(state);
    for (size_t i = 0; i < state->rule_count; i++) {
        const active_rule *active = &state->rules[i];
        const double hz = band_of(state, active);
        if (active->row->check.status == LC_CHECK_SKIPPED || hz == 0) {
            continue;
        }
        judged_hz = fmax(judged_hz, hz);
        weigh_flaws(state, active);
        weigh_disputes(state, active);
        if (needs_size(active->limit->measure) &&
            (passes(active->row) || row_misses(active->row))) {
            weigh_gain(state, active, &deembedded);
        }
    }
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->file && network_has_unmeasured(next->file->network)) {
            TRY(review_unmeasured(state, next, error));
        }
    }
    warn_of_band(state, judged_hz, &deembedded);
    return LC_OK;
}
