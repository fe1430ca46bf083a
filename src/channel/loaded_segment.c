#include "channel/loaded_segment.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "channel/files/file_lanes.h"
#include "network/cascade.h"
#include "network/resample/delay.h"
#include "network/resample/length_scaling.h"
#include "network/resample/resample.h"
#include "network/unknown.h"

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
    file_network_pass_warnings(made->file, 0, context->warnings);
    return LC_OK;
}

lc_status segment_count_lanes(loaded_segment *made, const load_context *context, lc_error *error)
{
    if (!made->file) {
        const size_t lanes = made->model ? model_describe(made->model)->lanes
                                         : model_count_lanes(made->segment->model, &made->values,
                                                             context->layout.wires_per_lane);
        made->lanes = lanes > 0 ? lanes : 1;
        return LC_OK;
    }
    TRY(file_choose_lanes(made->segment, made->file, context->layout.wires_per_lane, &made->choice,
                          context->remarks, error));
    made->lanes = made->choice.count;
    return LC_OK;
}

unsigned effects_to_bits(known_effects effects)
{
    const bool has[MODELS_COUNT] = {effects.reflection,     effects.crosstalk,
                                    effects.intra_coupling, effects.mode_conversion,
                                    effects.wire_skew,      effects.lane_skew};
    unsigned bits = 0;
    for (unsigned effect = 0; effect < MODELS_COUNT; effect++) {
        bits |= has[effect] ? 1U << effect : 0;
    }
    return bits;
}

static known_effects effects_from_bits(unsigned bits)
{
    return (known_effects){.reflection = bits >> MODELS_REFLECTION & 1,
                           .crosstalk = bits >> MODELS_CROSSTALK & 1,
                           .intra_coupling = bits >> MODELS_INTRA_COUPLING & 1,
                           .mode_conversion = bits >> MODELS_MODE_CONVERSION & 1,
                           .wire_skew = bits >> MODELS_WIRE_SKEW & 1,
                           .lane_skew = bits >> MODELS_LANE_SKEW & 1};
}

/* A model that is solved from a symmetric geometry is balanced by its design, not by omission. */
static known_effects omitted_by_model(const model_facts *facts)
{
    known_effects omitted = effects_from_bits(facts->is_ideal ? 0 : ~effects_to_bits(facts->known));
    if (facts->known.reflection && facts->known.intra_coupling) {
        omitted.mode_conversion = omitted.wire_skew = omitted.lane_skew = false;
    }
    return omitted;
}

/* The notes in a written cascade say what its segments modelled and left out. */
void segment_find_file_effects(loaded_segment *made, size_t wires_per_lane)
{
    const network_gaps *gaps = &made->file->network->gaps;
    const unsigned present =
        effects_to_bits(file_known_effects(made->file, wires_per_lane, &made->choice));
    made->known = effects_from_bits(present & ~gaps->unmodelled);
    made->omitted = effects_from_bits(gaps->omitted | (~present & ~gaps->unmodelled));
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
    if (!made->model) {
        TRY(model_create(&request, &made->values, &made->model, warnings, remarks, error));
    }
    const model_facts *facts = model_describe(made->model);
    made->lanes = facts->lanes;
    made->length = facts->length;
    made->delay = facts->delay;
    made->f_min = facts->f_min;
    made->f_max = facts->f_max;
    made->own_grid = facts->grid;
    made->known = facts->known;
    made->omitted = omitted_by_model(facts);
    made->loss = (loss_basis){facts->loss_invented, facts->assumption, facts->loss_stated_from_hz,
                              isinf(facts->loss_stated_hz) ? 0 : facts->loss_stated_hz};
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
    segment_find_file_effects(made, context->layout.wires_per_lane);
    made->loss = file->network->gaps.loss;
    const double stated = made->segment->stated_length;
    const double factor = isnan(stated) ? 1 : made->length / stated;
    if (fabs(factor - 1) > 1e-12) {
        TRY(network_copy(file->network, &made->stretched, error));
        TRY(network_scale_length(made->stretched, file->delays, factor, warnings, error));
        made->samples = made->stretched;
    }
    made->delays = memory_array(network_wires(file->network), sizeof *made->delays, error);
    if (!made->delays) {
        return LC_ERROR_MEMORY;
    }
    for (size_t wire = 0; wire < network_wires(file->network); wire++) {
        made->delays[wire] = factor * file->delays[wire];
        made->delay = fmax(made->delay, made->delays[wire]);
    }
    made->own_grid = network_grid(made->samples);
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

static lc_status widen(const loaded_segment *source, lane_layout layout, lc_network **network,
                       lc_error *error)
{
    if (source->lanes < layout.lanes) {
        lc_network *wide = NULL;
        TRY(network_widen(*network, layout.lanes, &wide, error));
        lc_network_free(*network);
        *network = wide;
    }
    return LC_OK;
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
    return widen(source, layout, network, error);
}

lc_status segment_network(const loaded_segment *source, lane_layout layout, frequency_grid grid,
                          lc_network **network, lc_error *error)
{
    return drop_on_failure(placed_network(source, layout, grid, network, error), source, network,
                           error);
}

/* A network of one point, which is not zero where the segment's terms are unmeasured. */
static lc_status place_marks(const loaded_segment *source, lane_layout layout, lc_network **marks,
                             lc_error *error)
{
    const lc_network *own = source->file->network;
    TRY(network_new(own->ports, 1, marks, error));
    for (size_t i = 0; i < own->ports * own->ports; i++) {
        /* De-embedding mixes the two ends. */
        const size_t row = (i / own->ports + network_wires(own)) % own->ports;
        const size_t column = (i + network_wires(own)) % own->ports;
        (*marks)->s[i] =
            own->gaps.unmeasured[i] || (source->deembed && network_is_unmeasured(own, row, column));
    }
    TRY(file_shape_lanes(source->file, layout.wires_per_lane, &source->choice, marks, error));
    if (source->flip) {
        network_flip(*marks);
    }
    return widen(source, layout, marks, error);
}

lc_status segment_add_gaps(const loaded_segment *source, lane_layout layout, lc_network *cascade,
                           lc_error *error)
{
    if (source->file) {
        doubts_merge(&cascade->gaps.doubts, &source->file->network->gaps.doubts);
    }
    network_add_gaps(cascade,
                     &(network_gaps){.omitted = effects_to_bits(source->omitted),
                                     .loss = source->loss,
                                     .blocks_dc = source->file && source->file->blocks_dc});
    if (!source->file || !network_has_unmeasured(source->file->network)) {
        return LC_OK;
    }
    lc_network *marks = NULL;
    const lc_status status = place_marks(source, layout, &marks, error);
    for (size_t i = 0; status == LC_OK && i < marks->ports * marks->ports; i++) {
        if (marks->s[i] != 0) {
            network_mark_unmeasured(cascade, i / marks->ports, i % marks->ports);
        }
    }
    lc_network_free(marks);
    return status == LC_OK ? arena_status(&cascade->memory, error) : status;
}

void segment_warn(const loaded_segment *source, double f_max, notes *warnings)
{
    if (!source->file) {
        return;
    }
    file_network_warn(source->segment, source->file, f_max, warnings);
    const bool shortened = source->stretched && source->delays[0] < source->file->delays[0];
    const double floor_hz = shortened ? network_noise_floor_hz(source->file->network) : INFINITY;
    if (floor_hz < f_max) {
        notes_add(warnings,
                  "%s: from %s it transmits under -60 dB; if that is measurement noise, the "
                  "shortened line is wrong there",
                  source->segment->name, quantity_show_hz(floor_hz).text);
    }
}
