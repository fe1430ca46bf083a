#include "base/text/words.h"

#include <stdint.h>
#include <string.h>

enum {
    LONGEST_WORD = 63,
    FARTHEST_SUGGESTION = 3
};

static int folded(char letter)
{
    return letter == '-' ? '_' : ascii_lower(letter);
}

static size_t shared_start(const char *first, const char *second)
{
    size_t length = 0;
    while (first[length] != '\0' && folded(first[length]) == folded(second[length])) {
        length++;
    }
    return length;
}

int words_compare(const char *first, const char *second)
{
    const size_t length = shared_start(first, second);
    return folded(first[length]) - folded(second[length]);
}

bool words_equal(const char *first, const char *second)
{
    return words_compare(first, second) == 0;
}

int words_find(const char *const *list, const char *word)
{
    for (int place = 0; list && list[place]; place++) {
        if (words_equal(list[place], word)) {
            return place;
        }
    }
    return -1;
}

static size_t smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

/* Letters added, lost, changed or swapped: Damerau, Communications of the ACM 7(3), 1964. */
static size_t edit_distance(const char *typed, const char *known)
{
    const size_t rows = strlen(typed), columns = strlen(known);
    if (rows > LONGEST_WORD || columns > LONGEST_WORD) {
        return SIZE_MAX;
    }
    size_t cost[3][LONGEST_WORD + 1] = {{0}}; /* the last three rows */
    for (size_t i = 0; i <= rows; i++) {
        size_t *row = cost[i % 3];
        const size_t *above = cost[(i + 2) % 3], *two_above = cost[(i + 1) % 3];
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            const bool changed = folded(typed[i - 1]) != folded(known[j - 1]);
            row[j] = smaller(above[j - 1] + changed, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && folded(typed[i - 1]) == folded(known[j - 2]) &&
                folded(typed[i - 2]) == folded(known[j - 1])) {
                row[j] = smaller(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return cost[rows % 3][columns];
}

/* SIZE_MAX unless the edits are few for a word of that length. */
static size_t typing_distance(const char *typed, const char *known)
{
    const size_t length = strlen(typed), edits = edit_distance(typed, known);
    if (edits <= smaller((length + 1) / 3, FARTHEST_SUGGESTION)) {
        return edits;
    }
    const bool shortened = length >= 3 && shared_start(typed, known) == length;
    return shortened ? FARTHEST_SUGGESTION : SIZE_MAX;
}

static const char *without_section(const char *word)
{
    const char *dot = strrchr(word, '.');
    return dot ? dot + 1 : word;
}

void suggestion_offer(suggestion *search, const char *known)
{
    const char *typed = search->typed + strspn(search->typed, "-"),
               *word = known + strspn(known, "-");
    size_t distance = typing_distance(typed, word);
    /* Among a command's few flags a shared start is enough, as in --output for --out or -o. */
    const size_t shared = shared_start(typed, word);
    if (word != known && shared > 0 && (typed[shared] == '\0' || word[shared] == '\0')) {
        distance = smaller(distance, FARTHEST_SUGGESTION);
    }
    /* "swing" and "rx.swing" both suggest "tx.swing". */
    const size_t within = typing_distance(without_section(typed), without_section(word));
    if (within != SIZE_MAX) {
        distance = smaller(distance, within + 1);
    }
    if (distance != SIZE_MAX && (!search->best || distance < search->distance)) {
        search->best = known;
        search->distance = distance;
    }
}
