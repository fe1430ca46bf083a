/* Limits on S-parameters, over a band or at one frequency. */
#include <math.h>
#include <omp.h>

#include "channel/grid.h"
#include "check/judge/blame.h"
#include "check/judge/coverage.h"
#include "check/row.h"

/* Leaves out the terms that no segment models, and gives the reason for the last of those. */
static term_set known_terms(check_state *state, term_set all, const char **why_not)
{
    term_expression *kept = arena_array(&state->scratch, all.count, sizeof *kept);
    term_set known = {kept, 0, all.between_lanes};
    for (size_t i = 0; kept && i < all.count; i++) {
        const char *unknown =
            coverage_unknown(state, term_effect(&all.terms[i], all.between_lanes));
        if (unknown) {
            *why_not = unknown;
        } else {
            kept[known.count++] = all.terms[i];
        }
    }
    return known;
}

/* NAN outside the mask. At a step, the stricter side. */
static double mask_at(xy_series mask, bool is_ceiling, double hz)
{
    double strictest = NAN;
    for (size_t i = 0; i < mask.count; i++) {
        double db = NAN;
        if (same_sample(hz, mask.x[i])) {
            db = mask.y[i];
        } else if (i > 0 && hz > mask.x[i - 1] && hz < mask.x[i]) {
            const double along = (hz - mask.x[i - 1]) / (mask.x[i] - mask.x[i - 1]);
            db = mask.y[i - 1] + along * (mask.y[i] - mask.y[i - 1]);
        }
        strictest = (is_ceiling ? fmin : fmax)(strictest, db);
    }
    return strictest;
}

/* Of equals to rounding, the first. A NAN is the worst of all. */
static const term_probe *worst_probe(probe_list probes, bool is_ceiling, const lc_network *network,
                                     size_t point, double *power)
{
    const term_probe *worst = NULL;
    for (size_t i = 0; i < probes.count; i++) {
        const double next = probe_power(&probes.items[i], network, point);
        if (!worst || isnan(next) ||
            (is_ceiling ? next > *power * (1 + 1e-10) : next < *power * (1 - 1e-10))) {
            worst = &probes.items[i];
            *power = next;
        }
    }
    return worst;
}

/* A mask at one frequency: its limit, or NAN outside it, and the term that comes off worst. */
typedef struct mask_reading {
    double limit, power;
    const term_probe *instance;
} mask_reading;

static const mask_reading *read_mask(check_state *state, const active_rule *active,
                                     probe_list probes)
{
    const size_t parallel_terms = 200000; /* with fewer, waking threads costs more than they save */
    const bool is_ceiling = active->limit->is_ceiling;
    const lc_network *network = state->network;
    mask_reading *readings = arena_array(&state->scratch, network->points, sizeof *readings);
    const size_t count = readings ? network->points : 0;
#pragma omp parallel for schedule(dynamic, 256) if (count * probes.count > parallel_terms && \
                                                    !omp_in_parallel())
    for (size_t point = 0; point < count; point++) {
        mask_reading *made = &readings[point];
        made->limit = mask_at(active->mask, is_ceiling, network->frequency[point]);
        if (!isnan(made->limit)) {
            made->instance = worst_probe(probes, is_ceiling, network, point, &made->power);
        }
    }
    return readings;
}

/* A lone file has no joins to make ripple of their own, so what lies between its samples is a
 * guess: it may cast doubt on a pass, but is not reported as a value. */
static bool is_guess(const segment_chain *chain, xy_series mask, double hz)
{
    const loaded_segment *only = &chain->segments[0];
    if (chain->count > 1 || !only->file || only->repeat > 1 || only->stretched) {
        return false;
    }
    const frequency_grid samples = network_grid(only->samples);
    const frequency_grid corners = {mask.x, mask.count};
    return !same_sample(hz, samples.hz[grid_nearest(samples, hz)]) &&
           !same_sample(hz, corners.hz[grid_nearest(corners, hz)]);
}

/* Returns why a pass could not be trusted, or NULL. */
static const char *scan(check_state *state, const active_rule *active, probe_list probes)
{
    const bool is_ceiling = active->limit->is_ceiling;
    const lc_network *network = state->network;
    const term_probe *worst = NULL;
    check_row guessed = *active->row;
    bool usable = true;
    const mask_reading *readings =
        network && probes.count > 0 ? read_mask(state, active, probes) : NULL;
    for (size_t point = 0; readings && point < network->points; point++) {
        const double hz = network->frequency[point];
        const double limit = readings[point].limit;
        if (isnan(limit)) {
            continue;
        }
        const double power = readings[point].power;
        const value_range allowed = {is_ceiling ? NAN : limit, is_ceiling ? limit : NAN};
        check_row *row = is_guess(&state->chain, active->mask, hz) ? &guessed : active->row;
        usable = usable && isfinite(power);
        if (row_offer(row, power_to_db(power), allowed)) {
            row->check.frequency_hz = hz;
            worst = row == active->row ? readings[point].instance : worst;
        }
    }
    if (!worst || !usable) {
        return "the joined segments give no usable samples here";
    }
    active->row->check.where = probe_place(&state->result->memory, worst, state->chain.layout);
    if (!row_misses(&guessed)) {
        return NULL;
    }
    return arena_format(&state->result->memory,
                        "its samples pass, but between them it may reach %s dB at %s; export it "
                        "with finer steps",
                        number_fixed(guessed.check.value, 1).text,
                        quantity_show(guessed.check.frequency_hz, DIMENSION_FREQUENCY).text);
}

/* Another reading of "intra-lane coupling", since the guide gives no formula. */
static const char *near_end_coupling_note(check_state *state, const active_rule *active)
{
    const lc_network *network = state->network;
    const size_t group = state->chain.layout.wires_per_lane;
    double most = 0;
    for (size_t point = 0; point < network->points; point++) {
        const bool is_judged = !isnan(mask_at(active->mask, true, network->frequency[point]));
        for (size_t port = 0; is_judged && port < network->ports; port++) {
            const size_t neighbour = port - port % group + (port + 1) % group;
            most = fmax(most, cabs(network_at(network, point, neighbour, port)));
        }
    }
    return arena_format(&state->result->memory,
                        "single-ended near-end coupling, not judged, is %s dB",
                        number_fixed(power_to_db(most * most), 1).text);
}

/* An electrically short line of delay t, whose common-mode impedance is r times the reference, has
 * |Scc21 - Sdd21| near 2 pi f t ((r + 1/r) / 2 - 1). Twice 2 pi f t would need r near 6, so that
 * much comes from a filter. */
static void explain_coupling(check_state *state, check_row *row)
{
    for (size_t i = 0; i < state->chain.count; i++) {
        if (state->result->segments[i].name != row->check.segment) {
            continue;
        }
        const double turn = 2 * PI * row->check.frequency_hz * state->chain.segments[i].delay;
        const char *cause = pow(10, row->check.value / 20) > 2 * turn
                                ? "a common-mode choke or filter"
                                : "a long, tightly coupled pair";
        arena *memory = &state->result->memory;
        row_add_note(
            memory, row,
            arena_format(memory, "the likely cause is %s in %s", cause, row->check.segment));
    }
}

static bool limits_loss(const rule *limit)
{
    return limit->mask_count == 1 && !limit->is_ceiling &&
           term_effect(&limit->terms.terms[0], limit->terms.between_lanes) == EFFECT_LOSS;
}

static const char *doubt_step(check_state *state, const active_rule *active, coarse_sweep sweep,
                              const char *whose, const char *path)
{
    const double band = active->mask.x[active->mask.count - 1];
    if (!(active->row->check.margin < hidden_ripple_db(sweep, band))) {
        return NULL;
    }
    return arena_format(
        &state->result->memory,
        "the steps of %s%s could hide a peak past this margin; export it in steps of %s or less",
        whose, path, quantity_show(0.1 / sweep.delay, DIMENSION_FREQUENCY).text);
}

/* By a file's own step at the row's worst frequency, and by those of the sweeps that it is from. */
static const char *doubt_echoes(check_state *state, const active_rule *active)
{
    const char *doubt = NULL;
    for (size_t i = 0; !doubt && i < state->chain.count; i++) {
        const file_network *file = state->chain.segments[i].file;
        if (!file || file->network->points < 2) {
            continue;
        }
        const char *path = state->chain.segments[i].segment->path;
        const frequency_grid grid = network_grid(file->network);
        const size_t nearest = grid_nearest(grid, active->row->check.frequency_hz);
        const size_t above = nearest > 0 ? nearest : 1;
        const coarse_sweep own = {0, grid.hz[above] - grid.hz[above - 1], file->delays[0]};
        doubt = doubt_step(state, active, own, "", path);
        for (size_t level = 0; !doubt && level < COARSE_LEVELS; level++) {
            doubt = doubt_step(state, active, file->network->gaps.doubts.coarse[level],
                               "a sweep that went into ", path);
        }
    }
    return doubt;
}

lc_status judge_mask(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    const term_set terms = known_terms(state, active->limit->terms, &row->check.note);
    if (terms.count == 0) {
        return LC_OK;
    }
    row->is_loss = limits_loss(active->limit);
    const xy_series mask = active->mask;
    if (mask.count == 1) {
        row->check.frequency_hz = mask.x[0];
        row->check.limit = mask.y[0];
    }
    const char *doubt = scan(state, active, probes_of(&state->scratch, terms, state->chain.layout));
    const bool judged = row->check.status != LC_CHECK_SKIPPED;
    const bool is_coupling = terms.terms[0].is_difference && !terms.between_lanes;
    if (judged && is_coupling && !row->check.note) {
        row->check.note = near_end_coupling_note(state, active);
    }
    if (!doubt && active->limit->is_ceiling &&
        terms.terms[0].term.out.end == terms.terms[0].term.in.end) {
        doubt = doubt_echoes(state, active);
    }
    const char *gap = coverage_gap(state, mask.x[0], mask.x[mask.count - 1]);
    if (gap || doubt) {
        row_incomplete(row, gap ? gap : doubt);
    }
    if (!row_misses(row) || state->depth == DEPTH_VERDICT) {
        return LC_OK;
    }
    TRY(blame_terms(state, terms, active->limit->is_ceiling, row->check.frequency_hz, row, error));
    if (is_coupling) {
        explain_coupling(state, row);
    }
    return LC_OK;
}
