#include "base/text/escape.h"

#include <string.h>

#include "base/text/number.h"
#include "base/text/utf8.h"

enum {
    LONGEST_FILE_NAME = 100
};

typedef struct character_range {
    uint32_t first, last;
} character_range;

/* Controls, line separators, what reorders text (Unicode annex 9), and non-characters. */
static const character_range UNPRINTABLE[] = {{0x00, 0x1F},     {0x7F, 0x9F},     {0x061C, 0x061C},
                                              {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x2069},
                                              {0xFFFE, 0xFFFF}};

/* The main blocks of Unicode annex 11; wcwidth() knows more, but depends on the locale. */
static const character_range ZERO_WIDTH[] = {{0x0300, 0x036F}, {0x1160, 0x11FF}, {0x1AB0, 0x1AFF},
                                             {0x1DC0, 0x1DFF}, {0x200B, 0x200D}, {0x20D0, 0x20FF},
                                             {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F}};
static const character_range DOUBLE_WIDTH[] = {
    {0x1100, 0x115F},   {0x2E80, 0x303E},   {0x3041, 0xA4CF},  {0xAC00, 0xD7A3},
    {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},   {0xFF00, 0xFF60},  {0xFFE0, 0xFFE6},
    {0x1F300, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD}};

static bool is_among(uint32_t character, const character_range *ranges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (character >= ranges[i].first && character <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

/* Adds the character at `*text` and moves past it. */
static void show_next(buffer *out, const char **text)
{
    const unsigned char first_byte = (unsigned char)**text;
    const uint32_t character = utf8_next(text);
    if (character != UTF8_INVALID && !is_among(character, UNPRINTABLE, COUNT_OF(UNPRINTABLE))) {
        utf8_add(out, character);
    } else if (character == '\n' || character == '\r' || character == '\t') {
        buffer_add(out, character == '\n' ? "\\n" : character == '\r' ? "\\r" : "\\t");
    } else if (character < 0x80 || character == UTF8_INVALID) {
        buffer_format(out, "\\x%02x", first_byte);
    } else {
        buffer_format(out, "\\u%04x", (unsigned)character);
    }
}

void escape_terminal(buffer *out, const char *text)
{
    while (*text != '\0') {
        show_next(out, &text);
    }
}

void escape_xml(buffer *out, const char *text)
{
    static const char SPECIAL[] = "&<>\"'\n\r\t";
    static const char *const REFERENCES[] = {"&amp;", "&lt;",  "&gt;",  "&quot;",
                                             "&#39;", "&#10;", "&#13;", "&#9;"};
    while (*text != '\0') {
        const char *special = strchr(SPECIAL, *text);
        if (special) {
            buffer_add(out, REFERENCES[special - SPECIAL]);
            text++;
        } else {
            show_next(out, &text);
        }
    }
}

static bool looks_like_formula(const char *text)
{
    const char *start = text + strspn(text, " \t\r\n"), *end = start + strlen(start);
    double number = 0;
    return start < end && strchr("=+-@", *start) && number_parse(start, end, &number) != end;
}

void escape_csv(buffer *out, const char *text)
{
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    buffer_add(out, quote);
    buffer_add(out, looks_like_formula(text) ? "'" : "");
    while (*text != '\0') {
        if (strchr("\"\t\r\n", *text)) {
            buffer_add(out, *text == '"' ? "\"" : "");
            buffer_add_bytes(out, text++, 1);
        } else {
            show_next(out, &text);
        }
    }
    buffer_add(out, quote);
}

void escape_utf8(buffer *out, const char *text)
{
    while (*text != '\0') {
        utf8_add(out, utf8_next(&text));
    }
}

void escape_file_name(buffer *out, const char *text)
{
    size_t length = 0;
    for (; *text != '\0' && length < LONGEST_FILE_NAME; length++) {
        const uint32_t c = utf8_next(&text);
        const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
                           (c >= '0' && c <= '9') || (length > 0 && (c == '.' || c == '-'));
        utf8_add(out, plain ? c : '_');
    }
    buffer_add(out, length == 0 ? "_" : "");
}

size_t text_width(const char *text)
{
    size_t width = 0;
    while (*text != '\0') {
        const uint32_t character = utf8_next(&text);
        if (!is_among(character, ZERO_WIDTH, COUNT_OF(ZERO_WIDTH))) {
            width += is_among(character, DOUBLE_WIDTH, COUNT_OF(DOUBLE_WIDTH)) ? 2 : 1;
        }
    }
    return width;
}
