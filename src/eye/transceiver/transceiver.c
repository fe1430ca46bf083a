#include "eye/transceiver/transceiver.h"

#include <math.h>

#include "eye/transceiver/phy.h"

/* The places of the words of the equalisers' keys. */
enum {
    WORD_OFF,
    WORD_AUTO
};

static const struct {
    phy_feature feature;
    const char *name, *key;
} feature_words[] = {
    {FEATURE_DEEMPHASIS, "de-emphasis", "tx.deemphasis"},
    {FEATURE_CTLE, "CTLE", "rx.ctle"},
    {FEATURE_DFE, "DFE", "rx.dfe"},
    {FEATURE_HALF_SWING, "half-swing mode", "tx.half_swing"},
    {FEATURE_UNTERMINATED, "unterminated mode", "rx.terminated"},
    {FEATURE_SSC, "spread spectrum", "ssc"},
    {FEATURE_EMBEDDED, "embedded clock mode", "clocking"},
    {FEATURE_LVHS, "LVHS mode", "mode"},
    {FEATURE_LVLP, "LVLP mode", "mode"},
    {FEATURE_ALP, "ALP mode", "mode"},
};

static feature_set feature_if(bool condition, phy_feature feature)
{
    return condition ? feature : 0;
}

/* An equaliser counts only if the user fixed it: `auto` keeps to what the PHY has. */
static feature_set features_in_use(const settings *values, const transceiver *ends)
{
    return feature_if(settings_number(values, "tx.deemphasis") > 0, FEATURE_DEEMPHASIS) |
           feature_if(settings_given(values, "rx.ctle") && settings_word(values, "rx.ctle") < 0,
                      FEATURE_CTLE) |
           feature_if(settings_given(values, "rx.dfe") && settings_number(values, "rx.dfe") > 0,
                      FEATURE_DFE) |
           feature_if(settings_flag(values, "tx.half_swing"), FEATURE_HALF_SWING) |
           feature_if(!ends->terminated, FEATURE_UNTERMINATED) |
           feature_if(settings_flag(values, "ssc"), FEATURE_SSC) |
           feature_if(transceiver_has_cdr(ends), FEATURE_EMBEDDED) |
           feature_if(ends->clocking == CLOCKING_FORWARDED, FEATURE_FORWARDED) |
           feature_if(ends->mode == LINK_LVHS, FEATURE_LVHS) |
           feature_if(ends->mode == LINK_LVLP, FEATURE_LVLP) |
           feature_if(ends->mode == LINK_ALP, FEATURE_ALP) |
           feature_if(ends->worst_corner, FEATURE_WORST);
}

static lc_status check_version(const phy_facts *phy, feature_set in_use, const transceiver *ends,
                               notes *warnings, lc_error *error)
{
    const bool named = isfinite(phy->top_rate);
    if (ends->symbol_rate > phy->top_rate * (1 + 1e-9)) {
        const dimension unit =
            ends->signalling == SIGNALLING_DPHY ? DIMENSION_BIT_RATE : DIMENSION_SYMBOL_RATE;
        return error_set(error, LC_ERROR_USAGE,
                         "%s runs at up to %s, not %s; lower the rate or set a later phy",
                         phy->title, quantity_show(phy->top_rate, unit).text,
                         quantity_show(ends->symbol_rate, unit).text);
    }
    feature_set missing = in_use & ~phy->features;
    if (!named && (missing & FEATURE_DFE)) {
        notes_add(warnings, "no version of %s defines a DFE; check that the receiver has one",
                  phy->title);
        missing &= ~(feature_set)FEATURE_DFE;
    }
    for (size_t index = 0; index < COUNT_OF(feature_words); index++) {
        if (missing & feature_words[index].feature) {
            return error_set(error, LC_ERROR_USAGE, "%s has no %s; change %s%s", phy->title,
                             feature_words[index].name, feature_words[index].key,
                             named ? ", or leave out phy if your part does have it" : "");
        }
    }
    return LC_OK;
}

static lc_status check_combinations(feature_set in_use, const transceiver *ends, lc_error *error)
{
    const bool dphy = ends->signalling == SIGNALLING_DPHY;
    if (!dphy && ends->clocking == CLOCKING_FORWARDED) {
        return error_set(error, LC_ERROR_USAGE,
                         "C-PHY has no forwarded clock: every symbol carries its own; "
                         "leave out clocking");
    }
    if (dphy && !ends->terminated && !(in_use & FEATURE_HALF_SWING)) {
        return error_set(error, LC_ERROR_USAGE,
                         "an unterminated D-PHY receiver needs half swing; "
                         "add tx.half_swing=true");
    }
    if ((in_use & FEATURE_EMBEDDED) && (in_use & FEATURE_ALP)) {
        return error_set(error, LC_ERROR_USAGE,
                         "D-PHY has no ALP mode with an embedded clock; change mode or clocking");
    }
    return LC_OK;
}

static void warn_of_idle_keys(const settings *values, feature_set in_use, notes *warnings)
{
    static const struct {
        const char *key;
        phy_feature feature;
        const char *needs;
    } dependents[] = {
        {"tx.ssc_depth", FEATURE_SSC, "ssc=true"},
        {"tx.ssc_rate", FEATURE_SSC, "ssc=true"},
        {"rx.cdr_bandwidth", FEATURE_EMBEDDED, "D-PHY with clocking=embedded"},
        {"rx.deskew", FEATURE_FORWARDED, "D-PHY with a forwarded clock"},
        {"eye.training", FEATURE_EMBEDDED, "D-PHY with clocking=embedded"},
        {"eye.scrambler", FEATURE_EMBEDDED, "D-PHY with clocking=embedded"},
    };
    for (size_t index = 0; index < COUNT_OF(dependents); index++) {
        if (settings_given(values, dependents[index].key) &&
            !(in_use & dependents[index].feature)) {
            notes_add(warnings, "%s does nothing without %s", dependents[index].key,
                      dependents[index].needs);
        }
    }
}

/* Reads a key that takes a time or unit intervals, holding a time to the range of the latter. */
static lc_status read_interval(const settings *values, const char *name, double symbol_rate,
                               double *interval, lc_error *error)
{
    const setting *found = settings_find(values, name);
    const quantity amount = found->value.amount;
    *interval = amount.dimension == DIMENSION_TIME ? amount.value * symbol_rate : amount.value;
    if (*interval > found->key->ranges[0].most) {
        return error_set(error, LC_ERROR_USAGE, "%s=%s is %s UI at this rate; the most is %s UI",
                         name, found->text, number_format(*interval, 3).text,
                         number_format(found->key->ranges[0].most, 3).text);
    }
    return LC_OK;
}

static impedance_choices read_impedance(const settings *values, const char *name,
                                        const phy_facts *phy)
{
    const double ohm = settings_number(values, name);
    return isnan(ohm) ? (impedance_choices){2, {phy->impedance_range[0], phy->impedance_range[1]}}
                      : (impedance_choices){1, {ohm}};
}

static double number_or(const settings *values, const char *name, double otherwise)
{
    const double value = settings_number(values, name);
    return isnan(value) ? otherwise : value;
}

static lc_status read_electrical(const settings *values, const phy_facts *phy, feature_set in_use,
                                 transceiver *ends, lc_error *error)
{
    const double scale = (in_use & FEATURE_HALF_SWING ? phy->half_swing_scale : 1) *
                         (in_use & FEATURE_LVHS ? phy->lvhs_scale : 1);
    const double swing = settings_number(values, "tx.swing");
    ends->swing = scale * swing;
    ends->aggressor_swing = scale * number_or(values, "tx.aggressor_swing", swing);
    ends->noise = settings_number(values, "rx.noise");
    ends->tx_z = read_impedance(values, "tx.z", phy);
    ends->rx_z =
        ends->terminated ? read_impedance(values, "rx.z", phy) : (impedance_choices){1, {INFINITY}};
    ends->tx_c = settings_number(values, "tx.c");
    ends->rx_c = settings_number(values, "rx.c");
    ends->tx_package = package_read(values, "tx");
    ends->rx_package = package_read(values, "rx");
    ends->star_c = number_or(values, "rx.star_c", INFINITY);
    if (in_use & FEATURE_SSC) {
        ends->ssc_depth = settings_number(values, "tx.ssc_depth");
        ends->ssc_rate = settings_number(values, "tx.ssc_rate");
    }
    if (ends->clocking == CLOCKING_FORWARDED) {
        ends->deskew_given = settings_given(values, "rx.deskew");
        TRY(read_interval(values, "rx.deskew", ends->symbol_rate, &ends->deskew_ui, error));
    }
    TRY(read_interval(values, "tx.rise", ends->symbol_rate, &ends->rise_ui, error));
    TRY(read_interval(values, "tx.dj", ends->symbol_rate, &ends->tx_jitter.dj, error));
    TRY(read_interval(values, "tx.rj", ends->symbol_rate, &ends->tx_jitter.rj, error));
    TRY(read_interval(values, "rx.dj", ends->symbol_rate, &ends->rx_jitter.dj, error));
    return read_interval(values, "rx.rj", ends->symbol_rate, &ends->rx_jitter.rj, error);
}

static lc_status read_embedded_clock(const settings *values, transceiver *ends, lc_error *error)
{
    ends->payload_rate *= 128.0 / 132;
    ends->embedded = (embedded_clock){settings_number(values, "rx.cdr_bandwidth"),
                                      settings_word(values, "eye.training") == 1,
                                      settings_word(values, "eye.scrambler") == 1};
    /* The loop is updated once a bit, and is stable only well below that rate. */
    const double most = ends->symbol_rate / 16;
    if (ends->embedded.cdr_bandwidth > most) {
        return error_set(error, LC_ERROR_USAGE,
                         "rx.cdr_bandwidth is too wide for this rate; the most is %s",
                         quantity_show_hz(most).text);
    }
    return LC_OK;
}

static lc_status read_equalisers(settings *values, const phy_facts *phy, transceiver *ends,
                                 lc_error *error)
{
    if (!(phy->features & FEATURE_DFE)) {
        TRY(settings_default(values, key_find(&transceiver_keys, "rx.dfe"), "0", error));
    }
    equaliser_space *asked = &ends->asked;
    *asked = ends->allowed = phy->equalisers;
    if (settings_word(values, "tx.deemphasis") != WORD_AUTO) {
        asked->deemphasis_count = 1;
        asked->deemphasis_db[0] = number_or(values, "tx.deemphasis", 0);
    }
    if (settings_word(values, "rx.dfe") != WORD_AUTO) {
        asked->least_taps = asked->most_taps = (size_t)number_or(values, "rx.dfe", 0);
    }
    const int ctle = settings_word(values, "rx.ctle");
    if (ctle != WORD_AUTO) {
        asked->ctle_count = 1;
    }
    return ctle < 0 ? ctle_parse(settings_text(values, "rx.ctle"), &asked->ctle[0], error) : LC_OK;
}

static void read_run(const settings *values, transceiver *ends)
{
    const int pattern = settings_word(values, "eye.pattern");
    ends->pattern = pattern < 0 ? PATTERN_FILE : (data_pattern)pattern;
    ends->pattern_file = pattern < 0 ? settings_text(values, "eye.pattern") : NULL;
    ends->least_window_ui = number_or(values, "eye.window", 0);
    ends->ber = settings_number(values, "eye.ber");
    ends->symbols = (uint64_t)settings_number(values, "eye.bits");
    ends->seed = (uint64_t)settings_number(values, "eye.seed");
}

lc_status transceiver_resolve(signalling kind, double symbol_rate, settings *values,
                              transceiver *ends, notes *warnings, lc_error *error)
{
    TRY(settings_add_fallbacks(values, &transceiver_keys, error));
    TRY(settings_default(values, key_find(&transceiver_keys, "clocking"),
                         kind == SIGNALLING_DPHY ? "forwarded" : "embedded", error));
    *ends = (transceiver){.signalling = kind,
                          .symbol_rate = symbol_rate,
                          .payload_rate = symbol_rate * signalling_bits_per_symbol(kind),
                          .mode = (link_mode)settings_word(values, "mode"),
                          .clocking = (link_clocking)settings_word(values, "clocking"),
                          .worst_corner = settings_word(values, "corner") == 1,
                          .terminated = settings_flag(values, "rx.terminated")};
    const feature_set in_use = features_in_use(values, ends);
    phy_facts phy;
    TRY(phy_read(kind, symbol_rate, in_use, values, &phy, error));
    TRY(check_version(&phy, in_use, ends, warnings, error));
    TRY(check_combinations(in_use, ends, error));
    warn_of_idle_keys(values, in_use, warnings);
    if (kind == SIGNALLING_CPHY18 && settings_word(values, "rx.ctle") == WORD_OFF) {
        notes_add(warnings, "the CTLE is off, but 18-state C-PHY receivers always use one");
    }
    TRY(read_electrical(values, &phy, in_use, ends, error));
    if (transceiver_has_cdr(ends)) {
        TRY(read_embedded_clock(values, ends, error));
    }
    TRY(read_equalisers(values, &phy, ends, error));
    read_run(values, ends);
    return LC_OK;
}
