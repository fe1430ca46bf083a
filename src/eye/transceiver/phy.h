/* What data/signalling says of a PHY: its defaults, its versions and its equalisers. */
#ifndef EYE_TRANSCEIVER_PHY_H
#define EYE_TRANSCEIVER_PHY_H

#include "eye/transceiver/equaliser.h"
#include "eye/transceiver/signalling.h"

/* What a link may use or be in. Bits, so that a set is their union. */
typedef enum phy_feature {
    FEATURE_DEEMPHASIS = 1 << 0,
    FEATURE_CTLE = 1 << 1,
    FEATURE_DFE = 1 << 2,
    FEATURE_HALF_SWING = 1 << 3,
    FEATURE_UNTERMINATED = 1 << 4,
    FEATURE_SSC = 1 << 5,
    FEATURE_EMBEDDED = 1 << 6,
    FEATURE_LVHS = 1 << 7,
    FEATURE_LVLP = 1 << 8,
    FEATURE_ALP = 1 << 9,
    FEATURE_WORST = 1 << 10,
    FEATURE_FORWARDED = 1 << 11
} phy_feature;

typedef unsigned feature_set;

typedef struct phy_facts {
    char title[48];  /* "D-PHY", "D-PHY v1.2" */
    double top_rate; /* symbols a second; INFINITY if no version is named */
    feature_set features;
    double impedance_range[2];
    double half_swing_scale, lvhs_scale;
    equaliser_space equalisers; /* of those that it has */
} phy_facts;

/* Reads the facts of the version that the key `phy` names, and adds to `values` the defaults for
 * a link at this rate that has the features `in_use`. */
lc_status phy_read(signalling kind, double symbol_rate, feature_set in_use, settings *values,
                   phy_facts *facts, lc_error *error);

#endif
