#include "check/profile/terms.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

static const char MODE_LETTERS[] = "sdc"; /* in the order of mode_kind */

#define SDD(out, in)                                                  \
    {                                                                 \
        .term = { {MODE_DIFFERENTIAL, out}, {MODE_DIFFERENTIAL, in} } \
    }
static const term_expression differential[] = {SDD(END_NEAR, END_NEAR), SDD(END_FAR, END_FAR),
                                               SDD(END_FAR, END_NEAR), SDD(END_NEAR, END_FAR)};

const term_set thru_terms = {&differential[2], 1, false};
const term_set reflection_terms = {differential, 2, false};
const term_set crosstalk_terms = {differential, 4, true};

static bool read_side(char letter, char digit, term_side *side)
{
    const char *found = strchr(MODE_LETTERS, letter | ' ');
    if (!found || (digit != '1' && digit != '2')) {
        return false;
    }
    *side = (term_side){(mode_kind)(found - MODE_LETTERS), digit == '1' ? END_NEAR : END_FAR};
    return true;
}

/* Returns what follows the term and its spaces, or NULL. */
static const char *read_term(const char *text, s_term *term)
{
    text += strspn(text, " ");
    if (strnlen(text, 5) < 5 || (text[0] | ' ') != 's' ||
        !read_side(text[1], text[3], &term->out) || !read_side(text[2], text[4], &term->in)) {
        return NULL;
    }
    return text + 5 + strspn(text + 5, " ");
}

bool term_parse(const char *text, term_expression *expression)
{
    *expression = (term_expression){0};
    text = read_term(text, &expression->term);
    if (text && *text == '-') {
        expression->is_difference = true;
        text = read_term(text + 1, &expression->subtracted);
    }
    return text && !*text;
}

effect term_effect(const term_expression *expression, bool between_lanes)
{
    const s_term term = expression->term;
    const bool is_differential =
        term.out.mode == MODE_DIFFERENTIAL && term.in.mode == MODE_DIFFERENTIAL;
    if (between_lanes) {
        return is_differential ? EFFECT_CROSSTALK : EFFECT_COMMON_CROSSTALK;
    }
    if (term.out.mode != term.in.mode) {
        return EFFECT_MODE_CONVERSION;
    }
    if (!is_differential || expression->is_difference) {
        return EFFECT_INTRA_COUPLING;
    }
    return term.out.end == term.in.end ? EFFECT_REFLECTION : EFFECT_LOSS;
}

/* A difference may mix kinds of mode, such as a trio's one common and three differential. */
static size_t instances_of(lane_layout layout, term_side side, term_side subtracted, bool both)
{
    const size_t own = lane_mode_count(layout, side.mode);
    const size_t other = both ? lane_mode_count(layout, subtracted.mode) : 0;
    return own > other ? own : other;
}

static mode_vector side_mode(lane_layout layout, size_t lane, term_side side, size_t which)
{
    return lane_mode(layout, lane, side.end, side.mode, which % lane_mode_count(layout, side.mode));
}

/* Within a lane, a term between like modes stays on one wire or pair. `items` is NULL to count. */
static size_t list_between(term_probe next, lane_layout layout, term_probe *items)
{
    const s_term term = next.expression->term;
    const s_term subtracted = next.expression->subtracted;
    const bool both = next.expression->is_difference;
    const size_t outs = instances_of(layout, term.out, subtracted.out, both);
    const size_t ins = instances_of(layout, term.in, subtracted.in, both);
    const bool paired = next.out_lane == next.in_lane && term.out.mode == term.in.mode;
    size_t count = 0;
    for (size_t i = 0; i < outs * ins; i++) {
        next.out_which = i / ins;
        next.in_which = i % ins;
        if (paired && next.out_which != next.in_which) {
            continue;
        }
        if (items) {
            next.out = side_mode(layout, next.out_lane, term.out, next.out_which);
            next.in = side_mode(layout, next.in_lane, term.in, next.in_which);
            next.subtracted_out = side_mode(layout, next.out_lane, subtracted.out, next.out_which);
            next.subtracted_in = side_mode(layout, next.in_lane, subtracted.in, next.in_which);
            items[count] = next;
        }
        count++;
    }
    return count;
}

static size_t list_all(term_set set, lane_layout layout, term_probe *items)
{
    size_t count = 0;
    for (size_t out = 0; out < layout.lanes; out++) {
        for (size_t in = 0; in < layout.lanes; in++) {
            for (size_t t = 0; (out != in) == set.between_lanes && t < set.count; t++) {
                const term_probe next = {
                    .expression = &set.terms[t], .out_lane = out, .in_lane = in};
                count += list_between(next, layout, items ? items + count : NULL);
            }
        }
    }
    return count;
}

probe_list probes_of(arena *memory, term_set set, lane_layout layout)
{
    term_probe *items = arena_array(memory, list_all(set, layout, NULL), sizeof *items);
    return (probe_list){items, items ? list_all(set, layout, items) : 0};
}

/* network_mode_term(), with the usual case unrolled: a mask asks for millions of these. */
static inline double complex mode_term(const lc_network *network, size_t point,
                                       const mode_vector *out, const mode_vector *in)
{
    if (out->count != 2 || in->count != 2) {
        return network_mode_term(network, point, out, in);
    }
    const double complex *first = network_matrix(network, point) + out->port[0] * network->ports;
    const double complex *second = network_matrix(network, point) + out->port[1] * network->ports;
    return out->weight[0] * in->weight[0] * first[in->port[0]] +
           out->weight[0] * in->weight[1] * first[in->port[1]] +
           out->weight[1] * in->weight[0] * second[in->port[0]] +
           out->weight[1] * in->weight[1] * second[in->port[1]];
}

double probe_power(const term_probe *instance, const lc_network *network, size_t point)
{
    const double complex value = mode_term(network, point, &instance->out, &instance->in);
    if (!instance->expression->is_difference) {
        return complex_power(value);
    }
    /* A pair with P and N crossed has Sdd21 = -Scc21 at the lowest frequency, and no coupling. */
    const mode_vector *out = &instance->subtracted_out;
    const mode_vector *in = &instance->subtracted_in;
    const double complex lowest = network_mode_term(network, 0, &instance->out, &instance->in) *
                                  conj(network_mode_term(network, 0, out, in));
    const double sign = creal(lowest) < 0 ? -1 : 1;
    return complex_power(value - sign * network_mode_term(network, point, out, in));
}

double power_to_db(double power)
{
    return power < 1e-20 ? -200 : 10 * log10(power);
}

static double extreme_db(probe_list probes, size_t lane, const lc_network *network, size_t point,
                         double (*pick)(double, double))
{
    double extreme = NAN;
    for (size_t i = 0; i < probes.count; i++) {
        if (lane == SIZE_MAX || probes.items[i].out_lane == lane) {
            extreme = pick(extreme, probe_power(&probes.items[i], network, point));
        }
    }
    return power_to_db(extreme);
}

double probes_least_db(probe_list probes, size_t lane, const lc_network *network, size_t point)
{
    return extreme_db(probes, lane, network, point, fmin);
}

double probes_most_db(probe_list probes, size_t lane, const lc_network *network, size_t point)
{
    return extreme_db(probes, lane, network, point, fmax);
}

static const char *mode_suffix(lane_layout layout, mode_kind mode, size_t which)
{
    static const char *const pairs[] = {" AB", " BC", " CA"};
    static const char *const wires[][3] = {{" P", " N", ""}, {" A", " B", " C"}};
    const bool is_trio = layout.wires_per_lane == 3;
    return mode == MODE_SINGLE                    ? wires[is_trio][which]
           : mode == MODE_DIFFERENTIAL && is_trio ? pairs[which]
                                                  : "";
}

const char *probe_place(arena *memory, const term_probe *instance, lane_layout layout)
{
    const s_term term = instance->expression->term;
    const char *out = mode_suffix(layout, term.out.mode, instance->out_which);
    const char *in = mode_suffix(layout, term.in.mode, instance->in_which);
    const char *ends = term.out.end == term.in.end
                           ? (term.in.end == END_NEAR ? ", near end" : ", far end")
                           : (term.in.end == END_NEAR ? "" : ", reversed");
    if (instance->out_lane == instance->in_lane) {
        return arena_format(memory, "lane %zu%s%s", instance->out_lane + 1, *out ? out : in, ends);
    }
    return arena_format(memory, "lane %zu%s to %zu%s%s", instance->in_lane + 1, in,
                        instance->out_lane + 1, out, *ends ? ends : ", through");
}
