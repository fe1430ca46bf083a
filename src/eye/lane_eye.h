/* The statistical eye of one victim lane under one equaliser setting, and its mask ratio: pulse
 * responses, then the sampling instant and DFE taps, the clock, the CDF and the BER contour. */
#ifndef EYE_LANE_EYE_H
#define EYE_LANE_EYE_H

#include "eye/clock/clocking.h"
#include "eye/opening/peak_distortion.h"

/* A workspace for one thread. After lane_judge() it holds what was found on the way. */
typedef struct lane_eye {
    const eye_link *link;
    pulse_set pulses;
    cursor_table table;
    size_t sampled_phase; /* of the table, where peak distortion leaves the most height */
    lane_timing timing;
    isi_cdf_set *cdfs;
    opening contour;
    double centre_ui, best_centre_ui; /* of the mask: where it sits, and where it fits best */
    arena memory;
} lane_eye;

/* Free it even if this fails. */
lc_status lane_eye_create(const eye_link *link, lane_eye *eye, lc_error *error);
void lane_eye_free(lane_eye *eye);

/* Every number is NAN. */
eye_metrics eye_metrics_unknown(void);

/* Leaves peak distortion, the simulated numbers and the closure unknown. */
lc_status lane_judge(lane_eye *eye, lane_case victim, const equaliser_choice *equaliser,
                     eye_metrics *metrics, lc_error *error);

void lane_find_peak_distortion(const lane_eye *eye, eye_metrics *metrics);

/* For a lane just judged with no clock lane named: the other lane whose skew would hurt it most. */
clock_choice lane_worst_clock(const lane_eye *eye);
clock_choice clock_choice_worse(clock_choice first, clock_choice second);

/* Finds `eye->cdfs` for its table as it now stands. */
lc_status lane_find_isi_cdf(lane_eye *eye, double noise, lc_error *error);

/* V, and 0 if closed: peak distortion by a dozen cursors of the lane's own pulse, at the best
 * instant. It is quick, and it spoils the lane that was judged. */
double lane_near_opening(lane_eye *eye, lane_case victim, const equaliser_choice *equaliser);

#endif
