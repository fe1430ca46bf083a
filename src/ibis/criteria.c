#include "ibis/criteria.h"

#include "base/config/yaml_tree.h"

lc_status ibis_criteria_read(ibis_criteria *criteria, lc_error *error)
{
    const struct {
        const char *name;
        double *value;
    } fields[] = {{"load", &criteria->load},
                  {"low_load", &criteria->low_load},
                  {"high_load", &criteria->high_load},
                  {"low_trial_load", &criteria->low_trial_load},
                  {"high_trial_load", &criteria->high_trial_load},
                  {"common_mode", &criteria->common_mode},
                  {"amplitude", &criteria->amplitude},
                  {"open_termination", &criteria->open_termination},
                  {"most_impedance", &criteria->most_impedance},
                  {"least_rise", &criteria->least_rise},
                  {"ramp_load", &criteria->ramp_load},
                  {"swing_error", &criteria->swing_error},
                  {"level_error", &criteria->level_error},
                  {"edge_error", &criteria->edge_error},
                  {"termination_error", &criteria->termination_error},
                  {"most_swing", &criteria->most_swing},
                  {"package_delay", &criteria->package_delay}};
    const dimension_set kinds =
        DIMENSION_RESISTANCE | DIMENSION_VOLTAGE | DIMENSION_FRACTION | DIMENSION_UNIT_INTERVAL;
    const tree_node *root = NULL;
    TRY(tree_built_in("data/ibis.yaml", &root, error));
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const tree_node *entry = NULL;
        TRY(tree_require(root, fields[i].name, TREE_MAP, &entry, error));
        TRY(tree_require_quantity(entry, "value", kinds, fields[i].value, error));
    }
    return LC_OK;
}
