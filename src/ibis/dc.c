#include "ibis/dc.h"

#include <math.h>

#include "ibis/bisect.h"

typedef enum buffer_state {
    STATE_LOW,
    STATE_HIGH,
    STATE_RECEIVING
} buffer_state;

/* A pad is sought this far past its rails, in volts: a clamp diode conducts well before. */
static const double PAST_THE_RAILS = 1;
/* ECL is terminated this far under its upper supply, in volts. */
static const double ECL_TERMINATION_DROP = 2;

static double parameter_or(const ibis_circuit *circuit, ibis_parameter which, double otherwise)
{
    const double value = circuit->model->parameters[which].at[circuit->corner];
    return isnan(value) ? otherwise : value;
}

static double upper_rail(const ibis_circuit *circuit, ibis_parameter which)
{
    const double other = parameter_or(circuit, IBIS_PULLUP_REFERENCE,
                                      parameter_or(circuit, IBIS_POWER_CLAMP_REFERENCE, 0));
    return parameter_or(circuit, which, parameter_or(circuit, IBIS_VOLTAGE_RANGE, other));
}

static double conductance_of(const ibis_model *model, ibis_parameter which, ibis_corner corner)
{
    const double ohm = model->parameters[which].at[corner];
    return isnan(ohm) ? 0 : 1 / fmax(ohm, 1e-6);
}

/* A clamp's table stops where it no longer conducts, so its last slope must not be carried on. A
 * submodel has the references of its model. */
static double clamp_current(const ibis_circuit *circuit, const ibis_model *owner, double volts)
{
    const ibis_corner corner = circuit->corner;
    const double over_ground = volts - parameter_or(circuit, IBIS_GND_CLAMP_REFERENCE, 0);
    const double under_power = upper_rail(circuit, IBIS_POWER_CLAMP_REFERENCE) - volts;
    return ibis_curve_at(&owner->iv[IBIS_GND_CLAMP].at[corner], over_ground) +
           ibis_curve_at(&owner->iv[IBIS_POWER_CLAMP].at[corner], under_power) +
           over_ground * conductance_of(owner, IBIS_R_GND, corner) -
           under_power * conductance_of(owner, IBIS_R_POWER, corner);
}

/* A transistor's table is carried on past its ends. */
static double transistor_current(const ibis_curve *curve, double volts)
{
    if (curve->count == 0 || (volts >= curve->x[0] && volts <= curve->x[curve->count - 1])) {
        return ibis_curve_at(curve, volts);
    }
    const size_t at = volts < curve->x[0] ? 0 : curve->count - 2;
    return curve->y[at] + (volts - curve->x[at]) * (curve->y[at + 1] - curve->y[at]) /
                              (curve->x[at + 1] - curve->x[at]);
}

typedef struct loaded_pad {
    const ibis_circuit *circuit;
    buffer_state state;
    thevenin load;
    bool is_ecl;
} loaded_pad;

/* The voltages of [Pullup] count down from its reference, and so do those of an ECL [Pulldown]. */
static double driver_current(const loaded_pad *pad, double volts)
{
    const ibis_circuit *circuit = pad->circuit;
    const double upper = upper_rail(circuit, IBIS_PULLUP_REFERENCE);
    const double lower = parameter_or(circuit, IBIS_PULLDOWN_REFERENCE, 0);
    const ibis_iv table = pad->state == STATE_HIGH ? IBIS_PULLUP : IBIS_PULLDOWN;
    const double across = table == IBIS_PULLUP ? upper - volts
                          : pad->is_ecl        ? (lower > 0 ? lower : upper) - volts
                                               : volts - lower;
    return transistor_current(&circuit->model->iv[table].at[circuit->corner], across);
}

/* Into the buffer and into its load. */
static double node_current(const void *context, double volts)
{
    const loaded_pad *pad = context;
    const ibis_circuit *circuit = pad->circuit;
    const bool receiving = pad->state == STATE_RECEIVING;
    double amps = clamp_current(circuit, circuit->model, volts);
    for (size_t i = 0; i < circuit->submodel_count; i++) {
        const added_submodel *added = &circuit->submodels[i];
        if (receiving ? added->when_receiving : added->when_driving) {
            amps += clamp_current(circuit, added->model, volts);
        }
    }
    return amps + (receiving ? 0 : driver_current(pad, volts)) +
           (volts - pad->load.volts) / pad->load.ohm;
}

typedef struct rails {
    double low, high;
} rails;

/* A supply may be negative, as ECL's is. */
static rails rails_of(const ibis_circuit *circuit)
{
    const double ends[] = {upper_rail(circuit, IBIS_PULLUP_REFERENCE),
                           upper_rail(circuit, IBIS_POWER_CLAMP_REFERENCE),
                           parameter_or(circuit, IBIS_PULLDOWN_REFERENCE, 0),
                           parameter_or(circuit, IBIS_GND_CLAMP_REFERENCE, 0)};
    return (rails){fmin(fmin(ends[0], ends[1]), fmin(ends[2], ends[3])),
                   fmax(fmax(ends[0], ends[1]), fmax(ends[2], ends[3]))};
}

double ibis_level(const ibis_circuit *circuit, bool high, thevenin load)
{
    const loaded_pad pad = {circuit, high ? STATE_HIGH : STATE_LOW, load,
                            ibis_type_has(circuit->model->entry, "ecl")};
    const rails supply = rails_of(circuit);
    return bisect_rising(node_current, &pad, fmin(supply.low, load.volts) - PAST_THE_RAILS,
                         fmax(supply.high, load.volts) + PAST_THE_RAILS);
}

/* The supply that the load's centre tap needs, for a driver that only sources or only sinks; NAN
 * for one that does both. */
static double termination_supply(const ibis_circuit *circuit)
{
    const ibis_model *model = circuit->model;
    const double upper = upper_rail(circuit, IBIS_PULLUP_REFERENCE);
    if (ibis_type_has(model->entry, "ecl")) {
        return model->waveforms ? model->waveforms->v_fixture.at[circuit->corner]
                                : parameter_or(circuit, IBIS_VREF, upper - ECL_TERMINATION_DROP);
    }
    if (model->iv[IBIS_PULLUP].at[IBIS_TYP].count == 0) {
        return upper;
    }
    return model->iv[IBIS_PULLDOWN].at[IBIS_TYP].count == 0
               ? parameter_or(circuit, IBIS_PULLDOWN_REFERENCE, 0)
               : NAN;
}

typedef struct loaded_pair {
    const ibis_circuit *circuit;
    double half_ohm;
} loaded_pair;

static ibis_levels levels_about(const loaded_pair *pair, double centre)
{
    const thevenin load = {centre, pair->half_ohm};
    const double high = ibis_level(pair->circuit, true, load);
    const double low = ibis_level(pair->circuit, false, load);
    return (ibis_levels){high - low, (high + low) / 2};
}

/* No current leaves a floating centre tap, so it lies at the common mode. */
static double centre_excess(const void *context, double centre)
{
    return centre - levels_about(context, centre).common_mode;
}

ibis_levels ibis_pair_levels(const ibis_circuit *circuit, double ohm)
{
    /* A switched termination is off while its pins drive. */
    const ibis_model *series = circuit->series;
    const bool is_loaded = series && !ibis_type_has(series->entry, "switch");
    const double siemens = is_loaded ? ibis_series_conductance(series, circuit->corner, 0.1) : 0;
    const loaded_pair pair = {circuit, 0.5 / (1 / ohm + siemens)};
    const double tap = termination_supply(circuit);
    const rails supply = rails_of(circuit);
    return levels_about(
        &pair, isnan(tap) ? bisect_rising(centre_excess, &pair, supply.low, supply.high) : tap);
}

double ibis_working_voltage(const ibis_circuit *circuit, thevenin source, double margin)
{
    const loaded_pad pad = {circuit, STATE_RECEIVING, source, false};
    const rails supply = rails_of(circuit);
    const double inset = fmin(margin, (supply.high - supply.low) / 2);
    return bisect_rising(node_current, &pad, supply.low + inset, supply.high - inset);
}

double ibis_series_conductance(const ibis_model *series, ibis_corner corner, double amplitude)
{
    const ibis_curve *curve = &series->iv[IBIS_SERIES_CURRENT].at[corner];
    return conductance_of(series, IBIS_R_SERIES, corner) +
           conductance_of(series, IBIS_RL_SERIES, corner) +
           fabs(transistor_current(curve, 2 * amplitude) -
                transistor_current(curve, -2 * amplitude)) /
               (4 * amplitude);
}

double ibis_termination(const ibis_circuit *circuit, double volts, double amplitude)
{
    const loaded_pad pad = {circuit, STATE_RECEIVING, {0, INFINITY}, false};
    const double each_wire =
        (node_current(&pad, volts + amplitude) - node_current(&pad, volts - amplitude)) /
        (2 * amplitude);
    return each_wire / 2 +
           (circuit->series ? ibis_series_conductance(circuit->series, circuit->corner, amplitude)
                            : 0);
}
