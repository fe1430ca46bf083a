#include "touchstone/syntax/place.h"

#include <stdio.h>

void place_warn(const file_place *place, size_t line, const char *format, ...)
{
    char sentence[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    if (line > 0) {
        notes_add(place->warnings, "%s:%zu: %s", place->name, line, sentence);
    } else {
        notes_add(place->warnings, "%s: %s", place->name, sentence);
    }
}

void place_warn_once(file_place *place, size_t line, oddity kind, const char *sentence)
{
    if (!(place->reported & 1U << kind)) {
        place->reported |= 1U << kind;
        place_warn(place, line, "%s", sentence);
    }
}
