/* Eyes of synthetic channels. */
#ifndef TESTS_SUPPORT_EYES_H
#define TESTS_SUPPORT_EYES_H

#include "eye/lane_eye.h"
#include "support/networks.h"

/* Keys that leave a transmitter and receiver with no flaw, and no equaliser. */
#define NO_PADS "tx.c=0pF rx.c=0pF "
#define NO_JITTER "tx.dj=0UI tx.rj=0UI "
#define NO_EQUALISER "tx.deemphasis=off rx.ctle=off rx.dfe=0 "

/* Lanes of like wires. A member left 0 adds nothing; one lane, and 50 ohm, if not given. */
typedef struct test_channel {
    signalling signalling;
    double rate;
    uniform_wire wire;
    size_t lanes;
    double coupling;       /* far end, between the facing wires of two lanes, at half the rate */
    double last_lane_late; /* s */
    bool last_is_clock;
    eye_mask mask; /* a deskewed diamond of 80 mV by 0.5 UI if it has no height */
} test_channel;

/* It points into itself, so it must stay where it is. */
typedef struct test_eye {
    settings values;
    transceiver ends;
    eye_request request;
    lc_network *network;
    eye_result result;
    notes warnings;
    arena memory;
    eye_link link;
    lane_eye lane;
} test_eye;

/* `keys` is "KEY=VALUE KEY=VALUE". */
lc_status resolve_keys(signalling kind, double rate, const char *keys, test_eye *eye,
                       lc_error *error);

/* Makes the request and the line, which a test may then change. */
void eye_prepare(test_eye *eye, test_channel channel, const char *keys);
/* Runs it, and returns the worst lane's numbers; NULL if it is incomplete. */
const eye_metrics *eye_finish(test_eye *eye);
/* Judges the first lane in `eye->lane`, with the first equaliser asked for. */
eye_metrics eye_judge_first_lane(test_eye *eye);
void eye_release(test_eye *eye);

/* All at once: the worst lane's numbers. */
eye_metrics eye_of(test_channel channel, const char *keys);

/* All the warnings as one text, in the eye's memory. */
const char *eye_warnings(test_eye *eye);

#endif
