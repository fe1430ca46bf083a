/* De-emphasis, CTLE and DFE: one setting of them, and the settings that a search may try. */
#ifndef EYE_TRANSCEIVER_EQUALISER_H
#define EYE_TRANSCEIVER_EQUALISER_H

#include <complex.h>

#include "base/config/settings.h"

enum {
    MAX_EQUALISER_STEPS = 16,
    MAX_DFE_TAPS = 32
};

typedef struct equaliser_choice {
    double deemphasis_db; /* 0 is off */
    bool has_ctle;
    double ctle_gain_db, ctle_zero_hz, ctle_pole1_hz, ctle_pole2_hz;
    double ctle_shelf_db,
        ctle_shelf_hz; /* a second stage: its gain at DC, and its pole; 0 if none */
    size_t dfe_taps;
} equaliser_choice;

/* Every combination of a de-emphasis, a CTLE and a number of taps. Each list rises. */
typedef struct equaliser_space {
    size_t deemphasis_count, ctle_count;
    double deemphasis_db[MAX_EQUALISER_STEPS];
    equaliser_choice ctle[MAX_EQUALISER_STEPS]; /* only their CTLE is used */
    size_t least_taps, most_taps;
} equaliser_space;

size_t equaliser_space_size(const equaliser_space *space);
/* From the least equalisation to the most: de-emphasis is raised first, then CTLE, then DFE. */
equaliser_choice equaliser_space_at(const equaliser_space *space, size_t index);

bool equaliser_is_on(const equaliser_choice *choice);
bool equaliser_equal(const equaliser_choice *first, const equaliser_choice *second);

/* The gain of the de-emphasis and the CTLE together. */
double complex equaliser_response(const equaliser_choice *choice, double frequency,
                                  double symbol_rate);

/* Reads "gain=-6dB,zero=1GHz,pole1=2GHz,pole2=9GHz", with or without
 * ",shelf=-2dB,shelf_pole=100MHz", into the CTLE of `choice`. */
lc_status ctle_parse(const char *text, equaliser_choice *choice, lc_error *error);
/* The CTLE with this gain at DC and these poles whose gain at `nyquist` is 0 dB. */
equaliser_choice ctle_unity_at(double nyquist, double gain_db, double pole1, double pole2);

/* Sets the keys tx.deemphasis, rx.ctle and rx.dfe so that they give this choice again. */
lc_status equaliser_record(const equaliser_choice *choice, settings *values, lc_error *error);
/* In words: "3.5 dB de-emphasis and 2 DFE taps", "no equaliser". */
void equaliser_describe(const equaliser_choice *choice, buffer *out);

#endif
