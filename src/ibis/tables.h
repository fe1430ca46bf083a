/* The tables of the few models that are asked for, read in one pass over the file. */
#ifndef IBIS_TABLES_H
#define IBIS_TABLES_H

#include "ibis/index.h"

/* Volts against amps into the pad, or seconds against volts. `x` rises. */
typedef struct ibis_curve {
    double *x, *y;
    size_t count;
} ibis_curve;

typedef struct ibis_table {
    ibis_curve at[IBIS_CORNERS]; /* with no points if the model lacks the table */
} ibis_table;

typedef enum ibis_iv {
    IBIS_PULLUP,
    IBIS_PULLDOWN,
    IBIS_POWER_CLAMP,
    IBIS_GND_CLAMP,
    IBIS_SERIES_CURRENT,
    IBIS_IV_TABLES
} ibis_iv;

/* The first four are the references of the I-V tables, in the same order. */
typedef enum ibis_parameter {
    IBIS_PULLUP_REFERENCE,
    IBIS_PULLDOWN_REFERENCE,
    IBIS_POWER_CLAMP_REFERENCE,
    IBIS_GND_CLAMP_REFERENCE,
    IBIS_VOLTAGE_RANGE,
    IBIS_R_GND,
    IBIS_R_POWER,
    IBIS_R_SERIES,
    IBIS_RL_SERIES,
    IBIS_C_SERIES,
    IBIS_C_COMP,
    IBIS_RAMP_RISE, /* the time alone */
    IBIS_RAMP_FALL,
    IBIS_R_LOAD,
    IBIS_VREF,
    IBIS_PARAMETERS
} ibis_parameter;

typedef struct ibis_waveform {
    bool rising;
    size_t line;
    double r_fixture, c_fixture;
    ibis_value v_fixture;
    ibis_table table;
    struct ibis_waveform *next;
} ibis_waveform;

typedef struct ibis_model {
    const ibis_entry *entry;                /* a model or a submodel */
    ibis_value parameters[IBIS_PARAMETERS]; /* NAN where the model has none */
    ibis_table iv[IBIS_IV_TABLES];
    ibis_waveform *waveforms;
    const char *unmodelled; /* a keyword that changes the behaviour and is not read, or NULL */
} ibis_model;

/* Fills in each of `models` from its `entry`. The tables live in `memory`. Of a Series_switch, the
 * [On] state is read. */
lc_status ibis_read_models(arena *memory, const ibis_source *source, ibis_model *models,
                           size_t count, lc_error *error);

/* Straight between the points, and level beyond the ends; 0 if there are no points. */
double ibis_curve_at(const ibis_curve *curve, double x);

#endif
