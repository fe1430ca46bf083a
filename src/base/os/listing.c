#include "base/os/listing.h"

#include <stdlib.h>
#include <string.h>

bool os_listing_add(os_listing *listing, const char *name)
{
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) {
        return true;
    }
    if (listing->count == listing->capacity) {
        const size_t capacity = 2 * listing->capacity + 64;
        char **names = realloc(listing->names, capacity * sizeof *names);
        if (!names) {
            return false;
        }
        listing->names = names;
        listing->capacity = capacity;
    }
    return (listing->names[listing->count++] = strdup(name)) != NULL;
}

static int by_bytes(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

bool os_listing_finish(os_listing *listing, bool is_whole)
{
    if (!is_whole) {
        os_listing_free(listing);
    } else if (listing->count > 0) {
        qsort(listing->names, listing->count, sizeof *listing->names, by_bytes);
    }
    return is_whole;
}

void os_listing_free(os_listing *listing)
{
    for (size_t i = 0; i < listing->count; i++) {
        free(listing->names[i]);
    }
    free(listing->names);
    *listing = (os_listing){0};
}
