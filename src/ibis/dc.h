/* A buffer at DC: its levels into a load, and the Thevenin equivalent of a pair of them. */
#ifndef IBIS_DC_H
#define IBIS_DC_H

#include "ibis/tables.h"

typedef struct added_submodel {
    const ibis_model *model;
    bool when_driving, when_receiving;
} added_submodel;

/* One corner of a model, with all that hangs on its pad. */
typedef struct ibis_circuit {
    const ibis_model *model;
    const added_submodel *submodels;
    size_t submodel_count;
    const ibis_model *series; /* between the pair's pins, or NULL */
    ibis_corner corner;
} ibis_circuit;

/* A voltage behind a resistor, on one wire. An infinite resistor is no source. */
typedef struct thevenin {
    double volts, ohm;
} thevenin;

/* What the pad settles at, driving high or low into `load`. */
double ibis_level(const ibis_circuit *circuit, bool high, thevenin load);

typedef struct ibis_levels {
    double swing, common_mode;
} ibis_levels;

/* With one pin high, one low, and `ohm` across them. */
ibis_levels ibis_pair_levels(const ibis_circuit *circuit, double ohm);

/* The voltage near which a receiver works when `source` drives it, kept `margin` inside the rails.
 */
double ibis_working_voltage(const ibis_circuit *circuit, thevenin source, double margin);

/* Across a receiving pair whose wires move `amplitude` either way from `volts`, in siemens. */
double ibis_termination(const ibis_circuit *circuit, double volts, double amplitude);

/* The same of a series model alone. */
double ibis_series_conductance(const ibis_model *series, ibis_corner corner, double amplitude);

#endif
