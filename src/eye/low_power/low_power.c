/* Planning the window of a low-power waveform, and terminating the network for it. */
#include "eye/low_power/low_power.h"

#include <math.h>

#include "eye/link/extension.h"
#include "eye/link/pulse.h"
#include "eye/link/termination.h"
#include "eye/low_power/low_power_wave.h"

enum {
    SAMPLES_PER_RISE = 16,
    RISES_OF_LEAD = 3,
    LEAST_LP_STATES = 16,
    LEAST_WAKE_STATES = 4,
    MOST_POINTS = 8192
};

/* Echoes are followed until they fall to this, on any wire from half to twice REFERENCE_OHM. */
#define LEAST_ECHO 1e-3
/* From a first sample above this, too much of the waveform would be extrapolated. */
#define HIGHEST_FIRST_HZ 100e6
/* With less loss than this at the first sample, the levels hardly depend on the extrapolation,
 * and a high-speed link is not warned of it. */
#define SLIGHT_START_LOSS_DB 1.0
#define LEAST_DC_TRANSMISSION 0.05

static const char no_dc_path[] = "a wire has no path at DC, which the low-power levels need; leave "
                                 "out any coupling capacitors, or check the file's 0 Hz row";

static bool is_alp(const low_power_request *request)
{
    return request->ends->mode == LINK_ALP;
}

static double source_ohm(const low_power_request *request, size_t choice)
{
    return is_alp(request) ? request->ends->tx_z.ohm[choice] / 2 : request->driver.z;
}

/* An open end sends everything back, so only the source takes from each round trip. */
static double decay_time(const low_power_request *request, double ohm)
{
    const double mismatch = 2 * fmax(ohm / REFERENCE_OHM, REFERENCE_OHM / ohm);
    const double round_trips = log(LEAST_ECHO) / log((mismatch - 1) / (mismatch + 1));
    const double pads = ohm * transceiver_capacitance(request->ends);
    return request->delay * (1 + 2 * round_trips) - pads * log(LEAST_ECHO);
}

/* `points` is 0 if there would be too many. */
static state_window plan_window(const low_power_request *request)
{
    const low_power_driver *driver = &request->driver;
    const double decay =
        fmax(decay_time(request, source_ohm(request, 0)),
             decay_time(request, source_ohm(request, request->ends->tx_z.count - 1)));
    const double lead = RISES_OF_LEAD * driver->rise;
    const double needed = 2 + ceil((2 * lead + decay) / driver->state);
    const double states = fmax(needed, is_alp(request) ? LEAST_WAKE_STATES : LEAST_LP_STATES);
    const double step = 1 / (states * driver->state);
    const double points = 1 + ceil(edge_bandwidth(driver->rise) / step);
    if (!(points <= MOST_POINTS)) {
        return (state_window){0};
    }
    const size_t samples = (size_t)ceil(SAMPLES_PER_RISE * driver->state / driver->rise);
    return (state_window){(size_t)states, fft_good_size(samples), lead, step, (size_t)points};
}

/* NULL if the data will do. */
static const char *find_obstacle(arena *memory, const low_power_request *request,
                                 const state_window *window)
{
    if (request->blocks_dc) {
        return no_dc_path;
    }
    if (request->differential_only && !is_alp(request)) {
        return "LP drives single wires, and a differential 2-port holds only the pair's "
               "difference; export all four ports";
    }
    if (window->points == 0) {
        return "the line rings for too long to be followed with so fast an edge; check the "
               "channel's length and the driver's resistance and edge";
    }
    const double top = window->step * (double)(window->points - 1);
    if (!(request->f_max >= top)) {
        return arena_format(memory,
                            "the data stops at %s, but the low-power edge reaches %s; export it "
                            "up to there",
                            quantity_show_hz(request->f_max).text, quantity_show_hz(top).text);
    }
    const double coarsest = fmin(1 / (2 * request->delay), fmin(HIGHEST_FIRST_HZ, top / 2));
    if (!(request->f_min <= coarsest && request->f_step <= coarsest)) {
        return arena_format(memory,
                            "the data starts at %s in steps of %s, too coarse for the ringing of "
                            "a low-power edge; export it with both under %s",
                            quantity_show_hz(request->f_min).text,
                            quantity_show_hz(request->f_step).text,
                            quantity_show_hz(coarsest).text);
    }
    return NULL;
}

static lc_status grid_from(arena *memory, const state_window *window, double lowest,
                           frequency_grid *grid, lc_error *error)
{
    const size_t first = (size_t)ceil(lowest / window->step);
    double *hz = arena_array(memory, window->points - first, sizeof *hz);
    if (!hz) {
        return error_no_memory(error);
    }
    for (size_t point = first; point < window->points; point++) {
        hz[point - first] = fmax((double)point * window->step, lowest);
    }
    *grid = (frequency_grid){hz, window->points - first};
    return LC_OK;
}

lc_status low_power_plan_grid(arena *memory, const low_power_request *request, frequency_grid *grid,
                              lc_error *error)
{
    const state_window window = plan_window(request);
    *grid = (frequency_grid){0};
    if (find_obstacle(memory, request, &window)) {
        return arena_status(memory, error);
    }
    return grid_from(memory, &window, request->f_min, grid, error);
}

static bool conducts_dc(const lc_network *network)
{
    const size_t wires = network_wires(network);
    for (size_t wire = 0; wire < wires; wire++) {
        if (!(creal(network_at(network, 0, wires + wire, wire)) > LEAST_DC_TRANSMISSION)) {
            return false;
        }
    }
    return true;
}

static termination terminate_with(const low_power_request *request, size_t source, size_t load)
{
    const transceiver *ends = request->ends;
    const bool is_loaded =
        is_alp(request) && ends->signalling != SIGNALLING_DPHY && ends->terminated;
    return (termination){.source_ohm = source_ohm(request, source),
                         .source_farad = ends->tx_c,
                         .load_ohm = is_loaded ? ends->rx_z.ohm[load] / 2 : INFINITY,
                         .load_farad = ends->rx_c,
                         .star_farad = ends->star_c,
                         .wires_per_lane = signalling_wires(ends->signalling)};
}

/* `transfer` is the setup's, to be written. */
static lc_status measure(const low_power_setup *setup, const lc_network *network,
                         double complex *transfer, low_power_result *result, lc_error *error)
{
    const low_power_request *request = setup->request;
    if (!is_alp(request)) {
        const termination ends = terminate_with(request, 0, 0);
        TRY(network_terminate(network, &ends, transfer, error));
        return measure_single_wires(setup, result, error);
    }
    for (size_t source = 0; source < request->ends->tx_z.count; source++) {
        for (size_t load = 0; load < request->ends->rx_z.count; load++) {
            const termination ends = terminate_with(request, source, load);
            TRY(network_terminate(network, &ends, transfer, error));
            measure_wake_pulses(setup, open_circuit_gain(2 * ends.source_ohm), result);
        }
    }
    return LC_OK;
}

/* `network` starts at 0 Hz. */
static lc_status simulate(arena *scratch, low_power_setup setup, const lc_network *network,
                          low_power_result *result, lc_error *error)
{
    if (!conducts_dc(network)) {
        result->incomplete = no_dc_path;
        return LC_OK;
    }
    const state_window *window = &setup.window;
    const low_power_driver *driver = &setup.request->driver;
    double complex *transfer =
        arena_array(scratch, window->points, setup.wires * setup.wires * sizeof *transfer);
    double complex *source = arena_array(scratch, window->points, sizeof *source);
    setup.path = arena_array(scratch, window->points, sizeof *setup.path);
    if (!transfer || !source || !setup.path) {
        return error_no_memory(error);
    }
    for (size_t point = 0; point < window->points; point++) {
        const double frequency = network->frequency[point];
        source[point] = pulse_spectrum(frequency, driver->state, driver->rise) *
                        delay_phasor(frequency, window->lead);
    }
    real_fft fft;
    TRY(fft_create(window->states * window->samples_per_state, &fft, error));
    setup.transfer = transfer;
    setup.source = source;
    setup.fft = &fft;
    const lc_status status = measure(&setup, network, transfer, result, error);
    fft_free(&fft);
    return status;
}

static lc_status extend_and_simulate(arena *scratch, low_power_setup setup,
                                     const lc_network *network, low_power_result *result,
                                     lc_error *error)
{
    setup.wires = network_wires(network);
    double *delays = arena_array(scratch, setup.wires, sizeof *delays);
    if (!delays) {
        return error_no_memory(error);
    }
    setup.delays = delays;
    frequency_grid grid;
    TRY(grid_from(scratch, &setup.window, 0, &grid, error));
    lc_network *extended = NULL;
    const extension_request wanted = {setup.request->ends, setup.request->delay, grid, SIZE_MAX};
    lc_status status = network_extend(network, &wanted, delays, &extended, NULL, error);
    status = status == LC_OK
                 ? simulate(scratch, setup, extended ? extended : network, result, error)
                 : status;
    lc_network_free(extended);
    return status;
}

static void clear_readings(low_power_result *result)
{
    for (size_t i = 0; i < LOW_POWER_MEASURES; i++) {
        result->readings[i] = (low_power_reading){.value = NAN};
    }
}

lc_status low_power_run(arena *memory, const low_power_request *request, const lc_network *network,
                        low_power_result *result, notes *warnings, lc_error *error)
{
    const low_power_setup setup = {
        .request = request, .window = plan_window(request), .memory = memory};
    clear_readings(result);
    result->incomplete = find_obstacle(memory, request, &setup.window);
    if (result->incomplete) {
        return arena_status(memory, error);
    }
    arena scratch = {0};
    const lc_status status = extend_and_simulate(&scratch, setup, network, result, error);
    arena_free(&scratch);
    if (result->incomplete) {
        clear_readings(result);
    } else if (request->f_min > 0 && (low_power_applies(request->ends->mode) ||
                                      first_point_loss_db(network) > SLIGHT_START_LOSS_DB)) {
        notes_add(warnings,
                  "the data starts at %s; the low-power levels are extrapolated from there, "
                  "assuming that nothing blocks DC",
                  quantity_show_hz(request->f_min).text);
    }
    return status == LC_OK ? arena_status(memory, error) : status;
}
