/* The `shunt` model: a load from each wire to ground, such as an ESD diode.
 *
 * A load Z (a matrix, for a pin array) sees the two halves of a 50 ohm wire in parallel. With G its
 * reflection coefficient at 25 ohm,
 *
 *     S21 = Z / (Z + 25) = (1 + G) / 2,   S11 = S21 - 1. */
#include <math.h>

#include "model/lumped/abcd.h"
#include "model/lumped/lumped_types.h"
#include "network/resample/resample.h"
#include "touchstone/touchstone.h"

/* Pins that pass this much to one another at the lowest frequency are joined by a thru. */
#define THRU_MAGNITUDE 0.5
/* A measurement's noise gives some gain. More than this, as a ratio of powers, is a fault. */
#define TOLERATED_POWER 1.02
#define BLANK_POWER 1e-12

typedef struct shunt {
    double farad;
    lc_network pins; /* the file's pins, each on a wire; no points if there is no file */
} shunt;

static const key_spec keys[] = {
    {.name = "c",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_CAPACITANCE, 0, 1e-9}},
     .help = "capacitance from each wire to ground"},
    {.name = "file",
     .type = KEY_FILE,
     .help = "Touchstone file of a 1-port, or of a pin array with a port for each pin"},
    LANES_KEY(MODEL_MOST_LANES, NULL),
};

static lc_status refuse_thru(const lc_network *load, const char *path, lc_error *error)
{
    for (size_t row = 0; row < load->ports; row++) {
        for (size_t column = 0; column < row; column++) {
            if (fmax(cabs(network_at(load, 0, row, column)),
                     cabs(network_at(load, 0, column, row))) > THRU_MAGNITUDE) {
                return error_at(error, LC_ERROR_DATA, path, 0,
                                "ports %zu and %zu are joined by a thru, so the file already has "
                                "the wires in it; give it as a segment, without shunt:file=",
                                column + 1, row + 1);
            }
        }
    }
    return LC_OK;
}

/* A pin that is left at zero would read as a 50 ohm load. */
static lc_status check_pins(const lc_network *load, size_t pins, const char *path,
                            const model_job *job)
{
    for (size_t pin = 0; pin < pins; pin++) {
        double most = 0;
        double worst_hz = 0;
        double blank_hz = NAN;
        for (size_t point = 0; point < load->points; point++) {
            const double power = network_power_from(load, point, pin);
            worst_hz = power > most ? load->frequency[point] : worst_hz;
            blank_hz = isnan(blank_hz) && power < BLANK_POWER ? load->frequency[point] : blank_hz;
            most = fmax(most, power);
        }
        if (most < BLANK_POWER) {
            return error_at(job->error, LC_ERROR_DATA, path, 0,
                            "port %zu is zero throughout, so it was not measured; give a file "
                            "with every pin, or one pin's 1-port",
                            pin + 1);
        }
        if (!isnan(blank_hz)) {
            return error_at(job->error, LC_ERROR_DATA, path, 0,
                            "port %zu is zero at %s, so it was not measured there; delete the rows "
                            "of zeros",
                            pin + 1, quantity_show_hz(blank_hz).text);
        }
        if (most > TOLERATED_POWER) {
            return error_at(job->error, LC_ERROR_DATA, path, 0,
                            "port %zu has a gain of %s dB at %s, which a passive part cannot have; "
                            "check the file's format and calibration, or give shunt:c=",
                            pin + 1, number_fixed(10 * log10(most), 2).text,
                            quantity_show_hz(worst_hz).text);
        }
    }
    return LC_OK;
}

/* Puts the first `pins` ports of `load` on a wire each. The others keep their terminations. */
static lc_status hang_on_wires(arena *memory, lc_network *load, size_t pins, lc_network *wires,
                               lc_error *error)
{
    const size_t ports = 2 * pins;
    double *halved = arena_array(memory, load->ports, sizeof *halved);
    *wires = (lc_network){
        .ports = ports,
        .points = load->points,
        .frequency = arena_copy(memory, load->frequency, load->points, sizeof *load->frequency),
        .s = arena_array(memory, load->points * ports * ports, sizeof *wires->s),
        .reference = arena_array(memory, ports, sizeof *wires->reference)};
    TRY(arena_status(memory, error));
    for (size_t port = 0; port < load->ports; port++) {
        halved[port] = port < pins ? REFERENCE_OHM / 2 : load->reference[port];
    }
    TRY(network_renormalise(load, halved, error));
    for (size_t row = 0; row < ports; row++) {
        wires->reference[row] = REFERENCE_OHM;
        for (size_t column = 0; column < ports; column++) {
            const double direct = row % pins != column % pins ? 0 : row == column ? -1 : 1;
            for (size_t point = 0; point < load->points; point++) {
                network_matrix(wires, point)[row * ports + column] =
                    (direct + network_at(load, point, row % pins, column % pins)) / 2;
            }
        }
    }
    return LC_OK;
}

/* Whether the file has a term between two pins, of the same lane or of different ones. */
static bool pins_couple(const lc_network *load, size_t pins, size_t per_lane, bool same_lane)
{
    for (size_t row = 0; row < pins; row++) {
        for (size_t column = 0; column < row; column++) {
            if ((row / per_lane == column / per_lane) == same_lane &&
                cabs(network_at(load, load->points - 1, row, column)) > 1e-9) {
                return true;
            }
        }
    }
    return false;
}

static void describe_file(const lc_network *load, size_t pins, model *made)
{
    const size_t per_lane = made->layout.wires_per_lane;
    const bool whole_lane = pins >= per_lane;
    model_facts *facts = &made->facts;
    facts->f_min = load->frequency[0];
    facts->f_max = load->frequency[load->points - 1];
    facts->known.intra_coupling = whole_lane && pins_couple(load, pins, per_lane, true);
    facts->known.mode_conversion = whole_lane;
    facts->known.wire_skew = whole_lane;
    facts->known.crosstalk = whole_lane && pins_couple(load, pins, per_lane, false);
}

static lc_status use_load(const model_job *job, lc_network *load, shunt *part, model *made)
{
    const char *path = made->facts.table_path;
    const size_t per_lane = made->layout.wires_per_lane;
    const size_t wires = made->layout.lanes * per_lane;
    size_t pins = load->ports < per_lane ? load->ports : load->ports - load->ports % per_lane;
    pins = pins < wires ? pins : wires;
    notes_add_all(job->warnings, NULL, &load->warnings);
    network_drop_dead_dc(load, job->warnings);
    if (load->points < 2) {
        return error_at(job->error, LC_ERROR_DATA, path, 0,
                        "the file has one frequency only; give a sweep, or shunt:c=");
    }
    TRY(refuse_thru(load, path, job->error));
    TRY(check_pins(load, pins, path, job));
    if (load->ports > 1) {
        notes_add(job->remarks, "pins 1 to %zu of the %zu in %s are on the wires, in order%s", pins,
                  load->ports, path, pins < wires ? "; the other wires get further copies" : "");
    }
    describe_file(load, pins, made);
    TRY(hang_on_wires(&made->memory, load, pins, &part->pins, job->error));
    made->facts.grid = network_grid(&part->pins);
    return LC_OK;
}

static lc_status read_load(const model_job *job, shunt *part, model *made)
{
    if (settings_given(job->values, "c")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "c and file both give the load; keep one, or use two shunt segments");
    }
    lc_network *load = NULL;
    touchstone_facts read;
    made->facts.table_path = arena_text(&made->memory, settings_text(job->values, "file"));
    TRY(touchstone_read(made->facts.table_path, NULL, &load, &read, job->error));
    made->facts.table_sum = read.sum;
    const lc_status status = use_load(job, load, part, made);
    lc_network_free(load);
    return status;
}

static lc_status create_shunt(const model_job *job, model *made)
{
    shunt *part = arena_array(&made->memory, 1, sizeof *part);
    if (part == NULL) {
        return error_no_memory(job->error);
    }
    made->as.shunt = part;
    made->facts.known.reflection = true;
    if (settings_given(job->values, "file")) {
        return read_load(job, part, made);
    }
    TRY(job_default_from_data(job, "c"));
    part->farad = settings_number(job->values, "c");
    made->facts.delay = REFERENCE_OHM / 2 * part->farad;
    made->facts.is_ideal = true;
    if (!settings_given(job->values, "c")) {
        made->facts.assumption = "its capacitance is assumed; give c=";
        made->facts.reflection_assumption = made->facts.assumption;
    }
    return LC_OK;
}

/* Lays copies of the array side by side, until every wire has a pin. */
static void tile(const lc_network *array, lc_network *network)
{
    const size_t pins = network_wires(array);
    const size_t wires = network_wires(network);
    for (size_t row = 0; row < network->ports; row++) {
        for (size_t column = 0; column < network->ports; column++) {
            const size_t to = row % wires;
            const size_t from = column % wires;
            for (size_t point = 0; to / pins == from / pins && point < network->points; point++) {
                network_matrix(network, point)[row * network->ports + column] =
                    network_at(array, point, row / wires * pins + to % pins,
                               column / wires * pins + from % pins);
            }
        }
    }
}

static lc_status fill_shunt(const model *source, lc_network *network, lc_error *error)
{
    const shunt *part = source->as.shunt;
    if (part->pins.points > 0) {
        static const double no_delays[3 * MODEL_MOST_LANES];
        lc_network *array = NULL;
        TRY(network_extrapolate(&part->pins, no_delays, network_grid(network), &array, error));
        tile(array, network);
        lc_network_free(array);
        return LC_OK;
    }
    for (size_t point = 0; point < network->points; point++) {
        const double susceptance = 2 * PI * network->frequency[point] * part->farad;
        const two_port wire = abcd_to_s(abcd_shunt(I * susceptance));
        lanes_write(network, point, source->layout, wire, wire);
    }
    return LC_OK;
}

const model_type shunt_type = {
    .kind = {.name = "shunt",
             .help = "an ESD diode or other load from each wire to ground",
             .role = ROLE_NONE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = PARTS_DATA_FILE,
    .create = create_shunt,
    .fill = fill_shunt,
};
