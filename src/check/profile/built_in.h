/* The profiles that are compiled in. */
#ifndef CHECK_PROFILE_BUILT_IN_H
#define CHECK_PROFILE_BUILT_IN_H

#include "base/arena.h"
#include "base/config/embedded.h"

/* The name of the profile that a compiled-in file holds; NULL if it is no profile. */
const char *built_in_name(arena *memory, const embedded_file *file);

/* The whole YAML, with each "# include: NAME" line replaced by data/profiles/parts/NAME.yaml, so
 * that a user's copy stands alone. It lives in `memory`. */
lc_status built_in_profile(arena *memory, const char *name, const char **text, lc_error *error);

#endif
