#include "model/lumped/via_circuit.h"

#include <math.h>

#include "model/lumped/abcd.h"

/* The model's two fitted constants; docs/accuracy.md says what they were fitted to.
 * Copper's thickness makes a pad or a plane act as if its edge lay this much further out. */
#define EDGE_ALLOWANCE 12e-6
/* Over the antipad, a trace's effective height grows by this much for each unit of distance from
 * the plane's edge. Conformal mapping gives 2 for a thin wire beside a straight edge. */
#define HEIGHT_GROWTH 3.0

/* The share of a 50 ohm microstrip's field that is in the board. */
#define MICROSTRIP_FILLING 0.7
#define HENRY_PER_METRE (VACUUM_PERMEABILITY / (2 * PI))

enum {
    ANTIPAD_STEPS = 8
};

/* A barrel's inductance over HENRY_PER_METRE. In the common mode each returns through its own
 * ground via. In the differential mode the ground vias, if planes join them, are a shorted turn
 * that takes away M^2 / L; the last factor ends that where the barrels touch. */
static double log_ratio(const via_geometry *via, mode_kind mode)
{
    const double apart = via->pitch / via->drill;
    if (mode == MODE_COMMON) {
        return 2 * acosh(apart);
    }
    const double shorted_turn = log(2) * log(2) / log(6 * apart) * (1 - 1 / (apart * apart));
    return acosh(apart) - (via->plane_count > 1 ? shorted_turn : 0);
}

/* Where antipads overlap, the differential mode's virtual ground cuts each along a chord. This is
 * the conformal radius of what is left, from the map that opens it into a wedge. */
static double cut_antipad_radius(double radius, double to_chord)
{
    if (to_chord >= radius * (1 - 1e-9)) {
        return radius;
    }
    const double half_arc = acos(to_chord / radius);
    const double corner = PI - half_arc;
    return radius * corner / PI * sin(PI * half_arc / corner) / sin(half_arc);
}

/* The outer cylinder gives a bare barrel the capacitance that goes with its inductance. */
static via_radii radii_of(const via_geometry *via, mode_kind mode)
{
    const double room = (fmin(via->antipad, via->pitch) - via->pad) / 2;
    const double allowance = fmin(EDGE_ALLOWANCE, room / 4);
    via_radii radii = {.barrel = via->drill / 2,
                       .pad = via->pad / 2 + fmin(allowance, via->pad - via->drill),
                       .antipad = via->antipad / 2 - allowance};
    radii.outer = fmax(radii.barrel * exp(log_ratio(via, mode)), via->pitch / 2);
    if (mode == MODE_DIFFERENTIAL) {
        radii.antipad = cut_antipad_radius(radii.antipad, via->pitch / 2);
    }
    radii.antipad = fmin(radii.antipad, radii.outer);
    return radii;
}

/* How high a trace is over its nearest plane on each side, taken in parallel, and over the nearest
 * that has no antipad. INFINITY if there is none. */
typedef struct trace_heights {
    double nearest, solid;
} trace_heights;

static trace_heights heights_at(const via_geometry *via, double depth)
{
    double sides[2] = {INFINITY, INFINITY};
    double solid = INFINITY;
    for (size_t i = 0; i < via->plane_count; i++) {
        const double height = fabs(via->planes[i] - depth);
        if (height > VIA_SAME_DEPTH) {
            double *side = &sides[via->planes[i] > depth];
            *side = fmin(*side, height);
            solid = via_pierces(via, via->planes[i]) ? solid : fmin(solid, height);
        }
    }
    const double nearness = 1 / sides[0] + 1 / sides[1];
    return (trace_heights){nearness > 0 ? 1 / nearness : INFINITY, solid};
}

/* What a trace gains over the antipad, in H/m: mu0 / (2 pi) times the mean of ln(h(x) / h). In the
 * differential mode, the image in the virtual ground turns each h into h / hypot(1, 2 h / pitch).
 */
static double antipad_inductance(const via_geometry *via, mode_kind mode, double depth)
{
    const trace_heights heights = heights_at(via, depth);
    const double image = mode == MODE_DIFFERENTIAL ? 2 / via->pitch : 0;
    const double step = (via->antipad - via->pad) / 2 / ANTIPAD_STEPS;
    double sum = 0;
    for (int i = 0; i < ANTIPAD_STEPS && isfinite(heights.nearest); i++) {
        const double height =
            fmin(heights.nearest + HEIGHT_GROWTH * step * (i + 0.5), heights.solid);
        sum += log(hypot(1 / heights.nearest, image) / hypot(1 / height, image));
    }
    return HENRY_PER_METRE * sum / ANTIPAD_STEPS;
}

/* The trace is taken to be of REFERENCE_OHM, and its own segment to run to the pad's edge. Over the
 * antipad its L C stays the same, so it loses capacitance as it gains inductance. */
static void add_trace(const via_geometry *via, mode_kind mode, via_end end, via_circuit *circuit)
{
    const via_stub *beyond = &via->stubs[end];
    const bool outer = beyond->length == 0 && beyond->board == 0;
    const double dk = 1 + (via->medium.dk - 1) * (outer ? MICROSTRIP_FILLING : 1);
    const double henries = REFERENCE_OHM * sqrt(dk) / SPEED_OF_LIGHT; /* per metre */
    const double gained = antipad_inductance(via, mode, end == VIA_ENTRY ? 0 : via->length);
    const double gap = (via->antipad - via->pad) / 2;
    circuit->trace_henry[end] = gained * gap + henries * (via->pad - via->drill) / 2;

    const double lost =
        gap * henries / (REFERENCE_OHM * REFERENCE_OHM) * gained / (gained + henries);
    via_capacitance *farads = &circuit->farads;
    const double from_pad = fmin(lost, farads->pad[end]);
    farads->pad[end] -= from_pad;
    farads->path -= fmin(lost - from_pad, farads->path / 2);
}

lc_status via_circuit_solve(const via_geometry *via, mode_kind mode, via_circuit *circuit,
                            lc_error *error)
{
    const double henries = HENRY_PER_METRE * log_ratio(via, mode);
    *circuit = (via_circuit){.path_henry = henries * via->length,
                             .stub_henry = {henries * via->stubs[VIA_ENTRY].length,
                                            henries * via->stubs[VIA_EXIT].length},
                             .df = via->medium.df};
    TRY(via_field_solve(via, radii_of(via, mode), &circuit->farads, error));
    add_trace(via, mode, VIA_ENTRY, circuit);
    add_trace(via, mode, VIA_EXIT, circuit);
    return LC_OK;
}

/* The pad and the stub at one end. `per_farad` is the admittance of 1 F in the lossy board. */
static abcd end_load(const via_circuit *circuit, via_end end, double complex s,
                     double complex per_farad)
{
    const via_capacitance *farads = &circuit->farads;
    const abcd stub = abcd_line(s * circuit->stub_henry[end], per_farad * farads->stub[end]);
    return abcd_shunt(per_farad * farads->pad[end] +
                      abcd_admittance(stub, per_farad * farads->tip[end]));
}

two_port via_circuit_at(const via_circuit *circuit, double hz)
{
    const double complex s = I * 2 * PI * hz;
    const double complex per_farad = s * (1 + circuit->df * dielectric_dispersion(hz));
    abcd whole = abcd_series(s * circuit->trace_henry[VIA_ENTRY]);
    whole = abcd_cascade(whole, end_load(circuit, VIA_ENTRY, s, per_farad));
    whole =
        abcd_cascade(whole, abcd_line(s * circuit->path_henry, per_farad * circuit->farads.path));
    whole = abcd_cascade(whole, end_load(circuit, VIA_EXIT, s, per_farad));
    return abcd_to_s(abcd_cascade(whole, abcd_series(s * circuit->trace_henry[VIA_EXIT])));
}

static double total_henry(const via_circuit *circuit)
{
    return circuit->trace_henry[VIA_ENTRY] + circuit->path_henry + circuit->trace_henry[VIA_EXIT];
}

static double total_farad(const via_circuit *circuit)
{
    const via_capacitance *farads = &circuit->farads;
    double total = farads->path;
    for (size_t end = 0; end < 2; end++) {
        total += farads->pad[end] + farads->stub[end] + farads->tip[end];
    }
    return total;
}

double via_circuit_ohm(const via_circuit *circuit)
{
    return sqrt(total_henry(circuit) / total_farad(circuit));
}

double via_circuit_delay(const via_circuit *circuit)
{
    return sqrt(total_henry(circuit) * total_farad(circuit));
}

/* A quarter wave, less what the tip adds: the angle x at which x tan x = C(stub) / C(tip). */
static double stub_resonance(double henry, double farad, double tip_farad)
{
    double low = 0;
    double high = PI / 2;
    while (high - low > 1e-12) {
        const double angle = (low + high) / 2;
        *(tip_farad * angle * tan(angle) < farad ? &low : &high) = angle;
    }
    return henry * farad > 0 ? low / (2 * PI * sqrt(henry * farad)) : NAN;
}

double via_circuit_resonance(const via_circuit *circuit)
{
    double lowest = NAN;
    for (size_t end = 0; end < 2; end++) {
        lowest = fmin(lowest, stub_resonance(circuit->stub_henry[end], circuit->farads.stub[end],
                                             circuit->farads.tip[end]));
    }
    return lowest;
}
