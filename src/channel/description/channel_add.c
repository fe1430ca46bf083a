/* Adding a segment or a channel file to a channel, and filling its slot with a candidate. */
#include "base/argument.h"
#include "channel/description/assignments.h"
#include "channel/description/channel_file.h"

lc_status lc_channel_attach(lc_channel *channel, const char *name, const lc_network *network,
                            lc_error *error)
{
    REQUIRE(channel);
    REQUIRE(name);
    REQUIRE(network);
    return attachment_add(&channel->attachments, name, network, error);
}

static lc_status parse_in(const lc_channel *channel, const char *text, segment_spec *made,
                          lc_error *error)
{
    const attachment *attached = attachment_find(channel->attachments, text);
    return attached ? segment_parse_attached(text, attached, made, error)
                    : segment_parse(text, NULL, made, error);
}

static lc_status add(lc_channel *channel, const char *text, lc_error *error)
{
    const bool is_channel_file = channel_file_has_extension(text);
    if (channel->path || (is_channel_file && channel->count > 0)) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s is a channel file, which replaces all the segments; list the others "
                         "in it, or use `lanecheck batch` for several channels",
                         channel->path ? channel->path : text);
    }
    if (is_channel_file) {
        TRY(channel_file_read(channel, text, error));
        return assignments_replay(channel, error);
    }
    segment_spec segment;
    const lc_status status = parse_in(channel, text, &segment, error);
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
    TRY(channel_keep_if_whole(arena_status(&changed->memory, error), &changed));
    TRY(channel_keep_if_whole(add(changed, text, error), &changed));
    const lc_channel old = *channel;
    *channel = *changed;
    *changed = old;
    lc_channel_free(changed);
    return LC_OK;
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
    TRY(parse_in(channel, text, slot, error));
    slot->sharing = SHARING_CANDIDATE;
    TRY(assignments_replay(channel, error));
    TRY(name_after(channel, slot, text, error));
    return channel_settle_name(channel, slot, error);
}

static lc_status fill(lc_channel *channel, const char *text, lc_error *error)
{
    segment_spec *slot = channel_find_slot(channel);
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
    TRY(channel->path ? LC_OK : assignments_replay(channel, error)); /* it now answers to _ */
    return channel->path ? LC_OK : name_after(channel, &channel->segments[0], text, error);
}

lc_status channel_fill(const lc_channel *pattern, const char *candidate, lc_channel **filled,
                       lc_error *error)
{
    TRY(channel_copy(pattern, filled, error));
    return channel_keep_if_whole(fill(*filled, candidate, error), filled);
}
