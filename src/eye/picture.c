#include "eye/picture.h"

enum {
    SHOWN_BEFORE = 3, /* cursors before the main one */
    LEAST_SHOWN_AFTER = 12,
    MOST_SHOWN_AFTER = 200,
    BATHTUB_POINTS = 4 * (WINDOW_PHASES - 1)
};

static const double contour_rates[] = {1e-3, 1e-6, 1e-9};

typedef struct series_writer {
    double *x, *y;
    xy_series *series;
} series_writer;

/* Points are dropped if there was no memory for them, which the arena remembers. */
static series_writer series_start(arena *memory, xy_series *series, size_t most_points)
{
    double *values = arena_array(memory, 2 * most_points, sizeof *values);
    const series_writer writer = {values, values != NULL ? values + most_points : NULL, series};
    *series = (xy_series){0, writer.x, writer.y};
    return writer;
}

static void series_add(series_writer writer, double x, double y)
{
    if (writer.x != NULL) {
        writer.x[writer.series->count] = x;
        writer.y[writer.series->count++] = y;
    }
}

float picture_full_scale(const lane_eye *eye)
{
    float most = 0;
    for (size_t phase = WINDOW_START; phase < WINDOW_START + WINDOW_PHASES; phase++) {
        float sum = 0;
        for (size_t cursor = 0; cursor < cursor_count(&eye->table); cursor++) {
            for (size_t axis = 0; axis < eye->table.code->axes; axis++) {
                sum += fabsf(cursor_row(&eye->table, cursor, 0, axis)[phase]);
            }
        }
        most = fmaxf(most, sum);
    }
    const double signal = fmax(most, eye->link->request->mask.height / 2);
    return (float)(1.1 * signal + 4 * eye->link->ends->noise + 1e-6);
}

/* A triggered eye is shown over its window; another over two unit intervals round the mask. */
static void draw_density(arena *memory, const lane_eye *eye, const eye_density *density,
                         eye_picture *picture)
{
    const bool triggered = eye->table.code->self_clocked;
    const long first =
        triggered ? 0 : WINDOW_CENTRE + lround(eye->centre_ui * UI_PHASES) - UI_PHASES;
    picture->columns = triggered ? WINDOW_PHASES : 2 * UI_PHASES + 1;
    picture->rows = DENSITY_ROWS;
    picture->first_ui = (double)(first - WINDOW_CENTRE) / UI_PHASES - eye->centre_ui;
    picture->last_ui = picture->first_ui + (double)(picture->columns - 1) / UI_PHASES;
    picture->top_v = density->full_scale * (1 - 1.0 / DENSITY_ROWS);
    picture->bottom_v = -picture->top_v;
    double *hits = arena_array(memory, picture->rows * picture->columns, sizeof *hits);
    double *after = arena_array(memory, picture->rows * picture->columns, sizeof *after);
    picture->density = hits;
    picture->density_after = after;
    const long spare = DENSITY_MARGIN;
    for (size_t column = 0; hits != NULL && after != NULL && column < picture->columns; column++) {
        const long along = first + (long)column;
        const long phase =
            triggered ? along : spare + ((along - spare) % UI_PHASES + UI_PHASES) % UI_PHASES;
        for (size_t row = 0; row < DENSITY_ROWS; row++) {
            hits[row * picture->columns + column] = (double)density->hits[phase][row];
            after[row * picture->columns + column] =
                phase + 1 < WINDOW_PHASES ? (double)density->hits[phase + 1][row] : 0;
        }
    }
}

static double gap_at(const opening *contour, size_t threshold, size_t point)
{
    return contour->upper[threshold][point] - contour->lower[threshold][point];
}

/* Where the two edges meet, between an open point and its neighbour. */
static void add_tip(series_writer writer, const opening *contour, size_t threshold, size_t open,
                    size_t closed, double centre_ui)
{
    const float *upper = contour->upper[threshold];
    const double gap = gap_at(contour, threshold, open);
    const double share = open == closed ? 0 : gap / (gap - gap_at(contour, threshold, closed));
    const double time = opening_time(contour, open) +
                        share * (opening_time(contour, closed) - opening_time(contour, open));
    series_add(writer, time - centre_ui, upper[open] + share * (upper[closed] - upper[open]));
}

/* Returns false if this eye is closed. */
static bool draw_outline(arena *memory, const opening *contour, size_t threshold, double centre_ui,
                         xy_series *outline)
{
    size_t first = 0;
    for (size_t point = 0; point < contour->points; point++) {
        first =
            gap_at(contour, threshold, point) > gap_at(contour, threshold, first) ? point : first;
    }
    if (!(gap_at(contour, threshold, first) > 0)) {
        return false;
    }
    size_t last = first;
    while (first > 0 && gap_at(contour, threshold, first - 1) > 0) {
        first--;
    }
    while (last + 1 < contour->points && gap_at(contour, threshold, last + 1) > 0) {
        last++;
    }
    const series_writer writer = series_start(memory, outline, 2 * contour->points + 3);
    add_tip(writer, contour, threshold, first, first - (first > 0), centre_ui);
    for (size_t point = first; point <= last; point++) {
        series_add(writer, opening_time(contour, point) - centre_ui,
                   contour->upper[threshold][point]);
    }
    add_tip(writer, contour, threshold, last, last + (last + 1 < contour->points), centre_ui);
    for (size_t point = last + 1; point-- > first;) {
        series_add(writer, opening_time(contour, point) - centre_ui,
                   contour->lower[threshold][point]);
    }
    add_tip(writer, contour, threshold, first, first - (first > 0), centre_ui);
    return true;
}

static void draw_contours(arena *memory, const lane_eye *eye, eye_picture *picture)
{
    const double target = eye->link->ends->ber;
    eye_contour *contours =
        arena_array(memory, (COUNT_OF(contour_rates) + 1) * MAX_THRESHOLDS, sizeof *contours);
    picture->contours = contours;
    for (size_t index = 0; contours != NULL && index <= COUNT_OF(contour_rates); index++) {
        const bool is_target = index == COUNT_OF(contour_rates);
        const double ber = is_target ? target : contour_rates[index];
        if (!is_target && ber < 2 * target) {
            continue;
        }
        const opening contour = isi_cdf_contour(eye->cdfs, eye->timing.jitter, ber);
        for (size_t threshold = 0; threshold < contour.thresholds; threshold++) {
            eye_contour *next = &contours[picture->contour_count];
            next->ber = ber;
            picture->contour_count +=
                draw_outline(memory, &contour, threshold, eye->centre_ui, &next->outline);
        }
    }
}

static void draw_bathtub(arena *memory, const lane_eye *eye, xy_series *bathtub)
{
    const series_writer writer = series_start(memory, bathtub, BATHTUB_POINTS);
    for (size_t point = 0; point < BATHTUB_POINTS; point++) {
        const double time = ((double)point / 4 - WINDOW_CENTRE) / UI_PHASES;
        const double rate = isi_cdf_error_rate(eye->cdfs, eye->timing.jitter, time);
        series_add(writer, time - eye->centre_ui,
                   fmin(fmax(rate, cdf_probability(CDF_LEVELS)), 0.5));
    }
}

/* How many post-cursors it takes to show every echo that matters. */
static size_t cursors_shown(const lane_eye *eye)
{
    const size_t most = eye->table.sources[0].count * 3 / 4;
    size_t shown = LEAST_SHOWN_AFTER + eye->table.taps;
    for (size_t after = shown; after < most && after < MOST_SHOWN_AFTER; after++) {
        const float size = fabsf(cursor_gain(&eye->table, MAIN_CURSOR + after, eye->sampled_phase));
        shown = size > 0.01 * eye->cdfs->gain ? after + 2 : shown;
    }
    return shown;
}

/* Pulses are timed from the sampling instant. */
static void draw_pulse(arena *memory, const lane_eye *eye, size_t shown, size_t stride,
                       xy_series *series)
{
    const size_t size = eye->pulses.fft.size;
    const size_t instant =
        eye->table.centre + size + (eye->sampled_phase - TABLE_CENTRE) * SAMPLES_IN_PHASE;
    const size_t first = instant - (size_t)SHOWN_BEFORE * PULSE_SAMPLES;
    const size_t points = (SHOWN_BEFORE + shown) * PULSE_SAMPLES / stride + 1;
    const series_writer writer = series_start(memory, series, points);
    for (size_t point = 0; point < points; point++) {
        series_add(writer, (double)(point * stride) / PULSE_SAMPLES - SHOWN_BEFORE,
                   pulses_of(&eye->pulses, 0, 0, 0)[(first + point * stride) % size]);
    }
}

static void draw_responses(arena *memory, const eye_link *link, lane_case victim,
                           const equaliser_choice *equaliser, eye_picture *picture)
{
    const double complex *transfer = link_transfer(link, victim, victim.lane, 0, 0);
    const double top = fmin(link->request->f_max, 2 * link->ends->symbol_rate);
    const series_writer plain = series_start(memory, &picture->response, link->window.points);
    const series_writer equalised =
        series_start(memory, &picture->equalised_response, link->window.points);
    for (size_t point = 0; point < link->window.points && link->window.step * (double)point <= top;
         point++) {
        const double frequency = link->window.step * (double)point;
        const double gain = fmax(cabs(transfer[point]), 1e-10);
        const double boost =
            cabs(equaliser_response(equaliser, frequency, link->ends->symbol_rate));
        series_add(plain, frequency, 20 * log10(gain));
        series_add(equalised, frequency, 20 * log10(gain * boost));
    }
}

lc_status picture_draw(arena *memory, lane_eye *eye, lane_case victim,
                       const equaliser_choice *equaliser, const eye_density *density,
                       eye_picture *picture, lc_error *error)
{
    *picture = (eye_picture){.lane = victim.lane, .threshold_count = eye->contour.thresholds};
    for (size_t threshold = 0; threshold < eye->contour.thresholds; threshold++) {
        picture->thresholds_v[threshold] = eye->contour.threshold[threshold];
    }
    draw_density(memory, eye, density, picture);
    draw_contours(memory, eye, picture);
    draw_bathtub(memory, eye, &picture->bathtub);
    draw_responses(memory, eye->link, victim, equaliser, picture);

    const series_writer taps = series_start(memory, &picture->dfe_taps, MAX_DFE_TAPS);
    for (size_t tap = 0; tap < eye->table.taps; tap++) {
        series_add(taps, (double)tap + 1, eye->table.feedback[tap][0][0]);
    }
    const size_t shown = cursors_shown(eye);
    const size_t stride = PULSE_SAMPLES / 16;
    draw_pulse(memory, eye, shown, stride, &picture->pulse);
    draw_pulse(memory, eye, shown, PULSE_SAMPLES, &picture->cursors);
    pulses_compute_victim(&eye->pulses, victim, &(equaliser_choice){0});
    draw_pulse(memory, eye, shown, stride, &picture->unequalised_pulse);
    return arena_status(memory, error);
}
