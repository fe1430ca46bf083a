#include "base/text/utf8.h"

/* By the number of bytes that follow the first: RFC 3629, section 3. */
static const unsigned char LEAD_BITS[] = {0x00, 0xC0, 0xE0, 0xF0};
static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};

uint32_t utf8_next(const char **text)
{
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return UTF8_INVALID;
    }
    const size_t following = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    uint32_t character = bytes[0] ^ LEAD_BITS[following];
    for (size_t i = 1; i <= following; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return UTF8_INVALID;
        }
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = character >= 0xD800 && character < 0xE000;
    if (character < LEAST[following] || character >= UTF8_INVALID || surrogate) {
        return UTF8_INVALID;
    }
    *text += following;
    return character;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    /* Where it departs from Latin-1. */
    static const uint16_t FROM_0X80[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

uint32_t utf8_next_or_legacy(const char **text)
{
    const unsigned char byte = (unsigned char)**text;
    const uint32_t character = utf8_next(text);
    return character == UTF8_INVALID ? from_windows_1252(byte) : character;
}

size_t utf8_encode(uint32_t character, char bytes[UTF8_MOST_BYTES])
{
    uint32_t bits = character < UTF8_INVALID ? character : UTF8_REPLACEMENT;
    const size_t following = (size_t)(bits >= LEAST[1]) + (bits >= LEAST[2]) + (bits >= LEAST[3]);
    for (size_t i = following; i > 0; i--, bits >>= 6) {
        bytes[i] = (char)(0x80 | (bits & 0x3F));
    }
    bytes[0] = (char)(LEAD_BITS[following] | bits);
    return following + 1;
}

void utf8_add(buffer *out, uint32_t character)
{
    char bytes[UTF8_MOST_BYTES];
    buffer_add_bytes(out, bytes, utf8_encode(character, bytes));
}
