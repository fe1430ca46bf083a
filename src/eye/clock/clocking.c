#include "eye/clock/clocking.h"

#define DAMPING 0.7071067811865476
/* Gardner, "Phaselock Techniques", at that damping: the -3 dB bandwidth, and the noise
 * bandwidth in Hz, for a natural frequency of 1 rad/s. */
#define BANDWIDTH_IN_NATURAL 2.058
#define NOISE_BANDWIDTH_IN_NATURAL 0.5303
#define STEP_OVERSHOOT 0.0432

#define CROSSINGS_IN_BIT 0.5
#define LEAST_SLOPE 1e-9F

/* The most that the aggressors can add at a sample of the pulses. */
static double peak_crosstalk(const pulse_set *pulses, size_t sample)
{
    double sum = 0;
    for (size_t source = 1; source < pulses->source_count; source++) {
        const float *pulse = pulses_of(pulses, source, 0, 0);
        for (size_t at = sample % PULSE_SAMPLES; at < pulses->fft.size; at += PULSE_SAMPLES) {
            sum += pulses->sources[source].is_clock ? 0 : fabsf(pulse[at]);
        }
    }
    return sum;
}

/* A clock's edge leaves half way through a bit, so it arrives near the middle of the pulse. */
clock_edge clock_edge_of(const pulse_set *pulses)
{
    const size_t first = pulses_middle(pulses) + pulses->fft.size - PULSE_SAMPLES * 3 / 4;
    size_t sample = first;
    double before = pulses_toggling(pulses, 0, sample);
    double after = pulses_toggling(pulses, 0, sample + 1);
    while (!(before <= 0 && after > 0) && sample < first + PULSE_SAMPLES * 3 / 2) {
        before = after;
        after = pulses_toggling(pulses, 0, ++sample + 1);
    }
    const double slope = fmax(after - before, LEAST_SLOPE);
    const size_t crest = sample + PULSE_SAMPLES / 2;
    return (clock_edge){
        .sample = (double)sample + fmin(fmax(-before / slope, 0), 1),
        .jitter_ui = fmin(2 * peak_crosstalk(pulses, sample) / (slope * PULSE_SAMPLES), 1),
        .height_v = 2 * (pulses_toggling(pulses, 0, crest) - peak_crosstalk(pulses, crest))};
}

double interval_between(const pulse_set *pulses, double from_sample, double to_sample)
{
    return remainder(to_sample - from_sample, (double)pulses->fft.size) / PULSE_SAMPLES;
}

/* Without a clock lane, the clock is taken to come down a lane just like the data's. */
static void follow_forwarded_clock(const pulse_set *pulses, const cursor_table *table,
                                   const clock_edge *clock, lane_timing *timing)
{
    const clock_edge own = clock_edge_of(pulses);
    const eye_link *link = pulses->link;
    const bool deskews = link->request->mask.deskewed || link->ends->deskew_given;
    timing->deskew_ui = deskews ? link->ends->deskew_ui : 0;
    timing->instant_ui =
        interval_between(pulses, (double)table->centre, clock != NULL ? clock->sample : own.sample);
    if (clock != NULL) {
        timing->skew_ui = interval_between(pulses, clock->sample, own.sample);
        /* Clock and data are spread alike; only a skew, fixed in time, moves within the bit. */
        timing->ssc_penalty_ui = fabs(timing->skew_ui) * link->ends->ssc_depth;
        timing->jitter.dj += clock->jitter_ui + timing->ssc_penalty_ui;
    }
    timing->outside_cdr = timing->jitter;
}

/* The mean waveform of a rise into the main symbol. */
static float mean_rise(const cursor_table *table, size_t phase)
{
    return cursor_gain(table, MAIN_CURSOR, phase) - cursor_gain(table, MAIN_CURSOR + 1, phase);
}

static cdr_loop cdr_start(const cursor_table *table, const transceiver *ends, double natural)
{
    size_t phase = TABLE_CENTRE;
    while (phase > UI_PHASES / 4 && mean_rise(table, phase) > 0) {
        phase--;
    }
    const float slope = fmaxf(mean_rise(table, phase + 1) - mean_rise(table, phase), LEAST_SLOPE);
    return (cdr_loop){.lock_phase =
                          (float)phase + fminf(fmaxf(-mean_rise(table, phase) / slope, 0), 1),
                      .phases_per_volt = 1 / slope,
                      .proportional = 2 * DAMPING * natural / CROSSINGS_IN_BIT,
                      .integral = natural * natural / CROSSINGS_IN_BIT,
                      .spread = ends->ssc_depth * UI_PHASES,
                      .sweep_step = ends->ssc_rate / ends->symbol_rate,
                      .settling_symbols = (size_t)(8 / (DAMPING * natural)),
                      .shift = UI_PHASES / 4.0};
}

static double jitter_variance(jitter timing)
{
    return pow(timing.dj / 2, 2) + pow(timing.rj, 2);
}

static void recover_clock(const cursor_table *table, const transceiver *ends, lane_timing *timing)
{
    const double natural = /* radians a symbol */
        2 * PI * ends->embedded.cdr_bandwidth / BANDWIDTH_IN_NATURAL / ends->symbol_rate;
    timing->outside_cdr = timing->jitter;
    timing->cdr = cdr_start(table, ends, natural);
    timing->instant_ui = (timing->cdr.lock_phase - TABLE_CENTRE) / UI_PHASES + 0.5;

    /* The loop passes on its share of the scatter of the crossings. */
    double volts_squared = ends->noise * ends->noise;
    for (size_t cursor = 0; cursor < cursor_count(table); cursor++) {
        if (cursor != MAIN_CURSOR && cursor != MAIN_CURSOR + 1) {
            volts_squared +=
                pow(row_at(cursor_row(table, cursor, 0, 0), timing->cdr.lock_phase), 2);
        }
    }
    const double scatter = volts_squared * pow(timing->cdr.phases_per_volt / UI_PHASES, 2) +
                           jitter_variance(ends->tx_jitter) + jitter_variance(ends->rx_jitter);
    const double passed = 2 * NOISE_BANDWIDTH_IN_NATURAL * natural / CROSSINGS_IN_BIT;
    timing->jitter.rj = fmin(hypot(timing->jitter.rj, sqrt(scatter * passed)), 1);

    /* It trails a ramp in frequency by ramp / natural^2, to one side and then the other. */
    const double ramp = 2 * ends->ssc_depth * timing->cdr.sweep_step;
    timing->ssc_penalty_ui = 2 * (1 + 2 * STEP_OVERSHOOT) * ramp / (natural * natural);
    timing->jitter.dj += timing->ssc_penalty_ui;
}

/* Noise moves the trigger, most of all on a swing between weak levels. */
static void trigger_on_data(const cursor_table *table, const transceiver *ends, lane_timing *timing)
{
    float steepest = LEAST_SLOPE;
    for (size_t phase = 0; phase < TABLE_CENTRE; phase++) {
        steepest = fmaxf(steepest, cursor_gain(table, MAIN_CURSOR, phase + 1) -
                                       cursor_gain(table, MAIN_CURSOR, phase));
    }
    const double volts_in_ui = steepest * table->code->least_opening * UI_PHASES;
    timing->jitter.rj = fmin(hypot(timing->jitter.rj, ends->noise / volts_in_ui), 1);
    timing->outside_cdr = timing->jitter;
}

lane_timing clocking_of(const pulse_set *pulses, const cursor_table *table, const clock_edge *clock)
{
    const transceiver *ends = pulses->link->ends;
    lane_timing timing = {.jitter = ends->rx_jitter, .instant_ui = NAN, .skew_ui = NAN};
    if (table->code->self_clocked) {
        trigger_on_data(table, ends, &timing);
    } else if (transceiver_has_cdr(ends)) {
        recover_clock(table, ends, &timing);
    } else {
        follow_forwarded_clock(pulses, table, clock, &timing);
    }
    timing.ssc_penalty_ui = ends->ssc_depth > 0 ? timing.ssc_penalty_ui : NAN;
    return timing;
}

void cdr_step(cdr_loop *loop, const symbol_wave *wave, float late, float direction)
{
    const float phase = loop->lock_phase + window_limit((float)loop->shift + late);
    const float most = UI_PHASES / 2.0F;
    float error = direction * row_at(wave->at[0], phase > 0 ? phase : 0) * loop->phases_per_volt;
    error = error > most ? most : (error < -most ? -most : error);
    loop->sweep += loop->sweep_step;
    loop->sweep -= loop->sweep >= 1;
    const double slowing = loop->spread * (1 - fabs(1 - 2 * loop->sweep));
    loop->drift -= loop->integral * error;
    loop->shift += loop->drift - slowing - loop->proportional * error;
}
