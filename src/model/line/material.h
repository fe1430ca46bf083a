/* Causal models of dielectric loss, the skin effect and copper roughness. */
#ifndef MODEL_LINE_MATERIAL_H
#define MODEL_LINE_MATERIAL_H

#include <complex.h>

#include "model/field/cross_section.h"
#include "model/field/vacuum.h"

/* Where a dielectric's dk and df hold. */
#define DIELECTRIC_HZ 1e9

typedef struct metal {
    double resistivity; /* ohm m */
    double roughness;   /* m, rms */
} metal;

/* The relative permittivity is dk * (1 + df * this), which is -j at DIELECTRIC_HZ. */
double complex dielectric_dispersion(double hz);

/* Ohms per square of smooth metal many skin depths thick. */
double complex metal_surface_impedance(metal conductor, double hz);
/* What roughness adds, as a multiple of that: from 0 at 0 Hz towards 1. */
double complex metal_roughness_excess(metal conductor, double hz);

#endif
