/* The fast path: finds the lines of a block of text, and reads those that hold only plain numbers.
 * It keeps no state and reports nothing; any other line is left to the general reader. */
#ifndef TOUCHSTONE_SCAN_SCAN_H
#define TOUCHSTONE_SCAN_SCAN_H

#include <stdint.h>

#include "base/common.h"

enum {
    SCAN_PADDING = 64 /* spaces that must follow the text */
};

typedef struct scanned_line {
    uint32_t end;       /* the offset of its '\n' */
    uint32_t words_end; /* how many words there are up to that */
    bool plain;         /* all its words are numbers */
} scanned_line;

/* `text` ends in '\n'. There is room for `length` + 1 lines and `length` / 2 values: one for each
 * word, correctly rounded if its line is plain. Returns how many lines there are. */
size_t scan_lines(const char *text, size_t length, scanned_line *lines, double *values);
/* The same, as it runs on a processor without AVX2. */
size_t scan_lines_portably(const char *text, size_t length, scanned_line *lines, double *values);

#endif
