#include "base/io/text_file.h"

#include <string.h>

#include "base/bounds.h"
#include "base/io/input.h"
#include "base/text/utf8.h"

enum {
    CHUNK_BYTES = 1 << 14,
    DOS_END_MARK = 0x1A
};

/* Byte by byte, as a file edited on two machines can mix both encodings. */
static void add_as_utf8(buffer *out, const char *text)
{
    while (*text != '\0' && !(text[0] == DOS_END_MARK && text[1] == '\0')) {
        utf8_add(out, utf8_next_or_legacy(&text));
    }
}

static lc_status read_all(input *source, buffer *out, lc_error *error)
{
    char chunk[CHUNK_BYTES];
    for (size_t count = sizeof chunk; count == sizeof chunk;) {
        TRY(input_read(source, chunk, sizeof chunk, &count, error));
        if (memchr(chunk, '\0', count)) {
            return error_at(error, LC_ERROR_FORMAT, input_name(source), 0,
                            "this is not a text file; save it as plain text, or a table as CSV");
        }
        buffer_add_bytes(out, chunk, count);
    }
    return LC_OK;
}

lc_status text_file_read(arena *memory, const char *path, char **text, checksum *sum,
                         lc_error *error)
{
    input *source = NULL;
    TRY(input_open(path, MAX_TEXT_BYTES, &source, error));
    buffer stored = {0}, decoded = {0};
    lc_status status = read_all(source, &stored, error);
    if (status == LC_OK) {
        add_as_utf8(&decoded, buffer_text(&stored));
        *text = arena_text(memory, buffer_text(&decoded));
        memory->failed |= stored.failed || decoded.failed;
        status = arena_status(memory, error);
    }
    if (status == LC_OK && sum) {
        *sum = input_checksum(source);
    }
    buffer_free(&stored);
    buffer_free(&decoded);
    input_close(source);
    return status;
}
