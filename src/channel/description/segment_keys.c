#include "channel/description/segment_keys.h"

#include "channel/description/lane_choice.h"

lc_status validate_not_empty(const char *text, lc_error *error)
{
    return *text ? LC_OK : error_set(error, LC_ERROR_USAGE, "it cannot be empty");
}

static lc_status validate_lanes(const char *text, lc_error *error)
{
    lane_choice choice;
    return lane_choice_parse(text, &choice, error);
}

/* In the order of segment_role. */
static const char *const roles[] = {"none", "board", "via", "connector", "cable", NULL};

static const key_spec segment_rows[] = {
    {.name = "name",
     .type = KEY_TEXT,
     .validate = validate_not_empty,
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
     .validate = validate_not_empty,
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

const key_table segment_keys = {segment_rows, COUNT_OF(segment_rows)};
const key_table file_keys = {file_rows, COUNT_OF(file_rows)};
