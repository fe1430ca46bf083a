#include "touchstone/syntax/span.h"

#include <stdint.h>
#include <string.h>

static bool separates(char byte, const char *extra)
{
    for (; *extra; extra++) {
        if (byte == *extra) {
            return true;
        }
    }
    return byte == ' ' || byte == '\t';
}

span span_of(const char *text)
{
    return (span){text, text + strlen(text)};
}

const char *span_find(span text, char byte)
{
    return memchr(text.start, byte, span_length(text));
}

span span_trimmed(span text, const char *extra)
{
    span_skip(&text, extra);
    while (!span_is_empty(text) && separates(text.end[-1], extra)) {
        text.end--;
    }
    return text;
}

bool span_equals(span text, const char *word)
{
    return span_take(&text, word) && span_is_empty(text);
}

bool span_contains(span text, const char *word)
{
    for (; !span_is_empty(text); text.start++) {
        if (span_take(&text, word)) {
            return true;
        }
    }
    return false;
}

int span_choose(span text, const char *const *list)
{
    for (int i = 0; list[i]; i++) {
        if (span_equals(text, list[i])) {
            return i;
        }
    }
    return -1;
}

bool span_take(span *rest, const char *word)
{
    const char *at = rest->start;
    for (; *word; word++, at++) {
        if (at == rest->end || ascii_lower(*at) != ascii_lower(*word)) {
            return false;
        }
    }
    rest->start = at;
    return true;
}

bool span_take_count(span *rest, size_t *count)
{
    const char *first = rest->start;
    *count = 0;
    for (; !span_is_empty(*rest) && is_digit(*rest->start); rest->start++) {
        *count = *count < SIZE_MAX / 10 ? *count * 10 + (size_t)(*rest->start - '0') : SIZE_MAX;
    }
    return rest->start > first;
}

void span_skip(span *rest, const char *extra)
{
    while (!span_is_empty(*rest) && separates(*rest->start, extra)) {
        rest->start++;
    }
}

span span_take_word(span *rest, const char *separators)
{
    span_skip(rest, separators);
    const char *first = rest->start;
    while (!span_is_empty(*rest) && !separates(*rest->start, separators)) {
        rest->start++;
    }
    return (span){first, rest->start};
}

bool span_to_number(span text, double *value)
{
    const char *comma = span_find(text, ',');
    if (!comma) {
        return number_parse(text.start, text.end, value) == text.end;
    }
    char pointed[64];
    const size_t length = span_length(text);
    if (length > sizeof pointed || comma + 1 == text.end) {
        return false;
    }
    memcpy(pointed, text.start, length);
    pointed[comma - text.start] = '.';
    return number_parse(pointed, pointed + length, value) == pointed + length;
}

short_text span_quoted(span text)
{
    short_text shown = {"'"};
    const size_t room = sizeof shown.text - sizeof "'...'";
    size_t length = 1;
    for (; !span_is_empty(text) && length <= room; text.start++) {
        shown.text[length++] = (char)(*text.start >= ' ' && *text.start <= '~' ? *text.start : '?');
    }
    const char *ending = span_is_empty(text) ? "'" : "...'";
    memcpy(shown.text + length, ending, strlen(ending) + 1);
    return shown;
}
