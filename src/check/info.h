/* What one segment holds. A number that the data cannot give is NAN, and such a text NULL. */
#ifndef CHECK_INFO_H
#define CHECK_INFO_H

#include "channel/files/file_network.h"
#include "check/result.h"
#include "ibis/survey.h"

struct lc_info {
    const char *name;
    const char *path;  /* NULL for a model */
    const char *model; /* NULL for a file */
    size_t ports;
    port_map map;              /* no wires if there is no thru */
    const double *wire_delays; /* s, one for each wire of the map; or NULL */
    double delay_s;
    double differential_ohm, common_ohm, single_ended_ohm;

    /* A file only. */
    size_t points;
    double f_min_hz, f_max_hz;
    touchstone_facts facts;
    const double *reference;       /* of each port */
    const char *const *port_names; /* NULL, or one for each port, which may be NULL */
    network_quality quality;

    /* A model only. */
    settings values;
    double length_m, effective_dk, stub_resonance_hz;

    const struct board_summary *board; /* or NULL; with no ports if it is only listed */

    double at_hz;
    const double complex *s; /* at 50 ohm, in the segment's own numbering, by rows; or NULL */

    ibis_survey *ibis; /* of an IBIS file, which has nothing else but a name and path; or NULL */

    notes warnings, remarks;
    arena memory;
};

#endif
