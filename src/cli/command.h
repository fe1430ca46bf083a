/* A command, its flags, and what was typed for it. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

#include "base/os/listing.h"
#include "lanecheck/lanecheck.h"

typedef enum exit_code {
    EXIT_PASS = 0,
    EXIT_FAIL = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_INCOMPLETE = 3
} exit_code;

typedef struct flag {
    const char *name;  /* "--rate"; NULL ends a list */
    const char *value; /* what help calls its value; NULL if it takes none */
    const char *help;
    const char *key;     /* the channel key that it sets, if any */
    const char *implied; /* what a flag without a value sets the key to */
    bool takes_many;     /* every word up to the next flag is one more value */
    bool only_once;      /* a second is refused, where a user might take it to add to the first */
} flag;

typedef struct typed_flag {
    const flag *flag;
    const char *value;
} typed_flag;

enum {
    FLAG_LISTS = 6
};

typedef struct command command;

typedef struct arguments {
    const command *command;
    const char **words; /* all that is no flag */
    size_t word_count;
    typed_flag *flags; /* in the order typed */
    size_t flag_count;
    os_listing *matches; /* of the wildcards in each word that was typed */
    size_t typed_count;
} arguments;

struct command {
    const char *name;
    const char *usage;             /* after "lanecheck NAME " */
    const char *summary;           /* one line */
    const char *details;           /* a paragraph, or NULL */
    const char *examples;          /* lines, each indented by two spaces */
    const flag *flags[FLAG_LISTS]; /* lists; the unused are NULL */
    exit_code (*run)(const arguments *typed);
};

/* Lists that commands share. */
extern const flag channel_flags[]; /* --rate, --profile, --set and the other shortcuts; --jobs */
extern const flag segment_flags[]; /* for commands that judge nothing: --profile, --set, --jobs */
extern const flag json_flags[];    /* --json */
extern const flag out_flags[];     /* --out, --plot-format, --baseline */

/* NULL-ended, in the order that help lists them. */
extern const command *const commands[];

/* NULL past the last. */
const flag *command_flag_at(const command *chosen, size_t index);

/* Prints why not, if it fails. Free `typed` either way. */
bool arguments_parse(const command *chosen, int count, char **words, arguments *typed);
void arguments_free(arguments *typed);

bool arguments_has(const arguments *typed, const char *name);
/* The last value given, or NULL. */
const char *arguments_value(const arguments *typed, const char *name);
/* A whole number from `least` to `most`; `*number` is left alone if the flag is absent.
 * Prints why not, if it fails. */
bool arguments_count(const arguments *typed, const char *name, size_t least, size_t most,
                     size_t *number);
/* The same for the place of a word in a NULL-ended list. */
bool arguments_word(const arguments *typed, const char *name, const char *const *words, int *place);
bool arguments_plot_format(const arguments *typed, lc_plot_format *format);
/* JSON if asked for; else colour on a terminal, unless NO_COLOR is set. */
lc_format arguments_format(const arguments *typed);

/* A channel of the first `segment_count` words, with every flag that sets a key applied.
 * Prints why not, and returns NULL, if it fails. */
lc_channel *arguments_channel(const arguments *typed, size_t segment_count);

#endif
