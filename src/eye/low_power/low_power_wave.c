#include "eye/low_power/low_power_wave.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "eye/link/pulse.h"

/* A response has outlasted the window if its last part still holds this share of its peak. */
#define MOST_TAIL 0.01
#define TAIL_START 0.875

/* Voltages on the wires of one lane, or the weights with which a receiver adds them. */
typedef struct wire_mix {
    size_t first, count;
    double weight[3];
} wire_mix;

static wire_mix one_wire(size_t wire)
{
    return (wire_mix){wire, 1, {1}};
}

static size_t wires_per_lane(const low_power_setup *setup)
{
    return signalling_wires(setup->request->ends->signalling);
}

static double sample_time(const low_power_setup *setup)
{
    return setup->request->driver.state / (double)setup->window.samples_per_state;
}

/* What `sensed` receives of a pulse on `driven`. It lasts until the next call. */
static const double *respond(const low_power_setup *setup, wire_mix sensed, wire_mix driven)
{
    const size_t wires = setup->wires;
    for (size_t point = 0; point < setup->window.points; point++) {
        const double complex *block =
            setup->transfer + (point * wires + sensed.first) * wires + driven.first;
        setup->path[point] = 0;
        for (size_t row = 0; row < sensed.count; row++) {
            for (size_t column = 0; column < driven.count; column++) {
                setup->path[point] +=
                    sensed.weight[row] * driven.weight[column] * block[row * wires + column];
            }
        }
    }
    pulse_response(setup->path, setup->source, setup->window.points, setup->window.step,
                   setup->fft);
    return setup->fft->samples;
}

static double peak_from(const low_power_setup *setup, const double *pulse, size_t first)
{
    double peak = 0;
    for (size_t n = first; n < setup->fft->size; n++) {
        peak = fmax(peak, fabs(pulse[n]));
    }
    return peak;
}

static void require_decay(const low_power_setup *setup, const double *pulse,
                          low_power_result *result)
{
    const size_t tail = (size_t)(TAIL_START * (double)setup->fft->size);
    if (!(peak_from(setup, pulse, tail) < MOST_TAIL * peak_from(setup, pulse, 0))) {
        result->incomplete = arena_format(
            setup->memory,
            "the low-power waveform has not died away after %s; the data may not be passive at "
            "low frequencies, or holds a filter that no state could pass",
            quantity_show(1 / setup->window.step, DIMENSION_TIME).text);
    }
}

/* `wire` is within the lane, or NULL for the lane as a whole. */
static void keep_worst(const low_power_setup *setup, low_power_measure which, double value,
                       size_t lane, const char *wire, low_power_result *result)
{
    low_power_reading *worst = &result->readings[which];
    if (isnan(worst->value) ||
        (which == LOW_POWER_HIGH ? value < worst->value : value > worst->value)) {
        const char *where = wire ? arena_format(setup->memory, "lane %zu, wire %c", lane + 1, *wire)
                                 : arena_format(setup->memory, "lane %zu", lane + 1);
        *worst = (low_power_reading){value, lane, where};
    }
}

/* At each instant of a state, the most that any pattern of states adds and takes away. */
typedef struct excursions {
    double *up, *down;
} excursions;

static void add_cursors(const low_power_setup *setup, const double *pulse, excursions sums)
{
    for (size_t n = 0; n < setup->fft->size; n++) {
        (pulse[n] > 0 ? sums.up : sums.down)[n % setup->window.samples_per_state] += fabs(pulse[n]);
    }
}

static double largest_excursion(const low_power_setup *setup, excursions sums)
{
    double largest = 0;
    for (size_t phase = 0; phase < setup->window.samples_per_state; phase++) {
        largest = fmax(largest, fmax(sums.up[phase], sums.down[phase]));
    }
    return largest;
}

typedef struct sample_span {
    size_t first, last;
} sample_span;

/* Where a level must hold: the second half of the state, short of the next edge. */
static sample_span holding_span(const low_power_setup *setup, size_t wire)
{
    const low_power_driver *driver = &setup->request->driver;
    const double arrival = setup->window.lead + fmax(setup->delays[wire], 0);
    const double first = arrival + driver->state / 2;
    const double last = fmax(first, arrival + driver->state - 2 * driver->rise);
    const double end = (double)(setup->fft->size - 1);
    return (sample_span){(size_t)fmin(round(first / sample_time(setup)), end),
                         (size_t)fmin(round(last / sample_time(setup)), end)};
}

/* Peak distortion: every cursor but the state's own works against it. */
static void find_levels(const low_power_setup *setup, size_t wire, const double *pulse,
                        excursions sums, double *high, double *low)
{
    const sample_span span = holding_span(setup, wire);
    *high = INFINITY;
    *low = -INFINITY;
    for (size_t n = span.first; n <= span.last; n++) {
        const size_t phase = n % setup->window.samples_per_state;
        const double own = fmax(pulse[n], 0);
        *high = fmin(*high, own - sums.down[phase]);
        *low = fmax(*low, sums.up[phase] - own);
    }
}

/* A step is a pulse in every state from the first on. `step` is room for one state's samples. */
static double settling_time(const low_power_setup *setup, size_t wire, const double *pulse,
                            double *step)
{
    const size_t per_state = setup->window.samples_per_state;
    const double final = creal(setup->transfer[wire * setup->wires + wire]);
    const double band = setup->request->driver.tolerance * fabs(final);
    double settled = (double)setup->fft->size;
    double earlier = 0;
    memset(step, 0, per_state * sizeof *step);
    for (size_t n = 0; n < setup->fft->size; n++) {
        step[n % per_state] += pulse[n];
        const double outside = fabs(step[n % per_state] - final) - band;
        if (earlier > 0 && outside <= 0) {
            settled = (double)n + outside / (earlier - outside);
        }
        earlier = outside;
    }
    return fmax(settled * sample_time(setup) - setup->window.lead - setup->delays[wire], 0);
}

static void measure_wire(const low_power_setup *setup, size_t wire, double *room,
                         low_power_result *result)
{
    const size_t per_state = setup->window.samples_per_state;
    const excursions sums = {room, room + per_state};
    memset(room, 0, 2 * per_state * sizeof *room);
    for (size_t other = 0; other < setup->wires; other++) {
        if (other != wire) {
            add_cursors(setup, respond(setup, one_wire(wire), one_wire(other)), sums);
        }
    }
    const double glitch = largest_excursion(setup, sums);
    const double *pulse = respond(setup, one_wire(wire), one_wire(wire));
    require_decay(setup, pulse, result);
    add_cursors(setup, pulse, sums);
    double high = 0;
    double low = 0;
    find_levels(setup, wire, pulse, sums, &high, &low);

    const double level = setup->request->driver.level;
    const size_t lane = wire / wires_per_lane(setup);
    const char *letter = &(wires_per_lane(setup) == 2 ? "PN" : "ABC")[wire % wires_per_lane(setup)];
    keep_worst(setup, LOW_POWER_HIGH, level * high, lane, letter, result);
    keep_worst(setup, LOW_POWER_LOW, level * low, lane, letter, result);
    keep_worst(setup, LOW_POWER_GLITCH, level * glitch, lane, letter, result);
    keep_worst(setup, LOW_POWER_SETTLING, settling_time(setup, wire, pulse, room), lane, letter,
               result);
}

lc_status measure_single_wires(const low_power_setup *setup, low_power_result *result,
                               lc_error *error)
{
    double *room = memory_array(2 * setup->window.samples_per_state, sizeof *room, error);
    if (!room) {
        return LC_ERROR_MEMORY;
    }
    for (size_t wire = 0; wire < setup->wires; wire++) {
        measure_wire(setup, wire, room, result);
    }
    free(room);
    return LC_OK;
}

/* D-PHY goes from both wires grounded to ALP-01, which lifts N alone. C-PHY goes from three equal
 * wires to +x. Either puts one volt across its first pair. */
static wire_mix wake_drive(const low_power_setup *setup, size_t lane)
{
    const size_t width = wires_per_lane(setup);
    return width == 2 ? (wire_mix){lane * width, width, {0, 1}}
                      : (wire_mix){lane * width, width, {0.5, -0.5, 0}};
}

/* Pair 0 is the one that the wake pulse makes positive: N - P, or A - B. */
static wire_mix lane_pair(const low_power_setup *setup, size_t lane, size_t pair)
{
    const size_t width = wires_per_lane(setup);
    wire_mix sensed = {lane * width, width, {0}};
    sensed.weight[pair] = width == 2 ? -1 : 1;
    sensed.weight[(pair + 1) % width] = -sensed.weight[pair];
    return sensed;
}

static double lowest_while_awake(const low_power_setup *setup, size_t lane, const double *pulse)
{
    const sample_span span = holding_span(setup, lane * wires_per_lane(setup));
    double lowest = INFINITY;
    for (size_t n = span.first; n <= span.last; n++) {
        lowest = fmin(lowest, pulse[n]);
    }
    return lowest;
}

/* The other lanes wake whenever they like, so their peaks may add. */
static double false_wake(const low_power_setup *setup, size_t lane)
{
    double worst = 0;
    for (size_t pair = 0; pair < (wires_per_lane(setup) == 2 ? 1 : 3); pair++) {
        double sum = 0;
        for (size_t other = 0; other < setup->request->lanes; other++) {
            if (other != lane) {
                const wire_mix sensed = lane_pair(setup, lane, pair);
                sum += peak_from(setup, respond(setup, sensed, wake_drive(setup, other)), 0);
            }
        }
        worst = fmax(worst, sum);
    }
    return worst;
}

void measure_wake_pulses(const low_power_setup *setup, double gain, low_power_result *result)
{
    const transceiver *ends = setup->request->ends;
    for (size_t lane = 0; lane < setup->request->lanes; lane++) {
        const double *pulse = respond(setup, lane_pair(setup, lane, 0), wake_drive(setup, lane));
        require_decay(setup, pulse, result);
        const double high = gain * ends->swing * lowest_while_awake(setup, lane, pulse);
        keep_worst(setup, LOW_POWER_HIGH, high, lane, NULL, result);
        if (setup->request->lanes > 1) {
            const double glitch = gain * ends->aggressor_swing * false_wake(setup, lane);
            keep_worst(setup, LOW_POWER_GLITCH, glitch, lane, NULL, result);
        }
    }
}
