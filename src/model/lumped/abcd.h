/* ABCD (chain) matrices of reciprocal two-ports, for one mode of one wire:
 *
 *     [V1; I1] = [a b; c d] [V2; I2],   b in ohm, c in siemens, and I2 flowing out. */
#ifndef MODEL_LUMPED_ABCD_H
#define MODEL_LUMPED_ABCD_H

#include "model/modal_lanes.h"

typedef struct abcd {
    double complex a, b, c, d;
} abcd;

static inline abcd abcd_series(double complex ohm)
{
    return (abcd){1, ohm, 0, 1};
}

static inline abcd abcd_shunt(double complex siemens)
{
    return (abcd){1, 0, siemens, 1};
}

/* A uniform line, from its whole series impedance and whole shunt admittance. */
static inline abcd abcd_line(double complex ohm, double complex siemens)
{
    if (ohm * siemens == 0) {
        return (abcd){1, ohm, siemens, 1};
    }
    const double complex angle = csqrt(ohm * siemens);
    const double complex sinhc = csinh(angle) / angle;
    const double complex diagonal = ccosh(angle);
    return (abcd){diagonal, ohm * sinhc, siemens * sinhc, diagonal};
}

static inline abcd abcd_cascade(abcd first, abcd second)
{
    return (abcd){first.a * second.a + first.b * second.c, first.a * second.b + first.b * second.d,
                  first.c * second.a + first.d * second.c, first.c * second.b + first.d * second.d};
}

/* The input admittance, with `load` siemens at the far end. */
static inline double complex abcd_admittance(abcd two, double complex load)
{
    return (two.c + two.d * load) / (two.a + two.b * load);
}

/* S at REFERENCE_OHM. */
static inline two_port abcd_to_s(abcd two)
{
    const double complex b = two.b / REFERENCE_OHM;
    const double complex c = two.c * REFERENCE_OHM;
    const double complex sum = two.a + b + c + two.d;
    return (two_port){(two.a + b - c - two.d) / sum, (two.d + b - c - two.a) / sum, 2 / sum};
}

#endif
