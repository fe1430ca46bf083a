/* Where bits come from: pseudo-random sequences, and a user's file. */
#ifndef EYE_CODING_SEQUENCE_H
#define EYE_CODING_SEQUENCE_H

#include "eye/transceiver/transceiver.h"

/* Bits, or wire states, one to a byte. */
typedef struct byte_run {
    const uint8_t *items;
    size_t count;
} byte_run;

/* A shift register, or `repeated` over and over if that is not empty. */
typedef struct sequence {
    uint32_t state;
    unsigned length, tap; /* x^length + x^tap + 1 */
    byte_run repeated;
    size_t place;
} sequence;

/* From PRBS9 up, the polynomials are those of ITU-T O.150. The seed picks where the sequence
 * starts. */
sequence sequence_prbs(data_pattern pattern, uint64_t seed);

static inline unsigned sequence_next(sequence *source)
{
    if (source->repeated.count > 0) {
        const unsigned item = source->repeated.items[source->place];
        source->place = source->place + 1 < source->repeated.count ? source->place + 1 : 0;
        return item;
    }
    const uint32_t state = source->state;
    const uint32_t bit = ((state >> (source->length - 1)) ^ (state >> (source->tap - 1))) & 1;
    source->state = (state << 1) | bit;
    return bit;
}

/* Up to 32 bits, the first of them lowest. */
uint32_t sequence_word(sequence *source, unsigned bits);

/* Reads 0s and 1s. White space is ignored, and so is the rest of a line after '#'. */
lc_status sequence_read(arena *memory, const char *path, byte_run *bits, lc_error *error);

#endif
