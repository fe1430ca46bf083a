/* The keys that any segment takes, and those of a Touchstone file. */
#ifndef CHANNEL_DESCRIPTION_SEGMENT_KEYS_H
#define CHANNEL_DESCRIPTION_SEGMENT_KEYS_H

#include "base/config/keys.h"

#include "base/notes.h"

/* The words of `as`, in order. */
typedef enum file_reading {
    READING_WIRE,
    READING_DIFFERENTIAL,
    READING_MIXED_MODE
} file_reading;

extern const key_table segment_keys; /* of files and models alike */
extern const key_table file_keys;

lc_status validate_not_empty(const char *text, lc_error *error);

/* Whether the key's value is paths joined by +. */
bool key_lists_files(const key_spec *key);
/* Takes the next entry off `*list`; NULL at its end. A path that exists, beside the file `home`
 * unless that is NULL, may hold separators of its own. */
const char *path_list_take(arena *memory, const char **list, char separator, const char *home);
/* Adds each entry once. */
void path_list_split(const char *list, char separator, notes *paths);

#endif
