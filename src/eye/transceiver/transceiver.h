/* The two ends of a link, from their keys and the defaults in data/signalling. */
#ifndef EYE_TRANSCEIVER_TRANSCEIVER_H
#define EYE_TRANSCEIVER_TRANSCEIVER_H

#include <stdint.h>

#include "base/config/settings.h"
#include "base/notes.h"
#include "eye/transceiver/equaliser.h"
#include "eye/transceiver/package.h"
#include "eye/transceiver/signalling.h"

typedef enum link_mode {
    LINK_HS,
    LINK_LVHS,
    LINK_LP,
    LINK_LVLP,
    LINK_ALP
} link_mode;
typedef enum link_clocking {
    CLOCKING_FORWARDED,
    CLOCKING_EMBEDDED
} link_clocking;

typedef enum data_pattern {
    PATTERN_PRBS7,
    PATTERN_PRBS9,
    PATTERN_PRBS15,
    PATTERN_PRBS23,
    PATTERN_PRBS31,
    PATTERN_WORST,
    PATTERN_FILE
} data_pattern;

/* The differential impedances to try at one end: one, or both ends of the range. */
typedef struct impedance_choices {
    size_t count;
    double ohm[2];
} impedance_choices;

/* The 128b/132b link of D-PHY's embedded clock mode. */
typedef struct embedded_clock {
    double cdr_bandwidth;   /* Hz, at -3 dB */
    bool prbs_training;     /* PRBS9 in place of 1010 */
    bool printed_scrambler; /* with x^6 in place of x^5 */
} embedded_clock;

/* In UI. */
typedef struct jitter {
    double dj; /* dual-Dirac, peak to peak */
    double rj; /* rms */
} jitter;

typedef struct transceiver {
    signalling signalling;
    double symbol_rate;
    double payload_rate; /* bit/s of a lane, after line coding */
    link_mode mode;
    link_clocking clocking; /* C-PHY's is always embedded */
    bool worst_corner;

    double swing, aggressor_swing; /* V across 100 ohm, after half swing or LVHS */
    double rise_ui;                /* 20 to 80 % */
    jitter tx_jitter, rx_jitter;   /* of each transmitted edge, and of the sampling instant */
    double noise;                  /* V rms at the slicer */
    impedance_choices tx_z, rx_z;
    double tx_c, rx_c; /* each wire to ground */
    double star_c;     /* from the middle of the termination to ground; INFINITY for a pair */
    bool terminated;
    chip_package tx_package, rx_package;
    double deskew_ui;           /* how far either way the receiver can move its clock */
    bool deskew_given;          /* by the user, so that it holds for any mask */
    double ssc_depth, ssc_rate; /* a share of the rate, and Hz; both 0 without spread spectrum */
    embedded_clock embedded;    /* only if transceiver_has_cdr() */

    equaliser_space asked;   /* one setting, or all that `auto` stands for */
    bool stop_at_pass;       /* any setting that is asked for and passes will do */
    equaliser_space allowed; /* all that this PHY could be set to */

    double ber;
    double least_window_ui; /* 0 leaves it to the channel */
    data_pattern pattern;
    const char *pattern_file;
    uint64_t symbols, seed; /* of the bit-by-bit eye */
} transceiver;

static inline bool transceiver_has_cdr(const transceiver *ends)
{
    return ends->signalling == SIGNALLING_DPHY && ends->clocking == CLOCKING_EMBEDDED;
}

/* All that the two ends hang on one wire. */
static inline double transceiver_capacitance(const transceiver *ends)
{
    return ends->tx_c + ends->tx_package.farad + ends->rx_package.farad + ends->rx_c;
}

/* The unloaded voltage, over its swing, of a source of this differential impedance. */
static inline double open_circuit_gain(double source_ohm)
{
    const double stated_load_ohm = 100;
    return (source_ohm + stated_load_ohm) / stated_load_ohm;
}

/* tx.*, rx.*, eye.*, clocking, ssc, mode, phy, corner. */
extern const key_table transceiver_keys;

/* Adds to `values` every default that applies, and refuses what the PHY rules out. Keys of other
 * tables are left alone. `ends` may point into `values`. */
lc_status transceiver_resolve(signalling kind, double symbol_rate, settings *values,
                              transceiver *ends, notes *warnings, lc_error *error);

#endif
