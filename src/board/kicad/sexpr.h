/* A pull parser of S-expressions, which holds one block of the file at a time.
 *
 *     while (sexpr_open(in)) {
 *         if (sexpr_is(in, "width")) { width = sexpr_number(in); }
 *         sexpr_close(in);
 *     }
 *
 * The first failure is kept in `status`, and every list then looks empty. */
#ifndef BOARD_KICAD_SEXPR_H
#define BOARD_KICAD_SEXPR_H

#include "base/io/input.h"

enum {
    SEXPR_MOST_DEPTH = 64,
    SEXPR_MOST_WORD = 1024, /* bytes of a word that is used; one that is skipped may be longer */
    SEXPR_BLOCK = 1 << 16
};

typedef struct sexpr {
    input *source;
    lc_error *error;
    lc_status status;
    size_t line, depth;
    size_t item_line; /* where the open list of depth 2 began */
    char word[SEXPR_MOST_WORD];
    size_t length; /* of the word in the file, which may be more than was kept */
    bool quoted;
    size_t next, filled;
    char block[SEXPR_BLOCK];
} sexpr;

/* Enters the next list within the present one, and leaves its keyword in `word`. Bare words before
 * it are skipped. False at the end of the present list. */
bool sexpr_open(sexpr *in);
/* Skips the rest of the present list, and leaves it. */
void sexpr_close(sexpr *in);
/* Reads a bare or quoted word into `word`. False if a bracket comes next. */
bool sexpr_word(sexpr *in);
/* The next word, which must be a number. 0 on failure. */
double sexpr_number(sexpr *in);
/* The same, or `fallback` if a bracket or another kind of word comes next. */
double sexpr_number_or(sexpr *in, double fallback);
bool sexpr_is(const sexpr *in, const char *word);

/* Fails at the present line, unless it has failed already. */
void sexpr_fail(sexpr *in, lc_status status, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
