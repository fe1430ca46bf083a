#include "channel/files/aggressors.h"

#include <stdlib.h>

#include "base/memory.h"
#include "channel/description/segment_keys.h"
#include "channel/files/file_doubts.h"
#include "network/cascade.h"
#include "network/mixed_mode.h"
#include "network/resample/interpolate.h"
#include "network/resample/resample.h"
#include "network/unknown.h"

/* A path that passes more than this at the lowest frequency is a thru, not crosstalk. */
static const double MOST_CROSSTALK = 0.5;
/* Above this, connectors and vias couple more than the wires do. */
static const double COMPARED_BAND_HZ = 2e9;
/* Two views of one coupling contradict each other if their amplitudes differ by both of these. */
static const double LEAST_CONTRAST = 0.01;
static const double CONTRAST_RATIO = 1.5;

enum {
    MOST_AGGRESSORS = 15
};

/* One file of NEXT or FEXT, in wire order: the aggressor is at its near end, and the victim's
 * receiver at its far end. */
typedef struct aggressor_file {
    const char *path;
    bool is_fext;
    size_t lane;
    file_network file;
} aggressor_file;

typedef struct aggressor_files {
    aggressor_file *items;
    size_t count;
    size_t nexts, fexts;
    arena memory;
} aggressor_files;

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
    const size_t last = grid_point_below(grid, COMPARED_BAND_HZ);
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

static lc_status load_aggressor(const segment_spec *segment, aggressor_file *aggressor,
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
        const coarse_sweep coarse = coarse_sweep_of(network_grid(network), victim->delays[0]);
        doubts_merge(doubts, &(source_doubts){.coarse = coarse});
    }
    return arena_status(&victim->flaws.memory, error);
}

/* Puts one file's coupling between lane 0 and `lane`; NULL marks it as unmeasured. A file gives it
 * only at the victim's receiver, so the other end is taken to be the same. */
static void couple(lc_network *wide, const lc_network *coupling, const lc_network *marks,
                   size_t width, size_t lane, bool is_fext)
{
    const size_t wires = network_wires(wide);
    for (size_t i = 0; i < 2 * width * width; i++) {
        const size_t out = i / width % width;
        const size_t in = i % width;
        const bool at_receiver = i < width * width;
        const size_t victim = out + (at_receiver ? wires : 0);
        const size_t aggressor = lane * width + in + (at_receiver != is_fext ? wires : 0);
        if (!coupling || network_is_unmeasured(marks, width + out, in)) {
            network_mark_unmeasured(wide, victim, aggressor);
            network_mark_unmeasured(wide, aggressor, victim);
        }
        for (size_t point = 0; coupling && point < wide->points; point++) {
            double complex *matrix = network_matrix(wide, point);
            matrix[victim * wide->ports + aggressor] = matrix[aggressor * wide->ports + victim] =
                network_at(coupling, point, width + out, in);
        }
    }
}

/* FEXT has the thru's delay. But it is zero at DC, which in a thru would be a DC block. */
static lc_status resample_fext(const lc_network *fext, const double *delays, frequency_grid grid,
                               lc_network **resampled, lc_error *error)
{
    TRY(network_new_on(fext->ports, grid, resampled, error));
    const lc_status status = interpolate_wires(fext, delays, *resampled, error);
    if (status != LC_OK) {
        lc_network_free(*resampled);
    }
    return status;
}

static lc_status couple_all(const aggressor_files *set, const file_network *file, lc_network *wide,
                            lc_error *error)
{
    const size_t width = file->map.wires;
    for (size_t i = 0; i < set->count; i++) {
        const bool is_fext = set->items[i].is_fext;
        const size_t lane = set->items[i].lane;
        const lc_network *given = set->items[i].file.network;
        lc_network *coupling = NULL;
        TRY(is_fext ? resample_fext(given, file->delays, network_grid(wide), &coupling, error)
                    : network_resample_unmapped(given, network_grid(wide), &coupling, error));
        couple(wide, coupling, given, width, lane, is_fext);
        lc_network_free(coupling);
        if (set->nexts == 0 || set->fexts == 0) {
            couple(wide, NULL, NULL, width, lane, !is_fext);
        }
    }
    return arena_status(&wide->memory, error);
}

/* Gives `wide` the warnings and gaps of the lane that it repeats. */
static void inherit(lc_network *wide, const lc_network *lane)
{
    const size_t width = network_wires(lane);
    const size_t wires = network_wires(wide);
    notes_add_all(&wide->warnings, NULL, &lane->warnings);
    wide->thrus = lane->thrus;
    wide->gaps = lane->gaps;
    wide->gaps.unmeasured = NULL;
    wide->gaps.unmodelled =
        (lane->gaps.unmodelled & ~(1U << MODELS_CROSSTALK)) | 1U << MODELS_LANE_SKEW;
    wide->gaps.omitted &= ~(1U << MODELS_CROSSTALK);
    for (size_t i = 0; i < wide->ports * wide->ports; i++) {
        const size_t row = i / wide->ports;
        const size_t column = i % wide->ports;
        if (row % wires / width == column % wires / width &&
            network_is_unmeasured(lane, row / wires * width + row % width,
                                  column / wires * width + column % width)) {
            network_mark_unmeasured(wide, row, column);
        }
    }
}

static lc_status check_victim(const segment_spec *segment, const file_network *file,
                              size_t wires_per_lane, lc_error *error)
{
    const size_t wires = file->map.wires;
    if (wires != file_lane_width(file, wires_per_lane) || (wires == 1 && !file->differential)) {
        return error_at(error, LC_ERROR_USAGE, segment->path, 0,
                        "next= and fext= need a thru of one whole lane; %s",
                        wires == 1 ? "add as=differential if it is a differential mode"
                                   : "pick its wires with ports=");
    }
    return LC_OK;
}

static lc_status list_aggressors(const char *list, bool is_fext, aggressor_files *set,
                                 lc_error *error)
{
    size_t *count = is_fext ? &set->fexts : &set->nexts;
    for (const char *path; list && (path = path_list_take(&set->memory, &list, '+', NULL));) {
        if (++*count > MOST_AGGRESSORS) {
            return error_set(error, LC_ERROR_LIMIT,
                             "a thru takes at most %d files of each kind; give the strongest",
                             MOST_AGGRESSORS);
        }
        set->items[set->count++] =
            (aggressor_file){.path = path, .is_fext = is_fext, .lane = *count};
    }
    return arena_status(&set->memory, error);
}

static frequency_grid within_band(const lc_network *network, const lc_network *band)
{
    frequency_grid grid = network_grid(network);
    while (grid.count > 0 && !band_contains(band->frequency[0], INFINITY, grid.hz[0])) {
        grid = (frequency_grid){grid.hz + 1, grid.count - 1};
    }
    while (grid.count > 0 &&
           !band_contains(0, band->frequency[band->points - 1], grid.hz[grid.count - 1])) {
        grid.count--;
    }
    return grid;
}

/* A narrow resonance in an aggressor's finer sweep must not be lost between the thru's samples. */
static lc_status take_finest_grid(const aggressor_files *set, file_network *file, lc_error *error)
{
    frequency_grid finest = network_grid(file->network);
    for (size_t i = 0; i < set->count; i++) {
        const frequency_grid own = within_band(set->items[i].file.network, file->network);
        finest = own.count > finest.count ? own : finest;
    }
    if (finest.count == file->network->points) {
        return LC_OK;
    }
    file_record_doubts(file, true, &file->network->gaps.doubts);
    lc_network *finer = NULL;
    TRY(network_resample(file->network, file->delays, finest, &finer, error));
    network_swap_samples(file->network, finer);
    lc_network_free(finer);
    return LC_OK;
}

static lc_status add_lanes(const segment_spec *segment, aggressor_files *set, file_network *file,
                           lc_error *error)
{
    set->items = arena_array(&set->memory, (size_t)2 * MOST_AGGRESSORS, sizeof *set->items);
    TRY(arena_status(&set->memory, error));
    TRY(list_aggressors(settings_text(&segment->values, "next"), false, set, error));
    TRY(list_aggressors(settings_text(&segment->values, "fext"), true, set, error));
    for (aggressor_file *next = set->items; next < set->items + set->count; next++) {
        TRY(load_aggressor(segment, next, file, error));
    }
    TRY(take_finest_grid(set, file, error));
    const size_t width = file->map.wires;
    const size_t lanes = 1 + (set->nexts > set->fexts ? set->nexts : set->fexts);
    double *delays = memory_array(lanes * width, sizeof *delays, error);
    if (!delays) {
        return LC_ERROR_MEMORY;
    }
    for (size_t wire = 0; wire < lanes * width; wire++) {
        delays[wire] = file->delays[wire % width];
    }
    free(file->delays);
    file->delays = delays;
    lc_network *wide = NULL;
    TRY(network_widen(file->network, lanes, &wide, error));
    inherit(wide, file->network);
    lc_network_free(file->network);
    file->network = wide;
    return couple_all(set, file, wide, error);
}

lc_status file_add_aggressors(const segment_spec *segment, size_t wires_per_lane,
                              file_network *file, lc_error *error)
{
    if (!settings_given(&segment->values, "next") && !settings_given(&segment->values, "fext")) {
        return LC_OK;
    }
    TRY(check_victim(segment, file, wires_per_lane, error));
    aggressor_files set = {0};
    const lc_status status = add_lanes(segment, &set, file, error);
    for (size_t i = 0; i < set.count; i++) {
        file_network_free(&set.items[i].file);
    }
    arena_free(&set.memory);
    return status;
}
