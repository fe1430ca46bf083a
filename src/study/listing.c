#include "study/listing.h"

#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/os/file.h"
#include "model/cable/catalogue.h"
#include "study/board_links.h"
#include "study/list_line.h"
#include "touchstone/touchstone.h"

typedef struct listing {
    const lc_study *study;
    notes shared; /* the pattern's own files */
    text_list *candidates;
    bool passed_folders;
} listing;

/* The way down to a folder, so that a link back up is not followed for ever. */
typedef struct descent {
    const char *path;
    const struct descent *parent;
} descent;

bool has_channel_extension(const char *path)
{
    return touchstone_has_extension(path) || channel_file_has_extension(path);
}

static lc_status add_candidate(listing *found, const char *text, lc_error *error)
{
    if (found->candidates->count == MAX_SWEEP_SIZE) {
        return error_set(error, LC_ERROR_LIMIT,
                         "a study takes up to %d channels; split this one at %s", MAX_SWEEP_SIZE,
                         text);
    }
    return text_list_add(found->candidates, text, error);
}

static bool should_enter(const listing *found, const descent *way, const char *path)
{
    for (; way; way = way->parent) {
        if (path_same_file(way->path, path)) {
            return false;
        }
    }
    return !found->study->out || !path_same_file(found->study->out, path);
}

static lc_status add_folder(listing *found, const descent *folder, lc_error *error);
static lc_status add_segment(listing *found, const char *text, lc_error *error);

static lc_status add_member(listing *found, const descent *folder, const char *name,
                            lc_error *error)
{
    arena memory = {0};
    const char *slash = *path_name(folder->path) ? "/" : "";
    const char *path = arena_format(&memory, "%s%s%s", folder->path, slash, name);
    lc_status status = arena_status(&memory, error);
    if (status == LC_OK && path_is_folder(path)) {
        found->passed_folders |= !found->study->recursive;
        if (found->study->recursive && should_enter(found, folder, path)) {
            status = add_folder(found, &(descent){path, folder}, error);
        }
    } else if (status == LC_OK && has_channel_extension(name) &&
               !path_among_inputs(path, &found->shared)) {
        status = add_candidate(found, path, error);
    } else if (status == LC_OK && !path_among_inputs(path, &found->shared) &&
               board_is_worth_checking(path)) {
        status = add_segment(found, path, error);
    }
    arena_free(&memory);
    return status;
}

static lc_status add_folder(listing *found, const descent *folder, lc_error *error)
{
    os_listing members;
    if (!os_list_folder(folder->path, &members)) {
        return error_system(error, folder->path, "list the folder");
    }
    lc_status status = LC_OK;
    for (size_t i = 0; status == LC_OK && i < members.count; i++) {
        if (members.names[i][0] != '.') {
            status = add_member(found, folder, members.names[i], error);
        }
    }
    os_listing_free(&members);
    return status;
}

/* A catalogue stands for each of its cables, and a board for each of its links. */
static lc_status add_segment(listing *found, const char *text, lc_error *error)
{
    notes cables = {0};
    lc_status status = board_expand_links(text, &cables) ? notes_status(&cables, error)
                                                         : catalogue_expand(text, &cables, error);
    for (size_t i = 0; status == LC_OK && i < cables.count; i++) {
        status = add_candidate(found, cables.items[i], error);
    }
    if (status == LC_OK && cables.count == 0) {
        status = add_candidate(found, text, error);
    }
    notes_free(&cables);
    return status;
}

static lc_status add_entry(listing *found, const char *text, lc_error *error)
{
    if (!path_is_folder(text)) {
        return add_segment(found, text, error);
    }
    const size_t before = found->candidates->count;
    found->passed_folders = false;
    TRY(add_folder(found, &(descent){text, NULL}, error));
    if (found->candidates->count == before) {
        return error_at(error, LC_ERROR_USAGE, text, 0,
                        "the folder has no channels: no Touchstone (.s4p, .ts) or .yaml files%s",
                        found->passed_folders ? "; add --recursive to look in its subfolders" : "");
    }
    return LC_OK;
}

/* A path is looked for beside the list first, so that a list can travel with its files. */
static lc_status add_line(listing *found, const char *list, const char *line, lc_error *error)
{
    arena memory = {0};
    const char *beside = path_beside(&memory, list, line);
    const size_t drive = path_drive_length(beside);
    const char *file =
        arena_format(&memory, "%.*s", (int)(drive + strcspn(beside + drive, ":")), beside);
    lc_status status = arena_status(&memory, error);
    if (status == LC_OK) {
        status = add_entry(found, path_exists(beside) || path_exists(file) ? beside : line, error);
    }
    arena_free(&memory);
    return status;
}

static lc_status add_lines(listing *found, const char *list, char *text, lc_error *error)
{
    const size_t before = found->candidates->count;
    for (size_t number = 1; *text; number++) {
        char *line = text + strspn(text, " \t");
        size_t length = strcspn(line, "\n");
        text = line + length + (line[length] == '\n');
        while (length > 0 && strchr(" \t", line[length - 1])) {
            length--;
        }
        line[length] = '\0';
        TRY(error_located(list_line_trim(list, &line, error), error, list, number));
        if (*line != '\0') {
            TRY(error_located(add_line(found, list, line, error), error, list, number));
        }
    }
    if (found->candidates->count == before) {
        return error_at(error, LC_ERROR_USAGE, list, 0, "the list has no channels");
    }
    return LC_OK;
}

static lc_status add_list(listing *found, const char *list, lc_error *error)
{
    arena memory = {0};
    char *text;
    lc_status status = text_file_read(&memory, list, &text, NULL, error);
    if (status == LC_OK) {
        status = add_lines(found, list, text, error);
    }
    arena_free(&memory);
    return status;
}

lc_status list_candidates(const lc_study *study, text_list *candidates, lc_error *error)
{
    listing found = {.study = study, .candidates = candidates};
    channel_list_inputs(study->pattern, &found.shared);
    lc_status status = notes_status(&found.shared, error);
    for (size_t i = 0; status == LC_OK && i < study->entry_count; i++) {
        const study_entry *entry = &study->entries[i];
        status = entry->is_list ? add_list(&found, entry->text, error)
                                : add_entry(&found, entry->text, error);
    }
    notes_free(&found.shared);
    return status;
}
