#include "eye/statistical/voltage_pdf.h"

#include <string.h>

#include "network/simd/simd_matrix.h"

enum {
    BINS_IN_DEVIATION = 8,
    NOISE_BINS = 10 * BINS_IN_DEVIATION /* each side */
};

/* Far under the deepest level, and far above where floats get slow. */
#define LEAST_MASS 1e-27F
/* Sums are scaled up by this, so that a rare shift of a rare voltage is not a subnormal number. */
#define HEADROOM 0x1p80F

void pdf_start(voltage_pdf *pdf, double noise, double step)
{
    pdf->step = noise > 0 ? noise / BINS_IN_DEVIATION : step;
    pdf->bins = noise > 0 ? 2 * NOISE_BINS + 1 : 1;
    pdf->lowest = noise > 0 ? -NOISE_BINS * pdf->step : 0;
    pdf->mass[0] = 1;
    for (size_t bin = 0; noise > 0 && bin < pdf->bins; bin++) {
        const float x = ((float)bin - NOISE_BINS) / BINS_IN_DEVIATION;
        pdf->mass[bin] = expf(-x * x / 2) / (BINS_IN_DEVIATION * sqrtf(2 * (float)PI));
    }
}

/* Doubles the step, keeping any symmetry. The two may be one. */
static void coarsen(const voltage_pdf *fine, voltage_pdf *coarse)
{
    const float *mass = fine->mass;
    const size_t pairs = fine->bins / 2;
    const bool odd = fine->bins % 2 == 1;
    if (odd) {
        float below = 0;
        for (size_t bin = 0; bin <= pairs; bin++) {
            const float above = bin < pairs ? mass[2 * bin + 1] / 2 : 0;
            coarse->mass[bin] = below + mass[2 * bin] + above;
            below = above;
        }
    } else {
        for (size_t bin = 0; bin < pairs; bin++) {
            coarse->mass[bin] = mass[2 * bin] + mass[2 * bin + 1];
        }
    }
    coarse->lowest = fine->lowest + (odd ? 0 : fine->step / 2);
    coarse->bins = fine->bins - pairs;
    coarse->step = 2 * fine->step;
}

SIMD_KERNEL static void add_scaled(float *restrict sum, const float *restrict mass, size_t bins,
                                   float weight)
{
    for (size_t bin = 0; bin < bins; bin++) {
        sum[bin] += weight * mass[bin];
    }
}

/* Takes `bins` of `sum`, times `scale`, without what is negligible. `pdf->lowest` is that of the
 * first. */
SIMD_KERNEL static void take_sum(voltage_pdf *pdf, const float *restrict sum, size_t bins,
                                 float scale)
{
    const float least = LEAST_MASS / scale;
    size_t first = 0;
    while (first + 1 < bins && sum[first] < least) {
        first++;
    }
    while (bins > first + 1 && sum[bins - 1] < least) {
        bins--;
    }
    pdf->lowest += pdf->step * (double)first;
    pdf->bins = bins - first;
    float *restrict mass = pdf->mass;
    for (size_t bin = 0; bin < bins - first; bin++) {
        const float kept = sum[first + bin] < least ? 0 : sum[first + bin];
        mass[bin] = scale * kept;
    }
}

/* Convolves with two equal chances, `apart` bins from each other, which keeps the symmetry. */
SIMD_KERNEL static void split(const voltage_pdf *restrict pdf, size_t apart,
                              voltage_pdf *restrict wider)
{
    const float *mass = pdf->mass;
    const size_t bins = pdf->bins;
    const size_t alone = apart < bins ? apart : bins;
    size_t trimmed = 0;
    while (trimmed < alone && mass[trimmed] / 2 < LEAST_MASS) {
        trimmed++;
    }
    wider->step = pdf->step;
    wider->bins = bins + apart - 2 * trimmed;
    wider->lowest = pdf->lowest + pdf->step * ((double)trimmed - (double)apart / 2);
    float *sum = wider->mass;
    for (size_t bin = trimmed; bin < alone; bin++) {
        sum[bin - trimmed] = mass[bin] / 2;
        sum[bins + apart - 1 - bin - trimmed] = mass[bins - 1 - bin] / 2;
    }
    for (size_t bin = apart; bin < bins; bin++) {
        sum[bin - trimmed] = (mass[bin] + mass[bin - apart]) / 2;
    }
    for (size_t bin = bins; bin < apart; bin++) {
        sum[bin - trimmed] = 0;
    }
}

/* The smallest come first, so that the step need grow only as the sum does. What rounding to the
 * step leaves of one's variance goes to the next, so that none is lost. */
void pdf_add_cursors(voltage_pdf *pdf, const float *sizes, size_t count)
{
    voltage_pdf spare;
    voltage_pdf *now = pdf;
    double variance = 0;
    for (size_t cursor = 0; cursor < count; cursor++) {
        variance += (double)sizes[cursor] * sizes[cursor];
        if (16 * variance < now->step * now->step) {
            continue;
        }
        const double span = 2 * sqrt(variance);
        while (span >= now->step * ((double)MOST_BINS - 1 - (double)now->bins)) {
            coarsen(now, now);
        }
        const int apart = (int)(span / now->step + 0.5);
        if (apart > 0) {
            voltage_pdf *next = now == pdf ? &spare : pdf;
            split(now, (size_t)apart, next);
            now = next;
            variance -= pow(apart * now->step / 2, 2);
        }
    }
    if (now != pdf) {
        *pdf = *now;
    }
}

typedef struct voltage_range {
    double lowest, highest;
} voltage_range;

static voltage_range range_of(const pdf_term *terms, size_t count)
{
    voltage_range all = {INFINITY, -INFINITY};
    for (const pdf_term *term = terms; term < terms + count; term++) {
        float least = INFINITY;
        float most = -INFINITY;
        for (size_t shift = 0; shift < term->shifts->count; shift++) {
            const float volts = term->shifts->volts[shift];
            least = volts < least ? volts : least;
            most = volts > most ? volts : most;
        }
        const double start = term->of->lowest + term->offset;
        all.lowest = fmin(all.lowest, start + least);
        all.highest =
            fmax(all.highest, start + most + term->of->step * (double)(term->of->bins - 1));
    }
    return all;
}

/* Adds a term to `sum`, whose first bin is at `lowest`. Shifts that fall in one bin go together.
 * Returns how many bins it reaches. */
static size_t add_term(const pdf_term *term, double lowest, float *sum)
{
    const voltage_pdf *pdf = term->of;
    const float start = (float)((pdf->lowest + term->offset - lowest) / pdf->step + 0.5);
    const float per_volt = (float)(1 / pdf->step);
    const int room = (int)(MOST_BINS - pdf->bins);
    int bins[MOST_JITTER_TERMS];
    int first = room;
    int last = 0;
    for (size_t shift = 0; shift < term->shifts->count; shift++) {
        const int bin = (int)(start + per_volt * term->shifts->volts[shift]);
        bins[shift] = bin > 0 ? (bin < room ? bin : room) : 0;
        first = bins[shift] < first ? bins[shift] : first;
        last = bins[shift] > last ? bins[shift] : last;
    }
    float kernel[MOST_BINS];
    memset(kernel + first, 0, (size_t)(last - first + 1) * sizeof *kernel);
    for (size_t shift = 0; shift < term->shifts->count; shift++) {
        kernel[bins[shift]] += term->shifts->weight[shift];
    }
    for (int bin = first; bin <= last; bin++) {
        if (kernel[bin] > 0) {
            add_scaled(sum + bin, pdf->mass, pdf->bins, HEADROOM * kernel[bin]);
        }
    }
    return (size_t)last + pdf->bins;
}

void pdf_sum(const pdf_term *terms, size_t count, voltage_pdf *sum)
{
    const voltage_range range = range_of(terms, count);
    double step = fmax(terms[0].of->step, terms[count - 1].of->step);
    while (range.highest - range.lowest > step * (MOST_BINS - 4)) {
        step *= 2;
    }
    voltage_pdf coarse[MOST_PDF_TERMS];
    pdf_term alike[MOST_PDF_TERMS] = {0};
    for (size_t index = 0; index < count; index++) {
        alike[index] = terms[index];
        while (alike[index].of->step < step) {
            coarsen(alike[index].of, &coarse[index]);
            alike[index].of = &coarse[index];
        }
    }
    float total[MOST_BINS] = {0};
    size_t bins = 0;
    sum->step = step;
    sum->lowest = range_of(alike, count).lowest;
    for (size_t index = 0; index < count; index++) {
        const size_t reached = add_term(&alike[index], sum->lowest, total);
        bins = reached > bins ? reached : bins;
    }
    take_sum(sum, total, bins, 1 / HEADROOM);
}

void pdf_read_cdf(const voltage_pdf *pdf, double least, isi_cdf *out, size_t phase)
{
    size_t bin = 0;
    double before = 0; /* the mass under the bin */
    const double ratio = 1 / cdf_probability(1);
    double chance = cdf_probability(CDF_LEVELS - 1) * (1 - 1e-4); /* so that exact halves count */
    for (size_t level = CDF_LEVELS; level-- > 0; chance *= ratio) {
        while (bin + 1 < pdf->bins && before + pdf->mass[bin] < chance) {
            before += pdf->mass[bin++];
        }
        /* Within a bin, the chance grows exponentially. */
        const float growth = before > 0 ? logf((float)(1 + pdf->mass[bin] / before)) : 0;
        const float share = growth > 0 ? fminf(logf((float)(chance / before)) / growth, 1) : 0.5F;
        const double voltage = pdf->lowest + pdf->step * ((double)bin + share - 0.5);
        out->voltage[level][phase] = (float)(voltage > least ? voltage : least);
    }
}
