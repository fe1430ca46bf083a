/* Case-insensitive matching of keywords, and "did you mean" suggestions by edit distance. */
#ifndef BASE_TEXT_WORDS_H
#define BASE_TEXT_WORDS_H

#include "base/common.h"
#include "base/text/number.h"

/* Not tolower(), which depends on the locale. */
static inline char ascii_lower(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

/* Equal but for ASCII letter case, and '-' for '_'. */
bool words_equal(const char *first, const char *second);

/* An order in which equal words are neighbours, as strcmp() gives. */
int words_compare(const char *first, const char *second);

/* The place of `word` in a NULL-ended list, by words_equal(); -1 if it is not there. */
int words_find(const char *const *list, const char *word);

/* Finds the known word nearest to a mistyped one: start from {.typed = word}, offer each known
 * word, then read `best`, which stays NULL if none is near. */
typedef struct suggestion {
    const char *typed;
    const char *best;
    size_t distance;
} suggestion;

void suggestion_offer(suggestion *search, const char *known);

#endif
