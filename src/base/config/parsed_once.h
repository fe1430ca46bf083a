/* Files that many channels need are parsed once in a process. The result is read-only and is never
 * freed. What is built in never changes; of any other file, the caller must see that it has not. */
#ifndef BASE_CONFIG_PARSED_ONCE_H
#define BASE_CONFIG_PARSED_ONCE_H

#include "base/arena.h"

/* Makes `*parsed` in `memory`, from what `name` stands for. It may call parsed_once() itself. */
typedef lc_status once_parser(arena *memory, const char *name, const void **parsed,
                              lc_error *error);

/* What parsed_once() has kept, or NULL. */
const void *parsed_before(once_parser *parse, const char *name);

/* Safe across threads. A failure is not remembered. */
lc_status parsed_once(once_parser *parse, const char *name, const void **parsed, lc_error *error);

#endif
