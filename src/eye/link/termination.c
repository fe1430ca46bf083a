#include "eye/link/termination.h"

#include <math.h>

#include "network/simd/network_sweep.h"

typedef struct terminated_network {
    const lc_network *network;
    const termination *ends;
    double complex *transfer;
} terminated_network;

/* The admittance matrix of both ends at one slot's frequency, in units of 1 / REFERENCE_OHM. */
static void set_admittance(simd_matrix y, size_t slot, double frequency, const termination *ends)
{
    const size_t wires = y.rows / 2;
    const size_t lane = ends->wires_per_lane;
    const double complex per_farad = 2 * PI * I * frequency * REFERENCE_OHM;
    const double load = REFERENCE_OHM / ends->load_ohm;
    /* Eliminating a star point that is not grounded couples the wires of its lane. */
    const double complex star =
        isinf(ends->star_farad) || load == 0
            ? 0
            : load * load / ((double)lane * load + per_farad * ends->star_farad);
    for (size_t wire = 0; wire < wires; wire++) {
        simd_set(simd_at(y, wire, wire), slot,
                 REFERENCE_OHM / ends->source_ohm + per_farad * ends->source_farad);
        for (size_t other = wire - wire % lane; other / lane == wire / lane; other++) {
            const double complex own = other == wire ? load + per_farad * ends->load_farad : 0;
            simd_set(simd_at(y, wires + wire, wires + other), slot, own - star);
        }
    }
}

/* With voltages V = (I + S) a and currents (I - S) a into the ports, and each source as a current
 * J beside its resistor, Kirchhoff's law is  [(I - S) + Y (I + S)] a = J. */
static bool terminate_step(simd_work *work, const void *context)
{
    const terminated_network *job = context;
    const size_t ports = job->network->ports;
    const size_t wires = ports / 2;
    const simd_matrix voltage = simd_load(work, job->network->s, ports, ports);
    const simd_matrix system = simd_take(work, ports, ports);
    const simd_matrix y = simd_take(work, ports, ports);
    const simd_matrix sources = simd_take(work, ports, wires);
    const simd_matrix waves = simd_take(work, ports, wires);

    simd_zero(y);
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        set_admittance(y, slot, job->network->frequency[simd_point(work, slot)], job->ends);
    }
    simd_copy(system, voltage);
    simd_scale_shift(system, -1, 1);
    simd_scale_shift(voltage, 1, 1);
    const size_t lane = job->ends->wires_per_lane;
    for (size_t first = 0; first < ports; first += lane) {
        simd_multiply_add(work, simd_block(system, first, 0, lane, ports),
                          simd_block(y, first, first, lane, lane),
                          simd_block(voltage, first, 0, lane, ports));
    }
    simd_zero(sources);
    simd_scale_shift(simd_block(sources, 0, 0, wires, wires), 0,
                     REFERENCE_OHM / job->ends->source_ohm);
    if (!simd_solve_least(work, waves, system, sources)) {
        return false;
    }
    const simd_matrix far = simd_block(sources, 0, 0, wires, wires);
    simd_multiply(work, far, simd_block(voltage, wires, 0, wires, ports), waves);
    simd_store(work, far, job->transfer);
    return true;
}

lc_status network_terminate(const lc_network *network, const termination *ends,
                            double complex *transfer, lc_error *error)
{
    if (ends->wires_per_lane == 0 || network_wires(network) % ends->wires_per_lane != 0) {
        return error_set(error, LC_ERROR_USAGE, "%zu wires do not make lanes of %zu",
                         network_wires(network), ends->wires_per_lane);
    }
    terminated_network job = {.network = network, .ends = ends};
    job.transfer = transfer;
    return network_sweep(network, terminate_step, &job, 5,
                         "the terminated channel resonates without loss; check its passivity",
                         error);
}
