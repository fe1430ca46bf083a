#include "channel/files/aggressors.h"

#include <stdlib.h>

#include "base/memory.h"
#include "channel/description/segment_keys.h"
#include "channel/files/aggressor_file.h"
#include "channel/files/file_doubts.h"
#include "network/cascade.h"
#include "network/resample/interpolate.h"
#include "network/resample/resample.h"
#include "network/unknown.h"

enum {
    MOST_AGGRESSORS = 15
};

typedef struct aggressor_files {
    aggressor_file *items;
    size_t count;
    size_t nexts, fexts;
    arena memory;
} aggressor_files;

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

/* All of `own`, and the points of `other` wherever it has clearly finer steps. */
static frequency_grid refined(arena *memory, frequency_grid own, frequency_grid other)
{
    const double finer = 0.75;
    double *hz = arena_array(memory, own.count + other.count, sizeof *hz);
    size_t count = 0;
    for (size_t point = 0, next = 1; hz && point < own.count; point++) {
        const double low = hz[count++] = own.hz[point];
        for (; point + 1 < own.count && next < other.count && other.hz[next] < own.hz[point + 1];
             next++) {
            const double high = own.hz[point + 1];
            const double step = other.hz[next] - other.hz[next - 1];
            /* Samples that nearly coincide would upset interpolation. */
            if (step < finer * (high - low) &&
                fmin(other.hz[next] - low, high - other.hz[next]) > step / 4) {
                hz[count++] = other.hz[next];
            }
        }
    }
    return hz ? (frequency_grid){hz, count} : own;
}

/* A narrow resonance in any of the sweeps must not be lost between another's samples. */
static lc_status take_finest_grid(aggressor_files *set, file_network *file, lc_error *error)
{
    frequency_grid finest = network_grid(file->network);
    for (size_t i = 0; i < set->count; i++) {
        finest = refined(&set->memory, finest, network_grid(set->items[i].file.network));
    }
    TRY(arena_status(&set->memory, error));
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
        TRY(aggressor_load(segment, next, file, error));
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
