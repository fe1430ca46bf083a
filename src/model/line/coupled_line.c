#include "model/line/coupled_line.h"

#include <math.h>

#include "base/text/quantity.h"
#include "model/line/telegrapher.h"

/* Matrices that a mirror changes by less than this share of their first term are symmetric. */
#define SYMMETRY_TOLERANCE 1e-9

typedef struct fill_job {
    const coupled_line *source;
    lc_network *network;
} fill_job;

/* What the materials do at one frequency. */
typedef struct material_response {
    double complex s, dispersion, surface, rough;
} material_response;

/* Wave k of a symmetric line is on wire k and its mirror image. This gives the wave that a wire
 * takes part in, and its weight there: 0 for the middle wire among the odd waves. */
static double wire_weight(size_t wire, size_t wires, double parity, size_t *wave)
{
    if (parity == 0) {
        *wave = wire;
        return 1;
    }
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
    real_matrix half = {.size = parity == 0 ? whole->size : (whole->size + (parity > 0)) / 2};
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

static bool is_mirrored(const real_matrix *matrix)
{
    const size_t last = matrix->size - 1;
    bool mirrored = last > 0;
    for (size_t row = 0; row <= last; row++) {
        for (size_t column = 0; column <= last; column++) {
            mirrored &= fabs(matrix->at[row][column] - matrix->at[last - row][last - column]) <=
                        SYMMETRY_TOLERANCE * matrix->at[0][0];
        }
    }
    return mirrored;
}

/* With V the eigenvectors of D^-1/2 K D^-1/2, the patterns P = D^1/2 V give D = P P' and
 * K = P diag(eigenvalues) P'. D is the resistance at 0 Hz, and K that of the skin effect. */
static lc_status find_patterns(wave_family *family, lc_error *error)
{
    const rlgc_matrices *matrices = &family->matrices;
    if (matrices->dc_resistance.at[0][0] == 0) {
        return real_matrix_eigen(&matrices->skin_resistance, family->skin_resistance,
                                 &family->patterns, error);
    }
    real_matrix root = matrices->dc_resistance;
    real_matrix inverse_root = root;
    TRY(real_matrix_raise(&root, 0.5, error));
    TRY(real_matrix_raise(&inverse_root, -0.5, error));
    const real_matrix ratio = real_matrix_sandwich(&inverse_root, &matrices->skin_resistance);
    real_matrix vectors;
    TRY(real_matrix_eigen(&ratio, family->skin_resistance, &vectors, error));
    family->patterns = real_matrix_product(&root, &vectors);
    family->dc_resistance = 1;
    return LC_OK;
}

lc_status coupled_line_init(const rlgc_matrices *per_metre, metal conductor, double length,
                            coupled_line *made, lc_error *error)
{
    const bool mirrored =
        is_mirrored(&per_metre->inductance) && is_mirrored(&per_metre->capacitance) &&
        is_mirrored(&per_metre->dielectric_loss) && is_mirrored(&per_metre->dc_resistance) &&
        is_mirrored(&per_metre->skin_resistance);
    *made = (coupled_line){.length = length, .conductor = conductor, .family_count = 1U + mirrored};
    for (size_t i = 0; i < made->family_count; i++) {
        wave_family *family = &made->families[i];
        family->parity = i == 0 ? mirrored : -1;
        family->matrices = (rlgc_matrices){
            fold(&per_metre->inductance, family->parity),
            fold(&per_metre->capacitance, family->parity),
            fold(&per_metre->dielectric_loss, family->parity),
            fold(&per_metre->dc_resistance, family->parity),
            fold(&per_metre->skin_resistance, family->parity),
        };
        TRY(find_patterns(family, error));
    }
    return LC_OK;
}

static material_response respond(metal conductor, double hz)
{
    return (material_response){
        .s = I * 2 * PI * hz,
        .dispersion = dielectric_dispersion(hz),
        .surface = metal_surface_impedance(conductor, hz),
        .rough = metal_roughness_excess(conductor, hz),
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
static simd_complex internal_impedance(double resistance, double skin_resistance,
                                       const material_response *at)
{
    simd_complex impedance;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const double complex skin = skin_resistance * at[slot].surface;
        simd_set(&impedance, slot,
                 csqrt(resistance * resistance + skin * skin) + skin * at[slot].rough);
    }
    return impedance;
}

static void set_immittances(const coupled_line *source, const wave_family *family,
                            const material_response *at, simd_matrix z, simd_matrix y)
{
    const rlgc_matrices *per_metre = &family->matrices;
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
        internal[k] = internal_impedance(source->conductor.resistivity * family->dc_resistance,
                                         family->skin_resistance[k], at);
    }
    for (size_t i = 0; i < z.rows; i++) {
        for (size_t j = 0; j <= i; j++) {
            simd_complex impedance = {0};
            simd_complex admittance = {0};
            add_multiple(&admittance, shunt * per_metre->capacitance.at[i][j], &s);
            add_multiple(&admittance, shunt * per_metre->dielectric_loss.at[i][j], &lossy);
            add_multiple(&impedance, series * per_metre->inductance.at[i][j], &s);
            for (size_t k = 0; k < z.rows; k++) {
                const real_matrix *vectors = &family->patterns;
                add_multiple(&impedance, series * vectors->at[i][k] * vectors->at[j][k],
                             &internal[k]);
            }
            *simd_at(z, i, j) = *simd_at(z, j, i) = impedance;
            *simd_at(y, i, j) = *simd_at(y, j, i) = admittance;
        }
    }
}

/* Adds a family's waves to the rows of the near ends. */
static void unfold(const simd_work *work, uniform_scattering found, double parity,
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
                row[j] += weight * simd_get(simd_at(found.reflection, waves[i], waves[j]), slot);
                row[wires + j] += weight * simd_get(simd_at(found.thru, waves[i], waves[j]), slot);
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
        at[slot] = respond(job->source->conductor, job->network->frequency[simd_point(work, slot)]);
    }
    for (size_t i = 0; i < job->source->family_count; i++) {
        const wave_family *family = &job->source->families[i];
        const size_t n = family->matrices.inductance.size;
        const simd_matrix z = simd_take(work, n, n);
        const simd_matrix y = simd_take(work, n, n);
        uniform_scattering found;
        set_immittances(job->source, family, at, z, y);
        if (!telegrapher_solve(work, z, y, &found)) {
            return false;
        }
        unfold(work, found, family->parity, job->network);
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
                          .size = source->families[0].matrices.inductance.size,
                          .matrices = source->family_count * (2 + TELEGRAPHER_MATRICES)};
    size_t point = 0;
    const lc_status status = simd_sweep(&job, &point, error);
    if (status == LC_ERROR_DATA) {
        return error_set(error, LC_ERROR_DATA, "the line's equations have no solution at %s",
                         quantity_show_hz(network->frequency[point]).text);
    }
    return status;
}
