#include "network/cascade.h"

#include <math.h>

#include "base/argument.h"
#include "network/simd/network_sweep.h"
#include "network/unknown.h"

typedef struct network_pair {
    lc_network *first;
    const lc_network *second;
} network_pair;

/* Redheffer's star product (J. Math. Phys. 41, 1962). For unit waves into either outer end, the
 * waves that cross the join are
 *     forward = (I - A22 B11)^-1 [A21, A22 B12],    back = B11 forward + [0, B12],
 * and the result has the rows  A12 back + [A11, 0]  and  B21 forward + [0, B22]. */
static bool join_step(simd_work *work, const void *context)
{
    const network_pair *pair = context;
    const size_t ports = pair->first->ports;
    const size_t wires = ports / 2;
    const simd_matrix a = simd_load(work, pair->first->s, ports, ports);
    const simd_matrix b = simd_load(work, pair->second->s, ports, ports);
    const simd_matrix a22 = simd_block(a, wires, wires, wires, wires);
    const simd_matrix loop = simd_take(work, wires, wires);
    const simd_matrix fed = simd_take(work, wires, ports);
    const simd_matrix forward = simd_take(work, wires, ports);
    const simd_matrix back = simd_take(work, wires, ports);

    simd_multiply(work, loop, a22, simd_block(b, 0, 0, wires, wires));
    simd_scale_shift(loop, -1, 1);
    simd_copy(simd_block(fed, 0, 0, wires, wires), simd_block(a, wires, 0, wires, wires));
    simd_multiply(work, simd_block(fed, 0, wires, wires, wires), a22,
                  simd_block(b, 0, wires, wires, wires));
    if (!simd_solve_least(work, forward, loop, fed)) {
        return false;
    }

    /* `back` and the far rows have one form: a row of blocks of B, times [forward; 0, I]. */
    const simd_matrix from_near = simd_block(forward, 0, 0, wires, wires);
    const simd_matrix from_far = simd_block(forward, 0, wires, wires, wires);
    const simd_matrix halves[] = {back, simd_block(a, wires, 0, wires, ports)};
    for (size_t half = 0; half < 2; half++) {
        const simd_matrix left = simd_block(b, half * wires, 0, wires, wires);
        const simd_matrix right = simd_block(halves[half], 0, wires, wires, wires);
        simd_multiply(work, simd_block(halves[half], 0, 0, wires, wires), left, from_near);
        simd_copy(right, simd_block(b, half * wires, wires, wires, wires));
        simd_multiply_add(work, right, left, from_far);
    }
    const simd_matrix a12 = simd_block(a, 0, wires, wires, wires);
    simd_copy(loop, a12);
    simd_multiply_add(work, simd_block(a, 0, 0, wires, wires), loop,
                      simd_block(back, 0, 0, wires, wires));
    simd_multiply(work, a12, loop, simd_block(back, 0, wires, wires, wires));
    simd_store(work, a, pair->first->s);
    return true;
}

lc_status network_append(lc_network *network, const lc_network *next, lc_error *error)
{
    if (network->ports != next->ports || network->ports % 2 != 0 ||
        network->points != next->points) {
        return error_set(error, LC_ERROR_USAGE,
                         "cannot join %zu ports at %zu frequencies to %zu ports at %zu: both need "
                         "the same even number of ports and the same frequencies",
                         network->ports, network->points, next->ports, next->points);
    }
    const network_pair pair = {network, next};
    return network_sweep(network, join_step, &pair, 4,
                         "the junction resonates without loss, so it has no finite response; one "
                         "side has gain there: check its passivity",
                         error);
}

/* By squaring, so that the work grows with the logarithm of the count. */
static lc_status append_copies(lc_network *network, lc_network *doubled, size_t count,
                               lc_error *error)
{
    for (; count > 0; count /= 2) {
        if (count % 2 == 1) {
            TRY(network_append(network, doubled, error));
        }
        if (count > 1) {
            TRY(network_append(doubled, doubled, error));
        }
    }
    return LC_OK;
}

lc_status network_repeat(lc_network *network, size_t count, lc_error *error)
{
    if (count == 0) {
        return error_set(error, LC_ERROR_USAGE, "a network must be repeated at least once");
    }
    if (count == 1) {
        return LC_OK;
    }
    lc_network *doubled = NULL;
    TRY(network_copy(network, &doubled, error));
    const lc_status status = append_copies(network, doubled, count - 1, error);
    lc_network_free(doubled);
    return status;
}

void network_flip(lc_network *network)
{
    const size_t ports = network->ports;
    const size_t wires = network_wires(network);
    for (size_t point = 0; point < network->points; point++) {
        double complex *matrix = network_matrix(network, point);
        for (size_t row = 0; row < wires; row++) {
            for (size_t column = 0; column < ports; column++) {
                const size_t mirror = column < wires ? column + wires : column - wires;
                const double complex kept = matrix[row * ports + column];
                matrix[row * ports + column] = matrix[(row + wires) * ports + mirror];
                matrix[(row + wires) * ports + mirror] = kept;
            }
        }
    }
}

/* The network that undoes another takes in the waves that it gives out, at the opposite end: its
 * matrix is the inverse, flipped. That exists for an open circuit too, so the thrus are tried. */
static bool invert_step(simd_work *work, const void *context)
{
    const lc_network *network = context;
    const size_t ports = network->ports;
    const size_t wires = ports / 2;
    const simd_matrix s = simd_load(work, network->s, ports, ports);
    const simd_matrix identity = simd_take(work, ports, ports);
    const simd_matrix inverse = simd_take(work, ports, ports);
    const simd_matrix trial = simd_block(inverse, 0, 0, wires, 1);
    const simd_matrix unit = simd_block(identity, 0, 0, wires, 1);
    simd_zero(identity);
    simd_scale_shift(identity, 0, 1);
    if (!simd_solve(work, trial, simd_block(s, wires, 0, wires, wires), unit) ||
        !simd_solve(work, trial, simd_block(s, 0, wires, wires, wires), unit) ||
        !simd_solve(work, inverse, s, identity)) {
        return false;
    }
    simd_store(work, inverse, network->s);
    return true;
}

lc_status network_invert(lc_network *network, lc_error *error)
{
    TRY(network_sweep(network, invert_step, network, 4,
                      "the fixture cannot be de-embedded, since it passes nothing or its matrix is "
                      "singular; check its ports, or export it without that frequency",
                      error));
    network_flip(network);
    return LC_OK;
}

lc_status network_widen(const lc_network *network, size_t copies, lc_network **wide,
                        lc_error *error)
{
    const size_t ports = network->ports;
    const size_t wires = network_wires(network);
    TRY(network_new_on(ports * copies, network_grid(network), wide, error));
    for (size_t point = 0; point < network->points; point++) {
        double complex *matrix = network_matrix(*wide, point);
        for (size_t row = 0; row < ports; row++) {
            const double complex *from = network_matrix(network, point) + row * ports;
            const size_t first_row = row < wires ? row : row + (copies - 1) * wires;
            for (size_t copy = 0; copy < copies; copy++) {
                double complex *to = matrix + (first_row + copy * wires) * ports * copies;
                for (size_t wire = 0; wire < wires; wire++) {
                    to[copy * wires + wire] = from[wire];
                    to[(copies + copy) * wires + wire] = from[wires + wire];
                }
            }
        }
    }
    return LC_OK;
}

static lc_status check_alike(const lc_network *first, const lc_network *second, lc_error *error)
{
    for (size_t point = 0; point < first->points && point < second->points; point++) {
        if (!same_sample(first->frequency[point], second->frequency[point])) {
            return error_set(error, LC_ERROR_USAGE,
                             "the two networks differ in frequency %zu; join them in a channel, "
                             "which resamples",
                             point);
        }
    }
    for (size_t port = 0; port < first->ports && port < second->ports; port++) {
        if (first->reference[port] != first->reference[0] ||
            second->reference[port] != first->reference[0]) {
            return error_set(error, LC_ERROR_USAGE,
                             "the ports differ in reference; renormalise both networks first");
        }
    }
    return LC_OK;
}

lc_status lc_network_cascade(const lc_network *first, const lc_network *second, lc_network **joined,
                             lc_error *error)
{
    REQUIRE_OUTPUT(joined);
    REQUIRE(first);
    REQUIRE(second);
    lc_network *made = NULL;
    TRY(check_alike(first, second, error));
    TRY(network_copy(first, &made, error));
    network_add_gaps(made, &first->gaps);
    lc_status status = network_append(made, second, error);
    if (status == LC_OK) {
        network_add_gaps(made, &second->gaps);
        made->gaps.unmodelled = first->gaps.unmodelled & second->gaps.unmodelled;
        status = arena_status(&made->memory, error);
    }
    if (status != LC_OK) {
        lc_network_free(made);
        return status;
    }
    *joined = made;
    return LC_OK;
}
