/* A sorted list of file names. */
#ifndef BASE_OS_LISTING_H
#define BASE_OS_LISTING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct os_listing {
    char **names; /* without "." and "..", in strcmp()'s order whatever the locale */
    size_t count, capacity;
} os_listing;

/* Copies the name, unless it is "." or "..". */
bool os_listing_add(os_listing *listing, const char *name);
/* Sorts a whole listing, and empties any other. Returns `is_whole`. */
bool os_listing_finish(os_listing *listing, bool is_whole);
void os_listing_free(os_listing *listing);

#endif
