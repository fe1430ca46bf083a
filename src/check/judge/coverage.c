#include "check/judge/coverage.h"

#include <math.h>

#include "check/judge/data_quality.h"
#include "network/resample/delay.h"

/* Analysers do not start at DC; a channel changes little under this. */
static const double NEAR_DC = 100e6;
/* In turns of a line's phase. Its reflections first peak at a quarter, and often highest. */
static const double BEFORE_FIRST_PEAK = 0.2;

double coverage_first_hz(const segment_chain *chain)
{
    double first = chain->f_min > 0 ? chain->f_min : 1e6;
    for (size_t i = 0; i < chain->count; i++) {
        const lc_network *samples = chain->segments[i].samples;
        if (samples && samples->points > 1 && samples->frequency[0] == 0 &&
            samples->frequency[1] <= NEAR_DC) {
            const double before_peak = BEFORE_FIRST_PEAK / fmax(chain->segments[i].delay, 0);
            first = fmax(first, fmin(samples->frequency[1], before_peak));
        }
    }
    return first;
}

const char *coverage_gap(check_state *state, double from, double to)
{
    const segment_chain *chain = &state->chain;
    const bool stops_short = to > chain->f_max && !chain_covers(chain, to);
    const bool starts_late = from < chain->f_min && !chain_covers(chain, from) &&
                             (from == to || chain->f_min > fmin(to, NEAR_DC * (1 + 1e-9)));
    for (size_t i = 0; i < chain->count; i++) {
        const loaded_segment *short_one = &chain->segments[i];
        const char *path = segment_source(short_one);
        if (stops_short && short_one->f_max == chain->f_max) {
            notes_add(
                &state->result->warnings,
                "%s stops at %s, below the band that is to be judged; export it over a wider band",
                path, quantity_show_hz(chain->f_max).text);
            return arena_format(&state->result->memory,
                                "%s stops at %s, but this needs it up to %s; export it that far",
                                path, quantity_show_hz(chain->f_max).text,
                                quantity_show_hz(to).text);
        }
        if (!stops_short && starts_late && short_one->f_min == chain->f_min) {
            notes_add(
                &state->result->warnings,
                "%s starts at %s, above the band that is to be judged; export it over a wider band",
                path, quantity_show_hz(chain->f_min).text);
            return arena_format(
                &state->result->memory,
                "%s starts at %s, but this needs it from %s; export it from there", path,
                quantity_show_hz(chain->f_min).text,
                quantity_show_hz(from == to ? from : fmax(from, fmin(to / 2, NEAR_DC))).text);
        }
    }
    return NULL;
}

static bool includes(known_effects known, effect kind)
{
    switch (kind) {
    case EFFECT_REFLECTION:
        return known.reflection;
    case EFFECT_CROSSTALK:
    case EFFECT_COMMON_CROSSTALK:
        return known.crosstalk;
    case EFFECT_INTRA_COUPLING:
        return known.intra_coupling;
    case EFFECT_MODE_CONVERSION:
        return known.mode_conversion;
    case EFFECT_INTRA_SKEW:
        return known.wire_skew;
    case EFFECT_LANE_SKEW:
        return known.lane_skew;
    default:
        return true;
    }
}

static bool lacks_common_mode(const loaded_segment *source, effect kind)
{
    return kind == EFFECT_COMMON_CROSSTALK && source->file && source->file->differential;
}

static bool segment_models(const loaded_segment *source, effect kind)
{
    return includes(source->known, kind) && !lacks_common_mode(source, kind);
}

bool segment_omits(const loaded_segment *source, effect kind)
{
    return includes(source->omitted, kind) || lacks_common_mode(source, kind);
}

const char *effect_name(effect kind)
{
    static const char *const names[] = {[EFFECT_LOSS] = "loss",
                                        [EFFECT_REFLECTION] = "reflections",
                                        [EFFECT_CROSSTALK] = "crosstalk between lanes",
                                        [EFFECT_COMMON_CROSSTALK] = "common-mode crosstalk",
                                        [EFFECT_INTRA_COUPLING] = "coupling within a lane",
                                        [EFFECT_MODE_CONVERSION] = "mode conversion",
                                        [EFFECT_INTRA_SKEW] = "skew within a lane",
                                        [EFFECT_LANE_SKEW] = "skew between lanes"};
    return names[kind];
}

const char *coverage_unknown(check_state *state, effect kind)
{
    const bool needs_lanes =
        kind == EFFECT_CROSSTALK || kind == EFFECT_COMMON_CROSSTALK || kind == EFFECT_LANE_SKEW;
    if (needs_lanes && state->chain.layout.lanes == 1) {
        return "the channel has one lane";
    }
    for (size_t i = 0; i < state->chain.count; i++) {
        if (segment_models(&state->chain.segments[i], kind)) {
            return NULL;
        }
    }
    return arena_format(&state->result->memory, "no segment models %s", effect_name(kind));
}

const char *segment_lacks_role(check_state *state, const loaded_segment *source)
{
    return arena_format(&state->result->memory,
                        "%s has no role; add role=board, via, connector or cable to it",
                        source->segment->name);
}

const char *coverage_review_steps(check_state *state, double f_max)
{
    const char *useless = data_quality_waveform_fault(state);
    notes *warnings = state->steps_reviewed ? NULL : &state->result->warnings;
    state->steps_reviewed = true;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (!next->samples) {
            continue;
        }
        notes said = {0};
        const sampling_grade grade =
            network_grade_sampling(next->file->network, next->file->delays, f_max, &said);
        notes_add_all(warnings, next->segment->path, &said);
        notes_free(&said);
        if (grade == SAMPLING_TOO_COARSE && !useless) {
            useless = arena_format(
                &state->result->memory,
                "the steps of %s are too coarse for its response; export it with finer steps",
                next->segment->path);
        }
    }
    return useless;
}
