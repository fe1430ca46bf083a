#include "eye/link/link.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "eye/link/extension.h"
#include "eye/link/pulse.h"
#include "eye/link/termination.h"

static double source_ohm(const eye_link *link, size_t corner)
{
    return link->ends->tx_z.ohm[corner % link->ends->tx_z.count];
}

static double load_ohm(const eye_link *link, size_t corner)
{
    return link->ends->rx_z.ohm[corner / link->ends->tx_z.count];
}

static double complex *transfer_of(const eye_link *link, lane_case victim, size_t driven_lane,
                                   size_t receiver, size_t axis)
{
    const size_t lanes = link->request->lanes;
    const size_t axes = link->code.axes;
    const size_t pair = (victim.corner * lanes + victim.lane) * lanes + driven_lane;
    return link->transfer + ((pair * axes + receiver) * axes + axis) * link->window.points;
}

const double complex *link_transfer(const eye_link *link, lane_case victim, size_t driven_lane,
                                    size_t receiver, size_t axis)
{
    return transfer_of(link, victim, driven_lane, receiver, axis);
}

bool link_couples(const eye_link *link, lane_case victim, size_t driven_lane)
{
    const double complex *terms = transfer_of(link, victim, driven_lane, 0, 0);
    const size_t count = link->code.axes * link->code.axes * link->window.points;
    for (size_t index = 0; index < count; index++) {
        if (fabs(creal(terms[index])) + fabs(cimag(terms[index])) > 1e-7) {
            return true;
        }
    }
    return false;
}

bool link_is_slow(const eye_link *link)
{
    const size_t many_cursors = 1000;
    return link->code.self_clocked || link->request->lanes * link->window.symbols > many_cursors;
}

const char *link_describe_corner(arena *memory, const eye_link *link, size_t corner)
{
    const short_text load = quantity_show(load_ohm(link, corner), DIMENSION_RESISTANCE);
    return arena_format(memory, "tx.z %s, rx.z %s",
                        quantity_show(source_ohm(link, corner), DIMENSION_RESISTANCE).text,
                        link->ends->terminated ? load.text : "open");
}

/* From wire-to-wire transfers to those from one lane's axes to another's receivers, at the points
 * from `first` up to `end`. */
static void project(eye_link *link, const double complex *by_wire, lane_case victim, size_t driven,
                    size_t first, size_t end)
{
    const constellation *code = &link->code;
    const size_t wires = link->request->lanes * code->wires;
    const double open_circuit = open_circuit_gain(source_ohm(link, victim.corner));
    for (size_t term = 0; term < code->axes * code->axes; term++) {
        const size_t receiver = term / code->axes;
        const size_t axis = term % code->axes;
        double complex *out = transfer_of(link, victim, driven, receiver, axis);
        for (size_t wire = 0; wire < code->wires; wire++) {
            const double drive = open_circuit * constellation_drive(code, axis, wire);
            const double complex *plus = by_wire + (victim.lane * code->wires + receiver) * wires +
                                         driven * code->wires + wire;
            for (size_t point = first; point < end; point++) {
                const double complex *at = plus + point * wires * wires;
                out[point] += drive * (at[0] - at[wires]);
            }
        }
    }
}

/* A few points at a time, so that their matrices stay in the cache for every pair of lanes. */
static void project_lanes(eye_link *link, const double complex *by_wire, size_t corner)
{
    const size_t block = 64;
    const size_t lanes = link->request->lanes;
    const size_t points = link->window.points;
    for (size_t first = 0; first < points; first += block) {
        const size_t end = first + block < points ? first + block : points;
        for (size_t pair = 0; pair < lanes * lanes; pair++) {
            project(link, by_wire, (lane_case){pair / lanes, corner}, pair % lanes, first, end);
        }
    }
}

static lc_status terminate_corners(eye_link *link, const lc_network *network, lc_error *error)
{
    const transceiver *ends = link->ends;
    const size_t wires = network_wires(network);
    double complex *by_wire = memory_array(network->points * wires * wires, sizeof *by_wire, error);
    lc_status status = by_wire != NULL ? LC_OK : LC_ERROR_MEMORY;
    for (size_t corner = 0; corner < link->corners && status == LC_OK; corner++) {
        const termination loads = {source_ohm(link, corner) / 2,
                                   ends->tx_c,
                                   load_ohm(link, corner) / 2,
                                   ends->rx_c,
                                   ends->star_c,
                                   link->code.wires};
        status = network_terminate(network, &loads, by_wire, error);
        if (status == LC_OK) {
            project_lanes(link, by_wire, corner);
        }
    }
    free(by_wire);
    return status;
}

/* Whether a lane passes next to nothing at DC of what it passes below half the symbol rate. */
static bool blocks_dc(const eye_link *link, size_t lane)
{
    const double complex *own = transfer_of(link, (lane_case){lane, 0}, lane, 0, 0);
    double strongest = 0;
    for (size_t point = 1; point <= link->window.symbols / 2; point++) {
        strongest = fmax(strongest, cabs(own[point]));
    }
    return strongest > 0.01 && cabs(own[0]) < 0.1 * strongest;
}

/* For a pair that is inverted with no wire crossed, as a differential 2-port can be. */
static void invert_receiver(eye_link *link, size_t lane)
{
    for (size_t corner = 0; corner < link->corners; corner++) {
        double complex *terms = transfer_of(link, (lane_case){lane, corner}, 0, 0, 0);
        for (size_t index = 0; index < link->request->lanes * link->window.points; index++) {
            terms[index] = -terms[index];
        }
    }
}

/* Looks at a lane's own pulse, in `fft`, for its sign and for echoes that outlast the window. */
static void inspect_pulse(eye_link *link, size_t lane, const real_fft *fft, notes *warnings)
{
    size_t peak = 0;
    for (size_t sample = 0; sample < fft->size; sample++) {
        peak = fabs(fft->samples[sample]) > fabs(fft->samples[peak]) ? sample : peak;
    }
    if (fft->samples[peak] < -0.01 && !link->code.self_clocked) {
        warn_of_inversion(lane, link->clock_lane, warnings);
        invert_receiver(link, lane);
    }
    double late = 0;
    for (size_t after = fft->size * 5 / 8; after < fft->size * 15 / 16; after++) {
        late = fmax(late, fabs(fft->samples[(peak + after) % fft->size]));
    }
    if (late > 0.02 * fabs(fft->samples[peak]) && late > 1e-3) {
        notes_add(warnings,
                  "lane %zu has not settled within the eye's window of %zu UI; set a longer "
                  "eye.window",
                  lane + 1, link->window.symbols);
    }
}

static lc_status inspect_lanes(arena *memory, eye_link *link, notes *warnings, lc_error *error)
{
    real_fft fft;
    TRY(fft_create(link->window.symbols * PULSE_SAMPLES, &fft, error));
    for (size_t lane = 0; lane < link->request->lanes && link->incomplete == NULL; lane++) {
        if (blocks_dc(link, lane)) {
            link->incomplete = arena_format(
                memory,
                "lane %zu blocks DC, so long runs and low-power states do not get through; MIPI "
                "links are DC-coupled: short the capacitors in the model, or check its 0 Hz row",
                lane + 1);
        } else {
            pulse_response(transfer_of(link, (lane_case){lane, 0}, lane, 0, 0), link->symbol,
                           link->window.points, link->window.step, &fft);
            inspect_pulse(link, lane, &fft, warnings);
        }
    }
    fft_free(&fft);
    return arena_status(memory, error);
}

/* No passive channel comes near this gain, even ringing into an open receiver. */
static bool has_runaway_gain(const eye_link *link)
{
    const size_t signals = link->request->lanes * link->code.axes;
    for (size_t index = 0; index < link->corners * signals * signals * link->window.points;
         index++) {
        if (!(fabs(creal(link->transfer[index])) + fabs(cimag(link->transfer[index])) < 1e3)) {
            return true;
        }
    }
    return false;
}

static lc_status allocate(arena *memory, eye_link *link, lc_error *error)
{
    const size_t signals = link->request->lanes * link->code.axes;
    const size_t ports = 2 * link->request->lanes * link->code.wires;
    const size_t terms = link->corners * signals * signals;
    const size_t held_at_once = terms + ports * ports * 5 / 4;
    TRY(memory_check((double)held_at_once * (double)link->window.points * sizeof(double complex),
                     "the eye", error));
    link->symbol = arena_array(memory, link->window.points, sizeof *link->symbol);
    link->transfer = arena_array(memory, terms * link->window.points, sizeof *link->transfer);
    return arena_status(memory, error);
}

lc_status link_open(arena *memory, const eye_request *request, const eye_window *window,
                    const lc_network *network, eye_link *link, notes *warnings, lc_error *error)
{
    const transceiver *ends = request->ends;
    const bool has_clock = request->has_clock && ends->clocking == CLOCKING_FORWARDED;
    *link = (eye_link){.request = request,
                       .ends = ends,
                       .code = constellation_of(ends->signalling),
                       .window = *window,
                       .corners = ends->tx_z.count * ends->rx_z.count,
                       .clock_lane = has_clock ? request->clock_lane : SIZE_MAX};
    if (network == NULL || network_wires(network) != request->lanes * link->code.wires) {
        return error_set(error, LC_ERROR_USAGE, "the eye needs a network of %zu lanes of %zu wires",
                         request->lanes, link->code.wires);
    }
    double *hz = arena_array(memory, window->points, sizeof *hz);
    double *delays = arena_array(memory, network_wires(network), sizeof *delays);
    TRY(allocate(memory, link, error));
    const double interval = 1 / ends->symbol_rate;
    for (size_t point = 0; point < window->points; point++) {
        hz[point] = window->step * (double)point;
        link->symbol[point] = pulse_spectrum(hz[point], interval, window->rise_ui * interval);
    }
    lc_network *extended = NULL;
    const extension_request wanted = {ends, request->delay, {hz, window->points}, link->clock_lane};
    lc_status status = network_extend(network, &wanted, delays, &extended, warnings, error);
    status =
        status == LC_OK ? terminate_corners(link, extended ? extended : network, error) : status;
    lc_network_free(extended);
    TRY(status);
    if (has_runaway_gain(link)) {
        link->incomplete = "the channel amplifies the signal a thousandfold; check that its files "
                           "are passive, and in the format that they state";
        return LC_OK;
    }
    return inspect_lanes(memory, link, warnings, error);
}
