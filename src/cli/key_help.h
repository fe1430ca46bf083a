/* Finding a key, or a model's keys, in the library's help text. */
#ifndef CLI_KEY_HELP_H
#define CLI_KEY_HELP_H

#include <stdbool.h>

enum {
    KEY_NAME_SIZE = 40
};

/* The link's one key that is `word`, or ends in it after a dot: "eye.ber" for "ber". */
bool find_link_key(const char *word, char key[KEY_NAME_SIZE]);

/* Prints the keys of a model. False, printing nothing, if there is no such model. */
bool print_model_keys(const char *model);

#endif
