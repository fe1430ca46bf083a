/* The equivalent circuit of one via of a lane, in one mode. Its ports are at the pads' edges.
 *
 *     entry --L--+----- barrel -----+--L-- exit
 *                |                  |
 *           pad and stub       pad and stub
 *
 * The barrel and the stubs are uniform lines. Their capacitance, and the pads', comes from the
 * field (via_field.h). Their inductance is that of twin rods, mu0 / (2 pi) acosh(pitch / drill)
 * H/m, as in Simonovich, Bogatin and Cao, "Differential via modeling methodology", 2011, with a
 * ground via one pitch outside each barrel. L is the pad's, and what the trace gains over the
 * antipad. */
#ifndef MODEL_LUMPED_VIA_CIRCUIT_H
#define MODEL_LUMPED_VIA_CIRCUIT_H

#include "model/lumped/via_field.h"
#include "model/modal_lanes.h"

typedef struct via_circuit {
    double path_henry;
    double stub_henry[2], trace_henry[2]; /* by via_end */
    via_capacitance farads;
    double df;
} via_circuit;

/* `mode` is MODE_DIFFERENTIAL or MODE_COMMON. A trio's barrels are taken as equally far apart, so
 * one circuit serves pairs and trios. Give the two modes' S-parameters to lanes_write(). */
lc_status via_circuit_solve(const via_geometry *via, mode_kind mode, via_circuit *circuit,
                            lc_error *error);

two_port via_circuit_at(const via_circuit *circuit, double hz);

/* sqrt(L / C) and sqrt(L C) of the whole via, for one wire: what a slow edge sees. */
double via_circuit_ohm(const via_circuit *circuit);
double via_circuit_delay(const via_circuit *circuit);

/* The lowest frequency at which a stub shorts the via; NAN if there is no stub. */
double via_circuit_resonance(const via_circuit *circuit);

#endif
