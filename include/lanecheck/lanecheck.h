/* All of lanecheck. The library never prints or exits, no call affects the result of a later one,
 * and different objects may be used from different threads at once.
 *
 * A call that returns an lc_status refuses a NULL that it does not allow, or an unknown enum value,
 * with LC_ERROR_USAGE. Whenever it fails, the pointer that it would have given is set to NULL. Any
 * other call takes a NULL object, and gives NULL, NAN, 0 or LC_VERDICT_ERROR. */
#ifndef LANECHECK_LANECHECK_H
#define LANECHECK_LANECHECK_H

#include "lanecheck/channel.h"
#include "lanecheck/check.h"
#include "lanecheck/network.h"
#include "lanecheck/report.h"
#include "lanecheck/solve.h"
#include "lanecheck/status.h"
#include "lanecheck/study.h"
#include "lanecheck/touchstone.h"

#endif
