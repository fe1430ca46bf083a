#include "channel/files/fixture.h"

#include "network/resample/delay.h"
#include "network/two_x_thru.h"
#include "network/unknown.h"

enum {
    LEAST_FIXTURE_POINTS = 16 /* fewer give no TDR */
};

/* Unknown crosstalk stays unknown, and does not enter a lane's own terms. */
static bool lacks_lane_terms(const lc_network *network, size_t width)
{
    const size_t wires = network_wires(network);
    bool lacks = false;
    for (size_t i = 0; i < network->ports * network->ports; i++) {
        const size_t row = i / network->ports;
        const size_t column = i % network->ports;
        lacks = lacks || (row % wires / width == column % wires / width &&
                          network_is_unmeasured(network, row, column));
    }
    return lacks;
}

static lc_status check_fixture(const file_network *file, const file_network *thru, size_t width,
                               lc_error *error)
{
    if ((thru->map.wires != width && thru->map.wires != file->map.wires) ||
        thru->differential != file->differential) {
        return error_set(error, LC_ERROR_DATA,
                         "a 2x-thru needs the wires and reference of its measurement, or of one "
                         "lane of it; this has %zu ports, and the measurement %zu",
                         thru->ports, file->ports);
    }
    if (lacks_lane_terms(thru->network, width) || lacks_lane_terms(file->network, width)) {
        return error_set(error, LC_ERROR_DATA,
                         "de-embedding needs every term of both files; measure from both ends");
    }
    if (thru->delays[0] > 1.05 * file->delays[0]) {
        return error_set(error, LC_ERROR_DATA,
                         "this 2x-thru is longer (%s) than the whole measurement (%s); are the two "
                         "files swapped?",
                         quantity_show(thru->delays[0], DIMENSION_TIME).text,
                         quantity_show(file->delays[0], DIMENSION_TIME).text);
    }
    return LC_OK;
}

/* The method holds only while the 2x-thru passes more than it reflects. */
static void limit_fixture_band(file_network *file, lc_network *thru, const char *path)
{
    for (size_t point = 1; point < thru->points; point++) {
        if (network_power_to(thru, point, 0, END_FAR) <
            network_power_to(thru, point, 0, END_NEAR)) {
            const char *text = arena_format(
                &file->flaws.memory,
                "from %s its 2x-thru %s reflects more than it passes, so the data ends there",
                quantity_show_hz(thru->frequency[point]).text, path);
            flaws_add(&file->flaws, (data_flaw){thru->frequency[point], HARM_NONE, text});
            network_keep_points(thru, 0, point);
        }
    }
}

/* Of the file's own wires. Lanes that stand for aggressors are partly assumed, and so not exactly
 * passive. */
static lc_status trace_own_quality(file_network *file, lc_error *error)
{
    port_map own = {.wires = file->map.wires};
    for (size_t wire = 0; wire < own.wires; wire++) {
        own.ends[wire] = (wire_ends){(unsigned short)wire,
                                     (unsigned short)(network_wires(file->network) + wire)};
    }
    lc_network *copy = NULL;
    TRY(network_copy(file->network, &copy, error));
    lc_status status = network_apply_map(copy, &own, error);
    if (status == LC_OK) {
        status = network_trace_quality(&file->flaws.memory, copy, &file->quality, error);
    }
    lc_network_free(copy);
    return status;
}

static lc_status deembed(file_network *file, file_network *thru, const char *path, size_t width,
                         lc_error *error)
{
    TRY(check_fixture(file, thru, width, error));
    file_take_flaws(file, &thru->flaws, path);
    limit_fixture_band(file, thru->network, path);
    TRY(file_share_band(file, thru->network, path, error));
    const frequency_grid grid = network_grid(file->network);
    if (grid.count < LEAST_FIXTURE_POINTS ||
        grid.hz[0] > grid.hz[grid.count - 1] / LEAST_FIXTURE_POINTS) {
        return error_set(error, LC_ERROR_DATA,
                         "the band that it shares with its measurement is too narrow for a TDR; "
                         "sweep both from near DC to several GHz");
    }
    TRY(network_remove_fixtures(file->network, file->delays,
                                (timed_wires){thru->network, thru->delays}, width, error));
    network_wire_delays(file->network, file->delays[0] - thru->delays[0], file->delays);
    return trace_own_quality(file, error);
}

static lc_status load_fixture(const segment_spec *segment, const file_network *file,
                              size_t wires_per_lane, segment_spec *spec, file_network *thru,
                              lc_error *error)
{
    TRY(file_read_companion(segment, settings_text(&segment->values, "fixture"), spec, thru,
                            error));
    if (thru->ports != file->ports) {
        settings_remove(&spec->values, "ports");
    }
    TRY(file_network_map(spec, thru, error));
    TRY(file_network_arrange(spec, wires_per_lane, thru, error));
    notes_add_all(&file->network->warnings, NULL, &thru->network->warnings);
    return LC_OK;
}

lc_status file_remove_fixture(const segment_spec *segment, size_t wires_per_lane,
                              file_network *file, lc_error *error)
{
    segment_spec spec = {0};
    file_network thru = {0};
    lc_status status = load_fixture(segment, file, wires_per_lane, &spec, &thru, error);
    if (status == LC_OK) {
        status = deembed(file, &thru, spec.path, file_lane_width(file, wires_per_lane), error);
        status = error_located(status, error, spec.path, 0);
    }
    file_network_free(&thru);
    segment_free(&spec);
    return status;
}
