/* Levels, settling time and crosstalk glitches of the LP and ALP waveforms. */
#ifndef EYE_LOW_POWER_LOW_POWER_WAVE_H
#define EYE_LOW_POWER_LOW_POWER_WAVE_H

#include "eye/low_power/low_power.h"
#include "network/fft.h"

/* One period of the waveforms: a pulse of one state, and then the time that its echoes need. */
typedef struct state_window {
    size_t states, samples_per_state;
    double lead;   /* s, from the window's start to the middle of the pulse's first edge */
    double step;   /* Hz, one over the period */
    size_t points; /* of the spectrum, from 0 Hz */
} state_window;

typedef struct low_power_setup {
    const low_power_request *request;
    state_window window;
    size_t wires;
    const double *delays;           /* of each wire */
    const double complex *transfer; /* as network_terminate() gives it */
    const double complex *source;   /* the pulse's spectrum */
    double complex *path;           /* room for one spectrum */
    real_fft *fft;
    arena *memory;
} low_power_setup;

/* Each replaces those readings of `result` that it finds worse, and sets `incomplete` if a response
 * outlasts the window. */
lc_status measure_single_wires(const low_power_setup *setup, low_power_result *result,
                               lc_error *error);
/* `gain` is the source's unloaded voltage over the swing. */
void measure_wake_pulses(const low_power_setup *setup, double gain, low_power_result *result);

#endif
