#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Where `count` more bytes and a terminator can go, or NULL. */
static char *make_room(buffer *out, size_t count)
{
    char *bytes = out->failed
                      ? NULL
                      : memory_grow(out->bytes, &out->capacity, out->length + count + 1, 1, NULL);
    if (!bytes) {
        out->failed = true;
        return NULL;
    }
    out->bytes = bytes;
    return bytes + out->length;
}

void buffer_add_bytes(buffer *out, const char *bytes, size_t count)
{
    char *end = make_room(out, count);
    if (end) {
        memcpy(end, bytes, count);
        end[count] = '\0';
        out->length += count;
    }
}

void buffer_add(buffer *out, const char *text)
{
    buffer_add_bytes(out, text, strlen(text));
}

void buffer_format(buffer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = length >= 0 ? make_room(out, (size_t)length) : NULL;
    if (!end) {
        out->failed = true;
        return;
    }
    va_start(arguments, format);
    vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
    out->length += (size_t)length;
}

const char *buffer_text(const buffer *out)
{
    return out->bytes ? out->bytes : "";
}

lc_status buffer_finish(buffer *out, char **text, lc_error *error)
{
    buffer_add(out, "");
    if (out->failed) {
        buffer_free(out);
        return error_no_memory(error);
    }
    *text = out->bytes;
    *out = (buffer){0};
    return LC_OK;
}

char *buffer_keep(buffer *out, arena *memory)
{
    char *kept = arena_text(memory, buffer_text(out));
    memory->failed |= out->failed;
    buffer_free(out);
    return kept;
}

void buffer_free(buffer *out)
{
    free(out->bytes);
    *out = (buffer){0};
}
