/* Mixed-mode terms such as Sdd21, and their instances in a channel.
 *
 * Within a lane, Sdd21 is insertion loss, Sdd11 and Sdd22 return loss, and Sdc and Scd mode
 * conversion. From an aggressor lane into a victim, a term that stays at one end is NEXT, and one
 * that crosses to the other end is FEXT. Levels are 20 log10 |S|, in dB. */
#ifndef CHECK_PROFILE_TERMS_H
#define CHECK_PROFILE_TERMS_H

#include "network/mixed_mode.h"

typedef struct term_side {
    mode_kind mode;
    network_end end;
} term_side;

/* Sdc21 is {{MODE_DIFFERENTIAL, END_FAR}, {MODE_COMMON, END_NEAR}}. */
typedef struct s_term {
    term_side out, in;
} s_term;

/* One term, or the size of the difference of two. */
typedef struct term_expression {
    s_term term, subtracted;
    bool is_difference;
} term_expression;

typedef struct term_set {
    const term_expression *terms;
    size_t count;
    bool between_lanes;
} term_set;

/* One instance of a term: from one mode of one lane into another. */
typedef struct term_probe {
    const term_expression *expression;
    size_t out_lane, in_lane;
    size_t out_which, in_which; /* as for lane_mode() */
    mode_vector out, in, subtracted_out, subtracted_in;
} term_probe;

typedef struct probe_list {
    const term_probe *items;
    size_t count;
} probe_list;

/* What a check measures, and so what a segment must model. */
typedef enum effect {
    EFFECT_LOSS,
    EFFECT_REFLECTION,
    EFFECT_CROSSTALK,
    EFFECT_COMMON_CROSSTALK,
    EFFECT_INTRA_COUPLING,
    EFFECT_MODE_CONVERSION,
    EFFECT_INTRA_SKEW,
    EFFECT_LANE_SKEW,
    EFFECT_COUNT
} effect;

typedef unsigned effect_set;

static inline effect_set effect_bit(effect kind)
{
    return 1U << (unsigned)kind;
}

/* Sdd21, Sdd11 and Sdd22, and all four between lanes. */
extern const term_set thru_terms, reflection_terms, crosstalk_terms;

/* "Sdd21" or "Scc21-Sdd21"; the modes are d, c and s for single-ended. */
bool term_parse(const char *text, term_expression *expression);

effect term_effect(const term_expression *expression, bool between_lanes);

/* Every instance. The list lives in `memory`, and is empty if that fails. */
probe_list probes_of(arena *memory, term_set set, lane_layout layout);

/* The square of its size. */
double probe_power(const term_probe *instance, const lc_network *network, size_t point);
/* With a floor for exact zeros. */
double power_to_db(double power);
/* The least and greatest of the probes into `lane`, or into any if that is SIZE_MAX; dB. */
double probes_least_db(probe_list probes, size_t lane, const lc_network *network, size_t point);
double probes_most_db(probe_list probes, size_t lane, const lc_network *network, size_t point);

/* "lane 2, far end". */
const char *probe_place(arena *memory, const term_probe *instance, lane_layout layout);

#endif
