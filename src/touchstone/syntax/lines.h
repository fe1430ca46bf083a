/* A file's lines, given in order to one caller while other threads scan those that follow. */
#ifndef TOUCHSTONE_SYNTAX_LINES_H
#define TOUCHSTONE_SYNTAX_LINES_H

#include "base/io/input.h"
#include "touchstone/syntax/place.h"

typedef struct text_line {
    char *text; /* which the taker may change */
    size_t length;
    const double *numbers; /* already read, if the line holds plain numbers and nothing else */
    size_t count;
    bool unterminated; /* the file stops here, with no line end */
} text_line;

typedef struct touchstone_reader touchstone_reader;
typedef lc_status line_taker(touchstone_reader *reader, const text_line *line);

/* Keeps `place` at the line being taken, and stops at the first failure. */
lc_status lines_read(input *source, file_place *place, line_taker *take, touchstone_reader *reader);

/* How many threads may share work from here. */
int lines_thread_count(void);

#endif
