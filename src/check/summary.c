#include "check/summary.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "channel/description/board_keys.h"
#include "channel/grid.h"
#include "check/skew.h"

static void describe_file(arena *memory, const loaded_segment *source, segment_result *made)
{
    const file_network *file = source->file;
    buffer ports = {0};
    port_map_format(&file->map, &ports);
    made->ports = arena_text(memory, buffer_text(&ports));
    buffer_free(&ports);
    made->ports_given = settings_given(&source->values, "ports");
    made->reading = file->differential     ? "a differential mode"
                    : file->map.wires == 1 ? "one wire, repeated"
                                           : NULL;
    made->f_min_hz = source->f_min;
    made->f_max_hz = source->f_max;
}

/* Alone, at half the rate. A few lower points count the turns that its rough delay leaves. */
static lc_status measure_segment(check_state *state, const loaded_segment *source,
                                 segment_result *made, lc_error *error)
{
    enum {
        MOST_POINTS = 16
    };
    double hz[MOST_POINTS];
    const size_t available = grid_nearest(network_grid(state->network), check_nyquist(state)) + 1;
    const size_t count = available < MOST_POINTS ? available : MOST_POINTS;
    for (size_t i = 0; i < count; i++) {
        hz[i] = state->network->frequency[(i + 1) * available / count - 1];
    }
    const lane_layout layout = {source->lanes, state->chain.layout.wires_per_lane};
    lc_network *network = NULL;
    TRY(segment_network(source, layout, (frequency_grid){hz, count}, &network, error));
    const timed_network timed = {network, layout, count - 1, made->delay_s};
    const double delay = lane_delay(&timed, 0);
    made->delay_s = isnan(delay) ? made->delay_s : delay;
    made->nyquist_loss_db = probes_least_db(probes_of(&state->scratch, thru_terms, layout),
                                            SIZE_MAX, network, count - 1);
    lc_network_free(network);
    return LC_OK;
}

static lc_status describe_segment(check_state *state, const loaded_segment *source,
                                  segment_result *made, lc_error *error)
{
    arena *memory = &state->result->memory;
    const segment_spec *segment = source->segment;
    *made = (segment_result){.name = arena_text(memory, segment->name),
                             .path = arena_text(memory, segment->path),
                             .model = segment->model ? segment->model->name : NULL,
                             .role = source->role == ROLE_NONE ? NULL
                                                               : segment_role_names()[source->role],
                             .loss_is_invented = source->loss.invented,
                             .lanes = source->lanes,
                             .length_m = source->length,
                             .delay_s = source->deembed ? -source->delay : source->delay,
                             .nyquist_loss_db = NAN,
                             .differential_ohm = NAN,
                             .f_min_hz = NAN,
                             .f_max_hz = NAN};
    if (source->file) {
        describe_file(memory, source, made);
    }
    if (source->model) {
        made->differential_ohm = model_describe(source->model)->differential_ohm;
    }
    TRY(settings_copy(&source->values, &made->values, error));
    const bool can_measure = state->network && chain_covers(&state->chain, check_nyquist(state));
    return can_measure && state->depth != DEPTH_VERDICT
               ? measure_segment(state, source, made, error)
               : LC_OK;
}

static bool has_input(const lc_result *result, const char *path)
{
    for (size_t i = 0; i < result->input_count; i++) {
        if (strcmp(result->inputs[i].path, path) == 0) {
            return true;
        }
    }
    return false;
}

static void add_input(lc_result *result, const char *path, checksum sum)
{
    if (path && !has_input(result, path)) {
        result->inputs[result->input_count++] =
            (input_result){arena_text(&result->memory, path), sum};
    }
}

static lc_status list_inputs(check_state *state, const lc_channel *channel, const notes *others,
                             lc_error *error)
{
    lc_result *result = state->result;
    const size_t most = 1 + state->chain.count + MOST_GENERATIONS * state->plan.profiles.count +
                        LINK_ENDS + others->count;
    result->inputs = arena_array(&result->memory, most, sizeof *result->inputs);
    if (!result->inputs) {
        return error_no_memory(error);
    }
    add_input(result, channel->path, channel->sum);
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const model_facts *facts = next->model ? model_describe(next->model) : NULL;
        add_input(result, facts ? facts->table_path : next->segment->path,
                  facts ? facts->table_sum : next->file->facts.sum);
    }
    for (size_t i = 0; i < state->plan.profiles.count; i++) {
        for (const profile *next = &state->plan.profiles.items[i]; next; next = next->base) {
            add_input(result, next->path, next->sum);
        }
    }
    for (link_end end = END_TX; state->chips && end < LINK_ENDS; end++) {
        const ibis_chip *chip = state->chips->chip[end];
        if (chip) {
            add_input(result, chip->path, chip->sum);
            add_input(result, chip->package.path, chip->package.sum);
        }
    }
    for (size_t i = 0; i < others->count; i++) {
        checksum sum;
        if (!has_input(result, others->items[i])) {
            TRY(checksum_of_file(others->items[i], &sum, error));
            add_input(result, others->items[i], sum);
        }
    }
    return LC_OK;
}

lc_status summarise_segments(check_state *state, const lc_channel *channel, lc_error *error)
{
    lc_result *result = state->result;
    result->segments = arena_array(&result->memory, state->chain.count, sizeof *result->segments);
    if (!result->segments) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < state->chain.count; i++) {
        TRY(describe_segment(state, &state->chain.segments[i],
                             &result->segments[result->segment_count++], error));
    }
    notes others = {0};
    settings_list_files(&result->values, &others);
    for (size_t i = 0; i < channel->count; i++) {
        settings_list_files(&channel->segments[i].values, &others);
        board_list_part_files(&channel->segments[i].values, channel->segments[i].path, &others);
    }
    const lc_status status = list_inputs(state, channel, &others, error);
    notes_free(&others);
    return status;
}

/* A channel with less loss than a class's lossy edge, at each published point, is in it. */
static loss_class classify(const check_state *state, probe_list thrus)
{
    loss_class worst = CLASS_STANDARD;
    bool covered = true;
    for (size_t i = 0; i < REFERENCE_POINTS; i++) {
        const double hz = state->references[CLASS_LONG].hz[i];
        if (!state->network || !chain_covers(&state->chain, hz)) {
            covered = false;
            continue;
        }
        const size_t point = grid_nearest(network_grid(state->network), hz);
        const double loss = probes_least_db(thrus, SIZE_MAX, state->network, point);
        while (worst < CLASS_BEYOND &&
               !(loss >= loss_curve_db(state->references[worst].lossy_edge, hz))) {
            worst++;
            state->result->class_hz = hz;
            state->result->class_loss_db = loss;
        }
    }
    return covered || worst == CLASS_BEYOND ? worst : CLASS_UNKNOWN;
}

static void measure_lanes(check_state *state, probe_list thrus)
{
    const size_t point = grid_nearest(network_grid(state->network), check_nyquist(state));
    const timed_network timed = {state->network, state->chain.layout, point, state->chain.delay};
    lane_result *lanes = state->result->lanes;
    for (size_t lane = 0; lane < state->result->lane_count; lane++) {
        lanes[lane].nyquist_loss_db = probes_least_db(thrus, lane, state->network, point);
        lanes[lane].delay_s = lane_delay(&timed, lane);
        lanes[lane].intra_skew_s = lane_intra_skew(&timed, lane);
    }
    for (size_t lane = 0; lane < state->result->lane_count; lane++) {
        lanes[lane].inter_skew_s = lanes[lane].delay_s - lanes[state->clock_lane].delay_s;
    }
}

lc_status summarise_lanes(check_state *state, lc_error *error)
{
    static const char *const class_names[] = {"standard", "long", "beyond", NULL};
    lc_result *result = state->result;
    result->lanes = arena_array(&result->memory, state->chain.layout.lanes, sizeof *result->lanes);
    if (!result->lanes) {
        return error_no_memory(error);
    }
    result->lane_count = state->chain.layout.lanes;
    for (size_t lane = 0; lane < result->lane_count; lane++) {
        const bool is_clock = state->has_clock && lane == state->clock_lane;
        result->lanes[lane] = (lane_result){is_clock, NAN, NAN, NAN, NAN, NULL};
    }
    const probe_list thrus = probes_of(&state->scratch, thru_terms, state->chain.layout);
    if (state->network && chain_covers(&state->chain, check_nyquist(state))) {
        measure_lanes(state, thrus);
    }
    state->loss_class = classify(state, thrus);
    result->loss_class = class_names[state->loss_class];
    return LC_OK;
}
