/* Catalogues of cables by name: the built-in one, or a user's YAML file. The model `catalogue` is
 * one cable of either. */
#ifndef MODEL_CABLE_CATALOGUE_H
#define MODEL_CABLE_CATALOGUE_H

#include "base/buffer.h"
#include "base/notes.h"
#include "model/model.h"

#define CATALOGUE_MODEL "catalogue"

/* Whether the built-in catalogue has a cable of this name. */
bool catalogue_has(const char *name);

/* If `segment` is "catalogue[:key=value,...]" and names no cable, adds such a segment for each
 * cable of its catalogue. Otherwise adds nothing. */
lc_status catalogue_expand(const char *segment, notes *segments, lc_error *error);

/* Each cable's name, description and construction. `path` is NULL for the built-in catalogue. */
lc_status catalogue_describe(const char *path, buffer *out, lc_error *error);

/* The pairs that a named cable carries in its usual use. 0 if its entry does not say, if its keys
 * set its lanes, and for any other segment. */
size_t catalogue_usual_lanes(const model_kind *kind, const settings *values, size_t wires_per_lane);

#endif
