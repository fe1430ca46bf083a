#include "model/line/coupled_line.h"

#include <math.h>

#include "model/line/telegrapher.h"

typedef struct fill_job {
    const coupled_line *source;
    lc_network *network;
} fill_job;

/* What the materials do at one frequency. */
typedef struct material_response {
    double complex s, dispersion, surface, rough;
} material_response;

/* Wave k of a half is on wire k and its mirror image. This gives the wave that a wire takes part
 * in, and its weight there: 0 for the middle wire in the odd half. */
static double wire_weight(size_t wire, size_t wires, double parity, size_t *wave)
{
    const size_t opposite = wires - 1 - wire;
    *wave = wire < opposite ? wire : opposite;
    if (wire == opposite) {
        *wave = parity > 0 ? wire : 0;
        return parity > 0 ? 1 : 0;
    }
    return (wire < opposite ? 1 : parity) * sqrt(0.5);
}

static real_matrix fold(const real_matrix *whole, double parity)
{
    real_matrix half = {.size = (whole->size + (parity > 0)) / 2};
    for (size_t row = 0; row < whole->size; row++) {
        for (size_t column = 0; column < whole->size; column++) {
            size_t i = 0;
            size_t j = 0;
            const double weight = wire_weight(row, whole->size, parity, &i) *
                                  wire_weight(column, whole->size, parity, &j);
            half.at[i][j] += weight * whole->at[row][column];
        }
    }
    return half;
}

lc_status coupled_line_init(const rlgc_matrices *section, line_losses losses, double length,
                            coupled_line *made, lc_error *error)
{
    made->length = length;
    made->losses = losses;
    for (size_t i = 0; i < COUNT_OF(made->halves); i++) {
        half_section *half = &made->halves[i];
        half->parity = i == 0 ? 1 : -1;
        half->matrices = (rlgc_matrices){
            .inductance = fold(&section->inductance, half->parity),
            .capacitance = fold(&section->capacitance, half->parity),
            .in_substrate = fold(&section->in_substrate, half->parity),
            .in_mask = fold(&section->in_mask, half->parity),
            .crowding = fold(&section->crowding, half->parity),
        };
        TRY(real_matrix_eigen(&half->matrices.crowding, half->crowding_values,
                              &half->crowding_vectors, error));
    }
    return LC_OK;
}

static material_response respond(const line_losses *losses, double hz)
{
    return (material_response){
        .s = I * 2 * PI * hz,
        .dispersion = dielectric_dispersion(hz),
        .surface = metal_surface_impedance(losses->conductor, hz),
        .rough = metal_roughness_excess(losses->conductor, hz),
    };
}

static void add_multiple(simd_complex *sum, double factor, const simd_complex *term)
{
    FOR_EACH_SLOT (slot) {
        sum->re[slot] += factor * term->re[slot];
        sum->im[slot] += factor * term->im[slot];
    }
}

/* Each pattern of current goes from the resistance at 0 Hz to its own skin impedance as the root of
 * the sum of their squares, which is causal and passive. */
static simd_complex internal_impedance(const coupled_line *source, double crowding,
                                       const material_response *at)
{
    const double resistance = source->losses.resistance;
    simd_complex impedance;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const double complex skin = crowding * at[slot].surface;
        simd_set(&impedance, slot,
                 csqrt(resistance * resistance + skin * skin) + skin * at[slot].rough);
    }
    return impedance;
}

/* Z = sL + internal, and Y = s (C + dispersion * the sum of df * share over the dielectrics). */
static void set_immittances(const coupled_line *source, const half_section *half,
                            const material_response *at, simd_matrix z, simd_matrix y)
{
    const rlgc_matrices *per_metre = &half->matrices;
    const double series = source->length / REFERENCE_OHM;
    const double shunt = source->length * REFERENCE_OHM;
    simd_complex s;
    simd_complex lossy;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        simd_set(&s, slot, at[slot].s);
        simd_set(&lossy, slot, at[slot].s * at[slot].dispersion);
    }
    simd_complex internal[REAL_MATRIX_MOST];
    for (size_t k = 0; k < z.rows; k++) {
        internal[k] = internal_impedance(source, half->crowding_values[k], at);
    }
    for (size_t i = 0; i < z.rows; i++) {
        for (size_t j = 0; j <= i; j++) {
            const double tangents = source->losses.substrate_df * per_metre->in_substrate.at[i][j] +
                                    source->losses.mask_df * per_metre->in_mask.at[i][j];
            simd_complex impedance = {0};
            simd_complex admittance = {0};
            add_multiple(&admittance, shunt * per_metre->capacitance.at[i][j], &s);
            add_multiple(&admittance, shunt * tangents, &lossy);
            add_multiple(&impedance, series * per_metre->inductance.at[i][j], &s);
            for (size_t k = 0; k < z.rows; k++) {
                const real_matrix *vectors = &half->crowding_vectors;
                add_multiple(&impedance, series * vectors->at[i][k] * vectors->at[j][k],
                             &internal[k]);
            }
            *simd_at(z, i, j) = *simd_at(z, j, i) = impedance;
            *simd_at(y, i, j) = *simd_at(y, j, i) = admittance;
        }
    }
}

/* Adds a half's waves to the rows of the near ends. */
static void unfold(const simd_work *work, uniform_scattering half, double parity,
                   lc_network *network)
{
    const size_t wires = network_wires(network);
    size_t waves[REAL_MATRIX_MOST];
    double weights[REAL_MATRIX_MOST];
    for (size_t wire = 0; wire < wires; wire++) {
        weights[wire] = wire_weight(wire, wires, parity, &waves[wire]);
    }
    for (size_t slot = 0; slot < work->count; slot++) {
        for (size_t i = 0; i < wires; i++) {
            double complex *row = network_matrix(network, work->first + slot) + i * network->ports;
            for (size_t j = 0; j < wires; j++) {
                const double weight = weights[i] * weights[j];
                row[j] += weight * simd_get(simd_at(half.reflection, waves[i], waves[j]), slot);
                row[wires + j] += weight * simd_get(simd_at(half.thru, waves[i], waves[j]), slot);
            }
        }
    }
}

static void copy_to_far_ends(lc_network *network, size_t point)
{
    const size_t wires = network_wires(network);
    for (size_t i = 0; i < wires; i++) {
        const double complex *near = network_matrix(network, point) + i * network->ports;
        double complex *far = network_matrix(network, point) + (wires + i) * network->ports;
        for (size_t j = 0; j < wires; j++) {
            far[j] = near[wires + j];
            far[wires + j] = near[j];
        }
    }
}

static bool fill_step(simd_work *work, const void *context)
{
    const fill_job *job = context;
    material_response at[SIMD_WIDTH];
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        at[slot] = respond(&job->source->losses, job->network->frequency[simd_point(work, slot)]);
    }
    for (size_t i = 0; i < COUNT_OF(job->source->halves); i++) {
        const half_section *half = &job->source->halves[i];
        const size_t n = half->matrices.inductance.size;
        const simd_matrix z = simd_take(work, n, n);
        const simd_matrix y = simd_take(work, n, n);
        uniform_scattering found;
        set_immittances(job->source, half, at, z, y);
        if (!telegrapher_solve(work, z, y, &found)) {
            return false;
        }
        unfold(work, found, half->parity, job->network);
    }
    for (size_t slot = 0; slot < work->count; slot++) {
        copy_to_far_ends(job->network, work->first + slot);
    }
    return true;
}

lc_status coupled_line_fill(const coupled_line *source, lc_network *network, lc_error *error)
{
    const fill_job context = {source, network};
    const simd_job job = {.step = fill_step,
                          .context = &context,
                          .points = network->points,
                          .size = source->halves[0].matrices.inductance.size,
                          .matrices = COUNT_OF(source->halves) * (2 + TELEGRAPHER_MATRICES)};
    size_t point = 0;
    const lc_status status = simd_sweep(&job, &point, error);
    if (status == LC_ERROR_DATA) {
        return error_set(error, LC_ERROR_DATA, "the trace's equations have no solution at %s",
                         quantity_show_hz(network->frequency[point]).text);
    }
    return status;
}
