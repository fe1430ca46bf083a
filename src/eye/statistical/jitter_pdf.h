/* The dual-Dirac model of jitter as a discrete PDF: two Gaussians of `rj` rms, `dj` apart. */
#ifndef EYE_STATISTICAL_JITTER_PDF_H
#define EYE_STATISTICAL_JITTER_PDF_H

#include "eye/transceiver/transceiver.h"

enum {
    TERMS_IN_DEVIATION = 3,
    TERMS_EACH_SIDE = 10 * TERMS_IN_DEVIATION,
    MOST_JITTER_TERMS = 2 * (2 * TERMS_EACH_SIDE + 1)
};

typedef struct jitter_pdf {
    size_t count;
    double late_ui[MOST_JITTER_TERMS], chance[MOST_JITTER_TERMS];
} jitter_pdf;

/* Leaves out the terms that are rarer than `least_chance`. */
jitter_pdf jitter_pdf_of(jitter timing, double least_chance);

#endif
