#include "eye/link/termination.h"
#include "eye/transceiver/package.h"
#include "support/testing.h"

/* Two unlike packages joined pin to pin are a ladder, which is solved here from the load back. */
static void packages_make_the_ladder_that_ibis_draws(void **state)
{
    (void)state;
    lc_error error;
    const double hz = 1.7e9;
    const chip_package tx = {0.4, 3e-9, 0.3e-12};
    const chip_package rx = {2, 1e-9, 1.1e-12};
    const termination ends = {40, 2e-12, 60, 0.7e-12, INFINITY, 1};
    lc_network *thru = NULL;
    assert_ok(network_new_on(2, (frequency_grid){&hz, 1}, &thru, &error));
    thru->s[1] = thru->s[2] = 1;
    assert_ok(network_add_packages(thru, tx, rx, &error));
    double complex transfer = 0;
    assert_ok(network_terminate(thru, &ends, &transfer, &error));

    const double complex s = 2 * PI * I * hz;
    double complex current = 1 / ends.load_ohm + s * ends.load_farad;
    double complex volts = 1 + current * (rx.ohm + s * rx.henry);
    current += volts * s * (rx.farad + tx.farad);
    volts += current * (tx.ohm + s * tx.henry);
    current += volts * s * ends.source_farad;
    assert_near(transfer, 1 / (volts + current * ends.source_ohm), 1e-12);
    lc_network_free(thru);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(packages_make_the_ladder_that_ibis_draws)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
