/* What a channel's description comes to: its name, its files and its whole text. */
#include <string.h>

#include "base/io/path.h"
#include "channel/description/board_keys.h"
#include "channel/description/channel.h"
#include "channel/description/segment_keys.h"

const char *channel_name(arena *memory, const lc_channel *channel)
{
    const char *given = settings_text(&channel->values, "name");
    if (given) {
        return arena_text(memory, given);
    }
    if (channel->path) {
        return path_stem(memory, channel->path);
    }
    buffer joined = {0};
    for (size_t i = 0; i < channel->count; i++) {
        buffer_format(&joined, "%s%s", i ? "+" : "", channel->segments[i].name);
    }
    const char *name = arena_text(memory, buffer_text(&joined));
    buffer_free(&joined);
    return name;
}

void profile_list_split(const char *list, notes *names)
{
    path_list_split(list, ',', names);
}

void channel_list_profiles(const lc_channel *channel, notes *names)
{
    const char *list = settings_text(&channel->values, "profile");
    profile_list_split(list ? list : key_find(&link_keys, "profile")->fallback, names);
}

bool profile_name_is_path(const char *name)
{
    return strpbrk(name, "./\\") != NULL;
}

void settings_list_files(const settings *values, notes *paths)
{
    for (size_t i = 0; i < values->count; i++) {
        const setting *item = &values->items[i];
        if (key_lists_files(item->key)) {
            path_list_split(item->text, '+', paths);
        } else if (item->key->type == KEY_FILE && item->value.word < 0 &&
                   strcmp(item->key->name, "profile") != 0 && path_exists(item->text)) {
            notes_add(paths, "%s", item->text);
        }
    }
}

void channel_list_inputs(const lc_channel *channel, notes *paths)
{
    if (channel->path) {
        notes_add(paths, "%s", channel->path);
    }
    for (size_t i = 0; i < channel->count; i++) {
        if (channel->segments[i].path) {
            notes_add(paths, "%s", channel->segments[i].path);
        }
        settings_list_files(&channel->segments[i].values, paths);
        board_list_part_files(&channel->segments[i].values, channel->segments[i].path, paths);
    }
    settings_list_files(&channel->values, paths);
    notes profiles = {0};
    channel_list_profiles(channel, &profiles);
    for (size_t i = 0; i < profiles.count; i++) {
        if (profile_name_is_path(profiles.items[i])) {
            notes_add(paths, "%s", profiles.items[i]);
        }
    }
    notes_free(&profiles);
}

void channel_describe(const lc_channel *channel, buffer *out)
{
    buffer_format(out, "%s\n", channel->path ? channel->path : "");
    buffer_add(out, channel->attachments ? channel->attachments->whole_sum.hex : "");
    settings_describe(&channel->values, out);
    buffer_add(out, "\n");
    for (size_t i = 0; i < channel->count; i++) {
        segment_describe(&channel->segments[i], out);
    }
    for (size_t i = 0; i < channel->assignment_count; i++) {
        const assignment *entry = &channel->assignments[i];
        if (!entry->applied) {
            buffer_format(out, "%s=%s\n", entry->key, entry->text);
        }
    }
}
