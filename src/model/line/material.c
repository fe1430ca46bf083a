#include "model/line/material.h"

#include <math.h>

/* The loss tangent is all but constant between these. */
#define SLOWEST_RELAXATION_HZ 1e3
#define FASTEST_RELAXATION_HZ 1e12

static double complex relaxations(double hz)
{
    const double slow = SLOWEST_RELAXATION_HZ;
    const double fast = FASTEST_RELAXATION_HZ;
    return log(hypot(fast, hz) / hypot(slow, hz)) + I * (atan2(hz, fast) - atan2(hz, slow));
}

/* Djordjevic, Biljic, Likar-Smiljanic and Sarkar, "Wideband frequency-domain characterization of
 * FR-4 and time-domain causality", IEEE Trans. EMC 43, 2001. */
double complex dielectric_dispersion(double hz)
{
    const double complex stated = relaxations(DIELECTRIC_HZ);
    return (relaxations(hz) - creal(stated)) / -cimag(stated);
}

double complex metal_surface_impedance(metal conductor, double hz)
{
    return (1 + I) * sqrt(PI * hz * VACUUM_PERMEABILITY * conductor.resistivity);
}

/* Hammerstad and Jensen (1980) add (2 / pi) atan(x) to the resistance, for x = 1.4 (roughness /
 * skin depth)^2. With s = jx and r = sqrt(s), the causal function that has that loss is
 *     (2 / pi) (ln(1 + r) - ln(1 + s) / 2 + atan(r))
 * (Dmitriev-Zdorov, Simonovich and Kochikov, DesignCon 2018), here in real arithmetic. */
double complex metal_roughness_excess(metal conductor, double hz)
{
    if (conductor.roughness == 0) {
        return 0;
    }
    const double x = 1.4 * conductor.roughness * conductor.roughness * PI * hz *
                     VACUUM_PERMEABILITY / conductor.resistivity;
    const double q = sqrt(2 * x);
    const double logarithm = log1p(2 * q / (1 + x - q)) / 4;
    const double real = logarithm + atan2(q, 1 - x) / 2;
    const double imaginary = logarithm + atan2(q, 2 + q) - atan(x) / 2;
    return 2 / PI * (real + I * imaginary);
}
