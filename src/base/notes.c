#include "base/notes.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool notes_has(const notes *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], text) == 0) {
            return true;
        }
    }
    return false;
}

void notes_add(notes *list, const char *format, ...)
{
    if (!list) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *note = arena_vformat(&list->memory, format, arguments);
    va_end(arguments);
    if (notes_has(list, note)) {
        return;
    }
    const char **items =
        memory_grow(list->items, &list->capacity, list->count + 1, sizeof *items, NULL);
    if (!items) {
        list->memory.failed = true;
        return;
    }
    list->items = items;
    list->items[list->count++] = note;
}

void notes_add_all(notes *list, const char *context, const notes *more)
{
    for (size_t i = 0; i < more->count; i++) {
        notes_add(list, "%s%s%s", context ? context : "", context ? ": " : "", more->items[i]);
    }
    if (list && more->memory.failed) {
        list->memory.failed = true;
    }
}

const char *notes_join(arena *memory, const notes *list)
{
    const char *text = "";
    for (size_t i = 0; i < list->count; i++) {
        text = arena_format(memory, "%s%s%s", text, i ? ", " : "", list->items[i]);
    }
    memory->failed |= list->memory.failed;
    return text;
}

lc_status notes_status(const notes *list, lc_error *error)
{
    return arena_status(&list->memory, error);
}

void notes_free(notes *list)
{
    free(list->items);
    arena_free(&list->memory);
    *list = (notes){0};
}
