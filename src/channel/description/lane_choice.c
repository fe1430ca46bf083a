#include "channel/description/lane_choice.h"

#include <string.h>

/* Reads a number from 1 to MAX_LANES and the spaces around it; 0 if there is none. */
static size_t take_number(const char **cursor)
{
    const char *next = *cursor + strspn(*cursor, " ");
    size_t number = 0;
    while (*next >= '0' && *next <= '9' && number <= MAX_LANES) {
        number = 10 * number + (size_t)(*next++ - '0');
    }
    *cursor = next + strspn(next, " ");
    return number <= MAX_LANES ? number : 0;
}

static bool add_range(lane_choice *choice, size_t first, size_t last)
{
    for (size_t lane = first - 1; lane < last; lane++) {
        for (size_t i = 0; i < choice->count; i++) {
            if (choice->lanes[i] == lane) {
                return false;
            }
        }
        choice->lanes[choice->count++] = (unsigned short)lane;
    }
    return true;
}

lc_status lane_choice_parse(const char *text, lane_choice *choice, lc_error *error)
{
    *choice = (lane_choice){.is_list = strpbrk(text, "+-") != NULL};
    for (const char *cursor = text;; cursor++) {
        const size_t first = take_number(&cursor);
        size_t last = first;
        if (*cursor == '-') {
            cursor++;
            last = take_number(&cursor);
        }
        if (first == 0 || last < first || (*cursor != '+' && *cursor != '\0') ||
            !add_range(choice, choice->is_list ? first : 1, last)) {
            return error_set(error, LC_ERROR_USAGE,
                             "give a count from 1 to %d, or lanes such as 1+3 or 2-4, each once",
                             MAX_LANES);
        }
        if (*cursor == '\0') {
            return LC_OK;
        }
    }
}
