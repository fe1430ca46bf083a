#include "channel/description/channel.h"

#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/bounds.h"
#include "base/io/path.h"
#include "base/memory.h"
#include "base/text/words.h"
#include "channel/description/assignments.h"
#include "channel/description/channel_file.h"

lc_status lc_channel_create(lc_channel **channel, lc_error *error)
{
    REQUIRE(channel);
    *channel = memory_array(1, sizeof **channel, error);
    return *channel ? LC_OK : LC_ERROR_MEMORY;
}

static void release(lc_channel *channel)
{
    for (size_t i = 0; i < channel->count; i++) {
        segment_free(&channel->segments[i]);
    }
    free(channel->segments);
    free(channel->assignments);
    settings_free(&channel->values);
    arena_free(&channel->memory);
}

void lc_channel_free(lc_channel *channel)
{
    if (channel) {
        release(channel);
        free(channel);
    }
}

segment_spec *channel_find_segment(const lc_channel *channel, const char *name,
                                   const segment_spec *besides)
{
    for (size_t i = 0; i < channel->count; i++) {
        segment_spec *other = &channel->segments[i];
        if (other != besides && words_equal(other->name, name)) {
            return other;
        }
    }
    return NULL;
}

/* Keys find a segment by its name, so a second "via" becomes "via-2". */
static lc_status settle_name(lc_channel *channel, segment_spec *segment, lc_error *error)
{
    segment_spec *other = channel_find_segment(channel, segment->name, segment);
    if (!other) {
        return LC_OK;
    }
    if (segment->kind == SEGMENT_SLOT) {
        return error_set(error, LC_ERROR_USAGE, "a channel has only one slot _");
    }
    if (other->named && segment->named && segment->sharing != SHARING_CANDIDATE) {
        return error_set(error, LC_ERROR_USAGE, "two segments are named '%s'; rename one",
                         segment->name);
    }
    const char *name = segment->name;
    for (size_t number = 2; *name && channel_find_segment(channel, name, NULL); number++) {
        name = arena_format(&channel->memory, "%s-%zu", segment->name, number);
    }
    TRY(arena_status(&channel->memory, error));
    return segment_rename(segment->named && !other->named ? other : segment, name, error);
}

static lc_status make_room(lc_channel *channel, lc_error *error)
{
    if (channel->count == MAX_SEGMENTS) {
        return error_set(error, LC_ERROR_LIMIT,
                         "a channel has at most %d segments; use repeat=, or join some with "
                         "`lanecheck cascade`",
                         MAX_SEGMENTS);
    }
    segment_spec *grown = memory_grow(channel->segments, &channel->capacity, channel->count + 1,
                                      sizeof *grown, error);
    if (!grown) {
        return LC_ERROR_MEMORY;
    }
    channel->segments = grown;
    return LC_OK;
}

lc_status channel_append(lc_channel *channel, segment_spec *segment, lc_error *error)
{
    const lc_status status = make_room(channel, error);
    if (status != LC_OK) {
        segment_free(segment);
        return status;
    }
    channel->segments[channel->count++] = *segment;
    return settle_name(channel, &channel->segments[channel->count - 1], error);
}

/* `added` keeps room for one more, since lc_channel_add() works on a copy. */
static lc_status copy_into(const lc_channel *original, lc_channel *copy, lc_error *error)
{
    TRY(settings_copy(&original->values, &copy->values, error));
    for (size_t i = 0; i < original->count; i++) {
        TRY(make_room(copy, error));
        TRY(segment_copy(&original->segments[i], &copy->segments[copy->count++], error));
    }
    for (size_t i = 0; i < original->assignment_count; i++) {
        TRY(assignments_record(copy, &original->assignments[i], error));
    }
    copy->path = arena_text(&copy->memory, original->path);
    copy->sum = original->sum;
    copy->added = arena_array(&copy->memory, original->added_count + 1, sizeof *copy->added);
    for (; copy->added && copy->added_count < original->added_count; copy->added_count++) {
        copy->added[copy->added_count] =
            arena_text(&copy->memory, original->added[copy->added_count]);
    }
    return arena_status(&copy->memory, error);
}

static lc_status keep_if_whole(lc_status status, lc_channel **made)
{
    if (status != LC_OK) {
        lc_channel_free(*made);
        *made = NULL;
    }
    return status;
}

lc_status channel_copy(const lc_channel *original, lc_channel **copy, lc_error *error)
{
    TRY(lc_channel_create(copy, error));
    return keep_if_whole(copy_into(original, *copy, error), copy);
}

static lc_status add(lc_channel *channel, const char *text, lc_error *error)
{
    const bool is_channel_file = channel_file_has_extension(text);
    if (channel->path || (is_channel_file && channel->count > 0)) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s is a channel file, which stands in place of all segments; list the "
                         "others in it, or use `lanecheck batch` for several channels",
                         channel->path ? channel->path : text);
    }
    if (is_channel_file) {
        TRY(channel_file_read(channel, text, error));
        return assignments_replay(channel, error);
    }
    segment_spec segment;
    const lc_status status = segment_parse(text, NULL, &segment, error);
    if (status != LC_OK) {
        segment_free(&segment);
        return status;
    }
    TRY(channel_append(channel, &segment, error));
    return assignments_replay(channel, error);
}

/* Works on a copy, so that a failure leaves the channel as it was. */
lc_status lc_channel_add(lc_channel *channel, const char *text, lc_error *error)
{
    REQUIRE(channel);
    REQUIRE(text);
    lc_channel *changed = NULL;
    TRY(channel_copy(channel, &changed, error));
    changed->added[changed->added_count++] = arena_text(&changed->memory, text);
    TRY(keep_if_whole(arena_status(&changed->memory, error), &changed));
    TRY(keep_if_whole(add(changed, text, error), &changed));
    release(channel);
    *channel = *changed;
    free(changed);
    return LC_OK;
}

static segment_spec *find_slot(const lc_channel *channel)
{
    for (size_t i = 0; i < channel->count; i++) {
        if (channel->segments[i].kind == SEGMENT_SLOT) {
            return &channel->segments[i];
        }
    }
    return NULL;
}

bool channel_has_slot(const lc_channel *channel)
{
    return find_slot(channel) != NULL;
}

/* Unnamed models would all be called "cable", so they go by their whole text. */
static lc_status name_after(lc_channel *channel, const segment_spec *segment, const char *text,
                            lc_error *error)
{
    return assignments_set_link(channel, "name",
                                segment->model && !segment->named ? text : segment->name, error);
}

static lc_status fill_slot(lc_channel *channel, segment_spec *slot, const char *text,
                           lc_error *error)
{
    if (channel_file_has_extension(text)) {
        return error_at(error, LC_ERROR_USAGE, text, 0,
                        "a channel file cannot fill the slot _; give a Touchstone file or a model");
    }
    segment_free(slot);
    TRY(segment_parse(text, NULL, slot, error));
    slot->sharing = SHARING_CANDIDATE;
    TRY(assignments_replay(channel, error));
    TRY(name_after(channel, slot, text, error));
    return settle_name(channel, slot, error);
}

static lc_status fill(lc_channel *channel, const char *text, lc_error *error)
{
    segment_spec *slot = find_slot(channel);
    if (slot) {
        return fill_slot(channel, slot, text, error);
    }
    if (channel->count > 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "the segments have no slot; put _ where each candidate goes");
    }
    TRY(add(channel, text, error));
    for (size_t i = 0; i < channel->count; i++) {
        channel->segments[i].sharing = SHARING_CANDIDATE;
    }
    return channel->path ? LC_OK : name_after(channel, &channel->segments[0], text, error);
}

lc_status channel_fill(const lc_channel *pattern, const char *candidate, lc_channel **filled,
                       lc_error *error)
{
    TRY(channel_copy(pattern, filled, error));
    return keep_if_whole(fill(*filled, candidate, error), filled);
}

lc_status channel_check_whole(const lc_channel *channel, lc_error *error)
{
    if (channel->count == 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "the channel has no segments; give Touchstone files or models, from "
                         "transmitter to receiver, or one channel file");
    }
    if (channel_has_slot(channel)) {
        return error_set(error, LC_ERROR_USAGE,
                         "the slot _ is empty; `lanecheck compare` fills it from --with");
    }
    return assignments_check_applied(channel, error);
}

lc_status channel_check_single(const lc_channel *channel, lc_error *error)
{
    if (channel->count > 1) {
        return error_set(
            error, LC_ERROR_USAGE,
            "this takes one segment, but %s has %zu; name one, or join them first with "
            "`lanecheck cascade`",
            channel->path ? channel->path : "the channel", channel->count);
    }
    return channel_check_whole(channel, error);
}

bool channel_file_has_extension(const char *path)
{
    const bool is_yaml = path_ends_with(path, ".yaml") || path_ends_with(path, ".yml");
    return is_yaml && (path_exists(path) || !strchr(path, '='));
}
