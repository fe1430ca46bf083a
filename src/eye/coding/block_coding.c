#include "eye/coding/block_coding.h"

#include <string.h>

/* The real codes are not public. Sent twice each way up, any word is balanced. */
#define START_OF_PACKET 0x1EE1D22DU
#define END_OF_PACKET 0x4BB48778U

enum {
    SCRAMBLER_BITS = 23,
    SCRAMBLER_SEED = 0x1DBFBC
};

scrambler scrambler_start(bool printed)
{
    const uint32_t shared = 1U << 23 | 1U << 21 | 1U << 16 | 1U << 8 | 1U << 2 | 1U;
    return (scrambler){SCRAMBLER_SEED, shared | 1U << (printed ? 6 : 5)};
}

unsigned scrambler_next(scrambler *lfsr)
{
    const unsigned bit = lfsr->state >> (SCRAMBLER_BITS - 1);
    lfsr->state = (lfsr->state << 1) ^ (bit * lfsr->taps);
    return bit;
}

static void control_block(uint32_t word, uint8_t bits[BLOCK_BITS])
{
    static const uint8_t header[] = {0, 0, 1, 1};
    memcpy(bits, header, sizeof header);
    for (unsigned bit = 0; bit < BLOCK_BITS - BLOCK_HEADER_BITS; bit++) {
        const unsigned inverted = bit / 32 % 2;
        bits[BLOCK_HEADER_BITS + bit] = (uint8_t)(((word >> bit % 32) & 1) ^ inverted);
    }
}

void block_coder_next(block_coder *coder, sequence *payload, uint8_t bits[BLOCK_BITS])
{
    const size_t place = coder->blocks++ % PACKET_BLOCKS;
    if (place == 0) {
        coder->lfsr = scrambler_start(coder->printed_scrambler);
        control_block(START_OF_PACKET, bits);
    } else if (place == PACKET_BLOCKS - 1) {
        control_block(END_OF_PACKET, bits);
    } else {
        static const uint8_t header[] = {1, 1, 0, 0};
        memcpy(bits, header, sizeof header);
        for (size_t bit = BLOCK_HEADER_BITS; bit < BLOCK_BITS; bit++) {
            bits[bit] = (uint8_t)(sequence_next(payload) ^ scrambler_next(&coder->lfsr));
        }
    }
}
