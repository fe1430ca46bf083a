/* One case of a profile's check, from its YAML. */
#ifndef CHECK_PROFILE_RULE_READER_H
#define CHECK_PROFILE_RULE_READER_H

#include "check/profile/profile_fields.h"

lc_status rule_read(const rule_source *source, rule *made, lc_error *error);

#endif
