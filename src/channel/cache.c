#include "channel/cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/os/thread.h"
#include "channel/files/companions.h"

/* Bounded, so that a study's memory does not grow with its channels. */
enum {
    KEPT_FILES = 64,
    KEPT_LINES = 8,
    KEPT_ITEMS = 4,
    LARGEST_LINE_BYTES = 32 << 20
};

typedef struct kept_file {
    checksum key;
    file_network file;
} kept_file;

typedef struct kept_line {
    checksum key;
    lc_network *network;
} kept_line;

typedef struct kept_item {
    checksum key;
    void *item;
    void (*release)(void *item);
} kept_item;

struct channel_cache {
    section_cache *sections;
    chip_cache *chips;
    attachment *attachments;
    os_mutex file_lock, line_lock;
    kept_file files[KEPT_FILES];
    size_t file_count;
    kept_line lines[KEPT_LINES];
    size_t oldest_line;
    kept_item items[KEPT_ITEMS]; /* under line_lock */
    size_t item_count;
};

lc_status channel_cache_create(channel_cache **cache, lc_error *error)
{
    channel_cache *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    lc_status status = chip_cache_create(&made->chips, error);
    status = status == LC_OK ? section_cache_create(&made->sections, error) : status;
    if (status != LC_OK) {
        chip_cache_free(made->chips);
        free(made);
        return status;
    }
    made->file_lock = made->line_lock = (os_mutex)OS_MUTEX_INIT;
    *cache = made;
    return LC_OK;
}

void channel_cache_free(channel_cache *cache)
{
    if (!cache) {
        return;
    }
    for (size_t i = 0; i < cache->item_count; i++) {
        cache->items[i].release(cache->items[i].item);
    }
    for (size_t i = 0; i < cache->file_count; i++) {
        file_network_free(&cache->files[i].file);
    }
    for (size_t i = 0; i < KEPT_LINES; i++) {
        lc_network_free(cache->lines[i].network);
    }
    os_mutex_destroy(&cache->file_lock);
    os_mutex_destroy(&cache->line_lock);
    section_cache_free(cache->sections);
    chip_cache_free(cache->chips);
    attachment_release(cache->attachments);
    free(cache);
}

void channel_cache_hold_attachments(channel_cache *cache, attachment *list)
{
    cache->attachments = attachment_hold(list);
}

attachment *channel_cache_attachments(channel_cache *cache)
{
    return cache ? cache->attachments : NULL;
}

section_cache *channel_cache_sections(channel_cache *cache)
{
    return cache ? cache->sections : NULL;
}

chip_cache *channel_cache_chips(channel_cache *cache)
{
    return cache->chips;
}

static lc_status reading_key(const segment_spec *segment, size_t wires_per_lane, checksum *key,
                             lc_error *error)
{
    static const char *const keys[] = {"as",   "reference", "ports",   "delay",
                                       "next", "fext",      "fixture", "at"};
    buffer text = {0};
    buffer_format(&text, "%zu", wires_per_lane);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *value = settings_text(&segment->values, keys[i]);
        buffer_format(&text, "\n%s", value ? value : "");
    }
    buffer_format(&text, "\n%s", segment->path);
    *key = checksum_of_bytes(buffer_text(&text), text.length);
    const bool failed = text.failed;
    buffer_free(&text);
    return failed ? error_no_memory(error) : LC_OK;
}

/* Leaves `*file` alone if the file is not kept and there is no room for it. */
static lc_status find_or_read(channel_cache *cache, checksum key, const segment_spec *segment,
                              size_t wires_per_lane, const file_network **file, lc_error *error)
{
    for (size_t i = 0; i < cache->file_count; i++) {
        if (strcmp(cache->files[i].key.hex, key.hex) == 0) {
            *file = &cache->files[i].file;
            return LC_OK;
        }
    }
    if (cache->file_count == KEPT_FILES) {
        return LC_OK;
    }
    kept_file *fresh = &cache->files[cache->file_count];
    *fresh = (kept_file){.key = key};
    const lc_status status = file_network_load(segment, wires_per_lane, &fresh->file, error);
    if (status != LC_OK) {
        file_network_free(&fresh->file);
        return status;
    }
    cache->file_count++;
    *file = &fresh->file;
    return LC_OK;
}

lc_status channel_cache_file(channel_cache *cache, const segment_spec *segment,
                             size_t wires_per_lane, file_network *own, const file_network **file,
                             lc_error *error)
{
    *file = own;
    if (cache && segment->sharing != SHARING_CANDIDATE) {
        checksum key;
        TRY(reading_key(segment, wires_per_lane, &key, error));
        os_mutex_lock(&cache->file_lock);
        const lc_status status = find_or_read(cache, key, segment, wires_per_lane, file, error);
        os_mutex_unlock(&cache->file_lock);
        TRY(status);
    }
    return *file == own ? file_network_load(segment, wires_per_lane, own, error) : LC_OK;
}

lc_network *channel_cache_recall(channel_cache *cache, checksum key)
{
    lc_network *copy = NULL;
    os_mutex_lock(&cache->line_lock);
    for (size_t i = 0; i < KEPT_LINES && !copy; i++) {
        const kept_line *kept = &cache->lines[i];
        if (kept->network && strcmp(kept->key.hex, key.hex) == 0 &&
            network_copy(kept->network, &copy, NULL) != LC_OK) {
            copy = NULL;
        }
    }
    os_mutex_unlock(&cache->line_lock);
    return copy;
}

void channel_cache_keep(channel_cache *cache, checksum key, const lc_network *network)
{
    lc_network *copy = NULL;
    if (network->points * network->ports * network->ports >
            LARGEST_LINE_BYTES / sizeof *network->s ||
        network_copy(network, &copy, NULL) != LC_OK) {
        return;
    }
    os_mutex_lock(&cache->line_lock);
    kept_line *slot = &cache->lines[cache->oldest_line];
    lc_network_free(slot->network);
    *slot = (kept_line){key, copy};
    cache->oldest_line = (cache->oldest_line + 1) % KEPT_LINES;
    os_mutex_unlock(&cache->line_lock);
}

const void *channel_cache_find_item(channel_cache *cache, checksum key)
{
    const void *found = NULL;
    os_mutex_lock(&cache->line_lock);
    for (size_t i = 0; i < cache->item_count && !found; i++) {
        found = strcmp(cache->items[i].key.hex, key.hex) == 0 ? cache->items[i].item : NULL;
    }
    os_mutex_unlock(&cache->line_lock);
    return found;
}

bool channel_cache_keep_item(channel_cache *cache, checksum key, void *item,
                             void (*release)(void *item))
{
    os_mutex_lock(&cache->line_lock);
    bool kept = cache->item_count < KEPT_ITEMS;
    for (size_t i = 0; i < cache->item_count; i++) {
        kept = kept && strcmp(cache->items[i].key.hex, key.hex) != 0;
    }
    if (kept) {
        cache->items[cache->item_count++] = (kept_item){key, item, release};
    }
    os_mutex_unlock(&cache->line_lock);
    return kept;
}
