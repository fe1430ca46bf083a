/* The loads and thresholds of data/ibis.yaml, which explains each. */
#ifndef IBIS_CRITERIA_H
#define IBIS_CRITERIA_H

#include "base/error.h"

typedef struct ibis_criteria {
    double load, low_load, high_load, low_trial_load, high_trial_load;
    double common_mode, amplitude;
    double open_termination, most_impedance, least_rise, ramp_load;
    double swing_error, level_error, edge_error, termination_error, most_swing, package_delay;
} ibis_criteria;

lc_status ibis_criteria_read(ibis_criteria *criteria, lc_error *error);

#endif
