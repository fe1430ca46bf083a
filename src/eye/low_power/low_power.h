/* The low-power modes, as waveforms through the whole N-port: LP and LVLP on single wires, and the
 * wake pulse of ALP. docs/low-power.md gives the method and the limits.
 *
 * A glitch means nothing unless some segment informs coupling: between lanes for ALP, and between
 * lanes or within one for LP. */
#ifndef EYE_LOW_POWER_LOW_POWER_H
#define EYE_LOW_POWER_LOW_POWER_H

#include "eye/transceiver/transceiver.h"
#include "network/network.h"

typedef enum low_power_measure {
    LOW_POWER_HIGH,     /* V: the lowest high in the second half of a state or wake pulse */
    LOW_POWER_LOW,      /* V: the highest low, likewise; not in ALP */
    LOW_POWER_SETTLING, /* s: from an edge's arrival until it stays near its level; not in ALP */
    LOW_POWER_GLITCH,   /* V: the most that the others move a quiet wire, or in ALP a quiet lane */
    LOW_POWER_MEASURES
} low_power_measure;

typedef struct low_power_driver {
    double level;     /* V, unloaded; LP only, since ALP uses the high-speed driver */
    double z;         /* ohm, of each wire; LP only */
    double rise;      /* s, 20-80 %; in ALP, as the wake detector sees it */
    double state;     /* s, of one state or of the wake pulse */
    double tolerance; /* the share of its level within which a wire has settled; LP only */
} low_power_driver;

typedef struct low_power_request {
    const transceiver *ends;
    low_power_driver driver;
    size_t lanes;
    double delay;           /* of the channel, one way, roughly */
    double f_min, f_max;    /* the band that the data covers; 0 and INFINITY for models alone */
    double f_step;          /* the widest step among the files' first samples; 0 for models alone */
    bool differential_only; /* a segment is a 2-port that stands for a pair's differential mode */
    bool blocks_dc; /* a segment looks like a coupling capacitor, whatever its extrapolation */
} low_power_request;

/* The worst of one measure. */
typedef struct low_power_reading {
    double value;      /* NAN if the mode or the channel has no such thing */
    size_t lane;       /* from 0 */
    const char *where; /* "lane 2, wire N" */
} low_power_reading;

typedef struct low_power_result {
    const char *incomplete; /* why the data cannot tell, with every value NAN; or NULL */
    low_power_reading readings[LOW_POWER_MEASURES];
} low_power_result;

/* lp.* and alp.*. */
extern const key_table low_power_keys;

static inline bool low_power_applies(link_mode mode)
{
    return mode == LINK_LP || mode == LINK_LVLP || mode == LINK_ALP;
}

/* For any mode. Adds to `values` the defaults that the mode uses, and warns of given keys that it
 * does not. Keys of other tables are left alone. A high-speed mode gets LP's driver, for the LP
 * states between its bursts, and no defaults are added. */
lc_status low_power_resolve(link_mode mode, settings *values, low_power_driver *driver,
                            notes *warnings, lc_error *error);

/* The frequencies on which low_power_run() needs the network, within the request's band. Empty if
 * the data cannot tell, when low_power_run() takes a NULL network and says why. */
lc_status low_power_plan_grid(arena *memory, const low_power_request *request, frequency_grid *grid,
                              lc_error *error);

/* All that `result` points to lives in `memory`. */
lc_status low_power_run(arena *memory, const low_power_request *request, const lc_network *network,
                        low_power_result *result, notes *warnings, lc_error *error);

#endif
