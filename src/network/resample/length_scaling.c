#include "network/resample/length_scaling.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text/quantity.h"
#include "network/mixed_mode.h"
#include "network/quality/passivity.h"
#include "network/resample/eigenmodes.h"
#include "network/resample/resample.h"

/* In rms reflection: how much the two ends, or the impedance over the band, may differ. */
#define MOST_UNEVENNESS 0.03
/* Transmitted power under this is likely to be noise, which a shorter line would magnify. */
#define NOISE_FLOOR 1e-6

/* The longer line's phase may turn this far in a step, unless that takes too many samples. */
#define MOST_TURNS 0.12
#define MOST_PARTS 64

typedef struct stretcher {
    eigenmodes tracker;
    double factor;
    /* Independent solutions of the stretched line, by columns: their waves at each end. */
    double complex *near, *far;
    double mismatch_sum, mismatch_squares, mismatch_count;
} stretcher;

/* Near DC a wire is a resistance, which has no modes: with the transfer matrix I + E, E^2 = 0 and
 * the stretched one is I + factor E. */
static bool stretch_lumped(stretcher *work, size_t point)
{
    const eigenmodes *tracker = &work->tracker;
    const size_t ports = tracker->network->ports;
    if (tracker->network->frequency[point] * fabs(tracker->delays[0]) > 0.01) {
        return false;
    }
    for (size_t i = 0; i < ports * ports; i++) {
        work->far[i] = tracker->transfer[i] - (i % (ports + 1) == 0);
    }
    eigenmodes_multiply(ports, work->far, work->far, work->near);
    for (size_t i = 0; i < ports * ports; i++) {
        if (!(complex_power(work->near[i]) < 1e-16)) {
            return false;
        }
        work->near[i] = i % (ports + 1) == 0;
        work->far[i] = work->near[i] + work->factor * work->far[i];
    }
    return true;
}

/* Each mode has unit size at the end that it starts from, so that nothing overflows. */
static bool stretch_modes(stretcher *work, size_t point)
{
    eigenmodes *tracker = &work->tracker;
    const size_t ports = tracker->network->ports;
    if (!eigenmodes_find(tracker, point)) {
        return false;
    }
    double mismatch = 0;
    for (size_t column = 0; column < ports; column++) {
        const eigenmode mode = tracker->modes[column];
        const double complex passed = cexp(-work->factor * (mode.loss + I * mode.phase));
        for (size_t i = column * ports; i < (column + 1) * ports; i++) {
            work->near[i] = tracker->vectors[i] * (mode.forward ? 1 : passed);
            work->far[i] = tracker->vectors[i] * (mode.forward ? passed : 1);
        }
        mismatch += mode.mismatch / (double)ports;
    }
    /* Lower down, resistance moves the impedance of even a uniform line. */
    if (tracker->modes[0].phase > fmax(1, 10 * tracker->modes[0].loss)) {
        work->mismatch_sum += sqrt(fmax(mismatch, 0));
        work->mismatch_squares += mismatch;
        work->mismatch_count++;
    }
    return true;
}

/* S = outgoing incoming^-1. Transposed, that is a solve whose result by columns is S by rows. */
static bool scatter(stretcher *work, double complex *s)
{
    const size_t ports = work->tracker.network->ports;
    double complex *incoming = work->tracker.spare;
    for (size_t solution = 0; solution < ports; solution++) {
        for (size_t port = 0; port < ports; port++) {
            const double complex *waves = port < ports / 2 ? work->near : work->far;
            incoming[port * ports + solution] = waves[solution * ports + port];
            s[port * ports + solution] = waves[solution * ports + (port + ports / 2) % ports];
        }
    }
    bool finite = eigenmodes_solve(&work->tracker, incoming, s);
    for (size_t i = 0; i < ports * ports; i++) {
        finite = finite && complex_power(s[i]) < INFINITY;
    }
    return finite;
}

/* The rms difference between the reflections at the two ends, for each wire. */
static double end_difference(const lc_network *network)
{
    const size_t wires = network_wires(network);
    double sum = 0;
    for (size_t point = 0; point < network->points; point++) {
        for (size_t i = 0; i < wires * wires; i++) {
            sum += complex_power(network_at(network, point, i / wires, i % wires) -
                                 network_at(network, point, wires + i / wires, wires + i % wires));
        }
    }
    return sqrt(sum / (double)(network->points * wires));
}

static void warn_of_doubts(const stretcher *work, const lc_network *network, notes *warnings)
{
    const double count = fmax(work->mismatch_count, 1);
    const double mean = work->mismatch_sum / count;
    const double spread = sqrt(fmax(work->mismatch_squares / count - mean * mean, 0));
    if (end_difference(network) > MOST_UNEVENNESS || spread > MOST_UNEVENNESS) {
        notes_add(warnings,
                  "this is not a uniform line: %s; scaling its length scales its connectors and "
                  "vias too, so the result is rough; de-embed them, or use a model",
                  spread > MOST_UNEVENNESS ? "its impedance changes with frequency"
                                           : "its two ends reflect differently");
    }
}

static lc_status stretch_points(stretcher *work, lc_network *network, lc_error *error)
{
    for (size_t point = 0; point < network->points; point++) {
        const bool passes = eigenmodes_set_transfer(&work->tracker, point);
        if (!passes && network->frequency[point] == 0) {
            continue; /* a block at DC is one at any length */
        }
        if (!passes || !(stretch_lumped(work, point) || stretch_modes(work, point)) ||
            !scatter(work, network_matrix(network, point))) {
            return error_set(error, LC_ERROR_DATA,
                             "at %s the data is not that of a line, so its length cannot be "
                             "scaled; use a cable or trace model instead",
                             quantity_show_hz(network->frequency[point]).text);
        }
    }
    return LC_OK;
}

/* Into how many parts an interval is cut, so that the longer line is sampled as well as the short.
 */
static size_t parts_of(const lc_network *network, size_t interval, double delay, double factor)
{
    const double turns =
        (network->frequency[interval + 1] - network->frequency[interval]) * delay * factor;
    return (size_t)fmax(1, ceil(fmin(fmin(turns / MOST_TURNS, factor), MOST_PARTS)));
}

static lc_status refine(const lc_network *network, const double *delays, double factor,
                        lc_network **fine, lc_error *error)
{
    double delay = 0;
    for (size_t wire = 0; wire < network_wires(network); wire++) {
        delay = fmax(delay, delays[wire]);
    }
    size_t count = 1;
    for (size_t interval = 0; interval + 1 < network->points; interval++) {
        count += parts_of(network, interval, delay, factor);
    }
    TRY(memory_check((double)count * sizeof(double), "the longer line", error));
    double *hz = memory_array(count, sizeof *hz, error);
    if (!hz) {
        return LC_ERROR_MEMORY;
    }
    double *next = hz;
    for (size_t interval = 0; interval + 1 < network->points; interval++) {
        const double *ends = network->frequency + interval;
        const size_t parts = parts_of(network, interval, delay, factor);
        for (size_t part = 0; part < parts; part++) {
            *next++ = ends[0] + (ends[1] - ends[0]) * (double)part / (double)parts;
        }
    }
    *next = network->frequency[network->points - 1];
    const lc_status status =
        network_resample(network, delays, (frequency_grid){hz, count}, fine, error);
    free(hz);
    return status;
}

static lc_status stretch_into(lc_network *made, const lc_network *network, const double *delays,
                              double factor, notes *warnings, lc_error *error)
{
    const size_t elements = network->ports * network->ports;
    stretcher work = {.factor = factor};
    work.near = arena_array(&made->memory, elements, sizeof *work.near);
    work.far = arena_array(&made->memory, elements, sizeof *work.far);
    TRY(eigenmodes_start(&made->memory, made, delays, &work.tracker, error));
    TRY(stretch_points(&work, made, error));
    warn_of_doubts(&work, network, warnings);
    return network_limit_gain(made, network, error);
}

double network_noise_floor_hz(const lc_network *network)
{
    for (size_t point = 1; point < network->points; point++) {
        if (network_power_to(network, point, 0, END_FAR) < NOISE_FLOOR) {
            return network->frequency[point];
        }
    }
    return INFINITY;
}

lc_status network_scale_length(lc_network *network, const double *delays, double factor,
                               notes *warnings, lc_error *error)
{
    if (!(factor > 0) || !isfinite(factor)) {
        return error_set(error, LC_ERROR_USAGE, "a line's length must be above 0");
    }
    if (factor == 1) {
        return LC_OK;
    }
    lc_network *made = NULL;
    TRY(refine(network, delays, factor, &made, error));
    const lc_status status = stretch_into(made, network, delays, factor, warnings, error);
    if (status == LC_OK) {
        network_swap_samples(network, made);
    }
    lc_network_free(made);
    return status;
}
