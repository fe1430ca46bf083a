#include "eye/transceiver/signalling.h"

const char *const signalling_names[] = {"dphy", "cphy", "cphy18", NULL};

size_t signalling_wires(signalling kind)
{
    return kind == SIGNALLING_DPHY ? 2 : 3;
}

double signalling_bits_per_symbol(signalling kind)
{
    static const double bits[] = {1, 16.0 / 7, 32.0 / 9};
    return bits[kind];
}
