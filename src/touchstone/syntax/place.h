/* The reader's file and line number, for errors and warnings. */
#ifndef TOUCHSTONE_SYNTAX_PLACE_H
#define TOUCHSTONE_SYNTAX_PLACE_H

#include "base/notes.h"

/* What may happen on many lines, and is reported at the first. */
typedef enum oddity {
    ODDITY_TITLE,
    ODDITY_HEADING,
    ODDITY_LATER_OPTIONS,
    ODDITY_TYPOGRAPHY,
    ODDITY_SEPARATORS,
    ODDITY_DECIMAL_COMMA,
    ODDITY_FORTRAN_EXPONENT,
    ODDITY_MINUS_INFINITY,
    ODDITY_REPEATED_POINT,
    ODDITY_REMEASURED_POINT,
    ODDITY_AFTER_END
} oddity;

typedef struct file_place {
    const char *name;
    size_t line;
    double progress;   /* the share of the file up to about this line; 0 if unknown */
    unsigned reported; /* a bit for each oddity */
    notes *warnings;
    lc_error *error;
} file_place;

#define refuse_line(place, number, ...) \
    error_at((place)->error, LC_ERROR_FORMAT, (place)->name, (number), __VA_ARGS__)
#define refuse(place, ...) refuse_line((place), (place)->line, __VA_ARGS__)

/* A `line` of 0 means the whole file. */
void place_warn(const file_place *place, size_t line, const char *format, ...) PRINTF_LIKE(3, 4);
void place_warn_once(file_place *place, size_t line, oddity kind, const char *sentence);

#endif
