#include "channel/files/file_network.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "channel/description/segment_keys.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"

/* Between the usual 50 ohm of a wire and the 85 to 100 ohm of a pair. */
static const double LEAST_DIFFERENTIAL_REFERENCE = 70;

lc_status segment_read_network(const segment_spec *segment, lc_network **network,
                               touchstone_facts *facts, lc_error *error)
{
    const int reading = settings_word(&segment->values, "as");
    const double reference = settings_number(&segment->values, "reference");
    const touchstone_options options = {
        .mixed_mode = reading == READING_MIXED_MODE,
        .single_ended = reading == READING_WIRE || reading == READING_DIFFERENTIAL,
        .reference_from_comments = settings_word(&segment->values, "reference") == 0,
        .reference = isnan(reference) ? 0 : reference};
    return touchstone_read(segment->path, &options, network, facts, error);
}

/* Moves what a step had to say into the network's warnings, after the file's path. */
static lc_status report(const segment_spec *segment, file_network *file, notes *said,
                        lc_error *error)
{
    notes_add_all(&file->network->warnings, segment->path, said);
    const lc_status status = notes_status(said, error);
    notes_free(said);
    return status == LC_OK ? notes_status(&file->network->warnings, error) : status;
}

lc_status file_network_read(const segment_spec *segment, file_network *file, lc_error *error)
{
    TRY(segment_read_network(segment, &file->network, &file->facts, error));
    TRY(error_within(network_measure_quality(file->network, &file->quality, error), error,
                     segment->path));
    notes said = {0};
    quality_warn(&file->quality, &said);
    return report(segment, file, &said, error);
}

lc_status file_network_map(const segment_spec *segment, file_network *file, lc_error *error)
{
    const char *given = settings_text(&segment->values, "ports");
    const lc_status status = given ? port_map_parse(given, file->network->ports, &file->map, error)
                                   : port_map_find(file->network, &file->map, error);
    if (status != LC_OK) {
        file->map.wires = 0;
    }
    return error_located(status, error, segment->path, 0);
}

size_t likely_wires_per_lane(size_t wires)
{
    return wires % 2 == 0 ? 2 : wires % 3 == 0 ? 3 : 1;
}

static bool is_differential(const segment_spec *segment, const file_network *file, notes *said)
{
    const int reading = settings_word(&segment->values, "as");
    if (reading >= 0) {
        return reading == READING_DIFFERENTIAL;
    }
    const double reference = file->network->reference[file->map.ends[0].near];
    if (reference < LEAST_DIFFERENTIAL_REFERENCE || file->facts.mixed_mode) {
        return false;
    }
    if (file->map.wires > 1 && reference >= 85) {
        notes_add(said,
                  "its reference is %s ohm, yet it is read as single wires; if each thru is a "
                  "pair's differential mode, add as=differential, and if not, as=wire",
                  number_format(reference, 4).text);
    }
    return file->map.wires == 1;
}

/* A differential mode at 100 ohm has the numbers of each of two uncoupled wires at 50. */
static lc_status to_wire_reference(file_network *file, lc_error *error)
{
    TRY(lc_network_renormalise(file->network, REFERENCE_OHM * (file->differential ? 2 : 1), error));
    for (size_t port = 0; port < file->network->ports; port++) {
        file->network->reference[port] = REFERENCE_OHM;
    }
    return LC_OK;
}

static bool blocks_dc(const lc_network *network)
{
    const double open = 0.01; /* a series resistance of 10 kohm */
    const size_t wires = network_wires(network);
    for (size_t wire = 0; network->points > 1 && network->frequency[0] == 0 && wire < wires;
         wire++) {
        if (cabs(network_at(network, 0, wires + wire, wire)) < open) {
            return true;
        }
    }
    return false;
}

/* A coupling capacitor's corner lies somewhere under the first sample: interpolating towards the
 * block would invent loss and reflection up to there. */
static void drop_first_point(lc_network *network)
{
    network->points--;
    for (size_t point = 0; point < network->points; point++) {
        network->frequency[point] = network->frequency[point + 1];
    }
    const size_t size = network->ports * network->ports;
    for (size_t i = 0; i < network->points * size; i++) {
        network->s[i] = network->s[i + size];
    }
}

/* A series capacitor shows in the first samples: less gets through than a little higher up, and the
 * reflection is a reactance that falls as 1/f. */
static bool hints_at_capacitor(const lc_network *network)
{
    const size_t far = network_wires(network);
    if (network->points < 2 || !(network->frequency[0] > 0)) {
        return false;
    }
    const double complex first = network_at(network, 0, 0, 0);
    const double complex second = network_at(network, 1, 0, 0);
    const double fall = sqrt(network->frequency[0] / network->frequency[1]);
    return cimag(first) < -0.01 && cabs(second) < fall * cabs(first) &&
           cabs(network_at(network, 0, far, 0)) < cabs(network_at(network, 1, far, 0)) &&
           network->frequency[0] <= 50e6;
}

/* As an analyser writes a sweep that was driven from one end only. */
static bool reflects_at_one_end(const lc_network *network)
{
    const size_t far = network_wires(network);
    bool reflects[2] = {false, false};
    for (size_t point = 0; point < network->points; point++) {
        reflects[0] = reflects[0] || network_at(network, point, 0, 0) != 0;
        reflects[1] = reflects[1] || network_at(network, point, far, far) != 0;
    }
    return reflects[0] != reflects[1];
}

static lc_status arrange(const segment_spec *segment, size_t wires_per_lane, file_network *file,
                         notes *said, lc_error *error)
{
    network_drop_dead_dc(file->network, said);
    file->differential = is_differential(segment, file, said);
    const size_t wires = file->map.wires;
    const size_t grouping = wires_per_lane ? wires_per_lane : likely_wires_per_lane(wires);
    port_map_review(file->network, &file->map,
                    file->differential || wires % grouping ? 1 : grouping, said);
    TRY(network_apply_map(file->network, &file->map, error));
    if (reflects_at_one_end(file->network)) {
        notes_add(said, "one end reflects exactly nothing, as if it was not measured; return loss "
                        "there is unknown, so measure from both ends");
    }
    TRY(to_wire_reference(file, error));
    if (hints_at_capacitor(file->network)) {
        notes_add(said, "its first samples look like a coupling capacitor's; MIPI links are "
                        "DC-coupled, and the eye does not show the wander that one adds");
    }
    file->blocks_dc = blocks_dc(file->network);
    if (file->blocks_dc) {
        drop_first_point(file->network);
        notes_add(said, "it passes nothing at DC, so its 0 Hz row is left out; MIPI links are "
                        "DC-coupled, and the eye does not show the wander that a capacitor adds");
    }
    file->delays = memory_array(wires, sizeof *file->delays, error);
    if (!file->delays) {
        return LC_ERROR_MEMORY;
    }
    network_wire_delays(file->network, settings_number(&segment->values, "delay"), file->delays);
    return LC_OK;
}

lc_status file_network_arrange(const segment_spec *segment, size_t wires_per_lane,
                               file_network *file, lc_error *error)
{
    notes said = {0};
    const lc_status status = arrange(segment, wires_per_lane, file, &said, error);
    const lc_status reported = report(segment, file, &said, status == LC_OK ? error : NULL);
    return status == LC_OK ? reported : error_located(status, error, segment->path, 0);
}

lc_status file_network_load(const segment_spec *segment, size_t wires_per_lane, file_network *file,
                            lc_error *error)
{
    TRY(file_network_read(segment, file, error));
    TRY(file_network_map(segment, file, error));
    return file_network_arrange(segment, wires_per_lane, file, error);
}

void file_network_free(file_network *file)
{
    lc_network_free(file->network);
    free(file->delays);
    file->network = NULL;
    file->delays = NULL;
}
