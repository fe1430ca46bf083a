#include "check/judge/blame.h"

#include <math.h>
#include <stdint.h>

#include "check/skew.h"

static lc_status segment_terms_db(check_state *state, const loaded_segment *source, term_set terms,
                                  bool largest, double hz, double *db, lc_error *error)
{
    *db = NAN;
    if (!band_contains(source->f_min, source->f_max, hz)) {
        return LC_OK;
    }
    const double within = fmin(fmax(hz, source->f_min), source->f_max);
    const lane_layout layout = {source->lanes, state->chain.layout.wires_per_lane};
    lc_network *network = NULL;
    TRY(segment_network(source, layout, (frequency_grid){&within, 1}, &network, error));
    const probe_list probes = probes_of(&state->scratch, terms, layout);
    *db = (largest ? probes_most_db : probes_least_db)(probes, SIZE_MAX, network, 0);
    lc_network_free(network);
    return LC_OK;
}

lc_status segment_loss_db(check_state *state, const loaded_segment *source, double hz, double *loss,
                          lc_error *error)
{
    return segment_terms_db(state, source, thru_terms, false, hz, loss, error);
}

lc_status blame_terms(check_state *state, term_set terms, bool is_ceiling, double hz,
                      check_row *row, lc_error *error)
{
    double worst = -INFINITY;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        double db = NAN;
        TRY(segment_terms_db(state, next, terms, is_ceiling, hz, &db, error));
        const double badness = is_ceiling ? db : -db;
        if (badness > worst && !next->deembed) {
            worst = badness;
            row->check.segment = state->result->segments[i].name;
        }
    }
    return LC_OK;
}

lc_status blame_skew(check_state *state, lane_couple lanes, check_row *row, lc_error *error)
{
    if (!state->network) {
        return LC_OK;
    }
    const frequency_grid whole = network_grid(state->network);
    const frequency_grid grid = {whole.hz, grid_nearest(whole, check_nyquist(state)) + 1};
    double worst = -INFINITY;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        lc_network *network = NULL;
        TRY(segment_network(next, state->chain.layout, grid, &network, error));
        const timed_network timed = {network, state->chain.layout, grid.count - 1,
                                     next->deembed ? -next->delay : next->delay};
        const double skew = lanes.late == lanes.early
                                ? lane_intra_skew(&timed, lanes.late)
                                : lane_delay(&timed, lanes.late) - lane_delay(&timed, lanes.early);
        lc_network_free(network);
        if (skew > worst) {
            worst = skew;
            row->check.segment = state->result->segments[i].name;
        }
    }
    return LC_OK;
}
