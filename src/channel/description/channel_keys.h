/* The keys of the link as a whole. Segments, models and the transceiver have their own. */
#ifndef CHANNEL_DESCRIPTION_CHANNEL_KEYS_H
#define CHANNEL_DESCRIPTION_CHANNEL_KEYS_H

#include "base/config/keys.h"

/* The words of `checks`, in order. */
typedef enum check_scope {
    SCOPE_ALL,
    SCOPE_MASKS,
    SCOPE_EYE
} check_scope;

enum {
    LINK_TABLE_COUNT = 3
};

/* Every key that belongs to the link as a whole. */
void link_key_tables(key_table tables[LINK_TABLE_COUNT]);

extern const key_table link_keys;

#endif
