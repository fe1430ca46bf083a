/* The keys of the low-power drivers, and their defaults from data/low-power.yaml. */
#include <string.h>

#include "base/config/yaml_tree.h"
#include "eye/low_power/low_power.h"

static const key_spec rows[] = {
    {.name = "lp.level",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_VOLTAGE, 0.1, 3.6}},
     .help = "the high level of an unloaded LP or LVLP driver"},
    {.name = "lp.z",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 10, 1000}},
     .help = "the LP driver's resistance, on each wire"},
    {.name = "lp.rise",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 0.5e-9, 25e-9}},
     .help = "the LP driver's 20-80 % edge"},
    {.name = "lp.state",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 10e-9, 500e-9}},
     .help = "how long one LP state lasts"},
    {.name = "lp.tolerance",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_FRACTION, 0.01, 0.5}},
     .help = "how close to its final level a wire must be to count as settled"},
    {.name = "alp.wake",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 50e-9, 1e-6}},
     .help = "how long the ALP wake pulse lasts"},
    {.name = "alp.rise",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 1e-9, 10e-9}},
     .help = "the wake pulse's 20-80 % edge, as its detector sees it"},
};

const key_table low_power_keys = {rows, COUNT_OF(rows)};

static bool holds_in(const tree_node *entry, link_mode mode)
{
    static const char *const names[] = {[LINK_LP] = "lp", [LINK_LVLP] = "lvlp", [LINK_ALP] = "alp"};
    const tree_node *modes = tree_find(entry, "modes");
    for (size_t i = 0; i < modes->count; i++) {
        if (strcmp(modes->children[i].text, names[mode]) == 0) {
            return true;
        }
    }
    return false;
}

static lc_status add_defaults(link_mode mode, settings *values, lc_error *error)
{
    const tree_node *entries = NULL;
    TRY(tree_built_in("data/low-power.yaml", &entries, error));
    for (size_t i = 0; i < entries->count; i++) {
        const tree_node *entry = &entries->children[i];
        if (holds_in(entry, mode)) {
            const key_spec *key = key_find(&low_power_keys, tree_find(entry, "key")->text);
            TRY(settings_default(values, key, tree_find(entry, "value")->text, error));
        }
    }
    return LC_OK;
}

static void warn_of_idle_keys(link_mode mode, const settings *values, notes *warnings)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const bool is_for_alp = rows[i].name[0] == 'a';
        const bool is_used = is_for_alp == (mode == LINK_ALP);
        if (!is_used && settings_given(values, rows[i].name)) {
            notes_add(warnings, "%s has no effect %s mode=alp", rows[i].name,
                      is_for_alp ? "without" : "with");
        }
    }
}

static lc_status read_driver(link_mode mode, settings *values, low_power_driver *driver,
                             lc_error *error)
{
    *driver = (low_power_driver){0};
    const lc_status status = add_defaults(mode, values, error);
    if (mode == LINK_ALP) {
        driver->rise = settings_number(values, "alp.rise");
        driver->state = settings_number(values, "alp.wake");
    } else {
        *driver = (low_power_driver){.level = settings_number(values, "lp.level"),
                                     .z = settings_number(values, "lp.z"),
                                     .rise = settings_number(values, "lp.rise"),
                                     .state = settings_number(values, "lp.state"),
                                     .tolerance = settings_number(values, "lp.tolerance")};
    }
    return status;
}

lc_status low_power_resolve(link_mode mode, settings *values, low_power_driver *driver,
                            notes *warnings, lc_error *error)
{
    warn_of_idle_keys(mode, values, warnings);
    if (low_power_applies(mode)) {
        return read_driver(mode, values, driver, error);
    }
    settings copy = {0};
    lc_status status = settings_copy(values, &copy, error);
    if (status == LC_OK) {
        status = read_driver(LINK_LP, &copy, driver, error);
    }
    settings_free(&copy);
    return status;
}
