#include "check/curves.h"

#include <math.h>

#include "network/resample/delay.h"
#include "network/tdr/tdr.h"

enum {
    MOST_CURVE_POINTS = 1200
};

/* How far the curves go past what is judged. */
static const double OVERHANG = 4.0 / 3;
/* Past this a TDR would show more of a model than the model knows. */
static const double TDR_BAND = 20e9;

typedef struct curve_request {
    const lc_network *network;
    probe_list probes;
    bool is_ceiling;
    size_t points; /* of the network, from its first */
} curve_request;

/* A long sweep is thinned to the worst point of each stretch, so that no peak is lost. */
static xy_series lane_curve(arena *memory, const curve_request *request, size_t lane)
{
    const size_t stride = (request->points + MOST_CURVE_POINTS - 1) / MOST_CURVE_POINTS;
    const size_t count = (request->points + stride - 1) / stride;
    double *hz = arena_array(memory, count, sizeof *hz);
    double *db = arena_array(memory, count, sizeof *db);
    for (size_t point = 0; hz && db && point < request->points; point++) {
        const double value = (request->is_ceiling ? probes_most_db : probes_least_db)(
            request->probes, lane, request->network, point);
        const size_t place = point / stride;
        if (point % stride == 0 || (request->is_ceiling ? value > db[place] : value < db[place])) {
            hz[place] = request->network->frequency[point];
            db[place] = value;
        }
    }
    return (xy_series){hz && db ? count : 0, hz, db};
}

static const char *lane_label(check_state *state, size_t lane)
{
    return arena_format(&state->result->memory, "lane %zu%s", lane + 1,
                        state->result->lanes[lane].is_clock ? " (clock)" : "");
}

static const curve *lane_curves(check_state *state, const lc_network *network, term_set terms,
                                bool is_ceiling, double top)
{
    const curve_request request = {network, probes_of(&state->scratch, terms, state->chain.layout),
                                   is_ceiling, grid_nearest(network_grid(network), top) + 1};
    curve *curves = arena_array(&state->result->memory, state->result->lane_count, sizeof *curves);
    for (size_t lane = 0; curves && lane < state->result->lane_count; lane++) {
        curves[lane] =
            (curve){lane_label(state, lane), lane_curve(&state->result->memory, &request, lane)};
    }
    return curves;
}

static void name_term(buffer *out, s_term term)
{
    static const char letters[] = {
        [MODE_SINGLE] = 's', [MODE_DIFFERENTIAL] = 'd', [MODE_COMMON] = 'c'};
    buffer_format(out, "S%c%c%d%d", letters[term.out.mode], letters[term.in.mode],
                  term.out.end == END_NEAR ? 1 : 2, term.in.end == END_NEAR ? 1 : 2);
}

/* "Sdd11, Sdd22". */
static const char *name_terms(arena *memory, const char *opening, term_set set)
{
    buffer out = {0};
    buffer_add(&out, opening);
    for (size_t i = 0; i < set.count; i++) {
        buffer_add(&out, i > 0 ? ", " : "");
        name_term(&out, set.terms[i].term);
        if (set.terms[i].is_difference) {
            buffer_add(&out, " - ");
            name_term(&out, set.terms[i].subtracted);
        }
    }
    return buffer_keep(&out, memory);
}

/* NEXT comes out at the aggressor's own end, and FEXT at the other. */
static term_set crosstalk_part(arena *memory, term_set all, bool is_next)
{
    term_expression *kept = arena_array(memory, all.count, sizeof *kept);
    term_set part = {kept, 0, true};
    for (size_t i = 0; kept && all.between_lanes && i < all.count; i++) {
        if ((all.terms[i].term.out.end == all.terms[i].term.in.end) == is_next) {
            kept[part.count++] = all.terms[i];
        }
    }
    return part;
}

/* `part` is "NEXT", "FEXT" or NULL. */
static sweep_picture *picture_of(check_state *state, const lc_network *network,
                                 const active_rule *active, term_set terms, const char *part)
{
    arena *memory = &state->result->memory;
    const rule *limit = active->limit;
    const double top = OVERHANG * active->mask.x[active->mask.count - 1];
    const sweep_picture picture = {
        .title = limit->title,
        .curves = lane_curves(state, network, terms, limit->is_ceiling, top),
        .curve_count = state->result->lane_count,
        .mask = active->mask,
        .is_ceiling = limit->is_ceiling,
        .terms = name_terms(memory, part ? arena_format(memory, "%s: ", part) : "", terms),
        .is_loss =
            !limit->is_ceiling && term_effect(terms.terms, terms.between_lanes) == EFFECT_LOSS};
    return arena_copy(memory, &picture, 1, sizeof picture);
}

static void draw_mask(check_state *state, const lc_network *network, const active_rule *active)
{
    const term_set all = active->limit->terms;
    const term_set next = crosstalk_part(&state->scratch, all, true);
    const term_set fext = crosstalk_part(&state->scratch, all, false);
    const char *only = next.count == all.count ? "NEXT" : fext.count == all.count ? "FEXT" : NULL;
    sweep_picture *picture = picture_of(state, network, active, all, only);
    if (picture && next.count > 0 && fext.count > 0) {
        picture->next = picture_of(state, network, active, next, "NEXT");
        picture->fext = picture_of(state, network, active, fext, "FEXT");
    }
    active->row->picture = picture;
}

/* `*network` is NULL if the data reaches none of the plan. */
static lc_status network_for(check_state *state, const grid_plan *plan, lc_network **network,
                             lc_error *error)
{
    frequency_grid grid;
    *network = NULL;
    TRY(chain_grid(&state->scratch, &state->chain, plan, &grid, NULL, error));
    return grid.count > 1 ? chain_network(&state->chain, grid, network, error) : LC_OK;
}

static lc_status draw_sweeps(check_state *state, const grid_plan *judged, lc_error *error)
{
    grid_plan plan = *judged;
    for (size_t i = 0; i < plan.spot_count; i++) {
        plan.to = fmax(plan.to, plan.spots[i]);
    }
    plan.to *= OVERHANG;
    lc_network *network = NULL;
    TRY(network_for(state, &plan, &network, error));
    if (!network) {
        return LC_OK;
    }
    state->result->loss_curves = lane_curves(state, network, thru_terms, false, plan.to);
    for (size_t i = 0; i < state->rule_count; i++) {
        const active_rule *active = &state->rules[i];
        if (active->mask.count > 1 && !isnan(active->row->check.value)) {
            draw_mask(state, network, active);
        }
    }
    lc_network_free(network);
    return LC_OK;
}

static xy_series series_of(arena *memory, const tdr_profile *seen)
{
    double *times = arena_array(memory, seen->count, sizeof *times);
    for (size_t i = 0; times && i < seen->count; i++) {
        times[i] = seen->start + (double)i * seen->step;
    }
    return (xy_series){times ? seen->count : 0, times, seen->ohm};
}

/* NULL if the data cannot give them. */
static const curve *impedance_curves(check_state *state, const lc_network *network,
                                     const double *delays, mode_kind kind, double *rise)
{
    arena *memory = &state->result->memory;
    curve *curves = arena_array(memory, state->result->lane_count, sizeof *curves);
    for (size_t lane = 0; curves && lane < state->result->lane_count; lane++) {
        const mode_vector mode = lane_mode(state->chain.layout, lane, END_NEAR, kind, 0);
        tdr_profile seen;
        if (network_tdr(memory, network, delays, &mode, kind, &seen, NULL) != LC_OK) {
            return NULL;
        }
        curves[lane] = (curve){lane_label(state, lane), series_of(memory, &seen)};
        *rise = seen.rise;
    }
    return curves;
}

static bool knows_common_mode(const segment_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++) {
        if (chain->segments[i].file && chain->segments[i].file->differential) {
            return false;
        }
    }
    return true;
}

static lc_status draw_tdr(check_state *state, lc_error *error)
{
    const grid_plan plan = {.to = TDR_BAND,
                            .widest_step = fmin(40e6, chain_step(&state->chain, 6))};
    lc_network *network = NULL;
    TRY(network_for(state, &plan, &network, error));
    double *delays =
        network ? arena_array(&state->scratch, network_wires(network), sizeof *delays) : NULL;
    if (delays) {
        network_wire_delays(network, fmax(state->chain.delay, 0), delays);
        tdr_picture made = {.lane_count = state->result->lane_count};
        made.differential = impedance_curves(state, network, delays, MODE_DIFFERENTIAL, &made.rise);
        if (knows_common_mode(&state->chain)) {
            made.common = impedance_curves(state, network, delays, MODE_COMMON, &made.rise);
            made.single_ended = impedance_curves(state, network, delays, MODE_SINGLE, &made.rise);
        }
        if (made.differential) {
            state->result->tdr = arena_copy(&state->result->memory, &made, 1, sizeof made);
        }
    }
    lc_network_free(network);
    return LC_OK;
}

lc_status curves_compute(check_state *state, const grid_plan *judged, lc_error *error)
{
    TRY(draw_sweeps(state, judged, error));
    return state->plan.scope == SCOPE_EYE ? LC_OK : draw_tdr(state, error);
}
