#include "channel/description/assignments.h"

#include <string.h>

#include "base/argument.h"
#include "base/text/words.h"
#include "channel/description/channel_keys.h"

static lc_status require_link_key(const char *name, const key_spec **key, lc_error *error)
{
    key_table tables[LINK_TABLE_COUNT];
    link_key_tables(tables);
    return key_require(tables, LINK_TABLE_COUNT, name, key, error);
}

static bool starts_with_name(const char *key, const char *dot, const char *name)
{
    char owner[256] = "";
    const size_t length = (size_t)(dot - key);
    if (length >= sizeof owner) {
        return strlen(name) == length && strncmp(key, name, length) == 0;
    }
    memcpy(owner, key, length);
    return words_equal(owner, name);
}

/* The segment that "NAME.key" speaks of, or NULL. A candidate also answers to the slot's name. */
static segment_spec *find_owner(const lc_channel *channel, const char *name)
{
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < channel->count; i++) {
        segment_spec *segment = &channel->segments[i];
        const bool is_candidate = segment->sharing == SHARING_CANDIDATE;
        if (segment->kind != SEGMENT_SLOT &&
            (starts_with_name(name, dot, segment->name) ||
             (is_candidate && starts_with_name(name, dot, SLOT_NAME)))) {
            return segment;
        }
    }
    return NULL;
}

/* Whether the name has no owner, or one such as "tx" that the link's keys have. */
static bool looks_like_link_key(const char *name)
{
    const char *dot = strrchr(name, '.');
    key_table tables[LINK_TABLE_COUNT];
    link_key_tables(tables);
    for (size_t t = 0; dot && t < LINK_TABLE_COUNT; t++) {
        for (size_t k = 0; k < tables[t].count; k++) {
            if (strncmp(tables[t].keys[k].name, name, (size_t)(dot - name) + 1) == 0) {
                return true;
            }
        }
    }
    return !dot;
}

/* "length" alone is a segment's key that lacks its segment. */
static lc_status explain_unknown(const lc_channel *channel, const char *name, lc_error *error)
{
    const key_spec *key = NULL;
    for (size_t i = 0; i < channel->count; i++) {
        const segment_spec *segment = &channel->segments[i];
        if (segment_find_key(segment, name, &key, NULL) == LC_OK) {
            return error_set(error, LC_ERROR_USAGE,
                             "%s is a key of a segment; say which, as in %s.%s", name,
                             segment->name, key->name);
        }
    }
    return looks_like_link_key(name) ? require_link_key(name, &key, error)
                                     : channel_refuse_owner(channel, name, error);
}

lc_status channel_find_key(const lc_channel *channel, const char *name, const key_spec **key,
                           const segment_spec **owner, lc_error *error)
{
    *owner = NULL;
    if (require_link_key(name, key, NULL) == LC_OK) {
        return LC_OK;
    }
    *owner = find_owner(channel, name);
    if (!*owner) {
        (void)explain_unknown(channel, name, error);
        return LC_ERROR_USAGE;
    }
    return error_within(segment_find_key(*owner, strrchr(name, '.') + 1, key, error), error,
                        (*owner)->name);
}

lc_status assignments_set_link(lc_channel *channel, const char *name, const char *text,
                               lc_error *error)
{
    const key_spec *key = NULL;
    TRY(require_link_key(name, &key, error));
    return link_set(&channel->values, key, text, error);
}

/* Keys find a segment by its name, so they could never reach a second one with the same. */
static lc_status check_new_name(const lc_channel *channel, const segment_spec *owner,
                                const char *name, lc_error *error)
{
    return channel_find_segment(channel, name, owner)
               ? error_set(error, LC_ERROR_USAGE,
                           "two segments would be named '%s'; choose another name", name)
               : LC_OK;
}

static lc_status apply(lc_channel *channel, assignment *entry, lc_error *error)
{
    const key_spec *key = NULL;
    if (require_link_key(entry->key, &key, NULL) == LC_OK) {
        entry->applied = true;
        return link_set(&channel->values, key, entry->text, error);
    }
    if (entry->applied) {
        return LC_OK;
    }
    segment_spec *owner = find_owner(channel, entry->key);
    if (!owner) {
        return looks_like_link_key(entry->key) ? explain_unknown(channel, entry->key, error)
                                               : LC_OK;
    }
    const char *own_key = strrchr(entry->key, '.') + 1;
    TRY(words_equal(own_key, "name") ? check_new_name(channel, owner, entry->text, error) : LC_OK);
    entry->applied = true;
    const lc_status status = segment_change(owner, own_key, entry->text, error);
    return error_within(status, error, owner->name);
}

lc_status lc_channel_set(lc_channel *channel, const char *key, const char *value, lc_error *error)
{
    REQUIRE(channel);
    REQUIRE(key);
    REQUIRE(value);
    assignment entry = {key, value, false};
    TRY(apply(channel, &entry, error));
    return channel_record_assignment(channel, &entry, error);
}

lc_status channel_tune(lc_channel *channel, const char *name, const char *text, lc_error *error)
{
    const key_spec *key = NULL;
    const segment_spec *owner = NULL;
    TRY(channel_find_key(channel, name, &key, &owner, error));
    if (owner) {
        channel->segments[owner - channel->segments].sharing = SHARING_TUNED;
    }
    return lc_channel_set(channel, name, text, error);
}

lc_status assignments_replay(lc_channel *channel, lc_error *error)
{
    for (size_t i = 0; i < channel->assignment_count; i++) {
        TRY(apply(channel, &channel->assignments[i], error));
    }
    return LC_OK;
}
