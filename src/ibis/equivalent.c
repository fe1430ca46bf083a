#include "ibis/equivalent.h"

#include <math.h>

#include "ibis/edge.h"

/* A waveform that moves by less than this share of the swing has no edge to measure. */
static const double LEAST_STEP = 0.05;

ibis_equivalent ibis_equivalent_start(const ibis_circuit *circuit)
{
    const ibis_corner corner = circuit->corner;
    /* A capacitor across the pair is twice as much on each wire. */
    const double across =
        circuit->series ? fmax(circuit->series->parameters[IBIS_C_SERIES].at[corner], 0) : 0;
    const double pad = circuit->model->parameters[IBIS_C_COMP].at[corner] + 2 * across;
    return (ibis_equivalent){pad, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
}

/* A source gives V = Voc R / (R + z), so z is the slope between two loads' operating points. */
static void fit_thevenin(const ibis_circuit *circuit, const ibis_criteria *criteria,
                         ibis_equivalent *fit)
{
    const ibis_levels nominal = ibis_pair_levels(circuit, criteria->load);
    const double low = ibis_pair_levels(circuit, criteria->low_load).swing;
    const double high = ibis_pair_levels(circuit, criteria->high_load).swing;
    const double amps = low / criteria->low_load - high / criteria->high_load;
    fit->swing = nominal.swing;
    fit->common_mode = nominal.common_mode;
    fit->z =
        amps > 0 ? fmin((high - low) / amps, criteria->most_impedance) : criteria->most_impedance;
    const double open_circuit = fit->swing * (1 + fit->z / criteria->load);
    const double trials[] = {criteria->low_trial_load, criteria->high_trial_load};
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        const double linear = open_circuit * trials[i] / (trials[i] + fit->z);
        fit->swing_error =
            fmax(fit->swing_error, fabs(ibis_pair_levels(circuit, trials[i]).swing / linear - 1));
    }
}

/* One wire's half of the source, beside the fixture's resistor, charges the pad. */
static double pad_time_constant(const ibis_circuit *circuit, const ibis_equivalent *fit,
                                double fixture_ohm, double fixture_farad)
{
    const double pad = circuit->model->parameters[IBIS_C_COMP].at[circuit->corner];
    return (pad + fmax(fixture_farad, 0)) / (2 / fit->z + 1 / fixture_ohm);
}

/* How far from the working common mode the waveform runs; INFINITY if it has no edge. */
static double distance_of(const ibis_waveform *waveform, ibis_corner corner,
                          const ibis_equivalent *fit)
{
    const ibis_curve *curve = &waveform->table.at[corner];
    const double first = curve->y[0];
    const double last = curve->y[curve->count - 1];
    const double step = waveform->rising ? last - first : first - last;
    return step > LEAST_STEP * fit->swing ? fabs((first + last) / 2 - fit->common_mode) : INFINITY;
}

/* A fixture that pulls the pad far from where it works shows another edge, so it is left out. */
static double distance_allowed(const ibis_circuit *circuit, const ibis_equivalent *fit)
{
    double nearest = INFINITY;
    for (const ibis_waveform *next = circuit->model->waveforms; next; next = next->next) {
        nearest = fmin(nearest, distance_of(next, circuit->corner, fit));
    }
    return nearest + fit->swing / 2;
}

static void grade_waveform(const ibis_circuit *circuit, const ibis_waveform *waveform,
                           ibis_equivalent *fit)
{
    const ibis_curve *curve = &waveform->table.at[circuit->corner];
    const thevenin fixture = {waveform->v_fixture.at[circuit->corner], waveform->r_fixture};
    const double settled = ibis_level(circuit, true, fixture) - ibis_level(circuit, false, fixture);
    const double tau = pad_time_constant(circuit, fit, waveform->r_fixture, waveform->c_fixture);
    const double step = fabs(curve->y[curve->count - 1] - curve->y[0]);
    fit->level_error = fmax(fit->level_error, fabs(settled / step - 1));
    fit->edge_error = fmax(fit->edge_error, ibis_edge_error(curve, fit->rise, tau));
    fit->overshoot = fmax(fit->overshoot, ibis_measure_edge(curve).overshoot);
}

/* The mean of the rising and falling edges, since a pair has one of each. */
static void fit_waveforms(const ibis_circuit *circuit, const ibis_criteria *criteria,
                          ibis_equivalent *fit)
{
    const ibis_waveform *first = circuit->model->waveforms;
    const double allowed = distance_allowed(circuit, fit);
    double edges = 0;
    double rises = 0;
    double count = 0;
    for (const ibis_waveform *next = first; next; next = next->next) {
        if (distance_of(next, circuit->corner, fit) < allowed) {
            const double edge = ibis_measure_edge(&next->table.at[circuit->corner]).time;
            edges += edge;
            rises += ibis_edge_before_pad(
                edge, pad_time_constant(circuit, fit, next->r_fixture, next->c_fixture));
            count++;
        }
    }
    if (count > 0) {
        fit->edge = edges / count;
        fit->rise = fmax(rises / count, criteria->least_rise * fit->edge);
    }
    for (const ibis_waveform *next = first; next; next = next->next) {
        if (distance_of(next, circuit->corner, fit) < allowed) {
            grade_waveform(circuit, next, fit);
        }
    }
}

/* Only the time of a [Ramp] is used. Its voltage is for one load, and often off the tables. */
static void fit_ramp(const ibis_circuit *circuit, const ibis_criteria *criteria,
                     ibis_equivalent *fit)
{
    const ibis_value *parameters = circuit->model->parameters;
    const double up = parameters[IBIS_RAMP_RISE].at[circuit->corner];
    const double down = parameters[IBIS_RAMP_FALL].at[circuit->corner];
    const double load = parameters[IBIS_R_LOAD].at[IBIS_TYP];
    const double tau = pad_time_constant(circuit, fit, load > 0 ? load : criteria->ramp_load, 0);
    fit->edge = (fmin(up, down) + fmax(up, down)) / 2; /* either may be missing */
    fit->rise = fmax(ibis_edge_before_pad(fit->edge, tau), criteria->least_rise * fit->edge);
}

const char *ibis_fit_driver(const ibis_circuit *circuit, const ibis_criteria *criteria,
                            ibis_equivalent *fit)
{
    const ibis_model *model = circuit->model;
    const bool pulls_up = model->iv[IBIS_PULLUP].at[IBIS_TYP].count > 0;
    const bool pulls_down = model->iv[IBIS_PULLDOWN].at[IBIS_TYP].count > 0;
    if (ibis_type_has(model->entry, "open") ? !pulls_up && !pulls_down : !pulls_up || !pulls_down) {
        return pulls_up ? "has no [Pulldown]" : "has no [Pullup]";
    }
    if (isnan(model->parameters[IBIS_VOLTAGE_RANGE].at[IBIS_TYP]) &&
        isnan(model->parameters[IBIS_PULLUP_REFERENCE].at[IBIS_TYP])) {
        return "has neither [Voltage Range] nor [Pullup Reference]";
    }
    fit_thevenin(circuit, criteria, fit);
    if (!(fit->swing > 1e-6 && fit->z > 0)) {
        return "drives no current through a load across the pair; check the signs of its I-V "
               "tables";
    }
    fit_waveforms(circuit, criteria, fit);
    if (isnan(fit->edge)) {
        fit_ramp(circuit, criteria, fit);
    }
    return fit->edge > 0 ? NULL : "has no edge: it needs a [Ramp], or waveforms that rise and fall";
}

void ibis_fit_receiver(const ibis_circuit *circuit, const ibis_criteria *criteria, thevenin source,
                       ibis_equivalent *fit)
{
    const double amplitude = criteria->amplitude;
    const double volts = ibis_working_voltage(circuit, source, 2 * amplitude);
    const double siemens = ibis_termination(circuit, volts, amplitude);
    if (siemens > 1 / criteria->open_termination) {
        const double above = ibis_termination(circuit, volts + amplitude / 2, amplitude / 2);
        const double below = ibis_termination(circuit, volts - amplitude / 2, amplitude / 2);
        ibis_circuit unbridged = *circuit;
        unbridged.series = NULL;
        const bool has_clamps =
            ibis_termination(&unbridged, volts, amplitude) > 1 / criteria->open_termination;
        fit->termination = 1 / siemens;
        fit->working_voltage = has_clamps ? volts : NAN;
        fit->termination_error = fabs(above - below) / (2 * siemens);
    }
}
