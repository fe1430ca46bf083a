/* The FFT window of the pulse responses, and whether the channel's bandwidth allows an eye. */
#ifndef EYE_LINK_WINDOW_H
#define EYE_LINK_WINDOW_H

#include "eye/eye.h"

enum {
    PULSE_SAMPLES = 64 /* in a unit interval */
};

/* The fastest edge that those samples can follow. */
#define FASTEST_RISE_UI 0.03

typedef struct eye_window {
    size_t symbols; /* an even number of unit intervals, after which the response repeats */
    size_t points;  /* of the spectrum, from 0 Hz */
    double step;    /* Hz */
    double rise_ui; /* the edge, slowed if the samples could not follow it */
} eye_window;

/* Returns why the request cannot give an eye, in `memory`; or NULL, with `window` set. */
const char *window_plan(arena *memory, const eye_request *request, eye_window *window);

/* The same once the network is known; also warns where the eye rests on extrapolation. */
const char *window_review(arena *memory, const eye_request *request, const eye_window *window,
                          const lc_network *network, notes *warnings);

#endif
