#include "channel/description/channel_keys.h"

#include "base/bounds.h"
#include "channel/description/lane_choice.h"
#include "channel/grid.h"
#include "eye/low_power/low_power.h"
#include "eye/transceiver/transceiver.h"

static lc_status validate_name(const char *text, lc_error *error)
{
    return *text ? LC_OK : error_set(error, LC_ERROR_USAGE, "it cannot be empty");
}

static lc_status validate_band(const char *text, lc_error *error)
{
    even_band band;
    return band_parse(text, &band, error);
}

static lc_status validate_lanes(const char *text, lc_error *error)
{
    lane_choice choice;
    return lane_choice_parse(text, &choice, error);
}

static const char *const none[] = {"none", NULL};
static const char *const scopes[] = {"all", "masks", "eye", NULL};

static const key_spec link_rows[] = {
    {.name = "name",
     .type = KEY_TEXT,
     .validate = validate_name,
     .help = "what results call the channel; by default its file's name"},
    {.name = "profile",
     .type = KEY_FILE,
     .validate = validate_name,
     .fallback = "dphy",
     .help = "the limits: built-in names or YAML files, with commas between"},
    {.name = "rate",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_BIT_RATE, 1e6, 1e12}, {DIMENSION_SYMBOL_RATE, 1e6, 1e12}},
     .help = "of one lane: bits for D-PHY, symbols for C-PHY"},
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
     .help = "count a skipped check as incomplete"},
    {.name = "dk",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_NUMBER, 1, 30}},
     .help = "turns a skew limit's length into time; by default the traces' or the profile's"},
    {.name = "band",
     .type = KEY_TEXT,
     .validate = validate_band,
     .help = "the frequencies that cascade writes, as FIRST:LAST:STEP"},
};

/* In the order of segment_role. */
static const char *const roles[] = {"none", "board", "via", "connector", "cable", NULL};

static const key_spec segment_rows[] = {
    {.name = "name",
     .type = KEY_TEXT,
     .validate = validate_name,
     .help = "what results and keys call it; by default after its file or model"},
    {.name = "role",
     .type = KEY_WORD,
     .words = roles,
     .help = "which layout rules apply; a model's follows from its kind"},
    {.name = "flip", .type = KEY_FLAG, .help = "swap its ends"},
    {.name = "repeat",
     .type = KEY_COUNT,
     .ranges = {{DIMENSION_NUMBER, 1, MAX_REPEAT}},
     .help = "this many, end to end"},
    {.name = "deembed", .type = KEY_FLAG, .help = "take it away from its neighbour, as a fixture"},
};

static const char *const readings[] = {"wire", "differential", "mixed-mode", NULL};
static const char *const comments[] = {"comments", NULL};

static const key_spec file_rows[] = {
    {.name = "length",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_LENGTH, 1e-5, 100}},
     .help = "what the file stands for; --set, --vary and --for scale it from there"},
    {.name = "ports",
     .type = KEY_TEXT,
     .validate = validate_name,
     .help = "near-far for each wire, such as 1-2+3-4; by default found from the data"},
    {.name = "lanes",
     .type = KEY_TEXT,
     .validate = validate_lanes,
     .help = "how many lanes (4), or which (1+3, 2-4)"},
    {.name = "as",
     .type = KEY_WORD,
     .words = readings,
     .help = "what the ports are, if the file does not say"},
    {.name = "delay",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 0, 1e-5}},
     .help = "its rough delay, where the frequency step is too coarse to tell"},
    {.name = "reference",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 1e-3, 1e6}},
     .words = comments,
     .help = "the true reference of its ports, or those in its Port Impedance comments"},
};

const key_table link_keys = {link_rows, COUNT_OF(link_rows)};
const key_table segment_keys = {segment_rows, COUNT_OF(segment_rows)};
const key_table file_keys = {file_rows, COUNT_OF(file_rows)};

void link_key_tables(key_table tables[LINK_TABLE_COUNT])
{
    tables[0] = link_keys;
    tables[1] = transceiver_keys;
    tables[2] = low_power_keys;
}
