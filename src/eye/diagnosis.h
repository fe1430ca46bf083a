/* Why an eye fails its mask: its size, its shape, the sampling instant, skew or the clock lane. */
#ifndef EYE_DIAGNOSIS_H
#define EYE_DIAGNOSIS_H

#include "eye/eye.h"

/* Sets `fault` and `reason`, which lives in `memory`, from the result's worst lane. */
void eye_diagnose(arena *memory, const eye_request *request, eye_result *result);

#endif
