/* The linear equivalent of a pair of buffers at one corner, and how well it fits their tables. */
#ifndef IBIS_EQUIVALENT_H
#define IBIS_EQUIVALENT_H

#include "ibis/criteria.h"
#include "ibis/dc.h"

/* What a model does not have is NAN. Errors are shares of 1. */
typedef struct ibis_equivalent {
    double c_comp; /* F, each wire to ground */

    double swing;       /* V across 100 ohm */
    double common_mode; /* V */
    double z;           /* differential */
    double edge;        /* s, 20 to 80 %, as tabled */
    double rise;        /* the same before the pad */
    double swing_error; /* into loads that the fit did not use */
    double level_error; /* between the waveforms' steps and those of the I-V tables */
    double edge_error;  /* the largest at any instant */
    double overshoot;

    double termination;       /* ohm, differential */
    double working_voltage;   /* at which the clamps were measured */
    double termination_error; /* between the high and the low wire */
} ibis_equivalent;

/* With the pad alone. */
ibis_equivalent ibis_equivalent_start(const ibis_circuit *circuit);

/* Returns why the model cannot serve, to follow its name; or NULL. */
const char *ibis_fit_driver(const ibis_circuit *circuit, const ibis_criteria *criteria,
                            ibis_equivalent *fit);

/* `source` is the common mode of what drives it. */
void ibis_fit_receiver(const ibis_circuit *circuit, const ibis_criteria *criteria, thevenin source,
                       ibis_equivalent *fit);

#endif
