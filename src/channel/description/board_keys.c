#include "channel/description/board_keys.h"

#include <string.h>

#include "base/io/path.h"
#include "channel/description/lane_choice.h"
#include "channel/description/segment_keys.h"
#include "model/stackup/stackup_file.h"

/* A '+' also joins ports, so it starts an entry only where a name and '=' follow it. */
static size_t entry_length(const char *text)
{
    size_t length = strcspn(text, "+");
    while (text[length] && text[length + 1 + strcspn(text + length + 1, ":+=")] != '=') {
        length += 1 + strcspn(text + length + 1, "+");
    }
    return length;
}

/* The colon after the model or file, past any drive letter. */
static size_t source_length(const char *segment)
{
    const size_t drive = path_drive_length(segment);
    return drive + strcspn(segment + drive, ":");
}

bool board_next_part(arena *memory, const char **text, const char *board_path, part_entry *entry)
{
    const size_t length = *text ? entry_length(*text) : 0;
    const size_t name = *text ? strcspn(*text, "=") : 0;
    if (name == 0 || name + 1 >= length) {
        return false;
    }
    char *segment = arena_format(memory, "%.*s", (int)(length - name - 1), *text + name + 1);
    const size_t keys = source_length(segment);
    for (char *colon = segment[keys] ? strchr(segment + keys + 1, ':') : NULL; colon;
         colon = strchr(colon, ':')) {
        *colon = ',';
    }
    const char *source = arena_format(memory, "%.*s", (int)keys, segment);
    const char *beside = board_path ? path_beside(memory, board_path, source) : source;
    const bool moves = !model_kind_named(source) && !path_exists(source) && path_exists(beside);
    *entry = (part_entry){arena_format(memory, "%.*s", (int)name, *text),
                          moves ? arena_format(memory, "%s%s", beside, segment + keys) : segment};
    *text += length + ((*text)[length] == '+');
    return true;
}

void board_list_part_files(const settings *values, const char *board_path, notes *paths)
{
    arena memory = {0};
    part_entry entry;
    for (const char *text = settings_text(values, "parts");
         board_next_part(&memory, &text, board_path, &entry);) {
        const char *source =
            arena_format(&memory, "%.*s", (int)source_length(entry.segment), entry.segment);
        if (!model_kind_named(source) && path_exists(source)) {
            notes_add(paths, "%s", source);
        }
    }
    arena_free(&memory);
}

static lc_status validate_parts(const char *text, lc_error *error)
{
    arena memory = {0};
    part_entry entry;
    size_t count = 0;
    while (board_next_part(&memory, &text, NULL, &entry)) {
        count++;
    }
    arena_free(&memory);
    return count > 0 && !*text ? LC_OK
                               : error_set(error, LC_ERROR_USAGE,
                                           "give each part's reference and its model or file, as "
                                           "in FL*=choke:z=90ohm+D1=esd.s2p");
}

static lc_status validate_lanes(const char *text, lc_error *error)
{
    lane_choice choice;
    return lane_choice_parse(text, &choice, error);
}

#define TEXT_KEY(key, check, text)                                           \
    {                                                                        \
        .name = (key), .type = KEY_TEXT, .validate = (check), .help = (text) \
    }

static const key_spec keys[] = {
    TEXT_KEY("link", validate_not_empty, "a link's name or any of its nets, if there are several"),
    TEXT_KEY("from", validate_not_empty, "the part at the transmitter's end, such as U4"),
    TEXT_KEY("to", validate_not_empty, "the part at the other end, if the link branches"),
    TEXT_KEY("nets", validate_not_empty, "in place of link, the wires: D0_P+D0_N+CLK_P+CLK_N"),
    TEXT_KEY("lanes", validate_lanes, "how many lanes (3), or which (1+3, 2-4)"),
    STACKUP_KEY,
    TEXT_KEY("parts", validate_parts,
             "models of the parts along the link, as in FL*=choke:z=90ohm+D1=esd.s2p"),
    TEXT_KEY("lengthen", validate_not_empty, "try adding length to some nets, as in CLK_P:1.3mm"),
};

const model_kind board_kind = {.name = "board",
                               .help = "a MIPI link in a .kicad_pcb file",
                               .role = ROLE_BOARD,
                               .keys = {keys, COUNT_OF(keys)}};
