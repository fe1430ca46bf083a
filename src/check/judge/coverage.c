#include "check/judge/coverage.h"

#include <math.h>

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
        const char *path = short_one->segment->path;
        if (stops_short && short_one->f_max == chain->f_max) {
            notes_add(&state->result->warnings,
                      "%s stops at %s, short of what is to be judged; export it over a wider band",
                      path, quantity_show_hz(chain->f_max).text);
            return arena_format(&state->result->memory,
                                "%s stops at %s, but this needs it up to %s; export it that far",
                                path, quantity_show_hz(chain->f_max).text,
                                quantity_show_hz(to).text);
        }
        if (!stops_short && starts_late && short_one->f_min == chain->f_min) {
            notes_add(&state->result->warnings,
                      "%s starts at %s, above what is to be judged; export it over a wider band",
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

static bool is_modelled(const loaded_segment *source, effect kind)
{
    const known_effects known = source->known;
    switch (kind) {
    case EFFECT_REFLECTION:
        return known.reflection;
    case EFFECT_CROSSTALK:
        return known.crosstalk;
    case EFFECT_COMMON_CROSSTALK:
        return known.crosstalk && !(source->file && source->file->differential);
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

static const char *const EFFECT_NAMES[] = {[EFFECT_LOSS] = "loss",
                                           [EFFECT_REFLECTION] = "reflections",
                                           [EFFECT_CROSSTALK] = "crosstalk between lanes",
                                           [EFFECT_COMMON_CROSSTALK] = "common-mode crosstalk",
                                           [EFFECT_INTRA_COUPLING] = "coupling within a lane",
                                           [EFFECT_MODE_CONVERSION] = "mode conversion",
                                           [EFFECT_INTRA_SKEW] = "skew within a lane",
                                           [EFFECT_LANE_SKEW] = "skew between lanes"};

const char *coverage_unknown(check_state *state, effect kind)
{
    const bool needs_lanes =
        kind == EFFECT_CROSSTALK || kind == EFFECT_COMMON_CROSSTALK || kind == EFFECT_LANE_SKEW;
    if (needs_lanes && state->chain.layout.lanes == 1) {
        return "the channel has one lane";
    }
    bool known = false;
    for (size_t i = 0; i < state->chain.count; i++) {
        known = known || is_modelled(&state->chain.segments[i], kind);
    }
    /* The eye is judged even if no segment has crosstalk, so that always deserves its warning. */
    if (known || kind == EFFECT_CROSSTALK) {
        state->judged_effects |= 1U << (unsigned)kind;
    }
    return known
               ? NULL
               : arena_format(&state->result->memory, "no segment tells of %s", EFFECT_NAMES[kind]);
}

/* A bit for each effect that was judged without it. */
static unsigned lacking_effects(const check_state *state, size_t index)
{
    unsigned lacking = 0;
    for (unsigned kind = 0; kind < COUNT_OF(EFFECT_NAMES); kind++) {
        lacking |= is_modelled(&state->chain.segments[index], (effect)kind) ? 0 : 1U << kind;
    }
    lacking &= state->judged_effects;
    return lacking & 1U << EFFECT_CROSSTALK ? lacking & ~(1U << EFFECT_COMMON_CROSSTALK) : lacking;
}

static const char *name_effects(arena *memory, unsigned effects)
{
    const char *names = "";
    for (unsigned kind = 0; kind < COUNT_OF(EFFECT_NAMES); kind++) {
        if (effects >> kind & 1) {
            const char *joint = !*names ? "" : effects >> kind > 1 ? ", " : " or ";
            names = arena_format(memory, "%s%s%s", names, joint, EFFECT_NAMES[kind]);
        }
    }
    return names;
}

void coverage_warn_of_silent_segments(check_state *state)
{
    for (size_t i = 0; i < state->chain.count; i++) {
        const unsigned lacking = lacking_effects(state, i);
        bool is_new = lacking != 0;
        for (size_t k = 0; k < i; k++) {
            is_new = is_new && lacking_effects(state, k) != lacking;
        }
        const char *names = "";
        size_t count = 0;
        for (size_t k = i; is_new && k < state->chain.count; k++) {
            if (lacking_effects(state, k) == lacking) {
                names = arena_format(&state->scratch, "%s%s%s", names, count++ ? ", " : "",
                                     state->chain.segments[k].segment->name);
            }
        }
        if (is_new) {
            notes_add(&state->result->warnings, "%s %s nothing of %s, so margins may be too good",
                      names, count > 1 ? "tell" : "tells", name_effects(&state->scratch, lacking));
        }
    }
}

const char *segment_lacks_role(check_state *state, const loaded_segment *source)
{
    return arena_format(&state->result->memory,
                        "%s has no role; add role=board, via, connector or cable to it",
                        source->segment->name);
}

const char *coverage_review_steps(check_state *state, double f_max)
{
    const char *useless = NULL;
    state->steps_reviewed = true;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (!next->samples) {
            continue;
        }
        notes said = {0};
        const sampling_grade grade =
            network_grade_sampling(next->file->network, next->file->delays, f_max, &said);
        notes_add_all(&state->result->warnings, next->segment->path, &said);
        notes_free(&said);
        if (grade == SAMPLING_TOO_COARSE && !useless) {
            useless = arena_format(&state->result->memory,
                                   "the steps of %s are too coarse to hold its response; export it "
                                   "with finer ones",
                                   next->segment->path);
        }
    }
    return useless;
}
