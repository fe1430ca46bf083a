#include "channel/description/segment_keys.h"

#include <string.h>

#include "base/io/path.h"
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
     .help = "its name in results and keys; by default that of its file or model"},
    {.name = "role",
     .type = KEY_WORD,
     .words = roles,
     .help = "which layout rules apply; a model's follows from its kind"},
    {.name = "flip", .type = KEY_FLAG, .help = "swap its ends"},
    {.name = "repeat",
     .type = KEY_COUNT,
     .ranges = {{DIMENSION_NUMBER, 1, MAX_REPEAT}},
     .help = "cascade this many copies of it"},
    {.name = "deembed", .type = KEY_FLAG, .help = "de-embed it from its neighbour, as a fixture"},
};

static const char *const readings[] = {"wire", "differential", "mixed-mode", NULL};
static const char *const comments[] = {"comments", NULL};

static const key_spec file_rows[] = {
    {.name = "length",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_LENGTH, 1e-5, 100}},
     .help = "the physical length that the file represents; --set, --vary and --for scale it from "
             "there"},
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
     .help = "its approximate delay, if the frequency step is too coarse to show it"},
    {.name = "reference",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 1e-3, 1e6}},
     .words = comments,
     .help = "the true reference of its ports, or those in its Port Impedance comments"},
    {.name = "next",
     .type = KEY_FILE,
     .validate = validate_not_empty,
     .help = "files of NEXT into its lane, one for each aggressor, joined by +"},
    {.name = "fext",
     .type = KEY_FILE,
     .validate = validate_not_empty,
     .help = "files of FEXT into its lane, one for each aggressor, joined by +"},
    {.name = "fixture",
     .type = KEY_FILE,
     .validate = validate_not_empty,
     .help = "a 2x-thru file; half of it is de-embedded from each end"},
    {.name = "at",
     .type = KEY_TEXT,
     .validate = validate_not_empty,
     .help = "for assemble: the ports of the assembled network that it measured, such as 1-3"},
};

const key_table segment_keys = {segment_rows, COUNT_OF(segment_rows)};
const key_table file_keys = {file_rows, COUNT_OF(file_rows)};

bool key_lists_files(const key_spec *key)
{
    return key == key_find(&file_keys, "next") || key == key_find(&file_keys, "fext");
}

/* The length of the first entry: the longest that names a file, else up to the first separator. */
static size_t first_entry_length(arena *memory, const char *list, const char *separator,
                                 const char *home)
{
    for (size_t length = strlen(list); length > strcspn(list, separator); length--) {
        if (list[length] != *separator && list[length] != '\0') {
            continue;
        }
        const char *path = arena_format(memory, "%.*s", (int)length, list);
        if (path_exists(home ? path_beside(memory, home, path) : path)) {
            return length;
        }
    }
    return strcspn(list, separator);
}

const char *path_list_take(arena *memory, const char **list, char separator, const char *home)
{
    const char skipped[] = {' ', separator, '\0'};
    const char *entry = *list + strspn(*list, skipped);
    size_t length = first_entry_length(memory, entry, skipped + 1, home);
    *list = entry + length;
    while (length > 0 && entry[length - 1] == ' ') {
        length--;
    }
    return length > 0 ? arena_format(memory, "%.*s", (int)length, entry) : NULL;
}

void path_list_split(const char *list, char separator, notes *paths)
{
    arena memory = {0};
    for (const char *path; (path = path_list_take(&memory, &list, separator, NULL));) {
        notes_add(paths, "%s", path);
    }
    arena_free(&memory);
}
