#include "network/tdr/tdr.h"

#include <math.h>

#include "base/text/quantity.h"
#include "network/fft.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"
#include "network/tdr/tdr_loss.h"

/* A faster edge shows only features that no MIPI signal sees. */
#define HIGHEST_HZ 20e9
/* A step of the grid may turn the line's phase this far, so that the round trip fits in 1/step. If
 * the line reflects more than an rms of WELL_MATCHED, its echoes need room as well. */
#define MOST_TURNS 0.42
#define MOST_TURNS_WITH_ECHOES 0.28
#define WELL_MATCHED 0.06
/* In units of 1 / the top frequency, for a Hann window. */
#define EDGE_RISE 0.70
#define EDGE_SETTLING 1.1
#define LEAD_IN 3.0
/* The far end is blurred by loss, and its time is known less well: this much of the line. */
#define FAR_MARGIN 0.04
/* A line too short for the edge is fitted as a whole: if the band reaches this far, its phase
 * turns this much, and a uniform line explains its reflections to this rms. */
#define FIT_LEAST_HZ 1e9
#define FIT_LEAST_TURNS 0.03
#define FIT_MOST_MISS 0.015

enum {
    LEAST_SAMPLES = 8,
    SAMPLES_PER_CYCLE = 4, /* of the top frequency */
    MOST_CYCLES = 256,     /* in a round trip; peeling costs the square of it */
    ROUND_TRIPS = 6        /* in the transform's period, so that echoes die before they wrap */
};

typedef struct reflectometer {
    arena *memory;
    const lc_network *wire; /* the mode, as a 2-port */
    double delay, top;
    size_t lead, count; /* samples before the launch, and in all */
} reflectometer;

static double most_turns(const lc_network *wire)
{
    double sum = 0;
    for (size_t point = 0; point < wire->points; point++) {
        sum += complex_power(network_at(wire, point, 0, 0));
    }
    return sum < WELL_MATCHED * WELL_MATCHED * (double)wire->points ? MOST_TURNS
                                                                    : MOST_TURNS_WITH_ECHOES;
}

/* The band is used from DC for as long as its steps are fine enough. */
static lc_status choose_band(reflectometer *meter, lc_error *error)
{
    const double *hz = meter->wire->frequency;
    meter->delay = meter->delay > 0 ? meter->delay : 0;
    const double most_step = most_turns(meter->wire) / meter->delay;
    size_t usable = 0;
    while (usable < meter->wire->points &&
           hz[usable] - (usable ? hz[usable - 1] : 0) <= most_step) {
        usable++;
    }
    if (usable < meter->wire->points &&
        (usable < LEAST_SAMPLES || hz[usable - 1] * meter->delay < 2)) {
        return error_set(error, LC_ERROR_DATA,
                         "the samples are too far apart to show the impedance along a delay of "
                         "%s; export it from DC in steps of %s or less",
                         quantity_show(meter->delay, DIMENSION_TIME).text,
                         quantity_show_hz(most_step / 2).text);
    }
    if (usable < LEAST_SAMPLES || hz[0] > hz[usable - 1] / LEAST_SAMPLES) {
        return error_set(error, LC_ERROR_DATA,
                         "the band is too narrow to show the impedance; export a sweep from near "
                         "DC to several GHz");
    }
    meter->top = fmin(hz[usable - 1], MOST_CYCLES / (2 * meter->delay));
    meter->lead = (size_t)(LEAD_IN * SAMPLES_PER_CYCLE);
    meter->count =
        2 * meter->lead + (size_t)(2 * meter->delay * 1.1 * meter->top * SAMPLES_PER_CYCLE);
    return LC_OK;
}

/* Fills the spectrum with the reflection under a Hann window, delayed by the lead-in. */
static lc_status window_reflection(const reflectometer *meter, real_fft *fft, lc_error *error)
{
    const size_t bins = fft->size / SAMPLES_PER_CYCLE;
    const double step = meter->top * SAMPLES_PER_CYCLE / (double)fft->size;
    double *hz = arena_array(meter->memory, bins, sizeof *hz);
    TRY(arena_status(meter->memory, error));
    for (size_t bin = 0; bin < bins; bin++) {
        hz[bin] = (double)bin * step;
    }
    /* Just above DC, a coupling capacitor is the short circuit that a fast edge sees. */
    hz[0] = step * 1e-6;
    lc_network *even = NULL;
    TRY(network_extrapolate(meter->wire, &meter->delay, (frequency_grid){hz, bins}, &even, error));
    for (size_t bin = 0; bin < bins; bin++) {
        const double window = 0.5 + 0.5 * cos(PI * hz[bin] / meter->top);
        fft->spectrum[bin] = network_at(even, bin, 0, 0) * window / (double)fft->size *
                             delay_phasor(hz[bin], LEAD_IN / meter->top);
    }
    lc_network_free(even);
    return LC_OK;
}

/* Nothing comes back before the launch, so any level there is an error in the value at DC or a
 * slow tail that has wrapped round. Both are the same at all times. */
static void level_baseline(const reflectometer *meter, real_fft *fft)
{
    const size_t quiet = fft->size / 8;
    double level = 0;
    for (size_t sample = fft->size - quiet; sample < fft->size; sample++) {
        level += fft->samples[sample] / (double)quiet;
    }
    for (size_t sample = 0; sample < meter->count; sample++) {
        fft->samples[sample] -= level;
    }
}

/* Layer peeling, which undoes the masking and echoes of earlier steps: Bruckstein and Kailath,
 * "Inverse scattering for discrete transmission-line models", 1987. Spoils both waves. */
static void peel(double *restrict down, double *restrict up, size_t count, double reference,
                 double *ohm)
{
    double impedance = reference;
    down[0] = 1;
    for (size_t layer = 0; layer < count; layer++, up++) {
        const double reflection = fmax(-0.5, fmin(0.5, up[0] / down[0]));
        const double beyond = impedance * (1 + reflection) / (1 - reflection);
        ohm[layer] = sqrt(impedance * beyond);
        impedance = fmax(1e-3 * reference, fmin(1e3 * reference, beyond));
        for (size_t i = 0; i < count - layer; i++) {
            const double incident = down[i];
            down[i] -= reflection * up[i];
            up[i] -= reflection * incident;
        }
    }
}

static lc_status trace_impedance(const reflectometer *meter, double reference, double *ohm,
                                 lc_error *error)
{
    double *down = arena_array(meter->memory, meter->count, sizeof *down);
    TRY(arena_status(meter->memory, error));
    real_fft fft;
    TRY(fft_create(fft_good_size(ROUND_TRIPS * meter->count), &fft, error));
    const lc_status status = window_reflection(meter, &fft, error);
    if (status == LC_OK) {
        fft_inverse(&fft);
        level_baseline(meter, &fft);
        peel(down, fft.samples, meter->count, reference, ohm);
    }
    fft_free(&fft);
    return status;
}

/* A uniform line whose ends reflect r has  S11 = S22 = k (1 + S11 S22 - S12 S21)  at any length and
 * loss, with k = r / (1 + r^2): Nicolson and Ross, "Measurement of the intrinsic properties of
 * materials by time-domain techniques", 1970. Least squares on k; NAN if the line is not uniform.
 */
static double uniform_line_impedance(const reflectometer *meter, double reference)
{
    const lc_network *wire = meter->wire;
    double weight = 0;
    double along = 0;
    double reflected = 0;
    for (size_t point = 0; point < wire->points; point++) {
        const double complex *s = network_matrix(wire, point);
        const double complex factor = 1 + s[0] * s[3] - s[1] * s[2];
        if (wire->frequency[point] * meter->delay >= FIT_LEAST_TURNS / 2) {
            weight += 2 * complex_power(factor);
            along += creal((s[0] + s[3]) * conj(factor));
            reflected += complex_power(s[0]) + complex_power(s[3]);
        }
    }
    const double k = along / weight;
    const bool fits = reflected / weight - k * k <= FIT_MOST_MISS * FIT_MOST_MISS && fabs(k) < 0.5;
    return fits && meter->top >= FIT_LEAST_HZ && meter->top * meter->delay >= FIT_LEAST_TURNS
               ? reference * sqrt((1 + 2 * k) / (1 - 2 * k))
               : NAN;
}

static lc_status measure(reflectometer *meter, double reference, tdr_profile *profile,
                         lc_error *error)
{
    TRY(choose_band(meter, error));
    double *ohm = arena_array(meter->memory, meter->count, sizeof *ohm);
    double *sorted = arena_array(meter->memory, meter->count, sizeof *sorted);
    TRY(arena_status(meter->memory, error));
    TRY(trace_impedance(meter, reference, ohm, error));
    const double step = 0.5 / (meter->top * SAMPLES_PER_CYCLE);
    *profile = (tdr_profile){
        meter->count, -(double)meter->lead * step, step, ohm, EDGE_RISE / meter->top, NAN, NAN,
        NAN};
    const double clear = ceil(EDGE_SETTLING * SAMPLES_PER_CYCLE);
    const double end =
        floor(meter->delay * (1 - FAR_MARGIN) / step - EDGE_SETTLING * SAMPLES_PER_CYCLE);
    if (end < clear) {
        profile->typical = profile->least = profile->most =
            uniform_line_impedance(meter, reference);
        return LC_OK;
    }
    const tdr_span inside = {meter->lead + (size_t)clear, (size_t)(end - clear) + 1};
    remove_resistive_rise(meter->wire, meter->delay, profile, inside, ohm, sorted);
    for (size_t i = 0; i < inside.count; i++) {
        sorted[i] = ohm[inside.first + i];
    }
    profile->typical = sort_for_median(sorted, inside.count);
    profile->least = sorted[0];
    profile->most = sorted[inside.count - 1];
    return LC_OK;
}

lc_status network_tdr(arena *memory, const lc_network *network, const double *delays,
                      const mode_vector *mode, mode_kind kind, tdr_profile *profile,
                      lc_error *error)
{
    double rough = 0;
    for (size_t i = 0; i < mode->count; i++) {
        rough += delays[mode->port[i] % network_wires(network)] / (double)mode->count;
    }
    lc_network *wire = NULL;
    const lc_network band =
        network_slice(network, 0, grid_point_below(network_grid(network), HIGHEST_HZ) + 1);
    TRY(network_of_mode(&band, mode, &wire, error));
    /* One wire of several carries all their modes, so it has no delay but their mean. */
    const double delay = kind == MODE_SINGLE ? rough : network_path_delay(wire, 1, 1, 0, rough);
    const size_t padding =
        network_stray_start(wire, 0, delay) > 0 ? (wire->frequency[0] == 0 ? 2 : 1) : 0;
    const lc_network trusted = network_slice(wire, padding, wire->points);
    reflectometer meter = {.memory = memory, .wire = &trusted, .delay = delay};
    const double reference =
        kind == MODE_DIFFERENTIAL ? 2 * REFERENCE_OHM : REFERENCE_OHM / (double)mode->count;
    const lc_status status = measure(&meter, reference, profile, error);
    lc_network_free(wire);
    return status;
}
