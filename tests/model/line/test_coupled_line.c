/* The multiconductor line and its materials, against modal analysis and closed forms. */
#include <lapacke.h>
#include <math.h>

#include "model/line/coupled_line.h"
#include "support/networks.h"
#include "support/testing.h"

enum {
    WIRES = 3,
    PORTS = 2 * WIRES
};

static const metal copper = {.resistivity = 1.7241e-8, .roughness = 1e-6};

/* A trio on an outer layer, whose modes differ in speed and loss. */
static const rlgc_matrices trio = {
    .inductance = {3, {{330e-9, 50e-9, 12e-9}, {50e-9, 320e-9, 50e-9}, {12e-9, 50e-9, 330e-9}}},
    .capacitance =
        {3, {{110e-12, -9e-12, -1e-12}, {-9e-12, 115e-12, -9e-12}, {-1e-12, -9e-12, 110e-12}}},
    .dielectric_loss = {3, {{2.2e-12, -1e-13, 0}, {-1e-13, 2.3e-12, -1e-13}, {0, -1e-13, 2.2e-12}}},
    .dc_resistance = {.size = 3},
    .skin_resistance = {3, {{6000, 400, 100}, {400, 6300, 400}, {100, 400, 6000}}},
};

static void roughness_has_the_loss_of_hammerstad_and_jensen(void **state)
{
    (void)state;
    for (int step = 0; step < 20; step++) {
        const double hz = 1e6 * pow(2, step);
        const double depth = sqrt(copper.resistivity / (PI * hz * VACUUM_PERMEABILITY));
        const double complex smooth = metal_surface_impedance(copper, hz);
        assert_near(smooth * depth / copper.resistivity, 1 + I, 1e-12);
        assert_near(creal(smooth * metal_roughness_excess(copper, hz)) / creal(smooth),
                    2 / PI * atan(1.4 * pow(copper.roughness / depth, 2)), 1e-12);
    }
}

/* Only a function of s that is analytic on the right of the axis can be causal. */
static void roughness_is_the_analytic_function(void **state)
{
    (void)state;
    for (int step = 0; step < 20; step++) {
        const double hz = 1e6 * pow(2, step);
        const double complex s =
            I * 1.4 * PI * hz * VACUUM_PERMEABILITY * pow(copper.roughness, 2) / copper.resistivity;
        assert_near(metal_roughness_excess(copper, hz),
                    2 / PI * (clog(1 + csqrt(s)) - clog(1 + s) / 2 + catan(csqrt(s))), 1e-12);
    }
}

static void a_dielectric_is_as_stated_and_slower_below(void **state)
{
    (void)state;
    assert_near(dielectric_dispersion(DIELECTRIC_HZ), -I, 1e-12);
    assert_near(dielectric_dispersion(DIELECTRIC_HZ / 10), 2 / PI * log(10) - I, 0.002);
    assert_near(cimag(dielectric_dispersion(0)), 0, 0);
}

/* From the modes of ZY. The rows of `incident` and `outgoing` are the waves of each solution at the
 * six ports, so S transposed solves incident * S' = outgoing. */
static void modal_scattering(double complex z[WIRES][WIRES], double complex y[WIRES][WIRES],
                             double complex outgoing[PORTS][PORTS])
{
    double complex zy[WIRES][WIRES] = {0};
    for (int i = 0; i < WIRES * WIRES * WIRES; i++) {
        zy[i / 9][i / 3 % 3] += z[i / 9][i % 3] * y[i % 3][i / 3 % 3];
    }
    double complex squares[WIRES];
    double complex volts[WIRES][WIRES];
    assert_int_equal(LAPACKE_zgeev(LAPACK_ROW_MAJOR, 'N', 'V', WIRES, zy[0], WIRES, squares, NULL,
                                   WIRES, volts[0], WIRES),
                     0);
    double complex incident[PORTS][PORTS];
    for (int mode = 0; mode < WIRES; mode++) {
        const double complex angle = csqrt(squares[mode]);
        for (int w = 0; w < WIRES; w++) {
            double complex drop = 0;
            for (int k = 0; k < WIRES; k++) {
                drop += REFERENCE_OHM * y[w][k] * volts[k][mode] / angle;
            }
            const double complex onward = volts[w][mode] + drop;
            const double complex back = volts[w][mode] - drop;
            incident[mode][w] = incident[WIRES + mode][WIRES + w] = onward;
            outgoing[mode][w] = outgoing[WIRES + mode][WIRES + w] = back;
            incident[mode][WIRES + w] = incident[WIRES + mode][w] = back * cexp(-angle);
            outgoing[mode][WIRES + w] = outgoing[WIRES + mode][w] = onward * cexp(-angle);
        }
    }
    int pivots[PORTS];
    assert_int_equal(LAPACKE_zgesv(LAPACK_ROW_MAJOR, PORTS, PORTS, incident[0], PORTS, pivots,
                                   outgoing[0], PORTS),
                     0);
}

static void check_against_modes(const lc_network *network, size_t point, const rlgc_matrices *line,
                                double length)
{
    const double hz = network->frequency[point];
    const double complex s = I * 2 * PI * hz;
    const double complex surface =
        metal_surface_impedance(copper, hz) * (1 + metal_roughness_excess(copper, hz));
    double complex z[WIRES][WIRES];
    double complex y[WIRES][WIRES];
    for (int i = 0; i < WIRES; i++) {
        for (int j = 0; j < WIRES; j++) {
            const double lossy = line->dielectric_loss.at[i][j];
            z[i][j] =
                length * (s * line->inductance.at[i][j] + surface * line->skin_resistance.at[i][j]);
            y[i][j] = length * s * (line->capacitance.at[i][j] + lossy * dielectric_dispersion(hz));
        }
    }
    double complex want[PORTS][PORTS];
    modal_scattering(z, y, want);
    for (size_t row = 0; row < PORTS; row++) {
        for (size_t column = 0; column < PORTS; column++) {
            assert_near(network_at(network, point, row, column), want[column][row],
                        1e-7 * cabs(want[row % WIRES][row / WIRES == column / WIRES ? 0 : WIRES]));
        }
    }
}

/* The longest loses over 1000 dB, and is still right in proportion. */
static void the_line_agrees_with_modal_analysis(void **state)
{
    (void)state;
    rlgc_matrices lopsided = trio;
    lopsided.inductance.at[0][0] *= 1.2;
    lopsided.capacitance.at[1][2] = lopsided.capacitance.at[2][1] = -14e-12;
    const double lengths[] = {1e-3, 0.1, 1, 10};
    for (size_t i = 0; i < 2 * COUNT_OF(lengths); i++) {
        const rlgc_matrices *line = i % 2 ? &lopsided : &trio;
        coupled_line source;
        lc_error error;
        lc_network *network = zero_network(PORTS, (even_sweep){1e6, 1.5e9, 19});
        assert_ok(coupled_line_init(line, copper, lengths[i / 2], &source, &error));
        assert_int_equal(source.family_count, 2 - i % 2);
        assert_ok(coupled_line_fill(&source, network, &error));
        for (size_t point = 0; point < network->points; point++) {
            check_against_modes(network, point, line, lengths[i / 2]);
        }
        lc_network_free(network);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roughness_has_the_loss_of_hammerstad_and_jensen),
        cmocka_unit_test(roughness_is_the_analytic_function),
        cmocka_unit_test(a_dielectric_is_as_stated_and_slower_below),
        cmocka_unit_test(the_line_agrees_with_modal_analysis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
