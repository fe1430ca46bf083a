/* A network from and to a caller's arrays, with any reference impedances. */
#include <string.h>

#include "base/argument.h"
#include "network/convert.h"
#include "network/unknown.h"

static bool is_real_and_constant(const double complex *impedance, const lc_network *network)
{
    for (size_t i = 0; i < network->points * network->ports; i++) {
        if (impedance[i] != creal(impedance[i % network->ports])) {
            return false;
        }
    }
    return true;
}

/* A pseudo-wave is (V + Z I) sqrt(Re Z) / (2 |Z|) (Marks and Williams, 1992), and a travelling wave
 * (V + Z I) / (2 sqrt Z). This is the first over the second. */
static double complex pseudo_scale(double complex ohm)
{
    return csqrt(ohm) * sqrt(creal(ohm)) / cabs(ohm);
}

static void pseudo_to_travelling(lc_network *network, const double complex *impedance)
{
    const size_t ports = network->ports;
    for (size_t point = 0; point < network->points; point++) {
        double complex *matrix = network_matrix(network, point);
        for (size_t port = 0; port < ports; port++) {
            const double complex scale = pseudo_scale(impedance[point * ports + port]);
            for (size_t other = 0; other < ports; other++) {
                matrix[port * ports + other] /= scale;
                matrix[other * ports + port] *= scale;
            }
        }
    }
}

static lc_status refer(lc_network *network, const double complex *impedance, lc_waves waves,
                       lc_error *error)
{
    for (size_t i = 0; i < network->points * network->ports; i++) {
        if (!(creal(impedance[i]) > 0) || !isfinite(cabs(impedance[i]))) {
            return error_set(error, LC_ERROR_USAGE,
                             "the reference of port %zu at frequency %zu must be finite, with a "
                             "real part above 0 ohm",
                             i % network->ports, i / network->ports);
        }
    }
    if (is_real_and_constant(impedance, network)) {
        for (size_t port = 0; port < network->ports; port++) {
            network->reference[port] = creal(impedance[port]);
        }
        return LC_OK;
    }
    network_find_unmeasured(network); /* renormalising would fill their zeros in */
    TRY(arena_status(&network->memory, error));
    if (waves == LC_WAVES_PSEUDO) {
        pseudo_to_travelling(network, impedance);
    }
    return network_renormalise_from(
        network, impedance, waves == LC_WAVES_POWER ? WAVES_POWER : WAVES_TRAVELLING, error);
}

lc_status lc_network_create_referred(size_t ports, size_t points, const double *frequency_hz,
                                     const lc_complex *s, const lc_complex *reference_ohm,
                                     lc_waves waves, lc_network **network, lc_error *error)
{
    REQUIRE_OUTPUT(network);
    REQUIRE(reference_ohm);
    REQUIRE_UP_TO(waves, LC_WAVES_TRAVELLING);
    TRY(lc_network_create(ports, points, frequency_hz, s, REFERENCE_OHM, network, error));
    const lc_status status = refer(*network, (const double complex *)reference_ohm, waves, error);
    if (status != LC_OK) {
        lc_network_free(*network);
        *network = NULL;
    }
    return status;
}

void lc_network_samples(const lc_network *network, double *frequency_hz, lc_complex *s)
{
    if (network && frequency_hz) {
        memcpy(frequency_hz, network->frequency, network->points * sizeof *frequency_hz);
    }
    if (network && s) {
        memcpy(s, network->s, network->points * network->ports * network->ports * sizeof *s);
    }
}
