#include "eye/transceiver/phy.h"

#include <math.h>
#include <stdio.h>

#include "base/config/yaml_tree.h"
#include "base/text/words.h"
#include "eye/transceiver/transceiver.h"

#define ANY_RATE (DIMENSION_BIT_RATE | DIMENSION_SYMBOL_RATE)

/* In the order of phy_feature's bits. */
static const char *const feature_names[] = {
    "deemphasis", "ctle", "dfe", "half_swing", "unterminated", "ssc", "embedded",
    "lvhs",       "lvlp", "alp", "worst",      "forwarded",    NULL};

static lc_status nested_number(const tree_node *root, const char *section, const char *key,
                               dimension_set accepted, double *value, lc_error *error)
{
    const tree_node *map = NULL;
    TRY(tree_require(root, section, TREE_MAP, &map, error));
    return tree_require_quantity(map, key, accepted, value, error);
}

static lc_status add_feature(const tree_node *node, feature_set *features, lc_error *error)
{
    TRY(tree_expect(node, TREE_TEXT, error));
    const int bit = words_find(feature_names, node->text);
    if (bit < 0) {
        return tree_error(node, error, "'%s' is no feature", node->text);
    }
    *features |= 1U << (unsigned)bit;
    return LC_OK;
}

static lc_status apply_default(const tree_node *row, double symbol_rate, feature_set in_use,
                               settings *values, lc_error *error)
{
    static const char *const known[] = {"key", "value", "when", "above", "basis", "source", NULL};
    TRY(tree_check_keys(row, known, error));
    double above = 0;
    feature_set needed = 0;
    if (tree_find(row, "above") != NULL) {
        TRY(tree_require_quantity(row, "above", ANY_RATE, &above, error));
    }
    if (tree_find(row, "when") != NULL) {
        TRY(add_feature(tree_find(row, "when"), &needed, error));
    }
    if (symbol_rate <= above * (1 + 1e-9) || (needed & ~in_use) != 0) {
        return LC_OK;
    }
    const tree_node *name = NULL;
    const tree_node *value = NULL;
    const key_spec *key = NULL;
    TRY(tree_require(row, "key", TREE_TEXT, &name, error));
    TRY(tree_require(row, "value", TREE_TEXT, &value, error));
    TRY(key_require(&transceiver_keys, 1, name->text, &key, error));
    return settings_default(values, key, value->text, error);
}

static lc_status apply_defaults(const tree_node *root, double symbol_rate, feature_set in_use,
                                settings *values, lc_error *error)
{
    const tree_node *rows = NULL;
    TRY(tree_require(root, "defaults", TREE_LIST, &rows, error));
    for (size_t row = 0; row < rows->count; row++) {
        TRY(apply_default(&rows->children[row], symbol_rate, in_use, values, error));
    }
    return LC_OK;
}

/* With `wanted` NULL, the PHY has all that any version has, and no top rate. */
static lc_status read_version(const tree_node *root, const char *wanted, phy_facts *facts,
                              lc_error *error)
{
    const tree_node *title = NULL;
    const tree_node *section = NULL;
    const tree_node *list = NULL;
    TRY(tree_require(root, "name", TREE_TEXT, &title, error));
    TRY(tree_require(root, "versions", TREE_MAP, &section, error));
    TRY(tree_require(section, "list", TREE_LIST, &list, error));
    snprintf(facts->title, sizeof facts->title, "%s%s%s", title->text, wanted != NULL ? " " : "",
             wanted != NULL ? wanted : "");
    facts->top_rate = INFINITY;
    char names[128] = "any";
    size_t used = sizeof "any" - 1;
    for (const tree_node *row = list->children; row < list->children + list->count; row++) {
        const tree_node *name = NULL;
        const tree_node *adds = NULL;
        TRY(tree_require(row, "name", TREE_TEXT, &name, error));
        TRY(tree_require(row, "adds", TREE_LIST, &adds, error));
        for (size_t index = 0; index < adds->count; index++) {
            TRY(add_feature(&adds->children[index], &facts->features, error));
        }
        if (wanted != NULL && words_equal(name->text, wanted)) {
            return tree_require_quantity(row, "top_rate", ANY_RATE, &facts->top_rate, error);
        }
        if (used < sizeof names) {
            used += (size_t)snprintf(names + used, sizeof names - used, ", %s", name->text);
        }
    }
    return wanted == NULL ? LC_OK
                          : error_set(error, LC_ERROR_USAGE, "there is no %s; set phy to one of %s",
                                      facts->title, names);
}

/* Reads a section's `values` in dB to follow the first step, which is off. */
static lc_status read_steps(const tree_node *root, const char *name, double *steps, size_t *count,
                            lc_error *error)
{
    const tree_node *section = NULL;
    const tree_node *list = NULL;
    TRY(tree_require(root, name, TREE_MAP, &section, error));
    TRY(tree_require(section, "values", TREE_LIST, &list, error));
    if (list->count >= MAX_EQUALISER_STEPS) {
        return tree_error(list, error, "at most %d values fit", MAX_EQUALISER_STEPS - 1);
    }
    for (size_t index = 0; index < list->count; index++) {
        TRY(tree_quantity(&list->children[index], DIMENSION_DECIBEL, &steps[index + 1], error));
    }
    *count = list->count + 1;
    return LC_OK;
}

static lc_status read_ctles(const tree_node *root, double nyquist, equaliser_space *space,
                            lc_error *error)
{
    double steps[MAX_EQUALISER_STEPS] = {0};
    double pole1 = 0;
    double pole2 = 0;
    double at_nyquist = 0;
    double shelf_share = 0;
    double shelf_pole = 0;
    TRY(read_steps(root, "ctle", steps, &space->ctle_count, error));
    TRY(nested_number(root, "ctle", "pole1", DIMENSION_NUMBER, &pole1, error));
    TRY(nested_number(root, "ctle", "pole2", DIMENSION_NUMBER, &pole2, error));
    TRY(nested_number(root, "ctle", "at_nyquist", DIMENSION_DECIBEL, &at_nyquist, error));
    if (tree_find(root, "ctle_shelf") != NULL) {
        TRY(nested_number(root, "ctle_shelf", "share", DIMENSION_NUMBER, &shelf_share, error));
        TRY(nested_number(root, "ctle_shelf", "pole", DIMENSION_NUMBER, &shelf_pole, error));
    }
    for (size_t step = 1; step < space->ctle_count; step++) {
        equaliser_choice *ctle = &space->ctle[step];
        *ctle = ctle_unity_at(nyquist, steps[step], pole1 * nyquist, pole2 * nyquist);
        ctle->ctle_gain_db += at_nyquist;
        ctle->ctle_shelf_db = round(100 * shelf_share * steps[step]) / 100;
        ctle->ctle_shelf_hz = shelf_pole * nyquist;
    }
    return LC_OK;
}

static lc_status read_equalisers(const tree_node *root, const tree_node *own, double nyquist,
                                 feature_set features, equaliser_space *space, lc_error *error)
{
    *space = (equaliser_space){.deemphasis_count = 1, .ctle_count = 1};
    if (features & FEATURE_DEEMPHASIS) {
        TRY(read_steps(root, "deemphasis", space->deemphasis_db, &space->deemphasis_count, error));
    }
    if (features & FEATURE_CTLE) {
        TRY(read_ctles(own, nyquist, space, error));
    }
    if (features & FEATURE_DFE) {
        double taps = 0;
        TRY(nested_number(root, "dfe", "most_taps", DIMENSION_NUMBER, &taps, error));
        space->most_taps = (size_t)fmin(taps, MAX_DFE_TAPS);
    }
    return LC_OK;
}

static lc_status read_files(arena *memory, signalling kind, double symbol_rate, feature_set in_use,
                            settings *values, phy_facts *facts, lc_error *error)
{
    const tree_node *common = NULL;
    const tree_node *own = NULL;
    const char *path = arena_format(memory, "data/signalling/%s.yaml", signalling_names[kind]);
    TRY(arena_status(memory, error));
    TRY(tree_built_in("data/signalling/common.yaml", &common, error));
    TRY(tree_built_in(path, &own, error));
    TRY(apply_defaults(common, symbol_rate, in_use, values, error));
    TRY(apply_defaults(own, symbol_rate, in_use, values, error));

    const int version = settings_word(values, "phy");
    const char *const *versions = key_find(&transceiver_keys, "phy")->words;
    TRY(read_version(own, version > 0 ? versions[version] : NULL, facts, error));
    TRY(nested_number(common, "impedance_range", "least", DIMENSION_RESISTANCE,
                      &facts->impedance_range[0], error));
    TRY(nested_number(common, "impedance_range", "most", DIMENSION_RESISTANCE,
                      &facts->impedance_range[1], error));
    TRY(nested_number(common, "half_swing", "scale", DIMENSION_NUMBER, &facts->half_swing_scale,
                      error));
    TRY(nested_number(common, "lvhs", "scale", DIMENSION_NUMBER, &facts->lvhs_scale, error));
    return read_equalisers(common, own, symbol_rate / 2, facts->features, &facts->equalisers,
                           error);
}

lc_status phy_read(signalling kind, double symbol_rate, feature_set in_use, settings *values,
                   phy_facts *facts, lc_error *error)
{
    arena memory = {0};
    *facts = (phy_facts){0};
    const lc_status status = read_files(&memory, kind, symbol_rate, in_use, values, facts, error);
    arena_free(&memory);
    return status;
}
