/* A growable string. Start from `buffer out = {0};`. A failed allocation is reported later, by
 * buffer_finish(). */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/arena.h"

typedef struct buffer {
    char *bytes;
    size_t length, capacity;
    bool failed;
} buffer;

void buffer_add(buffer *out, const char *text);
void buffer_add_bytes(buffer *out, const char *bytes, size_t count);
void buffer_format(buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* The text so far; never NULL. */
const char *buffer_text(const buffer *out);
/* Hands the text to the caller, who frees it, and leaves `out` empty. */
lc_status buffer_finish(buffer *out, char **text, lc_error *error);
/* Moves the text, and any failure, into `memory`, and leaves `out` empty. Never NULL. */
char *buffer_keep(buffer *out, arena *memory);
void buffer_free(buffer *out);

#endif
