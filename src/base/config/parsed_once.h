/* What is built into the library never changes, so each file of it is parsed once in a process.
 * The result is read-only and is never freed, and no caller can tell it from a fresh one. */
#ifndef BASE_CONFIG_PARSED_ONCE_H
#define BASE_CONFIG_PARSED_ONCE_H

#include "base/arena.h"

/* Makes `*parsed` in `memory`, from nothing but built-in data. It may call parsed_once() itself. */
typedef lc_status built_in_parser(arena *memory, const char *name, const void **parsed,
                                  lc_error *error);

/* Safe across threads. A failure is not remembered. */
lc_status parsed_once(built_in_parser *parse, const char *name, const void **parsed,
                      lc_error *error);

#endif
