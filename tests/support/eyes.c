#include "support/eyes.h"

#include <string.h>

#include "network/cascade.h"
#include "support/testing.h"

lc_status resolve_keys(signalling kind, double rate, const char *keys, test_eye *eye,
                       lc_error *error)
{
    *eye = (test_eye){0};
    char *rest = NULL;
    for (char *word = strtok_r(arena_text(&eye->memory, keys), " ", &rest); word != NULL;
         word = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(word, '=');
        const key_spec *key = NULL;
        *equals = '\0';
        TRY(key_require(&transceiver_keys, 1, word, &key, error));
        TRY(settings_set(&eye->values, key, equals + 1, error));
    }
    return transceiver_resolve(kind, rate, &eye->values, &eye->ends, &eye->warnings, error);
}

static void set_both_ways(lc_network *network, size_t point, size_t from, size_t to,
                          double complex value)
{
    double complex *matrix = network_matrix(network, point);
    const size_t far = network_wires(network) + to;
    matrix[far * network->ports + from] = matrix[from * network->ports + far] = value;
}

static void couple_and_skew(lc_network *network, const test_channel *channel)
{
    const size_t wires = network_wires(network);
    const size_t in_lane = signalling_wires(channel->signalling);
    for (size_t point = 0; point < network->points; point++) {
        const double hz = network->frequency[point];
        const double complex thru = network_at(network, point, wires, 0);
        const double complex coupled = thru * channel->coupling * I * 2 * hz / channel->rate;
        for (size_t wire = in_lane; wire < wires; wire += in_lane) {
            set_both_ways(network, point, wire - 1, wire, coupled);
            set_both_ways(network, point, wire, wire - 1, coupled);
        }
        for (size_t wire = wires - in_lane; wire < wires; wire++) {
            set_both_ways(network, point, wire, wire,
                          thru * cexp(-2 * PI * I * hz * channel->last_lane_late));
        }
    }
}

void eye_prepare(test_eye *eye, test_channel channel, const char *keys)
{
    lc_error error;
    assert_ok(resolve_keys(channel.signalling, channel.rate, keys, eye, &error));
    channel.wire.ohm = channel.wire.ohm > 0 ? channel.wire.ohm : 50;
    const size_t lanes = channel.lanes > 0 ? channel.lanes : 1;
    eye->request = (eye_request){
        .ends = &eye->ends,
        .mask = channel.mask.height > 0 ? channel.mask : (eye_mask){MASK_DIAMOND, 0.08, 0.5, true},
        .lanes = lanes,
        .has_clock = channel.last_is_clock,
        .clock_lane = lanes - 1,
        .delay = channel.wire.delay,
        .f_max = INFINITY};
    frequency_grid grid;
    assert_ok(eye_plan_grid(&eye->memory, &eye->request, &grid, &error));
    lc_network *wire = stepped_line(&channel.wire, 1, (even_sweep){0, grid.hz[1], grid.count});
    assert_ok(
        network_widen(wire, lanes * signalling_wires(channel.signalling), &eye->network, &error));
    lc_network_free(wire);
    couple_and_skew(eye->network, &channel);
}

const eye_metrics *eye_finish(test_eye *eye)
{
    lc_error error;
    assert_ok(
        eye_run(&eye->memory, &eye->request, eye->network, &eye->result, &eye->warnings, &error));
    return eye->result.incomplete == NULL ? &eye->result.lanes[eye->result.worst_lane] : NULL;
}

eye_metrics eye_judge_first_lane(test_eye *eye)
{
    lc_error error;
    eye_window window;
    eye_metrics metrics;
    assert_null(window_plan(&eye->memory, &eye->request, &window));
    assert_ok(link_open(&eye->memory, &eye->request, &window, eye->network, &eye->link,
                        &eye->warnings, &error));
    assert_ok(lane_eye_create(&eye->link, &eye->lane, &error));
    const equaliser_choice equaliser = equaliser_space_at(&eye->ends.asked, 0);
    assert_ok(lane_judge(&eye->lane, (lane_case){0}, &equaliser, &metrics, &error));
    lane_find_peak_distortion(&eye->lane, &metrics);
    return metrics;
}

void eye_release(test_eye *eye)
{
    lane_eye_free(&eye->lane);
    lc_network_free(eye->network);
    settings_free(&eye->values);
    notes_free(&eye->warnings);
    arena_free(&eye->memory);
}

eye_metrics eye_of(test_channel channel, const char *keys)
{
    test_eye eye;
    eye_prepare(&eye, channel, keys);
    const eye_metrics *found = eye_finish(&eye);
    assert_non_null(found);
    const eye_metrics metrics = found != NULL ? *found : eye_metrics_unknown();
    eye_release(&eye);
    return metrics;
}

const char *eye_warnings(test_eye *eye)
{
    const char *text = "";
    for (size_t index = 0; index < eye->warnings.count; index++) {
        text = arena_format(&eye->memory, "%s%s\n", text, eye->warnings.items[index]);
    }
    return text;
}
