#include "channel/loaded_segment.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "channel/files/file_lanes.h"
#include "network/cascade.h"
#include "network/resample/delay.h"
#include "network/resample/length_scaling.h"
#include "network/resample/resample.h"

lc_status segment_open(const segment_spec *segment, const load_context *context,
                       loaded_segment *made, lc_error *error)
{
    const double repeat = settings_number(&segment->values, "repeat");
    *made = (loaded_segment){.segment = segment,
                             .role = segment_role_of(segment),
                             .repeat = isnan(repeat) ? 1 : (size_t)repeat,
                             .flip = settings_flag(&segment->values, "flip"),
                             .deembed = settings_flag(&segment->values, "deembed"),
                             .f_max = INFINITY};
    TRY(settings_copy(&segment->values, &made->values, error));
    if (segment->kind != SEGMENT_FILE) {
        return LC_OK;
    }
    TRY(channel_cache_file(context->cache, segment, context->layout.wires_per_lane, &made->own_file,
                           &made->file, error));
    notes_add_all(context->warnings, NULL, &made->file->network->warnings);
    return LC_OK;
}

lc_status segment_count_lanes(loaded_segment *made, const load_context *context, lc_error *error)
{
    if (!made->file) {
        const double lanes = settings_number(&made->values, "lanes");
        made->lanes = isnan(lanes) ? 1 : (size_t)lanes;
        return LC_OK;
    }
    TRY(file_choose_lanes(made->segment, made->file, context->layout.wires_per_lane, &made->choice,
                          context->remarks, error));
    made->lanes = made->choice.count;
    return LC_OK;
}

static lc_status finish_model(loaded_segment *made, const load_context *context, notes *warnings,
                              notes *remarks, lc_error *error)
{
    const model_request request = {.kind = made->segment->model,
                                   .stated_length = made->segment->stated_length,
                                   .wires_per_lane = context->layout.wires_per_lane,
                                   .channel_lanes = context->layout.lanes,
                                   .board_dk = context->board_dk,
                                   .cache = channel_cache_sections(context->cache)};
    TRY(model_create(&request, &made->values, &made->model, warnings, remarks, error));
    const model_facts *facts = model_describe(made->model);
    made->lanes = facts->lanes;
    made->length = facts->length;
    made->delay = facts->delay;
    made->known = facts->known;
    return LC_OK;
}

static lc_status finish_file(loaded_segment *made, const load_context *context, notes *warnings,
                             lc_error *error)
{
    const file_network *file = made->file;
    made->samples = file->network;
    made->length = settings_number(&made->values, "length");
    made->f_min = file->network->frequency[0];
    made->f_max = file->network->frequency[file->network->points - 1];
    made->known = file_known_effects(file, context->layout.wires_per_lane, &made->choice);
    const double stated = made->segment->stated_length;
    const double factor = isnan(stated) ? 1 : made->length / stated;
    if (fabs(factor - 1) > 1e-12) {
        TRY(network_copy(file->network, &made->stretched, error));
        TRY(network_scale_length(made->stretched, file->delays, factor, warnings, error));
        made->samples = made->stretched;
    }
    made->delays = memory_array(file->map.wires, sizeof *made->delays, error);
    if (!made->delays) {
        return LC_ERROR_MEMORY;
    }
    for (size_t wire = 0; wire < file->map.wires; wire++) {
        made->delays[wire] = factor * file->delays[wire];
        made->delay = fmax(made->delay, made->delays[wire]);
    }
    if (!made->stretched && network_stray_start(file->network, 0, file->delays[0]) > 0) {
        made->stray_points = made->f_min == 0 ? 2 : 1;
    }
    return LC_OK;
}

lc_status segment_finish(loaded_segment *made, const load_context *context, lc_error *error)
{
    notes warnings = {0};
    notes remarks = {0};
    const lc_status status = made->file ? finish_file(made, context, &warnings, error)
                                        : finish_model(made, context, &warnings, &remarks, error);
    notes_add_all(context->warnings, made->segment->name, &warnings);
    notes_add_all(context->remarks, made->segment->name, &remarks);
    notes_free(&warnings);
    notes_free(&remarks);
    made->length *= (double)made->repeat;
    made->delay *= (double)made->repeat;
    return error_within(status, error, made->segment->name);
}

void loaded_segment_free(loaded_segment *made)
{
    settings_free(&made->values);
    model_free(made->model);
    free(made->delays);
    file_network_free(&made->own_file);
    lc_network_free(made->stretched);
}

static lc_status drop_on_failure(lc_status status, const loaded_segment *source,
                                 lc_network **network, lc_error *error)
{
    if (status != LC_OK) {
        lc_network_free(*network);
        *network = NULL;
    }
    return error_within(status, error, source->segment->name);
}

static lc_status single_network(const loaded_segment *source, size_t wires_per_lane,
                                frequency_grid grid, lc_network **network, lc_error *error)
{
    *network = NULL;
    if (source->model) {
        return model_network(source->model, grid, network, error);
    }
    const lc_network *all = source->samples;
    const bool is_past_strays = grid.hz[0] >= all->frequency[source->stray_points];
    const lc_network used =
        network_slice(all, is_past_strays ? source->stray_points : 0, all->points);
    TRY(network_resample(&used, source->delays, grid, network, error));
    return file_shape_lanes(source->file, wires_per_lane, &source->choice, network, error);
}

static lc_status placed_network(const loaded_segment *source, lane_layout layout,
                                frequency_grid grid, lc_network **network, lc_error *error)
{
    TRY(single_network(source, layout.wires_per_lane, grid, network, error));
    if (source->flip) {
        network_flip(*network);
    }
    if (source->repeat > 1) {
        TRY(network_repeat(*network, source->repeat, error));
    }
    if (source->deembed) {
        TRY(network_invert(*network, error));
    }
    if (source->lanes < layout.lanes) {
        lc_network *wide = NULL;
        TRY(network_widen(*network, layout.lanes, &wide, error));
        lc_network_free(*network);
        *network = wide;
    }
    return LC_OK;
}

lc_status segment_network(const loaded_segment *source, lane_layout layout, frequency_grid grid,
                          lc_network **network, lc_error *error)
{
    return drop_on_failure(placed_network(source, layout, grid, network, error), source, network,
                           error);
}
