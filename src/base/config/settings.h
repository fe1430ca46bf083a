/* Values of keys, with the text they came from. Start from `settings values = {0};`. */
#ifndef BASE_CONFIG_SETTINGS_H
#define BASE_CONFIG_SETTINGS_H

#include "base/config/keys.h"

typedef struct setting {
    const key_spec *key;
    char *text; /* setting the key to this gives `value` again */
    key_value value;
    bool given; /* by the user, as against a default */
} setting;

typedef struct settings {
    setting *items; /* in the order first set */
    size_t count, capacity;
} settings;

/* The user's value; replaces an earlier one. */
lc_status settings_set(settings *values, const key_spec *key, const char *text, lc_error *error);
/* A default; replaces an earlier default, never a given value. */
lc_status settings_default(settings *values, const key_spec *key, const char *text,
                           lc_error *error);
/* Each key of `table` that has a fallback and no value yet. */
lc_status settings_add_fallbacks(settings *values, const key_table *table, lc_error *error);
void settings_remove(settings *values, const char *name);

/* NULL if the key has no value. */
const setting *settings_find(const settings *values, const char *name);
bool settings_given(const settings *values, const char *name);
/* NAN if the key has no value, or a word. */
double settings_number(const settings *values, const char *name);
/* False if the key has no value. */
bool settings_flag(const settings *values, const char *name);
/* The place in the key's words; -1 if it has no value, or another. */
int settings_word(const settings *values, const char *name);
/* NULL if the key has no value. */
const char *settings_text(const settings *values, const char *name);

lc_status settings_copy(const settings *original, settings *copy, lc_error *error);
void settings_free(settings *values);

#endif
