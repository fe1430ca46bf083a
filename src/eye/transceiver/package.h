/* A chip's package, as IBIS lumps it on each wire: R and L in series from the die's pad to the pin,
 * and C from the pin to ground. */
#ifndef EYE_TRANSCEIVER_PACKAGE_H
#define EYE_TRANSCEIVER_PACKAGE_H

#include "base/config/settings.h"
#include "network/network.h"

typedef struct chip_package {
    double ohm, henry, farad; /* all 0 if there is none */
} chip_package;

/* From the keys `end`.package_r, .package_l and .package_c, where `end` is "tx" or "rx". */
chip_package package_read(const settings *values, const char *end);

bool package_is_present(chip_package package);

/* Puts `tx` before the near end of every wire and `rx` after the far end, in place. */
lc_status network_add_packages(lc_network *network, chip_package tx, chip_package rx,
                               lc_error *error);

#endif
