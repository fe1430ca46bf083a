/* C-PHY's words, symbols and wire states. A symbol says how the state changes.
 *
 * Six states are numbered round the circle: +x, -z, +y, -x, +z, -y. A symbol's bits are flip,
 * rotate and polarity. Eighteen states are 20 degrees apart, and the rotation has three bits. */
#ifndef EYE_CODING_CPHY_CODING_H
#define EYE_CODING_CPHY_CODING_H

#include <stdint.h>

#include "base/common.h"

enum {
    CPHY_SYMBOLS = 7, /* for 16 bits */
    CPHY_FLIP = 4,
    CPHY18_SYMBOLS = 9, /* for 32 bits */
    CPHY18_FLIP = 16
};

size_t cphy_next_state(size_t state, unsigned symbol);
void cphy_map(uint16_t word, uint8_t symbols[CPHY_SYMBOLS]);

/* Flip, and turns of 20 and 40 degrees, are left out for the jitter they cause. */
bool cphy18_symbol_is_used(unsigned symbol);
size_t cphy18_next_state(size_t state, unsigned symbol);
/* The true mapping is not public: this one is plain base 12. */
void cphy18_map(uint32_t word, uint8_t symbols[CPHY18_SYMBOLS]);

#endif
