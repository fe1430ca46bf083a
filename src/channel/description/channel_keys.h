/* The keys of the link as a whole. Segments, models and the transceiver have their own. */
#ifndef CHANNEL_DESCRIPTION_CHANNEL_KEYS_H
#define CHANNEL_DESCRIPTION_CHANNEL_KEYS_H

#include "base/config/settings.h"

/* The words of `checks`, in order. */
typedef enum check_scope {
    SCOPE_ALL,
    SCOPE_MASKS,
    SCOPE_EYE
} check_scope;

enum {
    LINK_TABLE_COUNT = 4
};

/* Every key that belongs to the link as a whole. */
void link_key_tables(key_table tables[LINK_TABLE_COUNT]);

extern const key_table link_keys;

/* As settings_set(). `rate` and `link_frequency` say one thing, so each replaces the other. */
lc_status link_set(settings *values, const key_spec *key, const char *text, lc_error *error);

/* The one of those two that has a value, or NULL. */
const setting *link_rate_setting(const settings *values);

#endif
