/* What a profile takes from the one that it extends, and what a link takes from its profiles. */
#ifndef CHECK_PROFILE_INHERITANCE_H
#define CHECK_PROFILE_INHERITANCE_H

#include "base/config/yaml_tree.h"
#include "check/profile/profile.h"

/* Adds the base's values and checks. A check of its own takes the place of one with the same id. */
lc_status profile_inherit(arena *memory, profile *loaded, lc_error *error);

/* Adds the values of the map `tx` or `rx`, which may be NULL. */
lc_status profile_read_values(arena *memory, const tree_node *end, profile *loaded,
                              lc_error *error);

/* Sets the profiles' values in `values`, except where `typed`, the user's own, has the key or an
 * IBIS model for it. Refuses profiles that disagree. */
lc_status profiles_apply_values(const profile *profiles, size_t count, const settings *typed,
                                settings *values, lc_error *error);

#endif
