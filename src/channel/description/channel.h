/* A channel's description. */
#ifndef CHANNEL_DESCRIPTION_CHANNEL_H
#define CHANNEL_DESCRIPTION_CHANNEL_H

#include "channel/description/channel_keys.h"
#include "channel/description/segment.h"
#include "lanecheck/channel.h"

/* One call of lc_channel_set(). */
typedef struct assignment {
    const char *key, *text;
    bool applied; /* false while its segment is yet to come */
} assignment;

struct lc_channel {
    settings values; /* of the link: link_key_tables() */
    segment_spec *segments;
    size_t count, capacity;
    assignment *assignments;
    size_t assignment_count, assignment_capacity;
    const char *path; /* of the channel file, or NULL */
    checksum sum;
    const char **added; /* what lc_channel_add() was given, so that a study can say it again */
    size_t added_count;
    attachment *attachments;
    arena memory;
};

lc_status channel_copy(const lc_channel *original, lc_channel **copy, lc_error *error);
/* Returns `status`, and frees `*made` if that is a failure. */
lc_status channel_keep_if_whole(lc_status status, lc_channel **made);

/* A copy of `pattern` with `candidate` (as for lc_channel_add) in its slot, named after it. A
 * pattern with no segments is all slot, and then the candidate may be a channel file. */
lc_status channel_fill(const lc_channel *pattern, const char *candidate, lc_channel **filled,
                       lc_error *error);
bool channel_has_slot(const lc_channel *channel);
segment_spec *channel_find_slot(const lc_channel *channel);

/* Takes over `segment`, also on failure. */
lc_status channel_append(lc_channel *channel, segment_spec *segment, lc_error *error);

/* Keys find a segment by its name, so a second "via" becomes "via-2". */
lc_status channel_settle_name(lc_channel *channel, segment_spec *segment, lc_error *error);
/* Keeps a copy. */
lc_status channel_record_assignment(lc_channel *channel, const assignment *entry, lc_error *error);
/* The error for a "NAME.key" whose NAME is no segment's. */
lc_status channel_refuse_owner(const lc_channel *channel, const char *name, lc_error *error);

/* The segment of that name other than `besides`, or NULL. */
segment_spec *channel_find_segment(const lc_channel *channel, const char *name,
                                   const segment_spec *besides);

/* Finds "tx.rise" or "flex.length". `*owner` is the segment, or NULL for a key of the link. */
lc_status channel_find_key(const lc_channel *channel, const char *name, const key_spec **key,
                           const segment_spec **owner, lc_error *error);

/* As lc_channel_set(), for a key that differs among the channels of a study or a search. */
lc_status channel_tune(lc_channel *channel, const char *name, const char *text, lc_error *error);

/* Refuses a channel with no segments, an open slot, or a key set on a segment that never came. */
lc_status channel_check_whole(const lc_channel *channel, lc_error *error);
/* The same, and refuses more segments than one. */
lc_status channel_check_single(const lc_channel *channel, lc_error *error);

/* The `name` key, else the channel file's stem, else the segments' names. */
const char *channel_name(arena *memory, const lc_channel *channel);

/* Adds the paths that the description names: channel file, segment files, tables, profiles. */
void channel_list_inputs(const lc_channel *channel, notes *paths);

/* Everything that was described, as text: equal for equal descriptions. Files' contents are not in
 * it. */
void channel_describe(const lc_channel *channel, buffer *out);

/* The entries of the `profile` key, each a built-in name or a path. */
void channel_list_profiles(const lc_channel *channel, notes *names);
void profile_list_split(const char *list, notes *names);
bool profile_name_is_path(const char *name);

/* Adds the files that the values name, profiles aside. */
void settings_list_files(const settings *values, notes *paths);

/* Whether the name ends in .yaml or .yml. */
bool channel_file_has_extension(const char *path);

#endif
