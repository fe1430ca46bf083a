#include "channel/files/file_network.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/memory.h"
#include "channel/description/segment_keys.h"
#include "ibis/keys.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"
#include "network/tdr/tdr.h"
#include "network/unknown.h"

/* A pair is 80 to 120 ohm, and a coaxial cable at most 75. */
static const double LEAST_PAIR_OHM = 78;
static const double MOST_PAIR_OHM = 135;

static lc_status read_with_keys(const segment_spec *segment, lc_network **network,
                                touchstone_facts *facts, lc_error *error)
{
    const int reading = settings_word(&segment->values, "as");
    const double reference = settings_number(&segment->values, "reference");
    const touchstone_options options = {
        .mixed_mode = reading == READING_MIXED_MODE,
        .single_ended = reading == READING_WIRE || reading == READING_DIFFERENTIAL,
        .reference_from_comments = settings_word(&segment->values, "reference") == 0,
        .reference = isnan(reference) ? 0 : reference};
    if (segment->attached) {
        TRY(touchstone_adopt(segment->attached->network, segment->path, &options, network, facts,
                             error));
        facts->sum = segment->attached->sum;
        return LC_OK;
    }
    const lc_status status = touchstone_read(segment->path, &options, network, facts, error);
    const bool is_table =
        path_ends_with(segment->path, ".csv") || path_ends_with(segment->path, ".tsv");
    if (status == LC_ERROR_FORMAT && is_table && error &&
        strstr(error->message, "no option line")) {
        return error_at(error, status, segment->path, 0,
                        "with no option line, this looks like a data sheet, not a Touchstone file; "
                        "use it as cable:length=...,loss=%s",
                        segment->path);
    }
    return status;
}

lc_status segment_read_network(const segment_spec *segment, lc_network **network,
                               touchstone_facts *facts, lc_error *error)
{
    TRY(read_with_keys(segment, network, facts, error));
    const int reading = settings_word(&segment->values, "as");
    if (reading >= 0) { /* mixed-mode data has been turned into wires */
        (*network)->thrus = reading == READING_DIFFERENTIAL ? THRU_DIFFERENTIAL : THRU_WIRE;
    }
    return LC_OK;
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
    if (ibis_has_extension(segment->path)) {
        return error_at(error, LC_ERROR_USAGE, segment->path, 0,
                        "an IBIS file is a chip, not a segment; give it with --set tx.ibis=FILE or "
                        "--set rx.ibis=FILE");
    }
    TRY(segment_read_network(segment, &file->network, &file->facts, error));
    file->ports = file->network->ports;
    return LC_OK;
}

/* A 1-port, or the pins of an ESD array: every port is open at the lowest frequency. */
static bool looks_like_load(const lc_network *network)
{
    bool open = true;
    for (size_t port = 0; network->ports > 1 && port < network->ports; port++) {
        open = open && cabs(network_at(network, 0, port, port)) > 0.8;
    }
    return open;
}

lc_status file_network_map(const segment_spec *segment, file_network *file, lc_error *error)
{
    const char *given = settings_text(&segment->values, "ports");
    network_fill_by_reciprocity(file->network);
    const lc_status status = given ? port_map_parse(given, file->network->ports, &file->map, error)
                                   : port_map_find(file->network, &file->map, error);
    if (status != LC_OK) {
        file->map.wires = 0;
    }
    if (status == LC_ERROR_DATA && file->facts.mixed_mode &&
        network_has_unmeasured(file->network)) {
        return error_at(error, status, segment->path, 0,
                        "some of its mixed-mode terms were not measured, so its wires cannot be "
                        "found; export them all, or Sdd alone as a 2-port with as=differential");
    }
    if (status == LC_ERROR_DATA && error && looks_like_load(file->network)) {
        const lc_error cause = *error;
        return error_at(error, status, segment->path, 0,
                        "%s; if it is a load such as an ESD diode, write shunt:file=%s",
                        cause.message, segment->path);
    }
    return error_located(status, error, segment->path, 0);
}

size_t likely_wires_per_lane(size_t wires)
{
    return wires % 2 == 0 ? 2 : wires % 3 == 0 ? 3 : 1;
}

size_t file_lane_width(const file_network *file, size_t wires_per_lane)
{
    const size_t wanted = wires_per_lane ? wires_per_lane : likely_wires_per_lane(file->map.wires);
    return file->differential || file->map.wires % wanted != 0 ? 1 : wanted;
}

static bool is_differential(const file_network *file, notes *said)
{
    if (file->network->thrus != THRU_UNSTATED) {
        return file->network->thrus == THRU_DIFFERENTIAL;
    }
    const double reference = network_telling_reference(file->network, file->map.ends[0].near);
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

/* A pair's differential mode, saved at 50 ohm, looks like one wire of about 100 ohm. */
static void hint_at_differential(const file_network *file, notes *said)
{
    const mode_vector wire = {1, {0}, {1}};
    arena memory = {0};
    tdr_profile seen;
    if (network_tdr(&memory, file->network, file->delays, &wire, MODE_SINGLE, &seen, NULL) ==
            LC_OK &&
        seen.typical >= LEAST_PAIR_OHM && seen.typical <= MOST_PAIR_OHM) {
        notes_add(
            said,
            "it is read as one wire, but has %s ohm; if it is a pair's differential mode, add "
            "as=differential, and if not, as=wire",
            number_fixed(seen.typical, 0).text);
    }
    arena_free(&memory);
}

static void warn_of_unmeasured(const file_network *file, notes *said)
{
    size_t numbers[MAX_PORTS];
    for (size_t wire = 0; wire < file->map.wires; wire++) {
        numbers[wire] = file->straight.ends[wire].near;
        numbers[file->map.wires + wire] = file->straight.ends[wire].far;
    }
    arena memory = {0};
    notes_add(said, "it has no measurement of %s; measure every port, from both ends",
              network_name_unmeasured(&memory, file->network, numbers));
    arena_free(&memory);
}

static lc_status put_in_wire_order(const segment_spec *segment, size_t wires_per_lane,
                                   file_network *file, notes *said, lc_error *error)
{
    network_drop_dead_dc(file->network, said);
    file->differential = is_differential(file, said);
    const size_t group = file_lane_width(file, wires_per_lane);
    port_map_straighten(file->network, &file->map,
                        settings_given(&segment->values, "ports") ? group : 1, &file->straight,
                        said);
    port_map_review(file->network, &file->straight, group, said);
    TRY(network_apply_map(file->network, &file->straight, error));
    network_find_unmeasured_end(file->network);
    if (network_has_unmeasured(file->network)) {
        network_estimate_reflections(file->network);
        warn_of_unmeasured(file, said);
    }
    TRY(arena_status(&file->network->memory, error));
    return to_wire_reference(file, error);
}

/* Also finds the delays. */
static lc_status find_flaws(const segment_spec *segment, file_network *file, notes *said,
                            lc_error *error)
{
    lc_network *network = file->network;
    const double hint = settings_number(&segment->values, "delay");
    const bool is_open = network_is_open_at_dc(network);
    if (is_open) { /* interpolating towards the block would invent loss up to the first sample */
        network_keep_points(network, 1, network->points);
    }
    network_wire_delays(network, hint, file->delays);
    TRY(network_repair_rows(network, file->delays, &file->flaws, error));
    if (file->flaws.count > 0) {
        network_wire_delays(network, hint, file->delays);
    }
    const bool phase_is_sound =
        network_review_phase(network, file->delays, !isnan(hint), &file->flaws);
    file->blocks_dc = is_open || network->gaps.blocks_dc ||
                      (phase_is_sound && network_hides_dc_block(network, file->delays));
    if (file->blocks_dc) {
        notes_add(said,
                  "%s; MIPI links are DC-coupled, and the eye does not show the wander that a "
                  "capacitor adds",
                  is_open ? "it passes nothing at DC, so its 0 Hz row is left out"
                          : "it seems to block DC, as a coupling capacitor does");
    }
    return arena_status(&file->flaws.memory, error);
}

static lc_status arrange(const segment_spec *segment, size_t wires_per_lane, file_network *file,
                         notes *said, lc_error *error)
{
    TRY(put_in_wire_order(segment, wires_per_lane, file, said, error));
    file->delays = memory_array(file->map.wires, sizeof *file->delays, error);
    if (!file->delays) {
        return LC_ERROR_MEMORY;
    }
    TRY(find_flaws(segment, file, said, error));
    if (file->map.wires == 1 && !file->differential && file->network->thrus == THRU_UNSTATED) {
        hint_at_differential(file, said);
    }
    return file->skips_quality
               ? LC_OK
               : network_trace_quality(&file->flaws.memory, file->network, &file->quality, error);
}

lc_status file_network_arrange(const segment_spec *segment, size_t wires_per_lane,
                               file_network *file, lc_error *error)
{
    notes said = {0};
    const lc_status status = arrange(segment, wires_per_lane, file, &said, error);
    const lc_status reported = report(segment, file, &said, status == LC_OK ? error : NULL);
    return status == LC_OK ? reported : error_located(status, error, segment->path, 0);
}

lc_status file_read_companion(const segment_spec *segment, const char *path, segment_spec *spec,
                              file_network *file, lc_error *error)
{
    TRY(segment_of_file(path, spec, error));
    TRY(settings_copy(&segment->values, &spec->values, error));
    settings_remove(&spec->values, "delay");
    return file_network_read(spec, file, error);
}

lc_status file_share_band(file_network *file, const lc_network *other, const char *path,
                          lc_error *error)
{
    return network_keep_band(file->network, other)
               ? LC_OK
               : error_at(error, LC_ERROR_DATA, path, 0,
                          "it shares no band with its measurement; check their frequency units");
}

void file_take_flaws(file_network *file, const flaw_list *flaws, const char *path)
{
    for (const data_flaw *flaw = flaws->items; flaw < flaws->items + flaws->count; flaw++) {
        const char *text = arena_format(&file->flaws.memory, "in %s, %s", path, flaw->text);
        flaws_add(&file->flaws, (data_flaw){flaw->from_hz, flaw->harm, text});
    }
}

void file_network_pass_warnings(const file_network *file, double f_max, notes *warnings)
{
    const notes *all = &file->network->warnings;
    for (size_t i = 0; i < all->count; i++) {
        bool is_above = false;
        for (size_t k = 0; k < ROW_WARNINGS; k++) {
            const row_warning row = file->facts.row_warnings[k];
            is_above = is_above || (row.index == i && !band_contains(0, f_max, row.hz));
        }
        if (!is_above) {
            notes_add(warnings, "%s", all->items[i]);
        }
    }
}

void warn_of_noise_data(const char *path, const touchstone_facts *facts, notes *warnings)
{
    if (facts->noise_points > 0) {
        notes_add(warnings, "%s: its noise data (%zu frequencies) is not written", path,
                  facts->noise_points);
    }
}

void file_network_warn(const segment_spec *segment, const file_network *file, double f_max,
                       notes *warnings)
{
    file_network_pass_warnings(file, f_max, warnings);
    notes said = {0};
    if (!file->skips_quality) {
        const network_quality quality = quality_up_to(&file->quality, f_max);
        quality_warn(&quality, &said);
    }
    for (size_t i = 0; i < file->flaws.count; i++) {
        if (band_contains(0, f_max, file->flaws.items[i].from_hz)) {
            notes_add(&said, "%s", file->flaws.items[i].text);
        }
    }
    notes_add_all(warnings, segment->path, &said);
    notes_free(&said);
}

void file_network_free(file_network *file)
{
    arena_free(&file->flaws.memory);
    file->flaws = (flaw_list){0};
    lc_network_free(file->network);
    free(file->delays);
    file->network = NULL;
    file->delays = NULL;
}
