#include "solve/fixes/candidates.h"

#include <math.h>
#include <string.h>

#include "solve/caveats.h"
#include "solve/fixes/layout_fixes.h"

enum {
    FIX_DIGITS = 3,
    SHORTENED_SEGMENTS = 3 /* of the lossiest */
};

/* Multiples of the present value, ended by 0. */
static const double less[] = {0.7, 0.45, 0.25, 0.1, 0.02, 0};
static const double more[] = {1.5, 2.5, 4, 8, 0};
static const double a_little_less[] = {0.88, 0.75, 0.62, 0.5, 0.35, 0};
static const double a_little_more[] = {1.15, 1.35, 1.6, 2, 2.8, 0};
/* From a plain FFC's film to the spacer of an impedance-controlled one. */
static const double far_thicker[] = {1.15, 1.35, 1.6, 2, 2.8, 3.8, 5, 6.5, 0};

typedef struct scaling {
    const char *key;
    const char *verb, *noun; /* "widen" "the traces of", and then the segment's name */
    const double *factors;
    failure_set bears_on;
    const char *model; /* whose key it means; NULL for any that has no entry of its own */
} scaling;

enum {
    LOADING = FAILURE_REFLECTION | FAILURE_LOSS | FAILURE_EYE /* what a lumped part can cause */
};

static const scaling scalings[] = {
    {"intra", "cut", "the wire skew of", less, FAILURE_IMBALANCE, NULL},
    {"skew", "cut", "the wire skew of", less, FAILURE_IMBALANCE, NULL},
    {"inter", "cut", "the lane skew of", less, FAILURE_LANE_SKEW | FAILURE_EYE, NULL},
    {"lane_spacing", "widen", "the spacing between the lanes of", more,
     FAILURE_CROSSTALK | FAILURE_SPACING, NULL},
    {"spacing", "widen", "the spacing within each lane of", more,
     FAILURE_COUPLING | FAILURE_IMPEDANCE | FAILURE_SPACING, NULL},
    {"width", "widen", "the traces of", a_little_more, FAILURE_IMPEDANCE | FAILURE_REFLECTION,
     NULL},
    {"width", "narrow", "the traces of", a_little_less, FAILURE_IMPEDANCE | FAILURE_REFLECTION,
     NULL},
    {"width", "widen", "the conductors of", a_little_more, FAILURE_IMPEDANCE | FAILURE_REFLECTION,
     "ffc"},
    {"width", "narrow", "the conductors of", a_little_less, FAILURE_IMPEDANCE | FAILURE_REFLECTION,
     "ffc"},
    {"z", "raise", "the impedance of", a_little_more, FAILURE_REFLECTION, NULL},
    {"z", "lower", "the impedance of", a_little_less, FAILURE_REFLECTION, NULL},
    {"insulation", "thicken", "the insulation of", far_thicker,
     FAILURE_IMPEDANCE | FAILURE_REFLECTION, NULL},
    {"insulation", "thin", "the insulation of", a_little_less,
     FAILURE_IMPEDANCE | FAILURE_REFLECTION, NULL},
    {"awg", "lower", "the wire gauge (AWG) of", a_little_less,
     FAILURE_LOSS | FAILURE_CABLE_LOSS | FAILURE_EYE, NULL},
    {"antipad", "widen", "the antipads of", a_little_more, FAILURE_REFLECTION, NULL},
    {"length", "shorten", "", less, LOADING | FAILURE_STUB, "stub"},
    {"delay", "shorten", "", less, LOADING | FAILURE_STUB, "stub"},
    {"c", "cut", "the capacitance of", less, LOADING, NULL},
    {"l", "cut", "the inductance of", less, LOADING, NULL},
    {"r", "cut", "the resistance of", less, FAILURE_LOSS | FAILURE_EYE, NULL},
    {"cutoff", "raise", "the cut-off of", more, FAILURE_LOSS | FAILURE_EYE, NULL},
    {"z", "lower", "the common-mode impedance of", less, FAILURE_COUPLING | FAILURE_LOW_POWER,
     "choke"},
};

typedef struct lister {
    arena *memory;
    const lc_channel *channel;
    const profile_set *profiles;
    const lc_result *result;
    failure_set failures;
    fix_candidate_list *list;
} lister;

/* The last place is kept for a lower rate. */
static void offer(const lister *job, const fix_candidate *made)
{
    const bool does_something = made->trial_count + made->change_count > 0;
    if (does_something && (made->bears_on & job->failures) &&
        job->list->count + !fix_changes_rate(made) < MOST_FIX_CANDIDATES) {
        job->list->items[job->list->count++] = *made;
    }
}

static void add_trial_value(fix_candidate *made, double value)
{
    const double rounded = parameter_round(&made->parameter, value);
    const double last =
        made->trial_count ? made->trial_values[made->trial_count - 1] : made->parameter.present;
    if (rounded != last && made->trial_count < MOST_TRIAL_VALUES) {
        made->trial_values[made->trial_count++] = rounded;
    }
}

static bool is_of_model(const segment_result *segment, const char *name)
{
    return name && segment->model && strcmp(segment->model, name) == 0;
}

static bool applies_to(const scaling *how, const segment_result *segment)
{
    for (size_t i = 0; !how->model && i < COUNT_OF(scalings); i++) {
        if (is_of_model(segment, scalings[i].model) && strcmp(scalings[i].key, how->key) == 0) {
            return false;
        }
    }
    return !how->model || is_of_model(segment, how->model);
}

/* Offers nothing if the segment has no such key, or its value is 0. */
static lc_status offer_scaled(const lister *job, const segment_result *segment, const scaling *how,
                              lc_error *error)
{
    const setting *used = settings_find(&segment->values, how->key);
    if (!applies_to(how, segment) || !used || !(fabs(used->value.amount.value) > 0)) {
        return LC_OK;
    }
    fix_candidate made = {.bears_on = how->bears_on,
                          .is_sacrifice = !how->model && strcmp(how->key, "length") == 0,
                          .text = arena_format(job->memory, "%s %s%s%s to", how->verb, how->noun,
                                               *how->noun ? " " : "", segment->name)};
    const char *name = arena_format(job->memory, "%s.%s", segment->name, how->key);
    TRY(parameter_find(job->memory, job->channel, job->profiles, name, FIX_DIGITS, &made.parameter,
                       error));
    made.parameter.present = used->value.amount.value;
    for (const double *factor = how->factors; *factor > 0; factor++) {
        add_trial_value(&made, made.parameter.present * *factor);
    }
    offer(job, &made);
    return LC_OK;
}

/* The eye has already looked for the least equalisation that passes. */
static lc_status offer_equaliser(const lister *job, lc_error *error)
{
    const eye_result *eye = job->result->eye;
    if (!eye || !eye->has_least_passing) {
        return LC_OK;
    }
    settings wanted = {0};
    const lc_status status = equaliser_record(&eye->least_passing, &wanted, error);
    fix_candidate made = {.bears_on = FAILURE_EYE};
    for (size_t i = 0; i < wanted.count && made.change_count < MOST_CHANGES; i++) {
        const setting *item = &wanted.items[i];
        const char *used = settings_text(&job->result->values, item->key->name);
        if (!used || strcmp(used, item->text) != 0 || eye->searched) {
            made.changes[made.change_count++] =
                (change){item->key->name, arena_text(job->memory, item->text), NULL};
        }
    }
    const bool is_off = !equaliser_is_on(&eye->equaliser);
    buffer words = {0};
    equaliser_describe(&eye->least_passing, &words);
    made.text = arena_format(job->memory, "%s %s", is_off ? "turn on" : "change to",
                             buffer_keep(&words, job->memory));
    offer(job, &made);

    settings_free(&wanted);
    return status;
}

/* All at once, since each stub that is left would spoil the gain from the others. */
static void offer_backdrilling(const lister *job)
{
    fix_candidate made = {.bears_on =
                              FAILURE_LOSS | FAILURE_REFLECTION | FAILURE_STUB | FAILURE_EYE,
                          .text = "back-drill"};
    for (size_t i = 0; i < job->result->segment_count && made.change_count < MOST_CHANGES; i++) {
        const segment_result *segment = &job->result->segments[i];
        if (settings_number(&segment->values, "stub") > 0) {
            made.text = arena_format(job->memory, "%s%s %s", made.text,
                                     made.change_count ? " and" : "", segment->name);
            made.changes[made.change_count++] =
                (change){arena_format(job->memory, "%s.backdrill", segment->name), "true", NULL};
        }
    }
    offer(job, &made);
}

/* A file's skew has no key to change, but a meander can cancel it. Its sign is found by trying. */
static void offer_meanders(const lister *job, const char *key, double skew,
                           const char *const sides[2], failure_set bears_on)
{
    const search_parameter seconds = {.key = &(key_spec){.type = KEY_QUANTITY},
                                      .dimension = DIMENSION_TIME,
                                      .most = 1,
                                      .digits = FIX_DIGITS};
    const double size = parameter_round(&seconds, fabs(skew));
    for (size_t side = 0; side < 2 && size > 0; side++) {
        const short_text amount = parameter_serialise(&seconds, side ? size : -size);
        const fix_candidate made = {
            .bears_on = bears_on,
            .text = arena_format(job->memory, "delay %s by %s, with one more segment at the end",
                                 sides[side], parameter_show(&seconds, size).text),
            .changes = {{key, arena_text(job->memory, amount.text), "skew"}},
            .change_count = 1};
        offer(job, &made);
    }
}

static void offer_skew_matching(const lister *job)
{
    const lc_result *result = job->result;
    bool has_file = false;
    for (size_t i = 0; i < result->segment_count; i++) {
        has_file |= result->segments[i].model == NULL;
    }
    double intra = 0;
    double inter = 0;
    for (size_t lane = 0; lane < result->lane_count && has_file; lane++) {
        intra = fmax(intra, fabs(result->lanes[lane].intra_skew_s));
        inter = fmax(inter, fabs(result->lanes[lane].inter_skew_s));
    }
    static const char *const wires[2][2] = {{"the P wire", "the N wire"}, {"wire A", "wire C"}};
    static const char *const lanes[] = {"lane 1", "lane 2"};
    offer_meanders(job, "intra", intra, wires[result->signalling != SIGNALLING_DPHY],
                   FAILURE_IMBALANCE);
    if (result->lane_count == 2) {
        offer_meanders(job, "inter", inter, lanes, FAILURE_LANE_SKEW);
    }
}

/* A lane that is matched within itself may then be too late for the others. */
static void offer_length_matching(const lister *job)
{
    const fix_candidate in_lanes = fix_by_length_matching(job->memory, job->result, false);
    const fix_candidate all = fix_by_length_matching(job->memory, job->result, true);
    if (in_lanes.text && strcmp(in_lanes.text, all.text) != 0) {
        offer(job, &in_lanes);
    }
    offer(job, &all);
}

static bool has_role(const segment_result *segment, const char *role)
{
    return segment->role && strcmp(segment->role, role) == 0;
}

static bool can_be_shortened(const segment_result *segment)
{
    return segment->length_m > 0 && !has_role(segment, "via") && !has_role(segment, "connector") &&
           !settings_flag(&segment->values, "deembed");
}

static lc_status offer_shortening(const lister *job, const segment_result *segment, lc_error *error)
{
    size_t lossier = 0;
    for (size_t i = 0; i < job->result->segment_count; i++) {
        const segment_result *other = &job->result->segments[i];
        lossier += can_be_shortened(other) && other->nyquist_loss_db < segment->nyquist_loss_db;
    }
    scaling how = {"length",
                   "shorten",
                   "",
                   less,
                   FAILURE_CROSSTALK | FAILURE_COUPLING | FAILURE_IMBALANCE | FAILURE_DELAY,
                   NULL};
    how.bears_on |= lossier < SHORTENED_SEGMENTS ? FAILURE_LOSS | FAILURES_OF_WAVEFORMS : 0;
    how.bears_on |= has_role(segment, "board") ? FAILURE_TRACE_LENGTH : 0;
    /* A better cable moves the board to a tier that allows a longer trace. */
    how.bears_on |= has_role(segment, "cable") ? FAILURE_CABLE_LOSS | FAILURE_TRACE_LENGTH : 0;
    return can_be_shortened(segment) ? offer_scaled(job, segment, &how, error) : LC_OK;
}

static double break_below(const lister *job, const search_parameter *parameter, double rate)
{
    double below = parameter->least;
    while (profile_set_next_break(job->profiles, below) < rate) {
        below = profile_set_next_break(job->profiles, below);
    }
    return below;
}

/* Every rule is tried at its lowest rate, where it is easiest: the one below may be stricter. */
static lc_status offer_lower_rate(const lister *job, lc_error *error)
{
    fix_candidate made = {.bears_on = FAILURES_ALL &
                                      ~(FAILURE_IMPEDANCE | FAILURE_LOW_POWER | FAILURE_LANE_SKEW |
                                        FAILURE_DELAY | FAILURE_VIA_COUNT),
                          .is_sacrifice = true,
                          .text = "lower the rate to"};
    search_parameter *parameter = &made.parameter;
    TRY(parameter_find(job->memory, job->channel, job->profiles, "rate", FIX_DIGITS, parameter,
                       error));
    double rate = parameter->present = job->result->symbol_rate;
    while (rate > parameter->least) {
        const double last_below = break_below(job, parameter, rate);
        const double lowest =
            last_below > parameter->least ? parameter_next(parameter, last_below) : last_below;
        rate = fmax(rate / 2, last_below);
        add_trial_value(&made, fmin(fmax(rate, lowest), parameter->present));
    }
    offer(job, &made);
    return LC_OK;
}

lc_status fix_candidates_list(arena *memory, const lc_channel *channel, const profile_set *profiles,
                              const lc_result *result, fix_candidate_list *list, lc_error *error)
{
    lister job = {memory, channel, profiles, result, 0, list};
    for (size_t i = 0; i < result->check_count; i++) {
        job.failures |= failure_of(&result->checks[i]);
    }
    list->count = 0;
    TRY(offer_equaliser(&job, error));
    offer_backdrilling(&job);
    offer_skew_matching(&job);
    offer_length_matching(&job);
    for (size_t k = 0; k < COUNT_OF(scalings); k++) {
        for (size_t i = 0; i < result->segment_count; i++) {
            TRY(offer_scaled(&job, &result->segments[i], &scalings[k], error));
        }
    }
    list->withheld = caveat_against_lengths(memory, result);
    for (size_t i = 0; i < result->segment_count && !list->withheld; i++) {
        TRY(offer_shortening(&job, &result->segments[i], error));
    }
    TRY(offer_lower_rate(&job, error));
    return arena_status(memory, error);
}
