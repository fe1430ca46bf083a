/* The constants of free space, in H/m and F/m. */
#ifndef MODEL_FIELD_VACUUM_H
#define MODEL_FIELD_VACUUM_H

#include "base/common.h"

#define VACUUM_PERMEABILITY 1.25663706212e-6
#define VACUUM_PERMITTIVITY (1 / (VACUUM_PERMEABILITY * SPEED_OF_LIGHT * SPEED_OF_LIGHT))

#endif
