/* A driver's edge as a Gaussian step through the pole of its pad. All times are from 20 to 80 %. */
#ifndef IBIS_EDGE_H
#define IBIS_EDGE_H

#include "ibis/tables.h"

/* The Gaussian edge that a pole of time constant `tau` slows to `edge`; 0 if the pole alone is
 * slower than that. */
double ibis_edge_before_pad(double edge, double tau);

/* A tabled step, from its first value to its last. */
typedef struct tabled_edge {
    double time;
    double half_way;  /* when it first crosses 50 % */
    double overshoot; /* as a share of the step */
} tabled_edge;

/* The curve's ends must differ. */
tabled_edge ibis_measure_edge(const ibis_curve *waveform);

/* The largest difference between the waveform and a Gaussian edge of `rise` through the pole, as a
 * share of the step, when the two cross 50 % together. */
double ibis_edge_error(const ibis_curve *waveform, double rise, double tau);

#endif
