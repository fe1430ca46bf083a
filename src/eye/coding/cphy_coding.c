#include "eye/coding/cphy_coding.h"

#include <string.h>

enum {
    FIRST_WITH_ONE_FLIP = 0x4000,
    FIRST_WITH_TWO_FLIPS = 0xB000
};

/* A bit for each flipped symbol: (0,1), (0,2) ... (4,6). */
static const uint8_t flip_pairs[] = {0x03, 0x05, 0x09, 0x11, 0x21, 0x41, 0x06, 0x0A, 0x12, 0x22,
                                     0x42, 0x0C, 0x14, 0x24, 0x44, 0x18, 0x28, 0x48, 0x30, 0x50};

static const uint8_t used_symbols[] = {0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x8, 0xA, 0xB, 0xC, 0xD, 0xF};

size_t cphy_next_state(size_t state, unsigned symbol)
{
    if (symbol & CPHY_FLIP) {
        return (state + 3) % 6;
    }
    return (state + (symbol & 2 ? 2 : 4) + (symbol & 1 ? 3 : 0)) % 6;
}

void cphy_map(uint16_t word, uint8_t symbols[CPHY_SYMBOLS])
{
    unsigned flips = 0;
    if (word >= FIRST_WITH_TWO_FLIPS) {
        flips = flip_pairs[(word - FIRST_WITH_TWO_FLIPS) >> 10];
    } else if (word >= FIRST_WITH_ONE_FLIP) {
        flips = 1U << ((word - FIRST_WITH_ONE_FLIP) >> 12);
    }
    unsigned rest = word;
    for (unsigned place = 0; place < CPHY_SYMBOLS; place++) {
        if ((flips >> place) & 1) {
            symbols[place] = CPHY_FLIP;
        } else {
            symbols[place] = rest & 3;
            rest >>= 2;
        }
    }
}

bool cphy18_symbol_is_used(unsigned symbol)
{
    return memchr(used_symbols, (int)symbol, sizeof used_symbols) != NULL;
}

size_t cphy18_next_state(size_t state, unsigned symbol)
{
    if (symbol & CPHY18_FLIP) {
        return (state + 9) % 18;
    }
    /* In two's complement, 0 to 3 turn 40 to 160 degrees forwards, and -1 to -4 as far back. */
    const size_t rotation = symbol >> 1;
    const size_t turn = rotation < 4 ? 2 * (rotation + 1) : 18 - 2 * (8 - rotation);
    return (state + turn + (symbol & 1 ? 9 : 0)) % 18;
}

void cphy18_map(uint32_t word, uint8_t symbols[CPHY18_SYMBOLS])
{
    for (size_t place = 0; place < CPHY18_SYMBOLS; place++) {
        symbols[place] = used_symbols[word % sizeof used_symbols];
        word /= (uint32_t)sizeof used_symbols;
    }
}
