#include "eye/transceiver/package.h"

#include <stdio.h>

#include "network/cascade.h"

static double element(const settings *values, const char *end, char letter)
{
    char name[sizeof "tx.package_r"];
    snprintf(name, sizeof name, "%.2s.package_%c", end, letter);
    return fmax(settings_number(values, name), 0);
}

chip_package package_read(const settings *values, const char *end)
{
    return (chip_package){element(values, end, 'r'), element(values, end, 'l'),
                          element(values, end, 'c')};
}

/* From the pin to the pad, the normalised chain matrix is [1 z; y 1+yz]. */
static void fill_pin_to_pad(lc_network *network, chip_package package)
{
    const size_t wires = network_wires(network);
    for (size_t point = 0; point < network->points; point++) {
        const double complex s = 2 * PI * I * network->frequency[point];
        const double complex z = (package.ohm + s * package.henry) / REFERENCE_OHM;
        const double complex y = s * package.farad * REFERENCE_OHM;
        const double complex sum = 2 + z + y + y * z;
        double complex *matrix = network_matrix(network, point);
        for (size_t pin = 0, pad = wires; pin < wires; pin++, pad++) {
            matrix[pin * network->ports + pin] = (z - y - y * z) / sum;
            matrix[pad * network->ports + pad] = (z - y + y * z) / sum;
            matrix[pin * network->ports + pad] = matrix[pad * network->ports + pin] = 2 / sum;
        }
    }
}

bool package_is_present(chip_package package)
{
    return package.ohm > 0 || package.henry > 0 || package.farad > 0;
}

static lc_status append_package(lc_network *network, chip_package package, lc_error *error)
{
    lc_network *added = NULL;
    TRY(network_new_on(network->ports, network_grid(network), &added, error));
    fill_pin_to_pad(added, package);
    const lc_status status = network_append(network, added, error);
    lc_network_free(added);
    return status;
}

lc_status network_add_packages(lc_network *network, chip_package tx, chip_package rx,
                               lc_error *error)
{
    if (package_is_present(tx)) {
        network_flip(network);
        TRY(append_package(network, tx, error));
        network_flip(network);
    }
    return package_is_present(rx) ? append_package(network, rx, error) : LC_OK;
}
