#include "channel/files/aggressor_file.h"

#include "base/text/quantity.h"
#include "network/mixed_mode.h"
#include "network/unknown.h"

/* A path that passes more than this at the lowest frequency is a thru, not crosstalk. */
static const double MOST_CROSSTALK = 0.5;
/* Two views of one coupling contradict each other if their amplitudes differ by both of these. */
static const double LEAST_CONTRAST = 0.01;
static const double CONTRAST_RATIO = 1.5;

static lc_status order_aggressor(const file_network *victim, lc_network *network, lc_error *error)
{
    if (network->ports != victim->ports) {
        return error_set(error, LC_ERROR_DATA,
                         "it has %zu ports, but its thru has %zu; an aggressor's file has the same "
                         "ports, in the same order",
                         network->ports, victim->ports);
    }
    network_fill_by_reciprocity(network);
    TRY(network_apply_map(network, &victim->straight, error));
    TRY(lc_network_renormalise(network, REFERENCE_OHM * (victim->differential ? 2 : 1), error));
    if (network_power_to(network, first_above_dc(network), 0, END_FAR) >
        MOST_CROSSTALK * MOST_CROSSTALK) {
        return error_set(error, LC_ERROR_DATA,
                         "it transmits too much at %s to be crosstalk; is it a thru?",
                         quantity_show_hz(network->frequency[first_above_dc(network)]).text);
    }
    return LC_OK;
}

/* Of a term, at the samples nearest to those of `grid` in the band that is compared. */
static double rms_of(const lc_network *network, frequency_grid grid, size_t row, size_t column)
{
    const size_t last = grid_point_below(grid, COUPLING_BAND_HZ);
    double sum = 0;
    for (size_t point = 0; point <= last; point++) {
        const size_t own = grid_nearest(network_grid(network), grid.hz[point]);
        sum += complex_power(network_at(network, own, row, column));
    }
    return sqrt(sum / (double)(last + 1));
}

/* Both files look into the victim's receiver, so they should see the same there. */
static void review_port_order(const char *path, const lc_network *aggressor, lc_network *thru)
{
    const size_t wires = network_wires(thru);
    const frequency_grid coarser =
        network_grid(aggressor->points < thru->points ? aggressor : thru);
    for (size_t i = 0; i < wires * wires; i++) {
        const size_t row = wires + i / wires;
        const size_t column = wires + i % wires;
        const double own = rms_of(aggressor, coarser, row, column);
        const double expected = rms_of(thru, coarser, row, column);
        if (row != column && !network_term_is_blank(aggressor, row, column) &&
            !network_is_unmeasured(thru, row, column) && fabs(own - expected) > LEAST_CONTRAST &&
            fmax(own, expected) > CONTRAST_RATIO * fmin(own, expected)) {
            notes_add(&thru->warnings,
                      "%s: its output ports do not couple to each other as the thru's do; check "
                      "that it has the thru's port order",
                      path);
            return;
        }
    }
}

/* Bad rows and padding, as in any file. One with no measured coupling is marked as such. */
static lc_status review_rows(const char *path, file_network *aggressor, file_network *victim,
                             lc_error *error)
{
    lc_network *network = aggressor->network;
    if (!network_is_unmeasured(network, network_wires(network), 0)) {
        TRY(network_repair_rows(network, victim->delays, &aggressor->flaws, error));
    }
    const double top = network->frequency[network->points - 1];
    if (aggressor->flaws.count == 0 &&
        !band_contains(0, top, victim->network->frequency[victim->network->points - 1])) {
        const char *text =
            arena_format(&victim->flaws.memory, "%s stops at %s, so the data ends there", path,
                         quantity_show_hz(top).text);
        flaws_add(&victim->flaws, (data_flaw){top, HARM_NONE, text});
    }
    file_take_flaws(victim, &aggressor->flaws, path);
    return LC_OK;
}

lc_status aggressor_load(const segment_spec *segment, aggressor_file *aggressor,
                         file_network *victim, lc_error *error)
{
    const char *path = aggressor->path;
    segment_spec spec = {0};
    const lc_status status = file_read_companion(segment, path, &spec, &aggressor->file, error);
    segment_free(&spec);
    TRY(status);
    lc_network *network = aggressor->file.network;
    notes_add_all(&victim->network->warnings, NULL, &network->warnings);
    TRY(error_located(order_aggressor(victim, network, error), error, path, 0));
    TRY(error_located(review_rows(path, &aggressor->file, victim, error), error, path, 0));
    TRY(file_share_band(victim, network, path, error));
    review_port_order(path, network, victim->network);
    source_doubts *doubts = &victim->network->gaps.doubts;
    doubts_merge(doubts, &network->gaps.doubts);
    if (!aggressor->is_fext) { /* NEXT ripples as a reflection does */
        doubts_add_grid(doubts, network_grid(network), victim->delays[0]);
    }
    return arena_status(&victim->flaws.memory, error);
}
