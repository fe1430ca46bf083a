/* A stretch of a file's text, which need not end in a zero byte, and the words in it. */
#ifndef TOUCHSTONE_SYNTAX_SPAN_H
#define TOUCHSTONE_SYNTAX_SPAN_H

#include "base/text/number.h"
#include "base/text/words.h"

typedef struct span {
    const char *start, *end;
} span;

static inline size_t span_length(span text)
{
    return (size_t)(text.end - text.start);
}

static inline bool span_is_empty(span text)
{
    return text.start == text.end;
}

/* These know ASCII alone, whatever the locale. */
static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool is_letter(char byte)
{
    return ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z';
}

span span_of(const char *text);
/* The first `byte`, or NULL. */
const char *span_find(span text, char byte);
/* Without the spaces, and the `extra` bytes, at either end. */
span span_trimmed(span text, const char *extra);

/* Letter case is ignored from here on. */
bool span_equals(span text, const char *word);
bool span_contains(span text, const char *word);
/* The place of `text` in a NULL-ended list; -1 if it is not there. */
int span_choose(span text, const char *const *list);

/* Each takes something off the front of `rest`, and leaves it as it was if that is not there. */
bool span_take(span *rest, const char *word);
/* Digits. A number too large to count anything is SIZE_MAX. */
bool span_take_count(span *rest, size_t *count);
/* Passes spaces and `extra` bytes. */
void span_skip(span *rest, const char *extra);
/* The next run of bytes between spaces or `separators`; empty at the end. */
span span_take_word(span *rest, const char *separators);

/* Whether all of `text` is one number, with a decimal point or a decimal comma. */
bool span_to_number(span text, double *value);

/* Shortened, and in printable ASCII, for a message. */
short_text span_quoted(span text);

#endif
