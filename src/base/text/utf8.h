/* Decoding and encoding single UTF-8 characters. */
#ifndef BASE_TEXT_UTF8_H
#define BASE_TEXT_UTF8_H

#include <stdint.h>

#include "base/buffer.h"

enum {
    UTF8_MOST_BYTES = 4,
    UTF8_REPLACEMENT = 0xFFFD,
    UTF8_INVALID = 0x110000 /* past the last code point */
};

/* The character at `*text`, which moves past it. A byte that starts no valid character gives
 * UTF8_INVALID and is passed alone. */
uint32_t utf8_next(const char **text);
/* The same, but such a byte is taken to be Windows-1252. */
uint32_t utf8_next_or_legacy(const char **text);

/* Returns how many bytes it took. UTF8_INVALID becomes the replacement character. */
size_t utf8_encode(uint32_t character, char bytes[UTF8_MOST_BYTES]);
void utf8_add(buffer *out, uint32_t character);

#endif
