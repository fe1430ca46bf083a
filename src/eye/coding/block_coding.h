/* The 128b/132b line code of D-PHY's embedded clock mode. */
#ifndef EYE_CODING_BLOCK_CODING_H
#define EYE_CODING_BLOCK_CODING_H

#include "eye/coding/sequence.h"

enum {
    BLOCK_HEADER_BITS = 4,
    BLOCK_BITS = 132,
    PACKET_BLOCKS = 256 /* a start code, data, and an end code */
};

typedef struct scrambler {
    uint32_t state, taps;
} scrambler;

/* x^23 + x^21 + x^16 + x^8 + x^5 + x^2 + 1 from the seed 0x1DBFBC; if `printed`, with x^6 for x^5.
 */
scrambler scrambler_start(bool printed);
unsigned scrambler_next(scrambler *lfsr);

/* Start from `block_coder coder = {.printed_scrambler = ...};`. */
typedef struct block_coder {
    bool printed_scrambler;
    scrambler lfsr;
    size_t blocks;
} block_coder;

/* The next block of an endless run of packets, in the order sent. */
void block_coder_next(block_coder *coder, sequence *payload, uint8_t bits[BLOCK_BITS]);

#endif
