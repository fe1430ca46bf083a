#include "channel/description/segment.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/memory.h"
#include "base/text/words.h"
#include "board/kicad/pcb.h"
#include "channel/description/board_keys.h"
#include "channel/description/segment_keys.h"
#include "ibis/keys.h"
#include "model/cable/catalogue.h"

static lc_status start(segment_kind kind, const char *name, segment_spec *made, lc_error *error)
{
    *made =
        (segment_spec){.kind = kind, .stated_length = NAN, .name = memory_copy_text(name, error)};
    return made->name ? LC_OK : LC_ERROR_MEMORY;
}

lc_status segment_of_file(const char *path, segment_spec *made, lc_error *error)
{
    arena memory = {0};
    const char *name = strcmp(path, "-") == 0 ? "stdin" : path_stem(&memory, path);
    const lc_status status = start(SEGMENT_FILE, *name ? name : "file", made, error);
    arena_free(&memory);
    TRY(status);
    if (!*path) {
        return error_set(error, LC_ERROR_USAGE, "a segment's file name is empty");
    }
    if (pcb_path_is_board(path)) {
        made->kind = SEGMENT_MODEL;
        made->model = &board_kind;
    }
    made->path = memory_copy_text(path, error);
    return made->path ? LC_OK : LC_ERROR_MEMORY;
}

static const char *nearest_model(const char *typed)
{
    suggestion search = {.typed = typed};
    for (size_t i = 0; model_kind_at(i); i++) {
        suggestion_offer(&search, model_kind_at(i)->name);
    }
    return search.best;
}

static lc_status refuse_model(const char *kind, lc_error *error)
{
    const char *nearest = nearest_model(kind);
    if (nearest) {
        return error_set(error, LC_ERROR_USAGE, "there is no model '%s'; did you mean %s?", kind,
                         nearest);
    }
    buffer known = {0};
    for (size_t i = 0; model_kind_at(i); i++) {
        buffer_format(&known, "%s%s", i ? ", " : "", model_kind_at(i)->name);
    }
    const lc_status status = error_set(
        error, LC_ERROR_USAGE, "there is no model '%s'; use one of %s", kind, buffer_text(&known));
    buffer_free(&known);
    return status;
}

lc_status segment_of_model(const char *kind, segment_spec *made, lc_error *error)
{
    const model_kind *found = model_kind_named(kind);
    if (!found && catalogue_has(kind)) {
        TRY(start(SEGMENT_MODEL, kind, made, error));
        made->model = model_kind_named(CATALOGUE_MODEL);
        return segment_state(made, "cable", kind, error);
    }
    TRY(start(SEGMENT_MODEL, found ? found->name : kind, made, error));
    made->model = found;
    return found ? LC_OK : refuse_model(kind, error);
}

lc_status segment_of_slot(segment_spec *made, lc_error *error)
{
    return start(SEGMENT_SLOT, SLOT_NAME, made, error);
}

lc_status segment_copy(const segment_spec *original, segment_spec *made, lc_error *error)
{
    TRY(start(original->kind, original->name, made, error));
    made->named = original->named;
    made->attached = original->attached;
    made->model = original->model;
    made->stated_length = original->stated_length;
    made->sharing = original->sharing;
    if (original->path) {
        made->path = memory_copy_text(original->path, error);
        if (!made->path) {
            return LC_ERROR_MEMORY;
        }
    }
    return settings_copy(&original->values, &made->values, error);
}

lc_status segment_find_key(const segment_spec *segment, const char *name, const key_spec **key,
                           lc_error *error)
{
    if (segment->kind == SEGMENT_SLOT) {
        return error_set(error, LC_ERROR_USAGE, "the slot _ takes its keys from each candidate");
    }
    if (ibis_has_extension(segment->path)) {
        return key_require(&ibis_file_keys, 1, name, key, error);
    }
    const key_table tables[] = {segment->model ? segment->model->keys : file_keys, segment_keys};
    return key_require(tables, COUNT_OF(tables), name, key, error);
}

lc_status segment_rename(segment_spec *segment, const char *name, lc_error *error)
{
    char *copy = memory_copy_text(name, error);
    if (!copy) {
        return LC_ERROR_MEMORY;
    }
    free(segment->name);
    segment->name = copy;
    return LC_OK;
}

lc_status segment_state(segment_spec *segment, const char *name, const char *text, lc_error *error)
{
    const key_spec *key = NULL;
    TRY(segment_find_key(segment, name, &key, error));
    if (strcmp(key->name, "name") != 0) {
        return settings_set(&segment->values, key, text, error);
    }
    key_value unused;
    TRY(key_parse(key, text, &unused, error));
    segment->named = true;
    return segment_rename(segment, text, error);
}

/* Remembers the length that the segment was written with, before the first change to it. */
static lc_status keep_stated_length(segment_spec *segment, const key_spec *key, lc_error *error)
{
    if (!isnan(segment->stated_length)) {
        return LC_OK;
    }
    segment->stated_length = settings_number(&segment->values, key->name);
    if (isnan(segment->stated_length) && segment->kind == SEGMENT_FILE) {
        return error_set(error, LC_ERROR_USAGE,
                         "its length is not known, so it cannot be scaled to another; write the "
                         "file's own length in the segment, as in %s:length=100mm",
                         segment->path);
    }
    if (isnan(segment->stated_length) && key->fallback) {
        key_value value;
        TRY(key_parse(key, key->fallback, &value, error));
        segment->stated_length = value.amount.value;
    }
    return LC_OK;
}

lc_status segment_change(segment_spec *segment, const char *name, const char *text, lc_error *error)
{
    const key_spec *key = NULL;
    TRY(segment_find_key(segment, name, &key, error));
    if (strcmp(key->name, "length") == 0) {
        TRY(keep_stated_length(segment, key, error));
    }
    return segment_state(segment, name, text, error);
}

segment_role segment_role_of(const segment_spec *segment)
{
    const int given = settings_word(&segment->values, "role");
    if (given >= 0) {
        return (segment_role)given;
    }
    return segment->model ? segment->model->role : ROLE_NONE;
}

const char *const *segment_role_names(void)
{
    return key_find(&segment_keys, "role")->words;
}

void settings_describe(const settings *values, buffer *out)
{
    for (size_t i = 0; i < values->count; i++) {
        const setting *item = &values->items[i];
        buffer_format(out, " %s=%zu:%s", item->key->name, strlen(item->text), item->text);
    }
}

void segment_describe(const segment_spec *segment, buffer *out)
{
    const char *source = segment->path    ? segment->path
                         : segment->model ? segment->model->name
                                          : SLOT_NAME;
    buffer_format(out, "%d %zu:%s %zu:%s", (int)segment->kind, strlen(source), source,
                  strlen(segment->name), segment->name);
    if (!isnan(segment->stated_length)) {
        buffer_format(out, " from %s", number_format(segment->stated_length, 0).text);
    }
    settings_describe(&segment->values, out);
    buffer_add(out, "\n");
}

void segment_free(segment_spec *segment)
{
    free(segment->name);
    free(segment->path);
    settings_free(&segment->values);
    *segment = (segment_spec){0};
}
