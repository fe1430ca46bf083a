#include "channel/description/channel_keys.h"

#include <string.h>

#include "base/bounds.h"
#include "channel/description/lane_choice.h"
#include "channel/description/segment_keys.h"
#include "eye/low_power/low_power.h"
#include "eye/transceiver/transceiver.h"
#include "ibis/keys.h"
#include "network/grid.h"

static lc_status validate_band(const char *text, lc_error *error)
{
    even_band band;
    return band_parse(text, &band, error);
}

static const char *const none[] = {"none", NULL};
static const char *const scopes[] = {"all", "masks", "eye", NULL};

static const key_spec link_rows[] = {
    {.name = "name",
     .type = KEY_TEXT,
     .validate = validate_not_empty,
     .help = "the channel's name in results; by default its file's name"},
    {.name = "profile",
     .type = KEY_FILE,
     .validate = validate_not_empty,
     .fallback = "dphy",
     .help = "the limits: built-in names or YAML files, with commas between"},
    {.name = "rate",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_BIT_RATE, 1e6, 1e12}, {DIMENSION_SYMBOL_RATE, 1e6, 1e12}},
     .help = "the rate of one lane: bits for D-PHY, symbols for C-PHY"},
    {.name = "link_frequency",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_FREQUENCY, 5e5, 5e11}},
     .help = "in place of rate: the clock of a data sheet or device tree, which is half the rate"},
    {.name = "clock",
     .type = KEY_COUNT,
     .ranges = {{DIMENSION_NUMBER, 1, MAX_LANES}},
     .words = none,
     .fallback = "none",
     .help = "the lane that carries the forwarded clock"},
    {.name = "checks",
     .type = KEY_WORD,
     .words = scopes,
     .fallback = "all",
     .help = "which checks to make; masks is all but the simulated waveforms"},
    {.name = "strict",
     .type = KEY_FLAG,
     .fallback = "false",
     .help = "count a skipped check, or a pass with a caveat, as incomplete"},
    {.name = "waive",
     .type = KEY_TEXT,
     .help =
         "checks that are accepted if they fail, as ID,ID or ID=REASON; +ID adds to the file's"},
    {.name = "dk",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_NUMBER, 1, 30}},
     .help = "dielectric constant for skew limits given as lengths; by default the traces' or the "
             "profile's"},
    {.name = "band",
     .type = KEY_TEXT,
     .validate = validate_band,
     .help = "the frequencies that cascade writes, as FIRST:LAST:STEP"},
};

const key_table link_keys = {link_rows, COUNT_OF(link_rows)};

void link_key_tables(key_table tables[LINK_TABLE_COUNT])
{
    tables[0] = link_keys;
    tables[1] = transceiver_keys;
    tables[2] = ibis_link_keys;
    tables[3] = low_power_keys;
}

/* Assignments are replayed, so adding the same ones again changes nothing. */
static lc_status add_waivers(settings *values, const key_spec *key, const char *more,
                             lc_error *error)
{
    more += strspn(more, " ");
    const char *known = settings_text(values, key->name);
    if (!known) {
        return settings_set(values, key, more, error);
    }
    arena memory = {0};
    const bool is_known =
        strstr(arena_format(&memory, ",%s,", known), arena_format(&memory, ",%s,", more)) != NULL;
    const char *both = arena_format(&memory, "%s,%s", known, more);
    lc_status status = arena_status(&memory, error);
    if (status == LC_OK && !is_known) {
        status = settings_set(values, key, both, error);
    }
    arena_free(&memory);
    return status;
}

lc_status link_set(settings *values, const key_spec *key, const char *text, lc_error *error)
{
    if (strcmp(key->name, "waive") == 0 && *text == '+') {
        return add_waivers(values, key, text + 1, error);
    }
    const bool is_rate = strcmp(key->name, "rate") == 0;
    quantity clock;
    if (is_rate && quantity_parse(text, DIMENSION_FREQUENCY, &clock, NULL) == LC_OK &&
        clock.value > 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "rate: %s is a frequency, and a lane sends on both edges of its clock; "
                         "for a data sheet's link frequency use --set link_frequency=%s, which is "
                         "a rate of %s",
                         text, quantity_serialise(clock.value, DIMENSION_FREQUENCY).text,
                         quantity_serialise(2 * clock.value, DIMENSION_BIT_RATE).text);
    }
    TRY(settings_set(values, key, text, error));
    if (is_rate || strcmp(key->name, "link_frequency") == 0) {
        settings_remove(values, is_rate ? "link_frequency" : "rate");
    }
    return LC_OK;
}

const setting *link_rate_setting(const settings *values)
{
    const setting *rate = settings_find(values, "rate");
    return rate ? rate : settings_find(values, "link_frequency");
}
