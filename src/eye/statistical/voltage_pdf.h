/* A PDF of voltage on a grid that coarsens as the PDF widens, and weighted sums of shifted PDFs. */
#ifndef EYE_STATISTICAL_VOLTAGE_PDF_H
#define EYE_STATISTICAL_VOLTAGE_PDF_H

#include "eye/statistical/isi_cdf.h"
#include "eye/statistical/jitter_pdf.h"

enum {
    MOST_BINS = 1024
};

typedef struct voltage_pdf {
    double lowest, step; /* V: the middle of the first bin, and the bins' width */
    size_t bins;
    float mass[MOST_BINS];
} voltage_pdf;

/* A few voltages, each with its weight: a cursor's, or the errors of a jittered edge. */
typedef struct voltage_shifts {
    size_t count;
    float volts[MOST_JITTER_TERMS], weight[MOST_JITTER_TERMS];
} voltage_shifts;

/* A Gaussian of `noise` volts rms; if that is 0, all at 0 V on a grid of `step`. */
void pdf_start(voltage_pdf *pdf, double noise, double step);

/* Convolves a symmetric PDF with plus or minus each of `sizes`, which should roughly rise. */
void pdf_add_cursors(voltage_pdf *pdf, const float *sizes, size_t count);

/* One term of a sum: a PDF, moved by `offset` volts and convolved with `shifts`. */
typedef struct pdf_term {
    const voltage_pdf *of;
    double offset;
    const voltage_shifts *shifts;
} pdf_term;

enum {
    MOST_PDF_TERMS = 2
};

/* `sum` is none of the terms. Voltages are rounded to its grid, which starts exactly at the lowest,
 * so that rounding does not build up in the tail that decides the eye. */
void pdf_sum(const pdf_term *terms, size_t count, voltage_pdf *sum);

/* Writes the inverse CDF, no lower than `least` volts, into one phase of `out`. */
void pdf_read_cdf(const voltage_pdf *pdf, double least, isi_cdf *out, size_t phase);

#endif
