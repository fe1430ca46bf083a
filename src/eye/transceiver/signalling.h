/* The ways a lane carries data. */
#ifndef EYE_TRANSCEIVER_SIGNALLING_H
#define EYE_TRANSCEIVER_SIGNALLING_H

#include <stddef.h>

typedef enum signalling {
    SIGNALLING_DPHY,
    SIGNALLING_CPHY,
    SIGNALLING_CPHY18
} signalling;

/* "dphy", "cphy", "cphy18", NULL. */
extern const char *const signalling_names[];

size_t signalling_wires(signalling kind);
/* 1, 16/7 and 32/9. */
double signalling_bits_per_symbol(signalling kind);

#endif
