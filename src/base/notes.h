/* A list of strings without duplicates, such as warnings. Start from `notes warnings = {0};`.
 * Adding to a NULL list does nothing. A failed allocation is reported later, by notes_status(). */
#ifndef BASE_NOTES_H
#define BASE_NOTES_H

#include "base/arena.h"

typedef struct notes {
    const char **items;
    size_t count, capacity;
    arena memory;
} notes;

void notes_add(notes *list, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds each of `more`, after "context: " unless `context` is NULL. */
void notes_add_all(notes *list, const char *context, const notes *more);
bool notes_has(const notes *list, const char *text);
/* "a, b, c", in `memory`, to which any failure of the list carries over. */
const char *notes_join(arena *memory, const notes *list);
lc_status notes_status(const notes *list, lc_error *error);
void notes_free(notes *list);

#endif
