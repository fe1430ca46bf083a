/* A segment as one word of a command line. */
#include <string.h>

#include "base/io/path.h"
#include "base/text/words.h"
#include "channel/description/segment.h"
#include "channel/description/segment_keys.h"
#include "model/cable/catalogue.h"

static const char *located(arena *memory, const char *home, const char *path)
{
    return home && *path ? path_beside(memory, home, path) : path;
}

static const char *list_located(arena *memory, const char *home, const char *list)
{
    const char *text = "";
    for (const char *path; (path = path_list_take(memory, &list, '+', home));) {
        text = arena_format(memory, "%s%s%s", text, *text ? "+" : "", located(memory, home, path));
    }
    return text;
}

const char *key_text_from(arena *memory, const char *home, const key_spec *key, const char *text)
{
    if (key->type != KEY_FILE || (key->words && words_find(key->words, text) >= 0)) {
        return text;
    }
    if (key_lists_files(key)) {
        return list_located(memory, home, text);
    }
    const char *path = located(memory, home, text);
    const bool is_loss_points = strchr(text, '@') && !path_exists(path);
    return is_loss_points ? text : path;
}

static bool is_file(const char *path)
{
    return path_exists(path) && !path_is_folder(path);
}

static char *trimmed(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t')) {
        text[--length] = '\0';
    }
    return text;
}

/* Past the path, if the first entry gives one; else its start. Loss points are no path. */
static char *skip_path(arena *memory, const segment_spec *segment, char *entries)
{
    const size_t length = strcspn(entries, "=,");
    const key_spec *key = NULL;
    if (entries[length] != '=' ||
        segment_find_key(segment, trimmed(arena_format(memory, "%.*s", (int)length, entries)), &key,
                         NULL) != LC_OK ||
        key->type != KEY_FILE) {
        return entries;
    }
    char *value = entries + length + 1;
    return value[strcspn(value, "@,")] == '@' ? entries : value + path_value_length(value);
}

/* The comma that ends the first entry, or NULL. One between digits is a decimal mark. */
static char *find_separator(const char *entries, char *from)
{
    char *comma = strchr(from, ',');
    while (comma && comma > entries && strchr("0123456789", comma[-1]) && comma[1] >= '0' &&
           comma[1] <= '9') {
        comma = strchr(comma + 1, ',');
    }
    return comma;
}

static lc_status state_entry(arena *memory, char *entry, const char *home, segment_spec *segment,
                             lc_error *error)
{
    char *equals = strchr(entry, '=');
    if (equals) {
        *equals = '\0';
    }
    const key_spec *key = NULL;
    TRY(segment_find_key(segment, trimmed(entry), &key, error));
    if (!equals && key->type != KEY_FLAG) {
        return error_set(error, LC_ERROR_USAGE, "%s has no value; write %s=VALUE", key->name,
                         key->name);
    }
    if (settings_given(&segment->values, key->name)) {
        return error_set(error, LC_ERROR_USAGE, "%s is given twice; keep one", key->name);
    }
    const char *text = equals ? key_text_from(memory, home, key, trimmed(equals + 1)) : "true";
    return segment_state(segment, key->name, text, error);
}

static lc_status state_entries(arena *memory, char *entries, const char *home,
                               segment_spec *segment, lc_error *error)
{
    while (entries) {
        char *comma = find_separator(entries, skip_path(memory, segment, entries));
        if (comma) {
            *comma = '\0';
        }
        if (*trimmed(entries)) {
            TRY(state_entry(memory, entries, home, segment, error));
        }
        entries = comma ? comma + 1 : NULL;
    }
    return LC_OK;
}

static bool names_model_before(char *text, char *colon)
{
    *colon = '\0';
    const bool found = model_kind_named(text) != NULL;
    *colon = ':';
    return found;
}

/* The colon that starts the keys, or NULL: after a model's name, else after the longest path that
 * exists, else the last before an equals sign. */
static char *find_keys(arena *memory, const char *home, char *text)
{
    char *first = strchr(text + path_drive_length(text), ':');
    if (!first || names_model_before(text, first)) {
        return first;
    }
    const char *equals = strchr(first, '=');
    char *after_path = NULL;
    char *before_equals = NULL;
    for (char *colon = first; colon; colon = strchr(colon + 1, ':')) {
        *colon = '\0';
        if (is_file(located(memory, home, text)) || strcmp(text, "-") == 0) {
            after_path = colon;
        }
        *colon = ':';
        before_equals = equals && colon < equals ? colon : before_equals;
    }
    return after_path ? after_path : before_equals;
}

static lc_status parse(arena *memory, const char *text, const char *home, segment_spec *made,
                       lc_error *error)
{
    const char *whole = located(memory, home, text);
    char *source = arena_text(memory, text);
    TRY(arena_status(memory, error));
    if (is_file(whole)) {
        return segment_of_file(whole, made, error);
    }
    char *colon = find_keys(memory, home, source);
    if (colon) {
        *colon = '\0';
    }
    const char *path = located(memory, home, source);
    const bool mistyped_model =
        colon && !strpbrk(source, "./\\") && !path_exists(path) && strcmp(source, "-") != 0;
    if (model_kind_named(source) || mistyped_model ||
        (!strchr(source, '.') && !path_exists(path) && catalogue_has(source))) {
        TRY(segment_of_model(source, made, error));
    } else {
        TRY(segment_of_file(path, made, error));
    }
    return colon ? error_within(state_entries(memory, colon + 1, home, made, error), error, source)
                 : LC_OK;
}

lc_status segment_parse(const char *text, const char *home, segment_spec *made, lc_error *error)
{
    if (strcmp(text, SLOT_NAME) == 0) {
        return segment_of_slot(made, error);
    }
    *made = (segment_spec){0};
    arena memory = {0};
    lc_status status = parse(&memory, text, home, made, error);
    if (status == LC_OK) {
        status = arena_status(&memory, error);
    }
    arena_free(&memory);
    return status;
}

lc_status segment_parse_attached(const char *text, const attachment *attached, segment_spec *made,
                                 lc_error *error)
{
    TRY(segment_of_file(attached->label, made, error));
    made->attached = attached;
    TRY(segment_rename(made, attached->name, error));
    const char *colon = text + strlen(attached->label);
    arena memory = {0};
    char *entries = arena_text(&memory, *colon ? colon + 1 : "");
    lc_status status = state_entries(&memory, entries, NULL, made, error);
    if (status == LC_OK) {
        status = arena_status(&memory, error);
    }
    arena_free(&memory);
    return error_within(status, error, attached->label);
}
