/* The keys that name a chip. */
#ifndef IBIS_KEYS_H
#define IBIS_KEYS_H

#include "base/config/settings.h"
#include "ibis/choice.h"

/* tx.ibis, tx.pin, tx.model, tx.component, and the same for rx. */
extern const key_table ibis_link_keys;
/* What follows FILE.ibs in `info`. */
extern const key_table ibis_file_keys;

/* Whether the name ends in .ibs or .ibis, with or without .gz. */
bool ibis_has_extension(const char *path);

/* From the keys of that use. It points into `values`. */
ibis_request ibis_request_from(const settings *values, ibis_use use);

#endif
