/* What a file says of itself before its data: the option line, and the keywords of version 2. */
#ifndef TOUCHSTONE_SYNTAX_HEADER_H
#define TOUCHSTONE_SYNTAX_HEADER_H

#include "lanecheck/touchstone.h"
#include "network/convert.h"
#include "touchstone/syntax/numbers.h"

/* By lc_touchstone_format and parameter_kind; NULL-ended. */
extern const char *const FORMAT_NAMES[];
extern const char *const PARAMETER_NAMES[];

typedef struct option_line {
    size_t line; /* 0 if there has been none */
    double unit; /* Hz */
    parameter_kind kind;
    lc_touchstone_format format;
    number_list references; /* none, one for all ports, or one for each */
    bool empty_reference;   /* an R with no value, which comments are to give */
} option_line;

/* `text` follows the '#'. Only the first option line counts. */
lc_status option_line_read(option_line *options, span text, file_place *place);
/* Whether there are words after the '#' and none belongs on an option line. */
bool option_line_is_prose(span text);
/* Adds a reference to the list, refusing one that is not above zero. */
lc_status reference_append(number_list *references, span word, const file_place *place);

typedef enum keyword {
    KEYWORD_VERSION,
    KEYWORD_PORTS,
    KEYWORD_TWO_PORT_ORDER,
    KEYWORD_FREQUENCIES,
    KEYWORD_NOISE_FREQUENCIES,
    KEYWORD_REFERENCE,
    KEYWORD_MATRIX_FORMAT,
    KEYWORD_MIXED_MODE_ORDER,
    KEYWORD_BEGIN_INFORMATION,
    KEYWORD_END_INFORMATION,
    KEYWORD_NETWORK_DATA,
    KEYWORD_NOISE_DATA,
    KEYWORD_END,
    KEYWORD_UNKNOWN
} keyword;

typedef enum matrix_format {
    MATRIX_FULL,
    MATRIX_LOWER,
    MATRIX_UPPER
} matrix_format;

/* Start from all zeros. */
typedef struct file_header {
    option_line options;
    size_t line_of[KEYWORD_UNKNOWN]; /* 0 for a keyword that has not appeared */
    const char *version;             /* NULL for version 1 */
    size_t ports, frequencies, noise_frequencies;
    bool two_port_by_rows;
    matrix_format matrix;
    number_list references;
    modal_port *modes;
    size_t mode_count, mode_capacity;
    keyword latest;
} file_header;

void header_free(file_header *header);

/* Takes "[Keyword]" off the front of `rest`; KEYWORD_UNKNOWN, taking nothing, if none is there. */
keyword keyword_take(span *rest);
const char *keyword_name(keyword which);
lc_status keyword_refuse_unknown(span text, const file_place *place);

lc_status header_read_keyword(file_header *header, keyword which, span argument,
                              const file_place *place);
/* Whether the list after the latest keyword goes on into this line, and the reading of it. */
bool header_list_is_open(const file_header *header);
lc_status header_continue_list(file_header *header, span text, const file_place *place);

/* Where the data starts: checks that a version 2 header is whole and agrees with itself. */
lc_status header_check(const file_header *header, const file_place *place);

#endif
