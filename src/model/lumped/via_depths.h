/* Where a via's layers and planes lie: from its own keys, or from a stack-up. */
#ifndef MODEL_LUMPED_VIA_DEPTHS_H
#define MODEL_LUMPED_VIA_DEPTHS_H

#include "model/lumped/via_geometry.h"
#include "model/model_type.h"

/* For the `planes` key: depths joined by '+'. */
lc_status via_planes_validate(const char *text, lc_error *error);

/* Sets the length, stubs (before any back-drilling), planes and medium. */
lc_status via_read_depths(const model_job *job, model *made, via_geometry *via);

#endif
