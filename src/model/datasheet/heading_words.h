/* A heading cut into words and numbers. */
#ifndef MODEL_DATASHEET_HEADING_WORDS_H
#define MODEL_DATASHEET_HEADING_WORDS_H

#include "base/common.h"

enum {
    MOST_HEADING_WORDS = 64,
    HEADING_LOOKAHEAD = 4
};

/* A run of letters in lower case, a term such as "s21", "per" for '/', or a number. */
typedef struct heading_word {
    char text[20]; /* empty for a number */
    bool is_number;
    double value;   /* NAN if its marks could be read in two ways */
    bool bracketed; /* a bracket opens between it and the word before */
} heading_word;

/* The HEADING_LOOKAHEAD words past the last are empty. */
typedef struct heading_words {
    heading_word at[MOST_HEADING_WORDS + HEADING_LOOKAHEAD];
    size_t count;
} heading_words;

/* `words` comes as zeros. */
void heading_split(const char *text, heading_words *words);

#endif
