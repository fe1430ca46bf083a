#include "channel/description/channel.h"

#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/bounds.h"
#include "base/io/path.h"
#include "base/memory.h"
#include "base/text/words.h"

lc_status lc_channel_create(lc_channel **channel, lc_error *error)
{
    REQUIRE(channel);
    *channel = memory_array(1, sizeof **channel, error);
    return *channel ? LC_OK : LC_ERROR_MEMORY;
}

void lc_channel_free(lc_channel *channel)
{
    if (channel) {
        for (size_t i = 0; i < channel->count; i++) {
            segment_free(&channel->segments[i]);
        }
        free(channel->segments);
        free(channel->assignments);
        attachment_release(channel->attachments);
        settings_free(&channel->values);
        arena_free(&channel->memory);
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

lc_status channel_settle_name(lc_channel *channel, segment_spec *segment, lc_error *error)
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
    return channel_settle_name(channel, &channel->segments[channel->count - 1], error);
}

lc_status channel_record_assignment(lc_channel *channel, const assignment *entry, lc_error *error)
{
    assignment *grown = memory_grow(channel->assignments, &channel->assignment_capacity,
                                    channel->assignment_count + 1, sizeof *grown, error);
    if (!grown) {
        return LC_ERROR_MEMORY;
    }
    channel->assignments = grown;
    grown[channel->assignment_count++] =
        (assignment){arena_text(&channel->memory, entry->key),
                     arena_text(&channel->memory, entry->text), entry->applied};
    return arena_status(&channel->memory, error);
}

/* `added` keeps room for one more, since lc_channel_add() works on a copy. */
static lc_status copy_into(const lc_channel *original, lc_channel *copy, lc_error *error)
{
    copy->attachments = attachment_hold(original->attachments);
    TRY(settings_copy(&original->values, &copy->values, error));
    for (size_t i = 0; i < original->count; i++) {
        TRY(make_room(copy, error));
        TRY(segment_copy(&original->segments[i], &copy->segments[copy->count++], error));
    }
    for (size_t i = 0; i < original->assignment_count; i++) {
        TRY(channel_record_assignment(copy, &original->assignments[i], error));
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

lc_status channel_keep_if_whole(lc_status status, lc_channel **made)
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
    return channel_keep_if_whole(copy_into(original, *copy, error), copy);
}

segment_spec *channel_find_slot(const lc_channel *channel)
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
    return channel_find_slot(channel) != NULL;
}

lc_status channel_refuse_owner(const lc_channel *channel, const char *name, lc_error *error)
{
    buffer names = {0};
    for (size_t i = 0; i < channel->count; i++) {
        buffer_format(&names, "%s%s", i ? ", " : "", channel->segments[i].name);
    }
    const lc_status status =
        error_set(error, LC_ERROR_USAGE, "%s: no segment is named '%.*s'; the segments are %s",
                  name, (int)(strrchr(name, '.') - name), name, buffer_text(&names));
    buffer_free(&names);
    return status;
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
    for (size_t i = 0; i < channel->assignment_count; i++) {
        if (!channel->assignments[i].applied) {
            return channel_refuse_owner(channel, channel->assignments[i].key, error);
        }
    }
    return LC_OK;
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
