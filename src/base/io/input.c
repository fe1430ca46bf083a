#include "base/io/input.h"

#include <stdlib.h>
#include <string.h>

#include "base/io/byte_stream.h"
#include "base/memory.h"
#include "base/text/utf8.h"

enum {
    AHEAD_BYTES = 4096
};

typedef struct encoding {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
    const char *mark;
    size_t mark_length;
} encoding;

/* UTF-32 goes first, as its little-endian mark starts with that of UTF-16. */
static const encoding ENCODINGS[] = {{4, false, "\xFF\xFE\0\0", 4},
                                     {4, true, "\0\0\xFE\xFF", 4},
                                     {2, false, "\xFF\xFE", 2},
                                     {2, true, "\xFE\xFF", 2},
                                     {1, false, "\xEF\xBB\xBF", 3}};
static const encoding *const PLAIN_BYTES = &ENCODINGS[COUNT_OF(ENCODINGS) - 1];

struct input {
    const char *name;
    byte_stream *stream;
    const encoding *encoding;
    unsigned char ahead[AHEAD_BYTES]; /* read, but not yet decoded */
    size_t ahead_start, ahead_end;
    char character[UTF8_MOST_BYTES]; /* decoded, but not yet all given out */
    size_t character_start, character_end;
    bool after_return;
};

static uint32_t code_unit(const encoding *form, const unsigned char *bytes)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form->width; i++) {
        unit = unit << 8 | bytes[form->big_endian ? i : form->width - 1 - i];
    }
    return unit;
}

/* Without a mark, wide text shows in its ASCII characters, whose other bytes are zero. */
static bool is_mostly_ascii(const encoding *form, const unsigned char *bytes, size_t count)
{
    size_t ascii = 0;
    for (size_t at = 0; at + form->width <= count; at += form->width) {
        const uint32_t unit = code_unit(form, bytes + at);
        ascii += unit > 0 && unit < 0x80;
    }
    return 2 * ascii * form->width > count;
}

static void find_encoding(input *source)
{
    for (const encoding *form = ENCODINGS; form <= PLAIN_BYTES; form++) {
        if (source->ahead_end >= form->mark_length &&
            memcmp(source->ahead, form->mark, form->mark_length) == 0) {
            source->encoding = form;
            source->ahead_start = form->mark_length;
            return;
        }
    }
    source->encoding = ENCODINGS;
    while (source->encoding != PLAIN_BYTES &&
           !is_mostly_ascii(source->encoding, source->ahead, source->ahead_end)) {
        source->encoding++;
    }
}

static lc_status read_ahead(input *source, lc_error *error)
{
    const size_t kept = source->ahead_end - source->ahead_start;
    memmove(source->ahead, source->ahead + source->ahead_start, kept);
    size_t count = 0;
    TRY(byte_stream_read(source->stream, source->ahead + kept, AHEAD_BYTES - kept, &count, error));
    source->ahead_start = 0;
    source->ahead_end = kept + count;
    return LC_OK;
}

static uint32_t take_code_point(input *source)
{
    const encoding *form = source->encoding;
    const unsigned char *bytes = source->ahead + source->ahead_start;
    const size_t left = source->ahead_end - source->ahead_start;
    if (left < form->width) {
        source->ahead_start = source->ahead_end;
        return UTF8_REPLACEMENT;
    }
    source->ahead_start += form->width;
    const uint32_t unit = code_unit(form, bytes);
    if (form->width == 2 && left >= 4 && (unit & 0xFC00) == 0xD800) {
        const uint32_t second = code_unit(form, bytes + 2);
        if ((second & 0xFC00) == 0xDC00) {
            source->ahead_start += 2;
            return 0x10000 + ((unit & 0x3FF) << 10 | (second & 0x3FF));
        }
    }
    return unit > 0x10FFFF || (unit >= 0xD800 && unit < 0xE000) ? UTF8_REPLACEMENT : unit;
}

static lc_status read_wide(input *source, unsigned char *text, size_t capacity, size_t *count,
                           lc_error *error)
{
    for (*count = 0; *count < capacity; (*count)++) {
        if (source->character_start == source->character_end) {
            if (source->ahead_end - source->ahead_start < 4) {
                TRY(read_ahead(source, error));
            }
            if (source->ahead_start == source->ahead_end) {
                break;
            }
            source->character_start = 0;
            source->character_end = utf8_encode(take_code_point(source), source->character);
        }
        text[*count] = (unsigned char)source->character[source->character_start++];
    }
    return LC_OK;
}

static lc_status read_plain(input *source, unsigned char *text, size_t capacity, size_t *count,
                            lc_error *error)
{
    const size_t held = source->ahead_end - source->ahead_start;
    const size_t given = held < capacity ? held : capacity;
    memcpy(text, source->ahead + source->ahead_start, given);
    source->ahead_start += given;
    TRY(byte_stream_read(source->stream, text + given, capacity - given, count, error));
    *count += given;
    return LC_OK;
}

/* Turns CR LF and CR into LF, in place, and returns the new length. */
static size_t unify_line_ends(input *source, unsigned char *text, size_t count)
{
    const unsigned char *from = text, *end = text + count;
    unsigned char *to = text;
    while (from < end) {
        from += source->after_return && *from == '\n';
        const unsigned char *stop = memchr(from, '\r', (size_t)(end - from));
        const size_t length = (size_t)((stop ? stop : end) - from);
        if (to != from) {
            memmove(to, from, length);
        }
        to += length;
        from += length;
        source->after_return = stop != NULL;
        if (stop) {
            *to++ = '\n';
            from++;
        }
    }
    return (size_t)(to - text);
}

lc_status input_read(input *source, char *text, size_t capacity, size_t *count, lc_error *error)
{
    *count = 0;
    for (size_t got = 1; got > 0 && *count < capacity;) {
        unsigned char *rest = (unsigned char *)text + *count;
        TRY(source->encoding == PLAIN_BYTES
                ? read_plain(source, rest, capacity - *count, &got, error)
                : read_wide(source, rest, capacity - *count, &got, error));
        *count += unify_line_ends(source, rest, got);
    }
    return LC_OK;
}

static lc_status open_origin(const byte_origin *origin, input **opened, lc_error *error)
{
    input *source = memory_array(1, sizeof *source, error);
    if (!source) {
        return LC_ERROR_MEMORY;
    }
    source->name = origin->name;
    lc_status status = byte_stream_open(origin, &source->stream, error);
    if (status == LC_OK) {
        status = read_ahead(source, error);
    }
    if (status != LC_OK) {
        input_close(source);
        return status;
    }
    find_encoding(source);
    *opened = source;
    return LC_OK;
}

lc_status input_open(const char *path, uint64_t limit, input **opened, lc_error *error)
{
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    return open_origin(&(byte_origin){.name = name, .path = path, .limit = limit}, opened, error);
}

lc_status input_open_bytes(const char *name, const void *bytes, size_t count, uint64_t limit,
                           input **opened, lc_error *error)
{
    const byte_origin origin = {.name = name, .bytes = bytes, .count = count, .limit = limit};
    return open_origin(&origin, opened, error);
}

void input_close(input *source)
{
    if (source) {
        byte_stream_close(source->stream);
        free(source);
    }
}

const char *input_name(const input *source)
{
    return source->name;
}

double input_progress(const input *source)
{
    return byte_stream_progress(source->stream);
}

checksum input_checksum(const input *source)
{
    return byte_stream_checksum(source->stream);
}
