#include "check/info.h"

#include <math.h>
#include <stdlib.h>

#include "base/argument.h"
#include "base/memory.h"
#include "channel/chain.h"
#include "channel/files/companions.h"
#include "check/board_info.h"
#include "check/link_plan.h"
#include "ibis/keys.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"
#include "network/tdr/tdr.h"

/* At 50 ohm. `point` has one frequency, and its references are changed. */
static lc_status keep_matrix(lc_info *info, lc_network *point, lc_error *error)
{
    TRY(lc_network_renormalise(point, REFERENCE_OHM, error));
    info->s = arena_copy(&info->memory, point->s, point->ports * point->ports, sizeof *point->s);
    return LC_OK;
}

static lc_status sample_file(lc_info *info, const lc_network *network, lc_error *error)
{
    if (!band_contains(info->f_min_hz, info->f_max_hz, info->at_hz)) {
        notes_add(&info->warnings, "%s covers %s to %s, so it has no matrix at %s", info->path,
                  quantity_show_hz(info->f_min_hz).text, quantity_show_hz(info->f_max_hz).text,
                  quantity_show_hz(info->at_hz).text);
        return LC_OK;
    }
    const double hz = fmin(fmax(info->at_hz, info->f_min_hz), info->f_max_hz);
    lc_network *point = NULL;
    TRY(network_resample_unmapped(network, (frequency_grid){&hz, 1}, &point, error));
    const lc_status status = keep_matrix(info, point, error);
    lc_network_free(point);
    return status;
}

/* What a step could not do is a warning: any readable file has its info. */
static lc_status excuse(lc_info *info, lc_status status, const lc_error *cause, lc_error *error)
{
    if (status == LC_ERROR_DATA) {
        notes_add(&info->warnings, "%s", cause->message);
        return LC_OK;
    }
    if (status != LC_OK && error) {
        *error = *cause;
    }
    return status;
}

static void describe_contents(lc_info *info, const file_network *file)
{
    const lc_network *network = file->network;
    info->ports = network->ports;
    info->points = network->points;
    info->f_min_hz = network->frequency[0];
    info->f_max_hz = network->frequency[network->points - 1];
    info->facts = file->facts;
    info->reference =
        arena_copy(&info->memory, network->reference, network->ports, sizeof *network->reference);
    const char **names =
        network->port_names ? arena_array(&info->memory, network->ports, sizeof *names) : NULL;
    for (size_t port = 0; names && port < network->ports; port++) {
        names[port] = arena_text(&info->memory, network->port_names[port]);
    }
    info->port_names = names;
}

/* Of the first lane; NAN if the data cannot give it. */
enum {
    MANY_WIRES = 8 /* with fewer, waking threads costs more than it saves */
};

static double typical_impedance(const file_network *file, lane_layout layout, mode_kind kind)
{
    const mode_vector mode = lane_mode(layout, 0, END_NEAR, kind, 0);
    arena memory = {0};
    tdr_profile seen;
    const lc_status status =
        network_tdr(&memory, file->network, file->delays, &mode, kind, &seen, NULL);
    arena_free(&memory);
    return status == LC_OK ? seen.typical : NAN;
}

static void describe_wires(lc_info *info, const file_network *file, size_t wires_per_lane)
{
    const size_t wires = file->map.wires;
    const size_t group = file_lane_width(file, wires_per_lane);
    const lane_layout layout = {wires / group, group};
    info->wire_delays = arena_copy(&info->memory, file->delays, wires, sizeof *file->delays);
    for (size_t wire = 0; file->network->points > 1 && wire < wires; wire++) {
        info->delay_s = fmax(info->delay_s, file->delays[wire]);
    }
    double ohm[] = {NAN, NAN, NAN}; /* by mode_kind */
    const int modes = group > 1 && !file->differential ? 3 : 1;
#pragma omp parallel for schedule(dynamic) if (modes > 1 && wires >= MANY_WIRES)
    for (int kind = 0; kind < modes; kind++) {
        ohm[kind] = typical_impedance(file, layout, (mode_kind)kind);
    }
    const double single = ohm[MODE_SINGLE];
    if (file->differential) {
        info->differential_ohm = 2 * single;
        notes_add(&info->remarks, "each thru is read as a differential mode; as=wire changes that");
        return;
    }
    info->single_ended_ohm = single;
    info->differential_ohm = ohm[MODE_DIFFERENTIAL];
    info->common_ohm = ohm[MODE_COMMON];
    if (wires == 1) {
        notes_add(&info->remarks, "it is read as one wire; as=differential changes that");
    }
    if (layout.lanes > 1 && !isnan(single)) {
        notes_add(&info->remarks, "the impedances are the first lane's");
    }
}

static lc_status describe_file(lc_info *info, const segment_spec *segment, size_t wires_per_lane,
                               file_network *file, lc_error *error)
{
    lc_error cause;
    TRY(file_network_read(segment, file, error));
    notes_add_all(&info->warnings, NULL, &file->network->warnings);
    describe_contents(info, file);
    TRY(error_within(network_measure_quality(file->network, &info->quality, error), error,
                     segment->path));
    if (!isnan(info->at_hz)) {
        TRY(excuse(info, sample_file(info, file->network, &cause), &cause, error));
    }
    TRY(excuse(info, file_network_map(segment, file, &cause), &cause, error));
    info->map = file->map;
    notes doubts = {0};
    quality_warn(&info->quality, &doubts);
    file->skips_quality = doubts.count == 0;
    notes_add_all(file->map.wires == 0 ? &info->warnings : NULL, segment->path, &doubts);
    notes_free(&doubts);
    if (file->map.wires == 0) {
        return LC_OK;
    }
    lc_status arranged = file_network_arrange(segment, wires_per_lane, file, &cause);
    if (arranged == LC_OK) {
        arranged = file_add_companions(segment, wires_per_lane, file, &cause);
    }
    if (arranged == LC_OK) {
        describe_wires(info, file, wires_per_lane);
        file_network_warn(segment, file, INFINITY, &info->warnings);
        notes said = {0};
        (void)network_grade_sampling(file->network, file->delays, info->f_max_hz, &said);
        notes_add_all(&info->warnings, segment->path, &said);
        notes_free(&said);
    }
    notes_add_all(&info->warnings, NULL, &file->network->warnings);
    return excuse(info, arranged, &cause, error);
}

static lc_status describe_model(lc_info *info, const segment_chain *chain, lc_error *error)
{
    const model_facts *facts = model_describe(chain->segments[0].model);
    const size_t wires = chain->layout.lanes * chain->layout.wires_per_lane;
    info->ports = 2 * wires;
    info->map.wires = wires;
    for (size_t wire = 0; wire < wires; wire++) {
        info->map.ends[wire] = (wire_ends){(unsigned short)wire, (unsigned short)(wires + wire)};
    }
    info->delay_s = facts->differential_delay * (double)chain->segments[0].repeat;
    info->length_m = chain->segments[0].length;
    info->differential_ohm = facts->differential_ohm;
    info->common_ohm = facts->common_ohm;
    info->single_ended_ohm = facts->single_ended_ohm;
    info->effective_dk = facts->dk;
    info->stub_resonance_hz = facts->geometry.stub_resonance_hz;
    info_add_board(info, &chain->segments[0]);
    TRY(settings_copy(&chain->segments[0].values, &info->values, error));
    if (isnan(info->at_hz)) {
        return LC_OK;
    }
    lc_network *point = NULL;
    TRY(chain_network(chain, (frequency_grid){&info->at_hz, 1}, &point, error));
    const lc_status status = keep_matrix(info, point, error);
    lc_network_free(point);
    return status;
}

static lc_status read_frequency(const char *at, double *hz, lc_error *error)
{
    static const key_spec key = {
        .name = "--at", .type = KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 0, 1e15}}};
    key_value value = {.amount.value = NAN};
    TRY(at ? key_parse(&key, at, &value, error) : LC_OK);
    *hz = value.amount.value;
    return LC_OK;
}

static lc_status describe(lc_info *info, const lc_channel *channel, const char *at, lc_error *error)
{
    size_t wires_per_lane = 0;
    TRY(channel_check_single(channel, error));
    TRY(read_frequency(at, &info->at_hz, error));
    TRY(plan_named_wires(channel, &wires_per_lane, error));
    const segment_spec *segment = &channel->segments[0];
    info->name = arena_text(&info->memory, segment->name);
    info->path = arena_text(&info->memory, segment->path);
    lc_status status = LC_OK;
    bool can_load = true;
    if (segment->model && segment->path) {
        TRY(info_list_board(info, segment, wires_per_lane, &can_load, error));
    }
    info->model = segment->model ? segment->model->name : NULL;
    if (segment->model && can_load) {
        segment_chain chain;
        status = chain_prepare(channel, wires_per_lane, NULL, &chain, &info->warnings,
                               &info->remarks, error);
        status = status == LC_OK ? describe_model(info, &chain, error) : status;
        chain_free(&chain);
    } else if (ibis_has_extension(segment->path)) {
        status = ibis_survey_read(segment->path, &segment->values, &info->ibis, error);
    } else if (!segment->model) {
        file_network file = {0};
        status = describe_file(info, segment, wires_per_lane, &file, error);
        file_network_free(&file);
    }
    TRY(status);
    TRY(notes_status(&info->warnings, error));
    return arena_status(&info->memory, error);
}

lc_status lc_channel_info(const lc_channel *channel, const char *at, lc_info **info,
                          lc_error *error)
{
    REQUIRE_OUTPUT(info);
    REQUIRE(channel);
    lc_info *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    made->delay_s = made->differential_ohm = made->common_ohm = made->single_ended_ohm = NAN;
    made->f_min_hz = made->f_max_hz = made->length_m = NAN;
    made->effective_dk = made->stub_resonance_hz = NAN;
    const quality_metric unknown = {NAN, NAN, NAN};
    made->quality = (network_quality){unknown, unknown, unknown};
    const lc_status status = describe(made, channel, at, error);
    if (status != LC_OK) {
        lc_info_free(made);
        return status;
    }
    *info = made;
    return LC_OK;
}

const char *lc_info_warning(const lc_info *info, size_t index)
{
    return info && index < info->warnings.count ? info->warnings.items[index] : NULL;
}

void lc_info_free(lc_info *info)
{
    if (info) {
        ibis_survey_free(info->ibis);
        settings_free(&info->values);
        notes_free(&info->warnings);
        notes_free(&info->remarks);
        arena_free(&info->memory);
        free(info);
    }
}
