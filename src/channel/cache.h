/* What the channels of a study share: files read, cross-sections solved and segments joined.
 * Safe across threads, and no result depends on what it holds. */
#ifndef CHANNEL_CACHE_H
#define CHANNEL_CACHE_H

#include "channel/files/file_network.h"
#include "ibis/chip_cache.h"

typedef struct channel_cache channel_cache;

lc_status channel_cache_create(channel_cache **cache, lc_error *error);
void channel_cache_free(channel_cache *cache);

/* A study's networks in memory, kept so that a channel can be made again from its record. */
void channel_cache_hold_attachments(channel_cache *cache, attachment *list);
attachment *channel_cache_attachments(channel_cache *cache);

section_cache *channel_cache_sections(channel_cache *cache);
chip_cache *channel_cache_chips(channel_cache *cache);

/* Reads the segment's file unless it has been read the same way. `*file` is the cache's, or else
 * `own`, which starts zeroed and is the caller's to free. `cache` may be NULL. */
lc_status channel_cache_file(channel_cache *cache, const segment_spec *segment,
                             size_t wires_per_lane, file_network *own, const file_network **file,
                             lc_error *error);

/* A copy of the network kept under `key`, or NULL. */
lc_network *channel_cache_recall(channel_cache *cache, checksum key);
/* Keeps a copy if there is room, in place of the oldest. */
void channel_cache_keep(channel_cache *cache, checksum key, const lc_network *network);

/* The item kept under `key`, or NULL. */
const void *channel_cache_find_item(channel_cache *cache, checksum key);
/* Takes over `item` if there is room, and says whether it did. The item must not change. */
bool channel_cache_keep_item(channel_cache *cache, checksum key, void *item,
                             void (*release)(void *item));

#endif
