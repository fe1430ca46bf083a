/* A profile: the limits of one standard or vendor, as docs/limits.md describes its YAML. */
#ifndef CHECK_PROFILE_PROFILE_H
#define CHECK_PROFILE_PROFILE_H

#include "base/io/checksum.h"
#include "check/profile/terms.h"
#include "eye/eye.h"
#include "model/model.h"

typedef enum measure {
    MEASURE_S_PARAMETER,
    MEASURE_INTER_LANE_SKEW,
    MEASURE_INTRA_LANE_SKEW,
    MEASURE_FLIGHT_TIME,
    MEASURE_DIFFERENTIAL_IMPEDANCE,
    MEASURE_SINGLE_ENDED_IMPEDANCE,
    MEASURE_PAIR_SPACING,
    MEASURE_LANE_SPACING,
    MEASURE_CLEARANCE,
    MEASURE_GROUND_ISOLATION,
    MEASURE_STUB_RESONANCE,
    MEASURE_CABLE_LOSS,
    MEASURE_TRACE_LENGTH,
    MEASURE_VIA_COUNT,
    MEASURE_REFERENCE_PLANE,
    MEASURE_TOP_RATE,
    MEASURE_EYE,
    MEASURE_LOW_POWER_HIGH, /* these four in the order of low_power_measure */
    MEASURE_LOW_POWER_LOW,
    MEASURE_LOW_POWER_SETTLING,
    MEASURE_LOW_POWER_GLITCH,
    MEASURE_COUNT
} measure;

/* Whether it is judged on a simulated waveform, and so belongs to the signal's verdict. */
static inline bool measure_is_waveform(measure kind)
{
    return kind >= MEASURE_EYE;
}

/* A frequency that may follow the symbol rate. */
typedef struct scaled_frequency {
    double hz, per_rate;
} scaled_frequency;

static inline double frequency_at_rate(scaled_frequency frequency, double rate)
{
    return frequency.hz + frequency.per_rate * rate;
}

typedef struct mask_point {
    scaled_frequency frequency;
    double db;
} mask_point;

typedef struct cable_tier {
    double loss_db; /* negative */
    double longest_trace;
} cable_tier;

typedef enum spacing_unit {
    PER_HEIGHT,
    PER_WIDTH
} spacing_unit;
typedef enum loss_class {
    CLASS_STANDARD,
    CLASS_LONG,
    CLASS_BEYOND,
    CLASS_UNKNOWN
} loss_class;
typedef enum equaliser_need {
    NEED_NOTHING,
    NEED_TX,
    NEED_CTLE,
    NEED_COUNT
} equaliser_need;

typedef enum waveform_kind {
    WAVEFORM_EYE,
    WAVEFORM_LOW_POWER
} waveform_kind;

/* When a rule holds. */
typedef struct rule_condition {
    double above, up_to;       /* symbol rates; `up_to` is included */
    unsigned modes, clockings; /* a bit for each link_mode and link_clocking */
} rule_condition;

/* One case of a check. Of the rules with one id, the first whose condition holds is used. */
typedef struct rule {
    const char *id, *title, *basis, *source, *note;
    measure measure;
    rule_condition when;
    bool is_advice;
    unsigned protects; /* a bit for each waveform_kind that must pass for a miss to be advice */
    const char *skip;  /* why it does not apply in this case, with nothing below set; or NULL */

    term_set terms; /* S-parameters */
    bool is_ceiling;
    const mask_point *mask; /* one point for a limit at one frequency; also cable loss */
    size_t mask_count;
    loss_class follows; /* the limit is this reference channel's lossy edge; else CLASS_UNKNOWN */

    quantity least, most; /* NAN where there is no such bound */
    double dk;            /* turns a skew limit's length into time */
    spacing_unit per;     /* of a spacing limit that is a bare number */
    unsigned roles; /* a bit for each segment_role that an impedance or length limit holds for */
    scaled_frequency at; /* where trace length takes the cable's loss; the least stub resonance */
    const cable_tier *tiers; /* best cable first; none in a plain limit on length */
    size_t tier_count;
    double top_rates[CLASS_BEYOND][NEED_COUNT];
    eye_mask eye;
} rule;

enum {
    MOST_GENERATIONS = 8 /* profiles that extend one another */
};

/* A key of the transmitter or receiver, to which a profile gives a value. */
typedef struct profile_value {
    const key_spec *key;
    const char *text;
    const struct profile_value *next;
} profile_value;

typedef struct profile {
    const char *name, *title;
    const char *path; /* NULL if built in */
    checksum sum;
    const struct profile *base;  /* the one that it extends, or NULL */
    const profile_value *values; /* its own, and then its base's; the first of a key holds */
    signalling signalling;
    double least_rate, most_rate; /* symbols a second */
    const rule *rules;
    size_t rule_count; /* with those that it inherits */
} profile;

/* How far past an inclusive bound, as a share of it, rounding may put a value. */
#define BOUND_TOLERANCE 1e-6

/* A built-in name or a YAML file. The profile lasts at least as long as `memory`. */
lc_status profile_load(arena *memory, const char *name, profile *loaded, lc_error *error);

/* Bits a second for D-PHY, symbols for C-PHY. */
dimension profile_rate_dimension(const profile *limits);

/* What it measures, as a key of data/checks.yaml: its measure, or the effect of its S-parameters.
 */
const char *rule_kind(const rule *limit);
/* measure_is_waveform() for what rule_kind() gave; false for NULL. */
bool kind_is_waveform(const char *kind);

bool rule_holds_in_mode(const rule *limit, link_mode mode);
/* The rule with this id that holds for the link, or NULL. */
const rule *profile_select(const profile *limits, const char *id, double rate, link_mode mode,
                           link_clocking clocking);

/* The tier that a cable's loss falls in, bounds included; NULL beyond the last. */
const cable_tier *rule_find_tier(const rule *lengths, double cable_loss_db);

#endif
