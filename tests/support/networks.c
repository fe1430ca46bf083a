#include "support/networks.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

#include "support/testing.h"

#define NEPERS_PER_DB 0.11512925464970229

void free_network_list(lc_network *const *list)
{
    for (; *list; list++) {
        lc_network_free(*list);
    }
}

lc_network *zero_network(size_t ports, even_sweep sweep)
{
    lc_error error;
    lc_network *network = NULL;
    assert_ok(network_new(ports, sweep.points, &network, &error));
    for (size_t point = 0; point < sweep.points; point++) {
        network->frequency[point] = sweep.first + (double)point * sweep.step;
    }
    return network;
}

lc_network *random_network(size_t ports, size_t points, random_stream *stream)
{
    lc_network *network = zero_network(ports, (even_sweep){1e8, 1e8, points});
    for (size_t point = 0; point < points; point++) {
        double complex *matrix = network_matrix(network, point);
        for (size_t i = 0; i < ports * ports; i++) {
            matrix[i] = random_normal(stream);
            matrix[i] += I * random_normal(stream);
        }
        const double scale = (0.8 + 0.19 * random_uniform(stream)) / largest_gain(network, point);
        for (size_t i = 0; i < ports * ports; i++) {
            matrix[i] *= scale;
        }
    }
    return network;
}

/* Multiplies the ABCD matrix `chain` by the wire's. Powers of j f keep both losses causal. */
static void chain_wire(double complex *chain, uniform_wire wire, double hz)
{
    const double power = 0.95;
    const double complex s = 2 * PI * I * hz * wire.delay;
    const double complex skin = wire.skin_db * NEPERS_PER_DB * sqrt(hz / 1e9) * (1 + I);
    const double complex dielectric =
        wire.dielectric_db * NEPERS_PER_DB * pow(hz / 1e9, power) * (1 + I * tan(power * PI / 2));
    const double complex series = wire.ohm * (s + 2 * skin) + wire.dc_ohm;
    const double complex shunt = (s + 2 * dielectric) / wire.ohm;
    const double complex angle = csqrt(series * shunt);
    const double complex ratio = cabs(angle) > 0 ? csinh(angle) / angle : 1;
    for (size_t row = 0; row < 2; row++) {
        const double complex left = chain[2 * row];
        const double complex right = chain[2 * row + 1];
        chain[2 * row] = left * ccosh(angle) + right * shunt * ratio;
        chain[2 * row + 1] = left * series * ratio + right * ccosh(angle);
    }
}

lc_network *stepped_line(const uniform_wire *sections, size_t count, even_sweep sweep)
{
    lc_network *network = zero_network(2, sweep);
    for (size_t point = 0; point < sweep.points; point++) {
        double complex chain[4] = {1, 0, 0, 1};
        for (size_t section = 0; section < count; section++) {
            chain_wire(chain, sections[section], network->frequency[point]);
        }
        const double complex b = chain[1] / REFERENCE_OHM;
        const double complex c = chain[2] * REFERENCE_OHM;
        const double complex sum = chain[0] + b + c + chain[3];
        double complex *s = network_matrix(network, point);
        s[0] = (chain[0] + b - c - chain[3]) / sum;
        s[1] = s[2] = 2 / sum;
        s[3] = (chain[3] + b - c - chain[0]) / sum;
    }
    return network;
}

lc_network *coupled_pair(uniform_wire odd, uniform_wire even, even_sweep sweep)
{
    lc_network *odd_line = stepped_line(&odd, 1, sweep);
    lc_network *even_line = stepped_line(&even, 1, sweep);
    lc_network *pair = zero_network(4, sweep);
    for (size_t point = 0; point < sweep.points; point++) {
        for (size_t row = 0; row < 4; row++) {
            for (size_t column = 0; column < 4; column++) {
                const double sign = row % 2 == column % 2 ? 1 : -1;
                network_matrix(pair, point)[row * 4 + column] =
                    0.5 * (network_at(even_line, point, row / 2, column / 2) +
                           sign * network_at(odd_line, point, row / 2, column / 2));
            }
        }
    }
    lc_network_free(odd_line);
    lc_network_free(even_line);
    return pair;
}

static void place_wire(lc_network *network, size_t wire, size_t point, const double complex *s)
{
    const size_t ends[] = {wire, network_wires(network) + wire};
    for (size_t i = 0; i < 4; i++) {
        network_matrix(network, point)[ends[i / 2] * network->ports + ends[i % 2]] = s[i];
    }
}

lc_network *separate_wires(const uniform_wire *wires, size_t count, even_sweep sweep)
{
    lc_network *network = zero_network(2 * count, sweep);
    for (size_t wire = 0; wire < count; wire++) {
        lc_network *alone = stepped_line(&wires[wire], 1, sweep);
        for (size_t point = 0; point < sweep.points; point++) {
            place_wire(network, wire, point, network_matrix(alone, point));
        }
        lc_network_free(alone);
    }
    return network;
}

lc_network *coupling_capacitors(size_t wires, double farads, even_sweep sweep)
{
    lc_network *network = zero_network(2 * wires, sweep);
    for (size_t point = 0; point < sweep.points; point++) {
        const double complex back =
            1 / (1 + 4 * PI * I * network->frequency[point] * farads * REFERENCE_OHM);
        for (size_t wire = 0; wire < wires; wire++) {
            place_wire(network, wire, point, (double complex[]){back, 1 - back, 1 - back, back});
        }
    }
    return network;
}

lc_network *reordered_network(const lc_network *original, const size_t *order)
{
    lc_error error;
    lc_network *network = NULL;
    const size_t ports = original->ports;
    assert_ok(network_copy(original, &network, &error));
    for (size_t point = 0; point < original->points; point++) {
        for (size_t i = 0; i < ports * ports; i++) {
            network_matrix(network, point)[i] =
                network_at(original, point, order[i / ports], order[i % ports]);
        }
    }
    for (size_t port = 0; port < ports; port++) {
        network->reference[port] = original->reference[order[port]];
    }
    return network;
}

double network_distance(const lc_network *one, const lc_network *other)
{
    assert_int_equal(one->ports, other->ports);
    assert_int_equal(one->points, other->points);
    double largest = 0;
    for (size_t i = 0; i < one->points * one->ports * one->ports; i++) {
        const double distance = cabs(one->s[i] - other->s[i]);
        if (isnan(distance)) {
            return NAN;
        }
        largest = fmax(largest, distance);
    }
    return largest;
}

double largest_gain(const lc_network *network, size_t point)
{
    const size_t ports = network->ports;
    const int size = (int)ports;
    /* A spare row, since some OpenBLAS kernels read just past a matrix. */
    double complex *matrix = test_calloc(ports * (ports + 1), sizeof *matrix);
    double *values = test_calloc(2 * ports, sizeof *values);
    memcpy(matrix, network_matrix(network, point), ports * ports * sizeof *matrix);
    assert_int_equal(LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', size, size, matrix, size, values,
                                    NULL, 1, NULL, 1, values + ports),
                     0);
    const double largest = values[0];
    test_free(matrix);
    test_free(values);
    return largest;
}
