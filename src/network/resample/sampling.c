/* Time-domain aliasing: samples a step apart fold the impulse response every 1/step seconds. */
#include <math.h>

#include "base/text/quantity.h"
#include "network/resample/delay.h"

/* Up to here the response is smooth enough to be extended to DC without a word. */
#define EARLY_START_HZ 100e6

/* At 1 GHz, more than the thinnest flex loses; and the least step whose 1/step a link outlasts. */
#define MOST_DB_PER_SECOND 6e9
#define ALIASING_STEP_HZ 50e6

/* A first sample strays if it bends the phase this much, and this many times more than the next. */
#define STRAY_RADIANS 0.05
#define STRAY_RATIO 12
/* From this many turns a step, strong echoes are hard to tell from the main arrival. */
#define CROWDED_TURNS 0.38

#define LEAST_STEPS 4

/* Each pair is where a fault deserves a warning, and where it spoils an eye. */
typedef struct grade_limits {
    double thin, too_coarse;
} grade_limits;

static const grade_limits step_share_limits = {0.125, 0.25};    /* of the file's band */
static const grade_limits start_share_limits = {0, 0.15};       /* of the band */
static const grade_limits ripple_limits = {0.02, 0.06};         /* of the transmission */
static const grade_limits step_loss_limits = {1.0, 2.5};        /* dB */
static const grade_limits folded_reflection_limits = {-1, 0.1}; /* rms; any is worth the warning */

typedef struct sampled_band {
    const lc_network *network;
    size_t first, last; /* without DC, which may be blocked or made up */
    double step;        /* the largest */
} sampled_band;

static sampling_grade grade_of(double size, grade_limits limits)
{
    return size <= limits.thin         ? SAMPLING_GOOD
           : size <= limits.too_coarse ? SAMPLING_THIN
                                       : SAMPLING_TOO_COARSE;
}

static sampling_grade worse(sampling_grade one, sampling_grade other)
{
    return one > other ? one : other;
}

static double complex thru_at(const lc_network *network, size_t point, size_t wire)
{
    return network_at(network, point, network_wires(network) + wire, wire);
}

/* The largest rms reflection at any port, into all the wires. */
static double reflection_size(const sampled_band *band)
{
    const size_t wires = network_wires(band->network);
    double largest = 0;
    for (size_t port = 0; port < 2 * wires; port++) {
        double sum = 0;
        for (size_t point = band->first; point <= band->last; point++) {
            sum += network_power_to(band->network, point, port, port < wires ? END_NEAR : END_FAR);
        }
        largest = fmax(largest, sqrt(sum / (double)(band->last - band->first + 1)));
    }
    return largest;
}

/* The loss from DC to one step, judged from the first two samples above it: loss that sets in so
 * soon is a tail that outlasts 1/step. */
static double first_step_loss(const sampled_band *band, size_t wire)
{
    const double *hz = band->network->frequency + band->first;
    const double before = network_power_from(band->network, band->first, wire);
    const double after = network_power_from(band->network, band->first + 1, wire);
    const double growth = pow(hz[1], LOSS_EXPONENT) - pow(hz[0], LOSS_EXPONENT);
    const bool near_dc = hz[0] <= 2 * (hz[1] - hz[0]);
    return near_dc && before > after
               ? 10 * log10(before / after) * pow(hz[1] - hz[0], LOSS_EXPONENT) / growth
               : 0;
}

/* On a grid that starts at a multiple of its step, a delay over 1/step reads as a short one and
 * leaves no trace in the phase. The sign of it is more loss than so short a line could have. */
static sampling_grade grade_alias(const sampled_band *band, double delay, notes *warnings)
{
    const size_t point = grid_point_below(network_grid(band->network), 1e9);
    const double loss = 10 * log10(network_power_from(band->network, band->first, 0) /
                                   network_power_from(band->network, point, 0));
    if (band->step < ALIASING_STEP_HZ || point <= band->first ||
        !(loss > 0.5 + MOST_DB_PER_SECOND * delay)) {
        return SAMPLING_GOOD;
    }
    notes_add(warnings,
              "the phase gives a delay of %s, which is short for this much loss; a step of %s is "
              "too coarse to tell it from %s or more; give the true delay with delay=",
              quantity_show(delay, DIMENSION_TIME).text, quantity_show_hz(band->step).text,
              quantity_show(delay + 1 / band->step, DIMENSION_TIME).text);
    return first_step_loss(band, 0) > step_loss_limits.thin ? SAMPLING_TOO_COARSE : SAMPLING_THIN;
}

static sampling_grade grade_delay(const sampled_band *band, double delay, notes *warnings)
{
    if (delay * band->step <= 0.5) {
        return grade_alias(band, delay, warnings);
    }
    notes_add(warnings,
              "a step of %s is too coarse for a delay of %s: echoes alias, and the phase fixes the "
              "delay only to a multiple of %s; export it in steps of %s or less, or give the true "
              "delay with delay=",
              quantity_show_hz(band->step).text, quantity_show(delay, DIMENSION_TIME).text,
              quantity_show(1 / band->step, DIMENSION_TIME).text,
              quantity_show_hz(0.2 / delay).text);
    return delay * band->step < 1 ? grade_of(reflection_size(band), folded_reflection_limits)
                                  : SAMPLING_TOO_COARSE;
}

/* The share of a wire's transmission that arrives about half of 1/step after the main edge. That
 * part alternates from sample to sample, so a cubic through four neighbours misses by 8/3 of it. */
static double late_share(const sampled_band *band, size_t wire, double delay)
{
    enum {
        SPAN = 5,
        MOST_TRIALS = 128
    };
    const double *hz = band->network->frequency;
    double missed = 0;
    double total = 0;
    for (size_t from = band->first; from + SPAN <= band->last + 1;
         from += band->last / MOST_TRIALS + 1) {
        const size_t middle = from + SPAN / 2;
        double complex miss = thru_at(band->network, middle, wire);
        double noise_gain = 1;
        for (size_t point = from; point < from + SPAN; point++) {
            double weight = point == middle ? 0 : 1;
            for (size_t other = from; other < from + SPAN; other++) {
                const bool counts = other != point && other != middle;
                weight *= counts ? (hz[middle] - hz[other]) / (hz[point] - hz[other]) : 1;
            }
            miss -= weight * thru_at(band->network, point, wire) *
                    delay_phasor(hz[middle] - hz[point], delay);
            noise_gain += fabs(weight);
        }
        const double width = hz[middle + 1] - hz[middle - 1];
        missed += width * complex_power(miss / noise_gain);
        total += width * complex_power(thru_at(band->network, middle, wire));
    }
    return total > 0 ? sqrt(missed / total) : 0;
}

static sampling_grade grade_response(const sampled_band *band, const double *delays,
                                     notes *warnings)
{
    const double top = band->network->frequency[band->network->points - 1];
    sampling_grade grade = grade_of(band->step / top, step_share_limits);
    for (size_t wire = 0; wire < network_wires(band->network); wire++) {
        grade = worse(grade, grade_of(late_share(band, wire, delays[wire]), ripple_limits));
        grade = worse(grade, grade_of(first_step_loss(band, wire), step_loss_limits));
    }
    if (band->step * delays[0] > CROWDED_TURNS &&
        reflection_size(band) > folded_reflection_limits.too_coarse) {
        grade = worse(grade, SAMPLING_THIN);
    }
    if (grade != SAMPLING_GOOD) {
        notes_add(warnings,
                  "a step of %s is %s to follow this response; export it in steps of %s or less",
                  quantity_show_hz(band->step).text,
                  grade == SAMPLING_THIN ? "rather coarse" : "too coarse",
                  quantity_show_hz(band->step / 5).text);
    }
    return grade;
}

/* How far a sample's phase lies from the straight line through the next two. */
static double phase_bend(const lc_network *network, size_t point, size_t wire, double delay)
{
    const double *hz = network->frequency + point;
    double slope[2];
    for (size_t i = 0; i < 2; i++) {
        const double step = hz[i + 1] - hz[i];
        slope[i] = carg(thru_at(network, point + i + 1, wire) *
                        conj(thru_at(network, point + i, wire)) * delay_phasor(step, -delay)) /
                   step;
    }
    return fabs(slope[1] - slope[0]) * (hz[1] - hz[0]);
}

double network_stray_start(const lc_network *network, size_t wire, double delay)
{
    const size_t first = network->frequency[0] == 0 ? 1 : 0;
    if (first + 5 > network->points) {
        return 0;
    }
    const double bend = phase_bend(network, first, wire, delay);
    const double usual = fmax(phase_bend(network, first + 1, wire, delay),
                              phase_bend(network, first + 2, wire, delay));
    return bend > STRAY_RADIANS && bend > STRAY_RATIO * usual ? bend : 0;
}

static sampling_grade grade_stray_start(const sampled_band *band, double delay, notes *warnings)
{
    const double bend = network_stray_start(band->network, 0, delay);
    if (bend == 0) {
        return SAMPLING_GOOD;
    }
    notes_add(warnings,
              "the phase at %s is %s degrees off the trend of the samples above, as if that row "
              "were padding; masks judge it, but the eye leaves it out",
              quantity_show_hz(band->network->frequency[band->first]).text,
              number_fixed(bend * 180 / PI, 0).text);
    return SAMPLING_THIN;
}

static sampling_grade grade_start(const sampled_band *band, notes *warnings)
{
    const double start = band->network->frequency[band->first];
    const double first_step = band->network->frequency[band->first + 1] - start;
    if (start <= fmax(EARLY_START_HZ, first_step) * (1 + 1e-6)) {
        return SAMPLING_GOOD;
    }
    notes_add(warnings,
              "there is no sample between DC and %s, so the slow part of the response is a guess; "
              "export it from %s or lower",
              quantity_show_hz(start).text, quantity_show_hz(EARLY_START_HZ / 10).text);
    return grade_of(start / band->network->frequency[band->last], start_share_limits);
}

sampling_grade network_grade_sampling(const lc_network *network, const double *delays, double f_max,
                                      notes *warnings)
{
    const double *hz = network->frequency;
    sampled_band band = {network, hz[0] == 0 ? 1 : 0,
                         grid_point_below(network_grid(network), f_max), 0};
    band.last += hz[band.last] < f_max && band.last + 1 < network->points ? 1 : 0;
    /* However slow the link, it takes a few samples to show how smooth the response is. */
    while (band.last < band.first + LEAST_STEPS && band.last + 1 < network->points) {
        band.last++;
    }
    if (band.last <= band.first) {
        notes_add(warnings, "too few frequencies lie in the band to give a response in time; "
                            "export a sweep from near DC");
        return SAMPLING_TOO_COARSE;
    }
    for (size_t point = band.first; point < band.last; point++) {
        band.step = fmax(band.step, hz[point + 1] - hz[point]);
    }
    double longest = 0;
    for (size_t wire = 0; wire < network_wires(network); wire++) {
        longest = fmax(longest, delays[wire]);
    }
    const sampling_grade by_delay = grade_delay(&band, longest, warnings);
    const sampling_grade by_response =
        grade_response(&band, delays, by_delay == SAMPLING_GOOD ? warnings : NULL);
    const sampling_grade by_start = grade_start(&band, warnings);
    return worse(worse(by_delay, by_response),
                 worse(by_start, grade_stray_start(&band, delays[0], warnings)));
}
