/* Cables whose impedance, loss and crosstalk follow from their construction. */
#ifndef MODEL_CABLE_CABLE_TYPES_H
#define MODEL_CABLE_CABLE_TYPES_H

#include "model/model_type.h"

#define CABLES_DATA_FILE "data/cables.yaml"
#define CABLE_LENGTH_KEY LENGTH_KEY("length", 1e-4, 100, "100mm", "length")

extern const model_type ffc_type, fpc_type, coax_type, catalogue_type;

#endif
