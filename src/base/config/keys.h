/* What can be set: a key's name, type, range and help. One row serves the channel file, --set,
 * --vary, --for, --help and the reference page. */
#ifndef BASE_CONFIG_KEYS_H
#define BASE_CONFIG_KEYS_H

#include "base/buffer.h"
#include "base/text/quantity.h"

typedef enum key_type {
    KEY_QUANTITY, /* within one of `ranges`, or one of `words` */
    KEY_COUNT,    /* a whole number within ranges[0], or one of `words` */
    KEY_FLAG,     /* true or false; also yes, no, on, off, 1, 0 */
    KEY_WORD,     /* one of `words` */
    KEY_TEXT,     /* one of `words`, or anything that `validate` lets through */
    KEY_FILE      /* as KEY_TEXT, but may name a file, relative to the channel file that sets it */
} key_type;

typedef struct key_range {
    dimension dimension; /* 0 for an unused range */
    double least, most;
} key_range;

typedef struct key_spec {
    const char *name;
    key_type type;
    key_range ranges[2];
    bool either_sign;         /* a loss: the size is taken */
    const char *const *words; /* NULL-ended, or NULL */
    lc_status (*validate)(const char *text, lc_error *error);
    const char *fallback; /* the value if none is given; NULL if it depends on others, or is none */
    const char *help;     /* a short phrase */
} key_spec;

typedef struct key_table {
    const key_spec *keys;
    size_t count;
} key_table;

typedef struct key_value {
    int word;        /* the place in `words`, or -1 */
    quantity amount; /* a quantity or count; 1 or 0 for a flag; else NAN */
} key_value;

/* By words_equal(); NULL if there is none. */
const key_spec *key_find(const key_table *table, const char *name);

/* Looks through several tables. An unknown name is an error that suggests the nearest key. */
lc_status key_require(const key_table *tables, size_t table_count, const char *name,
                      const key_spec **key, lc_error *error);

/* An error names the key and what it takes. */
lc_status key_parse(const key_spec *key, const char *text, key_value *value, lc_error *error);

/* What the key takes, for help and errors: "10 um to 10 mm", "off, auto or 0 dB to 12 dB". */
void key_describe_values(const key_spec *key, buffer *out);

#endif
