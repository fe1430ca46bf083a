/* Arrays that grow. Start from zeros. */
#ifndef BOARD_LIST_H
#define BOARD_LIST_H

#include <stdint.h>
#include <string.h>

#include "base/arena.h"

#define NO_INDEX SIZE_MAX

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type. */
#define LIST_OF(type)           \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* `items`, or a roomier copy if it is full. NULL if there is no memory. */
static inline void *list_make_room(arena *memory, void *items, size_t count, size_t *capacity,
                                   size_t size)
{
    if (count < *capacity) {
        return items;
    }
    void *moved = arena_array(memory, 2 * count + 8, size);
    if (moved) {
        *capacity = 2 * count + 8;
    }
    return moved && items ? memcpy(moved, items, count * size) : moved;
}

/* For a list that lives in `memory`, which remembers a failure. */
#define LIST_ADD(memory, list, item)                                                         \
    do {                                                                                     \
        void *roomy = list_make_room((memory), (list).items, (list).count, &(list).capacity, \
                                     sizeof *(list).items);                                  \
        if (roomy) {                                                                         \
            (list).items = roomy;                                                            \
            (list).items[(list).count] = (item);                                             \
            (list).count++;                                                                  \
        }                                                                                    \
    } while (0)

#endif
