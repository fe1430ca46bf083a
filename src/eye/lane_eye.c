#include "eye/lane_eye.h"

#include <string.h>

#include "eye/link/step_response.h"
#include "eye/statistical/isi_convolution.h"
#include "eye/statistical/isi_sampled.h"

enum {
    NEAR_CURSORS = 12
};

lc_status lane_eye_create(const eye_link *link, lane_eye *eye, lc_error *error)
{
    *eye = (lane_eye){.link = link};
    eye->cdfs = arena_array(&eye->memory, 1, sizeof *eye->cdfs);
    return cursors_create(&eye->memory, link, &eye->pulses, &eye->table, error);
}

void lane_eye_free(lane_eye *eye)
{
    fft_free(&eye->pulses.fft);
    arena_free(&eye->memory);
}

eye_metrics eye_metrics_unknown(void)
{
    /* The metrics are doubles and nothing else, and one with every bit set is a NAN. */
    eye_metrics unknown;
    memset(&unknown, 0xFF, sizeof unknown);
    return unknown;
}

/* Enough of peak distortion to place the eye in time. A trio's is slow to trace, and its crosstalk
 * and distant ISI hardly move the eye. */
static opening rough_peak_distortion(const cursor_table *table, float gain)
{
    const cursor_source near = {.count = MAIN_CURSOR + table->taps + NEAR_CURSORS};
    cursor_table part = *table;
    if (table->code->self_clocked) {
        part.source_count = 1;
        part.sources = &near;
    }
    return peak_distortion(&part, gain);
}

/* The sample at which peak distortion leaves the most height, with the DFE adapted to it. */
static size_t find_sampling_instant(lane_eye *eye, size_t taps)
{
    cursor_table *table = &eye->table;
    const size_t middle = pulses_middle(&eye->pulses) + eye->pulses.fft.size;
    const double tie_break = 1e-5 * eye->link->ends->swing; /* keeps to the middle of a flat top */
    size_t best = middle;
    double best_height = -INFINITY;
    for (size_t offset = 0; offset < SAMPLES_IN_PHASE; offset++) {
        cursors_take(table, &eye->pulses, middle + offset);
        memset(cursor_row(table, MAIN_CURSOR + 1, 0, 0), 0,
               taps * table->code->receivers * table->code->axes * sizeof(phase_row));
        const opening worst = rough_peak_distortion(table, 0);
        for (size_t phase = WINDOW_START; phase < WINDOW_START + WINDOW_PHASES; phase++) {
            const double height =
                opening_height_at(&worst, phase) - tie_break * fabs((double)phase - TABLE_CENTRE);
            if (height > best_height) {
                best_height = height;
                best = middle + offset + (phase - TABLE_CENTRE) * SAMPLES_IN_PHASE;
            }
        }
    }
    return best;
}

/* Fills the table with the sampling instant at this phase. */
static void take_table(lane_eye *eye, size_t instant, size_t phase, size_t taps)
{
    cursors_take(&eye->table, &eye->pulses, instant + (TABLE_CENTRE - phase) * SAMPLES_IN_PHASE);
    cursors_feed_back(&eye->table, taps, phase);
    eye->sampled_phase = phase;
    eye->cdfs->code = eye->table.code;
    eye->cdfs->gain = fmaxf(cursor_gain(&eye->table, MAIN_CURSOR, phase), 0);
}

/* The eye may lean far from its best instant; the window has to hold all of it. */
static void centre_table(lane_eye *eye, size_t taps)
{
    const size_t instant = find_sampling_instant(eye, taps);
    take_table(eye, instant, TABLE_CENTRE, taps);
    const opening worst = rough_peak_distortion(&eye->table, eye->cdfs->gain);
    const open_span span = opening_span(&worst);
    const double lean = round((span.start_ui + span.end_ui) / 2 * UI_PHASES);
    if (span.end_ui > span.start_ui && fabs(lean) > 2 && fabs(lean) < WINDOW_CENTRE) {
        take_table(eye, instant, (size_t)(TABLE_CENTRE - lean), taps);
    }
}

lc_status lane_find_isi_cdf(lane_eye *eye, double noise, lc_error *error)
{
    if (eye->table.code->self_clocked) {
        return isi_cdf_by_sampling(&eye->table, eye->link->ends, noise, eye->cdfs, error);
    }
    return isi_cdf_by_convolution(&eye->table, noise, eye->cdfs, error);
}

/* Where the mask sits if the clock comes `late_ui` after the one that was judged. */
static double mask_centre(const lane_eye *eye, double late_ui)
{
    const double clock = eye->timing.instant_ui + late_ui;
    const double range = eye->timing.deskew_ui;
    return isnan(clock) ? eye->best_centre_ui
                        : fmin(fmax(eye->best_centre_ui, clock - range), clock + range);
}

static void fit_mask(lane_eye *eye, eye_metrics *metrics)
{
    const eye_mask *mask = &eye->link->request->mask;
    eye->best_centre_ui = opening_best_centre(&eye->contour, mask);
    eye->centre_ui = mask_centre(eye, 0);
    metrics->mask_ratio = opening_mask_ratio(&eye->contour, mask, eye->centre_ui);
    metrics->centred_ratio = opening_mask_ratio(&eye->contour, mask, eye->best_centre_ui);
    if (!isnan(eye->timing.skew_ui)) {
        const double skewless = mask_centre(eye, eye->timing.skew_ui);
        metrics->residual_skew_ui = skewless - eye->centre_ui;
        metrics->skewless_ratio = opening_mask_ratio(&eye->contour, mask, skewless);
    }
}

clock_choice lane_worst_clock(const lane_eye *eye)
{
    const eye_link *link = eye->link;
    const size_t data = eye->table.sources[0].lane;
    clock_choice worst = {.mask_ratio = NAN};
    for (size_t lane = 0; link->clock_arrival != NULL && lane < link->request->lanes; lane++) {
        const double skew =
            interval_between(&eye->pulses, link->clock_arrival[lane], link->clock_arrival[data]);
        const clock_choice choice = {
            opening_mask_ratio(&eye->contour, &link->request->mask, mask_centre(eye, -skew)), lane,
            data, skew};
        worst = lane != data ? clock_choice_worse(worst, choice) : worst;
    }
    return worst;
}

clock_choice clock_choice_worse(clock_choice first, clock_choice second)
{
    const bool more_skew =
        first.mask_ratio == second.mask_ratio && fabs(second.skew_ui) > fabs(first.skew_ui);
    return isnan(first.mask_ratio) || second.mask_ratio < first.mask_ratio || more_skew ? second
                                                                                        : first;
}

void lane_find_peak_distortion(const lane_eye *eye, eye_metrics *metrics)
{
    const opening worst = peak_distortion(&eye->table, eye->cdfs->gain);
    metrics->worst_height_v = opening_height(&worst);
    metrics->worst_width_ui = opening_width(&worst);
}

double lane_near_opening(lane_eye *eye, lane_case victim, const equaliser_choice *equaliser)
{
    pulses_compute_victim(&eye->pulses, victim, equaliser);
    const size_t size = eye->pulses.fft.size;
    const float *pulse = pulses_of(&eye->pulses, 0, 0, 0);
    double most = 0;
    for (size_t sample = 0; sample < size; sample++) {
        double level = pulse[sample];
        for (size_t cursor = 0; level > most && cursor < NEAR_CURSORS; cursor++) {
            const size_t after =
                cursor == 0 ? size - PULSE_SAMPLES : (equaliser->dfe_taps + cursor) * PULSE_SAMPLES;
            level -= fabsf(pulse[(sample + after) % size]);
        }
        most = level > most ? level : most;
    }
    return 2 * most;
}

lc_status lane_judge(lane_eye *eye, lane_case victim, const equaliser_choice *equaliser,
                     eye_metrics *metrics, lc_error *error)
{
    const eye_link *link = eye->link;
    const eye_mask *mask = &link->request->mask;
    const bool has_clock = link->clock_lane != SIZE_MAX;
    clock_edge clock = {.height_v = INFINITY};
    if (has_clock) {
        pulses_compute(&eye->pulses, (lane_case){link->clock_lane, victim.corner}, equaliser);
        clock = clock_edge_of(&eye->pulses);
    }
    pulses_compute(&eye->pulses, victim, equaliser);
    centre_table(eye, equaliser->dfe_taps);
    steps_take(&eye->table, &eye->pulses, link->ends->tx_jitter);
    eye->timing = clocking_of(&eye->pulses, &eye->table, has_clock ? &clock : NULL);
    TRY(lane_find_isi_cdf(eye, link->ends->noise, error));
    eye->contour = isi_cdf_contour(eye->cdfs, eye->timing.jitter, link->ends->ber);

    *metrics = eye_metrics_unknown();
    fit_mask(eye, metrics);
    /* A clock too small for the receiver's threshold fails every lane that it times. */
    metrics->mask_ratio =
        fmin(metrics->mask_ratio, clock.height_v > 0 ? clock.height_v / mask->height : 0);
    metrics->height_v = opening_height(&eye->contour);
    metrics->width_ui = opening_width(&eye->contour);
    metrics->clock_height_v = has_clock ? clock.height_v : NAN;
    metrics->clock_skew_ui = eye->timing.skew_ui;
    metrics->ssc_penalty_ui = eye->timing.ssc_penalty_ui;
    return LC_OK;
}
