/* The S-parameters of a link's circuit, through its chain (ABCD) matrix in units of the reference.
 * Rows and columns go lane by lane, each with its voltages and then its currents. A lane's elements
 * are multiplied in a small matrix, which joins the large one only where lanes are coupled. */
#include "board/extract/circuit.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text/quantity.h"
#include "model/lumped/abcd.h"
#include "network/simd/simd_matrix.h"

/* A series capacitor leaks this, so that the chain matrix exists at 0 Hz. */
#define LEAKAGE_SIEMENS 1e-7
#define SERIES_ANGLE 1.0 /* radians, up to which SERIES_TERMS are exact to 1e-10 */

enum {
    SERIES_TERMS = 6,
    MOST_HALVINGS = 40,
    SMALL_MATRICES = 6, /* of a lane's size, besides one for each lane */
    WHOLE_MATRICES = 6
};

typedef struct fill_job {
    const link_circuit *circuit;
    lc_network *network;
    lc_network **models;
} fill_job;

/* One pack of frequencies. */
typedef struct pack {
    const fill_job *job;
    simd_work *work;
    size_t n; /* wires in a lane */
    double hz[SIMD_WIDTH], omega[SIMD_WIDTH], top_omega;
    simd_complex lossy;   /* s times the dielectric's dispersion */
    simd_complex surface; /* impedance of smooth copper, whose phase is 45 degrees */
    simd_complex rough;   /* what roughness adds to that */
    simd_matrix whole, columns;
    simd_matrix latest[MOST_LINK_LANES]; /* the chain matrix of each lane's last element */
    size_t done[MOST_LINK_LANES];
    simd_matrix element, spare[SMALL_MATRICES - 1];
} pack;

static void set_identity(simd_matrix matrix)
{
    simd_zero(matrix);
    simd_scale_shift(matrix, 0, 1);
}

static simd_matrix quarter(const pack *at, simd_matrix matrix, size_t row, size_t column)
{
    return simd_block(matrix, row * at->n, column * at->n, at->n, at->n);
}

/* As in coupled_line.c, a wire's own internal impedance is sqrt(dc^2 + skin^2). */
SIMD_KERNEL static void set_immittances(const pack *at, const line_slice *line, double share,
                                        simd_matrix z, simd_matrix y)
{
    const double series = share / REFERENCE_OHM;
    const double shunt = share * REFERENCE_OHM;
    for (size_t i = 0; i < at->n; i++) {
        for (size_t j = 0; j < at->n; j++) {
            const double dc = at->job->circuit->conductor.resistivity * line->dc_resistance[i];
            const double skin = line->skin_resistance[i][j];
            const bool own = i == j && dc > 0;
            simd_complex *impedance = simd_at(z, i, j);
            simd_complex *admittance = simd_at(y, i, j);
            FOR_EACH_SLOT (slot) {
                const double smooth = skin * at->surface.re[slot];
                const double square = 2 * smooth * smooth;
                const double root = sqrt((sqrt(dc * dc * dc * dc + square * square) + dc * dc) / 2);
                impedance->re[slot] = series * ((own ? root : smooth) + skin * at->rough.re[slot]);
                impedance->im[slot] =
                    series * ((own ? square / (2 * root) : smooth) + skin * at->rough.im[slot] +
                              at->omega[slot] * line->inductance[i][j]);
                admittance->re[slot] = shunt * line->dielectric_loss[i][j] * at->lossy.re[slot];
                admittance->im[slot] = shunt * (line->dielectric_loss[i][j] * at->lossy.im[slot] +
                                                at->omega[slot] * line->capacitance[i][j]);
            }
        }
    }
}

static int halvings_of(const pack *at, const line_slice *line)
{
    double inductance = 0;
    double capacitance = 0;
    for (size_t i = 0; i < at->n; i++) {
        inductance = fmax(inductance, line->inductance[i][i]);
        capacitance = fmax(capacitance, line->capacitance[i][i]);
    }
    int halvings = 0;
    for (double angle = at->top_omega * sqrt(inductance * capacitance);
         angle > SERIES_ANGLE && halvings < MOST_HALVINGS; angle /= 2) {
        halvings++;
    }
    return halvings;
}

/* With m = zy: A = sum m^k / (2k)!, T = sum m^k / (2k + 1)!, B = T z, C = y T, and D = A'. */
static void set_line(pack *at, const line_slice *line)
{
    const simd_matrix z = quarter(at, at->spare[0], 0, 0);
    const simd_matrix y = quarter(at, at->spare[0], 0, 1);
    const simd_matrix m = quarter(at, at->spare[0], 1, 0);
    simd_matrix sums = simd_block(at->spare[1], 0, 0, at->n, 2 * at->n); /* [A T] */
    simd_matrix next = simd_block(at->spare[1], at->n, 0, at->n, 2 * at->n);
    const int halvings = halvings_of(at, line);
    set_immittances(at, line, ldexp(1, -halvings), z, y);
    simd_multiply(at->work, m, z, y);
    simd_copy(quarter(at, sums, 0, 0), m);
    simd_copy(quarter(at, sums, 0, 1), m);
    for (int term = SERIES_TERMS; term > 0; term--) {
        simd_scale_shift(quarter(at, sums, 0, 0), 1.0 / (2 * term * (2 * term - 1)), 1);
        simd_scale_shift(quarter(at, sums, 0, 1), 1.0 / (2 * term * (2 * term + 1)), 1);
        if (term > 1) {
            const simd_matrix before = sums;
            simd_multiply(at->work, next, m, sums);
            sums = next;
            next = before;
        }
    }
    simd_multiply(at->work, quarter(at, at->element, 0, 1), quarter(at, sums, 0, 1), z);
    simd_multiply(at->work, quarter(at, at->element, 1, 0), y, quarter(at, sums, 0, 1));
    for (size_t i = 0; i < at->n * at->n; i++) {
        const simd_complex *term = simd_at(sums, i / at->n, i % at->n);
        simd_assign(simd_at(at->element, i / at->n, i % at->n), term);
        simd_assign(simd_at(at->element, at->n + i % at->n, at->n + i / at->n), term);
    }
    for (int i = 0; i < halvings; i++) {
        simd_multiply(at->work, at->spare[0], at->element, at->element);
        simd_copy(at->element, at->spare[0]);
    }
}

static abcd chain_of(two_port s)
{
    const double complex round_trip = s.thru * s.thru;
    return (abcd){((1 + s.near) * (1 - s.far) + round_trip) / (2 * s.thru),
                  ((1 + s.near) * (1 + s.far) - round_trip) / (2 * s.thru) * REFERENCE_OHM,
                  ((1 - s.near) * (1 - s.far) - round_trip) / (2 * s.thru) / REFERENCE_OHM,
                  ((1 - s.near) * (1 + s.far) + round_trip) / (2 * s.thru)};
}

/* The terms between wires i and j. */
static void set_terms(const pack *at, size_t slot, size_t i, size_t j, abcd terms)
{
    simd_set(simd_at(at->element, i, j), slot, terms.a);
    simd_set(simd_at(at->element, i, at->n + j), slot, terms.b / REFERENCE_OHM);
    simd_set(simd_at(at->element, at->n + i, j), slot, terms.c * REFERENCE_OHM);
    simd_set(simd_at(at->element, at->n + i, at->n + j), slot, terms.d);
}

/* A balanced lane has odd on the diagonal, plus (even - odd) / n everywhere. */
static void set_via(const pack *at, const via_modes *via)
{
    const double n = (double)at->n;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const abcd odd = chain_of(via_circuit_at(&via->odd, at->hz[slot]));
        const abcd even = chain_of(via_circuit_at(&via->even, at->hz[slot]));
        const abcd mutual = {(even.a - odd.a) / n, (even.b - odd.b) / n, (even.c - odd.c) / n,
                             (even.d - odd.d) / n};
        const abcd own = {odd.a + mutual.a, odd.b + mutual.b, odd.c + mutual.c, odd.d + mutual.d};
        for (size_t i = 0; i < at->n * at->n; i++) {
            set_terms(at, slot, i / at->n, i % at->n, i / at->n == i % at->n ? own : mutual);
        }
    }
}

/* With the waves a = (V + I) / 2 and b = (V - I) / 2 at the far end, the near end has
 * a1 = S21^-1 (a - S22 b) and b1 = S11 a1 + S12 b, and then V = a1 + b1 and I = a1 - b1. */
static bool set_model(const pack *at, const lc_network *network)
{
    const size_t n = at->n;
    const simd_matrix s = at->spare[0];
    const simd_matrix forward = simd_block(at->spare[1], 0, 0, n, 2 * n);
    const simd_matrix back = simd_block(at->spare[1], n, 0, n, 2 * n);
    const simd_matrix incident = simd_block(at->spare[2], 0, 0, n, 2 * n);
    const simd_matrix reflected = simd_block(at->spare[2], n, 0, n, 2 * n);
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        simd_insert(s, slot, network_matrix(network, simd_point(at->work, slot)));
    }
    simd_zero(at->spare[1]);
    for (size_t i = 0; i < 4; i++) {
        simd_scale_shift(quarter(at, at->spare[1], i / 2, i % 2), 0, i == 2 ? -0.5 : 0.5);
    }
    simd_multiply_add(at->work, forward, quarter(at, s, 1, 1), back); /* `back` is -b so far */
    simd_scale_shift(quarter(at, back, 0, 0), 0, 0.5);
    simd_scale_shift(quarter(at, back, 0, 1), 0, -0.5);
    if (!simd_solve(at->work, incident, quarter(at, s, 1, 0), forward)) {
        return false;
    }
    simd_multiply(at->work, reflected, quarter(at, s, 0, 0), incident);
    simd_multiply_add(at->work, reflected, quarter(at, s, 0, 1), back);
    for (size_t i = 0; i < 2 * n * n * SIMD_WIDTH; i++) {
        const size_t slot = i % SIMD_WIDTH;
        const size_t row = i / SIMD_WIDTH / (2 * n);
        const size_t column = i / SIMD_WIDTH % (2 * n);
        const double complex a = simd_get(simd_at(incident, row, column), slot);
        const double complex b = simd_get(simd_at(reflected, row, column), slot);
        simd_set(simd_at(at->element, row, column), slot, a + b);
        simd_set(simd_at(at->element, n + row, column), slot, a - b);
    }
    return true;
}

static abcd one_wire(const pack *at, const lane_element *element, size_t slot)
{
    const double complex s = I * at->omega[slot];
    if (element->kind == ELEMENT_VIA) {
        return chain_of(via_circuit_at(&element->as.via->odd, at->hz[slot]));
    }
    if (element->kind == ELEMENT_MODEL) {
        const lc_network *network = at->job->models[element->as.model];
        const size_t point = simd_point(at->work, slot);
        const size_t far = at->n + element->wire;
        return chain_of((two_port){network_at(network, point, element->wire, element->wire),
                                   network_at(network, point, far, far),
                                   network_at(network, point, far, element->wire)});
    }
    if (element->kind == ELEMENT_SERIES) {
        const series_part *part = &element->as.series;
        return abcd_series(part->ohm +
                           (isinf(part->farad) ? 0 : 1 / (s * part->farad + LEAKAGE_SIEMENS)));
    }
    const open_stub *stub = &element->as.stub;
    const double complex per_farad = s + stub->df * simd_get(&at->lossy, slot);
    return abcd_shunt(
        abcd_admittance(abcd_line(s * stub->inductance, per_farad * stub->capacitance),
                        per_farad * stub->load_farad));
}

static bool set_element(pack *at, const lane_element *element)
{
    if (element->wire != NO_INDEX) {
        set_identity(at->element);
        for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
            set_terms(at, slot, element->wire, element->wire, one_wire(at, element, slot));
        }
    } else if (element->kind == ELEMENT_LINE) {
        set_line(at, element->as.line);
    } else if (element->kind == ELEMENT_VIA) {
        set_via(at, element->as.via);
    } else {
        return set_model(at, at->job->models[element->as.model]);
    }
    return true;
}

static simd_matrix columns_of(const pack *at, size_t lane)
{
    return simd_block(at->whole, 0, 2 * at->n * lane, at->whole.rows, 2 * at->n);
}

/* Multiplies the whole by the lane's elements up to `end`. A run of equal slices shares one. */
static bool advance(pack *at, size_t lane, size_t end)
{
    const lane_element *elements = at->job->circuit->lanes[lane].items;
    simd_matrix product = at->spare[3];
    simd_matrix next = at->spare[4];
    if (at->done[lane] >= end) {
        return true;
    }
    at->element = at->latest[lane];
    for (size_t i = at->done[lane]; i < end; i++) {
        const bool repeats = i > 0 && elements[i].kind == ELEMENT_LINE &&
                             elements[i - 1].kind == ELEMENT_LINE &&
                             elements[i].as.line == elements[i - 1].as.line;
        if (!repeats && !set_element(at, &elements[i])) {
            return false;
        }
        if (i == at->done[lane]) {
            simd_copy(next, at->element);
        } else {
            simd_multiply(at->work, next, product, at->element);
        }
        const simd_matrix before = product;
        product = next;
        next = before;
    }
    at->done[lane] = end;
    simd_multiply(at->work, at->columns, columns_of(at, lane), product);
    simd_copy(columns_of(at, lane), at->columns);
    return true;
}

/* Adds (j omega reactive + skin * the copper's surface impedance) times each `from` column of the
 * whole to its `to` column. */
SIMD_KERNEL static void add_mutual(const pack *at, const size_t to[2], const size_t from[2],
                                   double reactive, double skin)
{
    simd_complex factor;
    FOR_EACH_SLOT (slot) {
        factor.re[slot] = skin * (at->surface.re[slot] + at->rough.re[slot]);
        factor.im[slot] =
            skin * (at->surface.im[slot] + at->rough.im[slot]) + reactive * at->omega[slot];
    }
    for (size_t row = 0; row < at->whole.rows; row++) {
        simd_add_product(simd_at(at->whole, row, to[0]), &factor, simd_at(at->whole, row, from[0]));
        simd_add_product(simd_at(at->whole, row, to[1]), &factor, simd_at(at->whole, row, from[1]));
    }
}

/* A mutual impedance in series, then a mutual capacitance in shunt. Both are reciprocal, and but
 * for the resistance of the shared plane lossless, however strong they are. */
static void couple(const pack *at, const lane_coupling *coupling)
{
    const size_t n = at->n;
    for (size_t i = 0; i < 2 * n * n; i++) {
        const size_t row = i / n % n;
        const size_t first = 2 * n * coupling->lanes[0] + row;
        const size_t second = 2 * n * coupling->lanes[1] + i % n;
        if (i < n * n) {
            add_mutual(at, (const size_t[]){n + second, n + first}, (const size_t[]){first, second},
                       coupling->inductance[row][i % n] / REFERENCE_OHM,
                       coupling->skin_resistance[row][i % n] / REFERENCE_OHM);
        } else {
            add_mutual(at, (const size_t[]){second, first}, (const size_t[]){n + first, n + second},
                       coupling->capacitance[row][i % n] * REFERENCE_OHM, 0);
        }
    }
}

/* a A + b B + c C + d D, with the wires in their own order. */
static void combine(const pack *at, const double weights[4], simd_matrix sum)
{
    const size_t n = at->n;
    simd_zero(sum);
    for (size_t i = 0; i < 4 * sum.rows * sum.rows; i++) {
        const size_t row = i / 4 / sum.rows;
        const size_t column = i / 4 % sum.rows;
        const simd_complex *term =
            simd_at(at->whole, row + (row / n + i % 4 / 2) * n, column + (column / n + i % 2) * n);
        simd_complex *target = simd_at(sum, row, column);
        FOR_EACH_SLOT (slot) {
            target->re[slot] += weights[i % 4] * term->re[slot];
            target->im[slot] += weights[i % 4] * term->im[slot];
        }
    }
}

/* With H = (A + B + C + D) / 2: S21 = H^-1, S22 = H^-1 (B - A + D - C) / 2,
 * S11 = (A + B - C - D) S21 / 2, and by reciprocity S12 = S21'. */
static bool store(const pack *at)
{
    const size_t wires = at->whole.rows / 2;
    const simd_matrix sum = simd_take(at->work, wires, wires);
    const simd_matrix given = simd_take(at->work, wires, 2 * wires);
    const simd_matrix s = simd_take(at->work, 2 * wires, 2 * wires);
    combine(at, (const double[]){0.5, 0.5, 0.5, 0.5}, sum);
    set_identity(simd_block(given, 0, 0, wires, wires));
    combine(at, (const double[]){-0.5, 0.5, -0.5, 0.5}, simd_block(given, 0, wires, wires, wires));
    if (!simd_solve(at->work, simd_block(s, wires, 0, wires, 2 * wires), sum, given)) {
        return false;
    }
    combine(at, (const double[]){0.5, 0.5, -0.5, -0.5}, sum);
    simd_multiply(at->work, simd_block(s, 0, 0, wires, wires), sum,
                  simd_block(s, wires, 0, wires, wires));
    for (size_t i = 0; i < wires * wires; i++) {
        simd_assign(simd_at(s, i / wires, wires + i % wires),
                    simd_at(s, wires + i % wires, i / wires));
    }
    simd_store(at->work, s, at->job->network->s);
    return true;
}

static void start_pack(pack *at)
{
    const link_circuit *circuit = at->job->circuit;
    const size_t size = 2 * at->n;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const double hz = at->job->network->frequency[simd_point(at->work, slot)];
        const double complex surface = metal_surface_impedance(circuit->conductor, hz);
        at->hz[slot] = hz;
        at->top_omega = at->omega[slot] = 2 * PI * hz;
        simd_set(&at->lossy, slot, I * at->omega[slot] * dielectric_dispersion(hz));
        simd_set(&at->surface, slot, surface);
        simd_set(&at->rough, slot, surface * metal_roughness_excess(circuit->conductor, hz));
    }
    at->whole = simd_take(at->work, size * circuit->layout.lanes, size * circuit->layout.lanes);
    at->columns = simd_take(at->work, at->whole.rows, size);
    for (size_t i = 0; i < circuit->layout.lanes; i++) {
        at->latest[i] = simd_take(at->work, size, size);
    }
    for (size_t i = 0; i < COUNT_OF(at->spare); i++) {
        at->spare[i] = simd_take(at->work, size, size);
    }
    set_identity(at->whole);
}

static bool fill_step(simd_work *work, const void *context)
{
    const fill_job *job = context;
    const link_circuit *circuit = job->circuit;
    pack at = {.job = job, .work = work, .n = circuit->layout.wires_per_lane};
    start_pack(&at);
    for (size_t i = 0; i < circuit->couplings.count; i++) {
        const lane_coupling *next = &circuit->couplings.items[i];
        if (!advance(&at, next->lanes[0], next->after[0]) ||
            !advance(&at, next->lanes[1], next->after[1])) {
            return false;
        }
        couple(&at, next);
    }
    for (size_t lane = 0; lane < circuit->layout.lanes; lane++) {
        if (!advance(&at, lane, circuit->lanes[lane].count)) {
            return false;
        }
    }
    return store(&at);
}

static lc_status sweep(const fill_job *context, lc_error *error)
{
    const link_circuit *circuit = context->circuit;
    lc_network *network = context->network;
    for (size_t i = 0; i < circuit->models.count; i++) {
        TRY(model_network(circuit->models.items[i], network_grid(network), &context->models[i],
                          error));
    }
    const simd_job job = {.step = fill_step,
                          .context = context,
                          .points = network->points,
                          .size = network->ports,
                          .matrices = WHOLE_MATRICES + SMALL_MATRICES};
    size_t point = 0;
    const lc_status status = simd_sweep(&job, &point, error);
    if (status == LC_ERROR_DATA) {
        return error_set(error, LC_ERROR_DATA,
                         "nothing passes along the link at %s; check the models of its parts",
                         quantity_show_hz(network->frequency[point]).text);
    }
    return status;
}

lc_status circuit_fill(const link_circuit *circuit, lc_network *network, lc_error *error)
{
    const fill_job job = {circuit, network,
                          memory_array(circuit->models.count, sizeof(lc_network *), error)};
    if (!job.models) {
        return LC_ERROR_MEMORY;
    }
    const lc_status status = sweep(&job, error);
    for (size_t i = 0; i < circuit->models.count; i++) {
        lc_network_free(job.models[i]);
    }
    free(job.models);
    return status;
}
