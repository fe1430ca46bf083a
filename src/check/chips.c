#include "check/chips.h"

#include <math.h>

#include "channel/description/channel_keys.h"
#include "check/row.h"
#include "eye/link/window.h"
#include "ibis/keys.h"

enum {
    DIGITS = 5 /* finer than any fit, and short enough to read */
};

typedef struct end_keys {
    const char *name, *file, *pad, *package[IBIS_ELEMENTS];
} end_keys;

static const end_keys keys_of[LINK_ENDS] = {
    {"tx", "tx.ibis", "tx.c", {"tx.package_r", "tx.package_l", "tx.package_c"}},
    {"rx", "rx.ibis", "rx.c", {"rx.package_r", "rx.package_l", "rx.package_c"}}};

bool chips_are_named(const settings *typed)
{
    for (size_t i = 0; i < ibis_link_keys.count; i++) {
        if (settings_find(typed, ibis_link_keys.keys[i].name)) {
            return true;
        }
    }
    return false;
}

static lc_status load_end(link_chips *chips, link_end end, chip_cache *cache,
                          const thevenin *source, lc_error *error)
{
    const char *path = settings_text(chips->typed, keys_of[end].file);
    const ibis_request request =
        ibis_request_from(chips->typed, end == END_TX ? IBIS_AS_DRIVER : IBIS_AS_RECEIVER);
    if (path) {
        return chip_cache_load(cache, path, &request, source, &chips->chip[end], error);
    }
    const char *idle = request.pin ? "pin" : request.model ? "model" : "component";
    if (request.pin || request.model || request.component) {
        return error_set(error, LC_ERROR_USAGE, "%s.%s needs the chip's IBIS file; add %s=FILE.ibs",
                         keys_of[end].name, idle, keys_of[end].file);
    }
    return LC_OK;
}

lc_status chips_load(const settings *typed, chip_cache *cache, link_chips *chips, lc_error *error)
{
    *chips = (link_chips){.typed = typed};
    TRY(load_end(chips, END_TX, cache, NULL, error));
    if (chips->chip[END_TX]) {
        const ibis_equivalent *driver = &chips->chip[END_TX]->corners[IBIS_TYP];
        return load_end(chips, END_RX, cache, &(thevenin){driver->common_mode, driver->z / 2},
                        error);
    }
    ibis_criteria criteria;
    TRY(ibis_criteria_read(&criteria, error));
    return load_end(chips, END_RX, cache, &(thevenin){criteria.common_mode, criteria.load / 2},
                    error);
}

bool chips_want_worst(const link_chips *chips)
{
    return settings_word(chips->typed, "corner") == 1;
}

/* The low-power driver is another circuit on the same pad, and has keys of its own. */
static bool is_low_power(const link_chips *chips)
{
    const int mode = settings_word(chips->typed, "mode");
    return mode == LINK_LP || mode == LINK_LVLP;
}

/* NAN if there is no rate yet. */
static double symbol_rate_of(const settings *typed)
{
    const setting *rate = link_rate_setting(typed);
    return rate ? rate->value.amount.value *
                      (rate->value.amount.dimension == DIMENSION_FREQUENCY ? 2 : 1)
                : NAN;
}

/* Unless the user has set the key. */
static lc_status offer(const ibis_chip *chip, settings *values, const char *name, quantity amount,
                       lc_error *error)
{
    if (isnan(amount.value) || settings_given(values, name)) {
        return LC_OK;
    }
    const short_text text =
        quantity_serialise(number_round(amount.value, DIGITS), amount.dimension);
    const lc_status status =
        settings_set(values, key_find(&transceiver_keys, name), text.text, error);
    if (status != LC_OK) {
        error_add_context(error,
                          "%s does not suit a MIPI link; choose another model, or set %s by hand",
                          chip->model, name);
    }
    return error_located(status, error, chip->path, 0);
}

static lc_status offer_edge(const link_chips *chips, settings *values, lc_error *error)
{
    const ibis_chip *chip = chips->chip[END_TX];
    const ibis_equivalent *driver = &chip->corners[chips->corner[END_TX]];
    const double rise_ui = driver->rise * symbol_rate_of(chips->typed);
    if (rise_ui > 1 && !settings_given(values, "tx.rise")) {
        return error_at(error, LC_ERROR_USAGE, chip->path, 0,
                        "the edge of %s takes %s, which is over 1 UI at this rate; choose the "
                        "high-speed model, or lower the rate",
                        chip->model, quantity_show(driver->edge, DIMENSION_TIME).text);
    }
    return offer(chip, values, "tx.rise",
                 rise_ui < FASTEST_RISE_UI ? (quantity){FASTEST_RISE_UI, DIMENSION_UNIT_INTERVAL}
                                           : (quantity){driver->rise, DIMENSION_TIME},
                 error);
}

static lc_status offer_driver(const link_chips *chips, settings *values, lc_error *error)
{
    const ibis_chip *chip = chips->chip[END_TX];
    const ibis_equivalent *driver = &chip->corners[chips->corner[END_TX]];
    if (chips_want_worst(chips) && !settings_given(values, "tx.swing")) {
        const double strongest =
            fmax(chip->corners[IBIS_TYP].swing,
                 fmax(chip->corners[IBIS_MIN].swing, chip->corners[IBIS_MAX].swing));
        TRY(offer(chip, values, "tx.aggressor_swing", (quantity){strongest, DIMENSION_VOLTAGE},
                  error));
    }
    TRY(offer(chip, values, "tx.swing", (quantity){driver->swing, DIMENSION_VOLTAGE}, error));
    TRY(offer(chip, values, "tx.z", (quantity){driver->z, DIMENSION_RESISTANCE}, error));
    return offer_edge(chips, values, error);
}

static lc_status offer_end(const link_chips *chips, link_end end, settings *values, lc_error *error)
{
    static const dimension kinds[] = {DIMENSION_RESISTANCE, DIMENSION_INDUCTANCE,
                                      DIMENSION_CAPACITANCE};
    const ibis_chip *chip = chips->chip[end];
    const ibis_equivalent *linear = &chip->corners[chips->corner[end]];
    TRY(offer(chip, values, keys_of[end].pad, (quantity){linear->c_comp, DIMENSION_CAPACITANCE},
              error));
    for (size_t element = 0; chip->package.keyword && element < IBIS_ELEMENTS; element++) {
        const double value = chip->package.elements[element].at[chips->corner[end]];
        TRY(offer(chip, values, keys_of[end].package[element], (quantity){value, kinds[element]},
                  error));
    }
    if (is_low_power(chips)) {
        return LC_OK;
    }
    return end == END_TX ? offer_driver(chips, values, error)
                         : offer(chip, values, "rx.z",
                                 (quantity){linear->termination, DIMENSION_RESISTANCE}, error);
}

lc_status chips_settings(const link_chips *chips, settings *values, lc_error *error)
{
    TRY(settings_copy(chips->typed, values, error));
    for (link_end end = END_TX; end < LINK_ENDS; end++) {
        TRY(chips->chip[end] ? offer_end(chips, end, values, error) : LC_OK);
    }
    return LC_OK;
}

void chips_add_remarks(const link_chips *chips, notes *remarks)
{
    for (link_end end = END_TX; chips && end < LINK_ENDS; end++) {
        const ibis_chip *chip = chips->chip[end];
        if (chip) {
            notes_add(remarks, "%s is %s of %s, at %s%s", keys_of[end].name, chip->model,
                      chip->path, ibis_corner_names[chips->corner[end]],
                      is_low_power(chips) ? "; low-power modes take only its pad and package" : "");
        }
    }
}

static void doubt_driver(const link_chips *chips, notes *doubts)
{
    const ibis_chip *chip = chips->chip[END_TX];
    const ibis_corner corner = chips->corner[END_TX];
    if (!settings_given(chips->typed, "tx.swing") &&
        chip->corners[corner].swing > chip->criteria.most_swing) {
        notes_add(doubts, "its swing of %s is not that of a MIPI high-speed driver",
                  quantity_show(chip->corners[corner].swing, DIMENSION_VOLTAGE).text);
    }
    if (!settings_given(chips->typed, "tx.z")) {
        ibis_chip_caveats(chip, corner, IBIS_IMPEDANCE, doubts);
    }
    if (!settings_given(chips->typed, "tx.rise")) {
        ibis_chip_caveats(chip, corner, IBIS_EDGE, doubts);
    }
}

static void doubt_receiver(const link_chips *chips, const settings *used, notes *doubts)
{
    const ibis_chip *chip = chips->chip[END_RX];
    const ibis_corner corner = chips->corner[END_RX];
    if (settings_given(chips->typed, "rx.z") || !settings_flag(used, "rx.terminated")) {
        return;
    }
    if (isnan(chip->corners[corner].termination)) {
        notes_add(doubts, "it has no termination, so rx.z=%s is assumed",
                  settings_text(used, "rx.z"));
    }
    ibis_chip_caveats(chip, corner, IBIS_TERMINATION, doubts);
}

static void doubt_package(const link_chips *chips, link_end end, double eye_rate, notes *doubts)
{
    const ibis_chip *chip = chips->chip[end];
    const ibis_corner corner = chips->corner[end];
    if (settings_given(chips->typed, keys_of[end].package[IBIS_L])) {
        return;
    }
    ibis_chip_caveats(chip, corner, IBIS_PACKAGE, doubts);
    const ibis_value *elements = chip->package.elements;
    const double delay = sqrt(elements[IBIS_L].at[corner] * elements[IBIS_C].at[corner]);
    if (!chip->package.keyword) {
        notes_add(doubts, "the file gives no package");
    } else if (delay * eye_rate > chip->criteria.package_delay) {
        notes_add(doubts, "its package is %s UI long, so one L and C overstate its loss",
                  number_fixed(delay * eye_rate, 2).text);
    }
}

static void doubt_end(const link_chips *chips, link_end end, const lc_result *result, bool is_eye,
                      notes *doubts)
{
    const ibis_chip *chip = chips->chip[end];
    ibis_chip_caveats(chip, chips->corner[end], IBIS_GENERAL, doubts);
    if (is_eye && end == END_TX) {
        doubt_driver(chips, doubts);
    } else if (is_eye) {
        doubt_receiver(chips, &result->values, doubts);
    }
    doubt_package(chips, end, is_eye ? result->symbol_rate : 0, doubts);
    if (chips_want_worst(chips) && !ibis_corners_differ(chip, IBIS_TYP, IBIS_MIN) &&
        !ibis_corners_differ(chip, IBIS_TYP, IBIS_MAX)) {
        notes_add(doubts, "it has no min or max, so its worst corner is typ");
    }
}

void chips_add_caveats(const link_chips *chips, lc_result *result, check_row *row)
{
    if (!chips || !row->is_waveform) {
        return;
    }
    for (link_end end = END_TX; end < LINK_ENDS; end++) {
        notes doubts = {0};
        if (chips->chip[end]) {
            doubt_end(chips, end, result, row->limit->measure == MEASURE_EYE, &doubts);
        }
        for (size_t i = 0; i < doubts.count; i++) {
            row_add_caveat(&result->memory, row,
                           i > 0 ? doubts.items[i]
                                 : arena_format(&result->memory, "%s %s: %s", keys_of[end].name,
                                                chips->chip[end]->model, doubts.items[i]));
        }
        result->memory.failed |= notes_status(&doubts, NULL) != LC_OK;
        notes_free(&doubts);
    }
}
