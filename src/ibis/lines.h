/* An IBIS file as a stream of lines without their comments, in constant memory. */
#ifndef IBIS_LINES_H
#define IBIS_LINES_H

#include "base/io/input.h"

typedef struct ibis_source {
    const char *path;
    const void *bytes; /* the file itself, or NULL to read the path */
    size_t count;
} ibis_source;

/* The columns of every table. */
typedef enum ibis_corner {
    IBIS_TYP,
    IBIS_MIN,
    IBIS_MAX,
    IBIS_CORNERS
} ibis_corner;

extern const char *const ibis_corner_names[IBIS_CORNERS];

typedef struct ibis_value {
    double at[IBIS_CORNERS];
} ibis_value;

typedef struct ibis_line {
    const char *path;
    size_t number;
    const char *keyword; /* in lower case, with no space or underscore; NULL for a data line */
    char *rest;          /* what is yet to be taken; it lasts until the next line is read */
    bool is_last;        /* which a taker sets once it has all that it wants */
} ibis_line;

typedef lc_status ibis_line_taker(void *context, ibis_line *line, lc_error *error);

/* Gives `take` every line that is not empty, up to [End]. A file with no [End] is refused. With a
 * `sum`, the file is read to its last byte. */
lc_status ibis_read_lines(const ibis_source *source, ibis_line_taker *take, void *context,
                          checksum *sum, lc_error *error);

bool ibis_is_keyword(const ibis_line *line, const char *keyword);
/* Whether the keyword ends a component, a model or any other section at the top of a file. */
bool ibis_starts_section(const ibis_line *line);

/* The next word, between spaces or equals signs; empty at the end of the line. */
char *ibis_take_word(ibis_line *line);

/* "1.2V", "64f" or "1Mohm"; NAN for NA. `what` names it in an error. */
lc_status ibis_parse_number(const ibis_line *line, const char *word, const char *what,
                            double *value, lc_error *error);
lc_status ibis_take_number(ibis_line *line, const char *what, double *value, lc_error *error);
/* typ, min and max. A min or max that is NA or left out is typ. */
lc_status ibis_take_value(ibis_line *line, const char *what, ibis_value *value, lc_error *error);

#define ibis_error(line, error, ...) \
    error_at((error), LC_ERROR_FORMAT, (line)->path, (line)->number, __VA_ARGS__)

#endif
