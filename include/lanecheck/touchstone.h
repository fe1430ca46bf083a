/* Networks from and to Touchstone files. */
#ifndef LANECHECK_TOUCHSTONE_H
#define LANECHECK_TOUCHSTONE_H

#include "lanecheck/network.h"

typedef enum lc_touchstone_version {
    LC_TOUCHSTONE_AUTO = 0, /* 2 for a .ts name or references that differ by port, else 1 */
    LC_TOUCHSTONE_1 = 1,    /* references that differ by port are renormalised to 50 ohm */
    LC_TOUCHSTONE_2 = 2
} lc_touchstone_version;

typedef enum lc_touchstone_format {
    LC_TOUCHSTONE_RI = 0,
    LC_TOUCHSTONE_MA = 1,
    LC_TOUCHSTONE_DB = 2
} lc_touchstone_format;

/* Reads any version, as single-ended S in the file's port numbering. The path "-" is standard
 * input. Repairs are in lc_network_warning(). The caller frees `*network`. */
LC_API lc_status lc_network_read(const char *path, lc_network **network, lc_error *error);

/* For a network made from arrays: takes what a file would say in comments, one on each line. These
 * are port names ("Port[1] = D0_P") and lanecheck's notes ("lanecheck: as=differential"). Other
 * lines are passed over. */
LC_API lc_status lc_network_annotate(lc_network *network, const char *comments, lc_error *error);

/* The file appears whole or not at all, and never replaces one that the network came from. The path
 * "-" is standard output; a name that ends in .gz is compressed. */
LC_API lc_status lc_network_write(const lc_network *network, const char *path,
                                  lc_touchstone_version version, lc_touchstone_format format,
                                  lc_error *error);

#endif
