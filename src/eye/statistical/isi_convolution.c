#include "eye/statistical/isi_convolution.h"

#include <string.h>

#include "eye/link/step_response.h"
#include "eye/statistical/voltage_pdf.h"

enum {
    FINEST_STEPS = 8 * MOST_BINS, /* across all the cursors */
    ERROR_CURSORS = 4,            /* stand for the edges in no run, whose errors are bounded too */
    OCTAVES = 256                 /* of a float */
};

/* An edge whose error stays under this share of the main cursor ties no cursors together. */
#define LEAST_EDGE_ERROR 1e-3F
/* At its rarest, the error may be this many times that. */
#define RARE_ERROR_FACTOR 4
/* Of an edge's jitter: rarer than the rarest BER that can be asked for, by far. */
#define LEAST_JITTER_CHANCE 1e-21

/* Cursors of one source, from `first` to `last`, with an edge that matters between each two. */
typedef struct cursor_run {
    size_t source, first, last;
} cursor_run;

typedef struct convolution {
    const cursor_table *table;
    jitter_pdf edge_jitter;
    float least_error; /* V */
    size_t phase;      /* of the table */
    size_t run_count, lone_count;
    cursor_run *runs; /* the main cursor's is first */
    float *by_phase; /* [phase of the window][cursor]: the table's rows are too far apart to read */
    const float *cursors; /* those at `phase` */
    float *lone, *sorted; /* the sizes of the cursors in no run */
    bool *quiet;          /* [cursor]: its edge matters at no phase */
    double quiet_errors;  /* V^2, of those edges */
    double lone_errors;   /* V^2, of the edges in no run */
    voltage_pdf pdf;
} convolution;

static float cursor_at(const convolution *work, size_t source, size_t lag)
{
    return work->cursors[work->table->sources[source].first + lag];
}

/* How late an edge commonly is, and how late at the very most, in UI. */
static float common_jitter(const convolution *work)
{
    return (float)(work->table->tx_jitter.dj / 2 + work->table->tx_jitter.rj);
}

static float rare_jitter(const convolution *work)
{
    return (float)work->edge_jitter.late_ui[work->edge_jitter.count - 1];
}

/* Marks the edges whose step is nowhere steep enough to matter, which on a long cable is nearly
 * all. */
static void find_quiet_edges(convolution *work, size_t source)
{
    const cursor_source *from = &work->table->sources[source];
    const step_response step = step_of(work->table, source, 0, 0);
    const float span = 2 * fmaxf(common_jitter(work), rare_jitter(work) / RARE_ERROR_FACTOR);
    const size_t stride = PULSE_SAMPLES / 16;
    const size_t reach =
        (size_t)WINDOW_CENTRE * SAMPLES_IN_PHASE + (size_t)(rare_jitter(work) * PULSE_SAMPLES);
    for (size_t lag = 0; lag + 1 < from->count; lag++) {
        const size_t centre = lag * PULSE_SAMPLES;
        const size_t end =
            centre + reach < step.count - stride ? centre + reach : step.count - stride;
        float steepest = 0; /* V a UI */
        for (size_t sample = centre > reach ? centre - reach : 0; sample < end; sample += stride) {
            const float slope = 16 * fabsf(step.samples[sample + stride] - step.samples[sample]);
            steepest = slope > steepest ? slope : steepest;
        }
        if (steepest * span <= work->least_error) {
            work->quiet[from->first + lag] = true;
            work->quiet_errors += 2 * pow(step_error(step, (float)centre, common_jitter(work)), 2);
        }
    }
}

/* Whether the edge that starts a cursor's symbol matters. If not, its variance is kept. */
static bool edge_matters(convolution *work, step_response step, size_t lag)
{
    const float sample = step_sample(lag, work->phase);
    const float early = fabsf(step_error(step, sample, -common_jitter(work)));
    const float late = fabsf(step_error(step, sample, common_jitter(work)));
    const float rare = fabsf(step_error(step, sample, rare_jitter(work))) +
                       fabsf(step_error(step, sample, -rare_jitter(work)));
    if (early + late > work->least_error || rare > RARE_ERROR_FACTOR * work->least_error) {
        return true;
    }
    work->lone_errors += early * early + late * late; /* it is 2 high, half of the time */
    return false;
}

/* Takes the cursors from `lag` whose edges are all quiet, short of the last. Returns the next. */
static size_t take_quiet_cursors(convolution *work, size_t source, size_t lag)
{
    const cursor_source *from = &work->table->sources[source];
    const bool *quiet = work->quiet + from->first;
    const bool *loud = jitter_is_on(work->table->tx_jitter)
                           ? memchr(quiet + lag, false, from->count - 1 - lag)
                           : NULL;
    const size_t end = loud ? (size_t)(loud - quiet) : from->count - 1;
    const float *restrict cursors = work->cursors + from->first + lag;
    float *restrict lone = work->lone + work->lone_count;
    for (size_t index = 0; index < end - lag; index++) {
        lone[index] = fabsf(cursors[index]);
    }
    work->lone_count += end - lag;
    return end;
}

static void find_runs(convolution *work, size_t source)
{
    const cursor_table *table = work->table;
    const size_t count = table->sources[source].count;
    const step_response step = step_of(table, source, 0, 0);
    const bool jitters = jitter_is_on(table->tx_jitter);
    const bool *quiet = work->quiet + table->sources[source].first;
    size_t first = 0;
    for (size_t lag = 0; lag < count; lag++) {
        if (first == lag && lag > MAIN_CURSOR) {
            first = lag = take_quiet_cursors(work, source, lag);
        }
        if (jitters && lag + 1 < count && !quiet[lag] && edge_matters(work, step, lag)) {
            continue;
        }
        if (source == 0 && first <= MAIN_CURSOR && MAIN_CURSOR <= lag) {
            work->runs[0] = (cursor_run){source, first, lag};
        } else if (first < lag) {
            work->runs[work->run_count++] = (cursor_run){source, first, lag};
        } else {
            work->lone[work->lone_count++] = fabsf(cursor_at(work, source, lag));
        }
        first = lag + 1;
    }
}

static size_t octave_of(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (bits >> 23) % OCTAVES;
}

/* In rising octaves. Returns their sum. */
static double sort_lone_cursors(convolution *work)
{
    size_t place[OCTAVES + 1] = {0};
    for (size_t index = 0; index < work->lone_count; index++) {
        place[octave_of(work->lone[index]) + 1]++;
    }
    for (size_t octave = 1; octave < OCTAVES; octave++) {
        place[octave] += place[octave - 1];
    }
    double sum = 0;
    for (size_t index = 0; index < work->lone_count; index++) {
        work->sorted[place[octave_of(work->lone[index])]++] = work->lone[index];
        sum += work->lone[index];
    }
    return sum;
}

/* The errors of a fall, and of a rise, into a cursor's symbol. */
static void list_edge_errors(const convolution *work, size_t source, size_t lag,
                             voltage_shifts into[2])
{
    const step_response step = step_of(work->table, source, 0, 0);
    const float sample = step_sample(lag, work->phase);
    into[0].count = into[1].count = work->edge_jitter.count;
    for (size_t term = 0; term < work->edge_jitter.count; term++) {
        into[1].volts[term] = 2 * step_error(step, sample, (float)work->edge_jitter.late_ui[term]);
        into[0].volts[term] = -into[1].volts[term];
        into[0].weight[term] = into[1].weight[term] = (float)work->edge_jitter.chance[term];
    }
}

/* The PDF so far for each value of the latest bit; NULL for a value that it cannot have. */
typedef struct bit_pdfs {
    const voltage_pdf *given[2];
} bit_pdfs;

/* Carries the PDFs on to a cursor's bit, into `next`. Each sums to 1. The main bit is a one. */
static bit_pdfs add_bit(const convolution *work, const cursor_run *run, size_t lag, bit_pdfs before,
                        voltage_pdf next[2])
{
    const float share = before.given[0] != NULL ? 0.5F : 1;
    const voltage_shifts still = {1, {0}, {share}};
    voltage_shifts edge[2];
    if (lag < run->last) {
        list_edge_errors(work, run->source, lag, edge);
    }
    const bool is_main = run->source == 0 && lag == MAIN_CURSOR;
    for (size_t bit = is_main; bit < 2; bit++) {
        const double level =
            bit == 1 ? cursor_at(work, run->source, lag) : -cursor_at(work, run->source, lag);
        pdf_term terms[MOST_PDF_TERMS];
        size_t count = 0;
        for (size_t term = 0; lag < run->last && term < edge[bit].count; term++) {
            edge[bit].weight[term] *= share;
        }
        for (size_t earlier = 0; earlier < 2; earlier++) {
            const bool moves = lag < run->last && earlier != bit;
            if (before.given[earlier] != NULL) {
                terms[count++] =
                    (pdf_term){before.given[earlier], level, moves ? &edge[bit] : &still};
            }
        }
        pdf_sum(terms, count, &next[bit]);
    }
    return (bit_pdfs){{is_main ? NULL : &next[0], &next[1]}};
}

/* Goes through the bits in the order sent, which is from the last cursor to the first. */
static void add_run(convolution *work, const cursor_run *run)
{
    voltage_pdf stores[2][2];
    bit_pdfs latest = {{NULL, &work->pdf}};
    for (size_t lag = run->last + 1; lag-- > run->first;) {
        latest = add_bit(work, run, lag, latest, stores[lag % 2]);
    }
    const size_t count = latest.given[0] != NULL ? 2 : 1;
    const voltage_shifts still = {1, {0}, {1.0F / (float)count}};
    const pdf_term terms[] = {{latest.given[1], 0, &still}, {latest.given[0], 0, &still}};
    pdf_sum(terms, count, &work->pdf);
}

static void convolve_phase(convolution *work, double noise, isi_cdf *out)
{
    work->run_count = 1;
    work->lone_count = 0;
    work->lone_errors = work->quiet_errors;
    for (size_t source = 0; source < work->table->source_count; source++) {
        find_runs(work, source);
    }
    for (size_t share = 0; share < ERROR_CURSORS; share++) {
        work->lone[work->lone_count++] = (float)sqrt(work->lone_errors / ERROR_CURSORS);
    }
    const double lone_sum = sort_lone_cursors(work);
    const double finest = fmax(2 * lone_sum / FINEST_STEPS, 1e-9);
    pdf_start(&work->pdf, noise > 1e-9 ? noise : 0, finest);
    pdf_add_cursors(&work->pdf, work->sorted, work->lone_count);
    for (size_t run = work->run_count; run-- > 0;) {
        add_run(work, &work->runs[run]);
    }
    /* With nothing random, rounding must not take the eye past peak distortion. */
    const bool bounded = noise <= 0 && !jitter_is_on(work->table->tx_jitter);
    pdf_read_cdf(&work->pdf, bounded ? cursor_at(work, 0, MAIN_CURSOR) - lone_sum : -INFINITY, out,
                 work->phase - WINDOW_START);
}

static void transpose_cursors(convolution *work, size_t count)
{
    const size_t tile = 16; /* floats to a cache line */
    for (size_t first = 0; first < count; first += tile) {
        const size_t end = first + tile < count ? first + tile : count;
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            for (size_t cursor = first; cursor < end; cursor++) {
                work->by_phase[phase * count + cursor] =
                    work->table->rows[cursor][WINDOW_START + phase];
            }
        }
    }
}

lc_status isi_cdf_by_convolution(const cursor_table *table, double noise, isi_cdf_set *cdfs,
                                 lc_error *error)
{
    arena memory = {0};
    const size_t count = cursor_count(table) + ERROR_CURSORS;
    convolution work = {.table = table,
                        .edge_jitter = jitter_pdf_of(table->tx_jitter, LEAST_JITTER_CHANCE),
                        .least_error = LEAST_EDGE_ERROR * cdfs->gain + 1e-9F,
                        .by_phase =
                            arena_array(&memory, count * WINDOW_PHASES, sizeof *work.by_phase),
                        .runs = arena_array(&memory, count, sizeof *work.runs),
                        .quiet = arena_array(&memory, count, sizeof *work.quiet),
                        .lone = arena_array(&memory, count, sizeof *work.lone),
                        .sorted = arena_array(&memory, count, sizeof *work.sorted)};
    const lc_status status = arena_status(&memory, error);
    for (size_t source = 0;
         status == LC_OK && jitter_is_on(table->tx_jitter) && source < table->source_count;
         source++) {
        find_quiet_edges(&work, source);
    }
    if (status == LC_OK) {
        transpose_cursors(&work, cursor_count(table));
    }
    for (size_t phase = 0; status == LC_OK && phase < WINDOW_PHASES; phase++) {
        work.phase = WINDOW_START + phase;
        work.cursors = work.by_phase + phase * cursor_count(table);
        convolve_phase(&work, noise, &cdfs->above[0]);
    }
    arena_free(&memory);
    return status;
}
