#include "network/convert.h"

#include <math.h>
#include <stdlib.h>

#include "base/argument.h"
#include "base/memory.h"
#include "base/text/quantity.h"
#include "network/simd/network_sweep.h"
#include "network/unknown.h"

/* A port's old variables in its new waves: input = in_a a + in_b b, output = out_a a + out_b b. */
typedef struct port_variables {
    double complex in_a, in_b, out_a, out_b;
} port_variables;

typedef struct conversion {
    lc_network *network;
    parameter_kind kind;
    wave_kind waves;
    const double complex *impedance; /* the old references, [point][port]; NULL for the network's */
    const double *reference;         /* the new ones; NULL for REFERENCE_OHM */
} conversion;

static bool takes_current(parameter_kind kind, size_t port)
{
    return kind == PARAMETER_Z || (kind == PARAMETER_H && port == 0) ||
           (kind == PARAMETER_G && port == 1);
}

/* From V = sqrt(R) (a + b) and I = (a - b) / sqrt(R). Power waves are Kurokawa's (1965):
 * (V + Z I) and (V - conj(Z) I) over 2 sqrt(Re Z). Travelling waves have Z throughout. */
static port_variables variables_of(const conversion *job, size_t point, size_t port)
{
    const lc_network *network = job->network;
    const double volts = sqrt(job->reference ? job->reference[port] : REFERENCE_OHM);
    const double amps = 1 / volts;
    if (job->kind != PARAMETER_S) {
        return takes_current(job->kind, port) ? (port_variables){amps, -amps, volts, volts}
                                              : (port_variables){volts, volts, amps, -amps};
    }
    const double complex z =
        job->impedance ? job->impedance[point * network->ports + port] : network->reference[port];
    const bool power = job->waves == WAVES_POWER;
    const double complex back = power ? conj(z) : z;
    const double complex scale = power ? 0.5 / sqrt(creal(z)) : 0.5 / csqrt(z);
    return (port_variables){scale * (volts + z * amps), scale * (volts - z * amps),
                            scale * (volts - back * amps), scale * (volts + back * amps)};
}

enum {
    IN_A,
    IN_B,
    OUT_A,
    OUT_B,
    VARIABLES
};

static void load_variables(const conversion *job, const simd_work *work, size_t port,
                           simd_complex *packed)
{
    port_variables variables = variables_of(job, work->first, port);
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        if (job->impedance) {
            variables = variables_of(job, simd_point(work, slot), port);
        }
        simd_set(&packed[IN_A], slot, variables.in_a);
        simd_set(&packed[IN_B], slot, -variables.in_b);
        simd_set(&packed[OUT_A], slot, -variables.out_a);
        simd_set(&packed[OUT_B], slot, variables.out_b);
    }
}

/* One column of  P factor + diagonal. */
SIMD_KERNEL static void weigh_column(simd_matrix out, simd_matrix p, size_t column,
                                     const simd_complex *factor, const simd_complex *diagonal)
{
    for (size_t row = 0; row < p.rows; row++) {
        const simd_complex *from = simd_at(p, row, column);
        simd_complex *to = simd_at(out, row, column);
        const double on_diagonal = row == column ? 1 : 0;
        FOR_EACH_SLOT (slot) {
            const double re = from->re[slot];
            const double im = from->im[slot];
            to->re[slot] =
                re * factor->re[slot] - im * factor->im[slot] + on_diagonal * diagonal->re[slot];
            to->im[slot] =
                re * factor->im[slot] + im * factor->re[slot] + on_diagonal * diagonal->im[slot];
        }
    }
}

/* output = P input gives  (out_b - P in_b) b = (P in_a - out_a) a.  No Z matrix is formed, since
 * a plain thru has none. */
static bool convert_step(simd_work *work, const void *context)
{
    const conversion *job = context;
    const size_t ports = job->network->ports;
    const simd_matrix p = simd_load(work, job->network->s, ports, ports);
    const simd_matrix left = simd_take(work, ports, ports);
    const simd_matrix right = simd_take(work, ports, ports);
    for (size_t port = 0; port < ports; port++) {
        simd_complex variables[VARIABLES];
        load_variables(job, work, port, variables);
        weigh_column(left, p, port, &variables[IN_B], &variables[OUT_B]);
        weigh_column(right, p, port, &variables[IN_A], &variables[OUT_A]);
    }
    if (!simd_solve(work, p, left, right)) {
        return false;
    }
    simd_store(work, p, job->network->s);
    return true;
}

static lc_status convert(const conversion *job, lc_error *error)
{
    lc_network *network = job->network;
    network_fill_by_reciprocity(network); /* each new term mixes both directions */
    TRY(network_sweep(network, convert_step, job, 4,
                      "the data has no S-parameters at this reference, as it would oscillate; "
                      "check its values and its reference",
                      error));
    for (size_t port = 0; port < network->ports; port++) {
        network->reference[port] = job->reference ? job->reference[port] : REFERENCE_OHM;
    }
    return LC_OK;
}

lc_status network_from_parameters(lc_network *network, parameter_kind kind, lc_error *error)
{
    if (kind == PARAMETER_S) {
        return LC_OK;
    }
    if ((kind == PARAMETER_G || kind == PARAMETER_H) && network->ports != 2) {
        return error_set(error, LC_ERROR_FORMAT, "G and H parameters describe 2 ports, not %zu",
                         network->ports);
    }
    const conversion job = {.network = network, .kind = kind, .reference = network->reference};
    return convert(&job, error);
}

lc_status network_renormalise(lc_network *network, const double *reference, lc_error *error)
{
    bool same = true;
    for (size_t port = 0; port < network->ports; port++) {
        if (!(reference[port] > 0) || !isfinite(reference[port])) {
            return error_set(error, LC_ERROR_USAGE, "the reference must be above 0 ohm");
        }
        same = same && reference[port] == network->reference[port];
    }
    const conversion job = {.network = network, .waves = WAVES_POWER, .reference = reference};
    return same ? LC_OK : convert(&job, error);
}

double network_telling_reference(const lc_network *network, size_t port)
{
    return network->native_ohm > 0 ? network->native_ohm : network->reference[port];
}

void network_keep_thrus(lc_network *network, double reference_ohm)
{
    const bool is_differential =
        network_telling_reference(network, 0) >= LEAST_DIFFERENTIAL_REFERENCE;
    if (network->thrus == THRU_UNSTATED && network->ports == 2 &&
        is_differential != (reference_ohm >= LEAST_DIFFERENTIAL_REFERENCE)) {
        network->thrus = is_differential ? THRU_DIFFERENTIAL : THRU_WIRE;
    }
}

lc_status lc_network_renormalise(lc_network *network, double reference_ohm, lc_error *error)
{
    REQUIRE(network);
    double *reference = memory_array(network->ports, sizeof *reference, error);
    if (!reference) {
        return LC_ERROR_MEMORY;
    }
    for (size_t port = 0; port < network->ports; port++) {
        reference[port] = reference_ohm;
    }
    if (reference_ohm > 0 && isfinite(reference_ohm)) {
        network_keep_thrus(network, reference_ohm);
    }
    const lc_status status = network_renormalise(network, reference, error);
    free(reference);
    return status;
}

lc_status network_renormalise_from(lc_network *network, const double complex *impedance,
                                   wave_kind waves, lc_error *error)
{
    const size_t count = network->points * network->ports;
    network->native_ohm = 0;
    for (size_t i = 0; i < count; i++) {
        network->native_ohm += cabs(impedance[i]) / (double)count;
        const double size = waves == WAVES_POWER ? creal(impedance[i]) : cabs(impedance[i]);
        if (!(size > 0) || !isfinite(cabs(impedance[i]))) {
            const double hz = network->frequency[i / network->ports];
            return error_set(error, LC_ERROR_DATA,
                             "at %s the impedance of port %zu cannot serve as a reference; export "
                             "the data renormalised to 50 ohm",
                             quantity_show_hz(hz).text, i % network->ports + 1);
        }
    }
    const conversion job = {.network = network, .waves = waves, .impedance = impedance};
    return convert(&job, error);
}
