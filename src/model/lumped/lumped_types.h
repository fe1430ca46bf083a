/* The discrete parts of a link: ESD diodes, resistors, stubs, connectors and chokes. */
#ifndef MODEL_LUMPED_LUMPED_TYPES_H
#define MODEL_LUMPED_LUMPED_TYPES_H

#include "model/model_type.h"

#define PARTS_DATA_FILE "data/parts.yaml"

extern const model_type shunt_type, series_type, stub_type, connector_type, choke_type;

#define LUMPED_TYPES &shunt_type, &series_type, &stub_type, &connector_type, &choke_type

#endif
