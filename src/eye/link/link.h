/* The terminated channel: the voltage transfer function from each lane's transmitter to each
 * receiver, at each corner of the terminations. All lanes transmit at the near end, so an aggressor
 * reaches its victim as FEXT, and as NEXT that the victim's source reflects. */
#ifndef EYE_LINK_LINK_H
#define EYE_LINK_LINK_H

#include "eye/coding/constellation.h"
#include "eye/link/window.h"

/* One lane's receiver, under one choice of the impedances at the ends. */
typedef struct lane_case {
    size_t lane, corner;
} lane_case;

typedef struct eye_link {
    const eye_request *request;
    const transceiver *ends;
    constellation code;
    eye_window window;
    size_t corners;
    size_t clock_lane;           /* SIZE_MAX if there is none */
    const double *clock_arrival; /* [lane], in samples, if any lane may be the clock; or NULL */
    double complex *symbol;      /* [point]: the spectrum of one symbol */
    double complex *transfer;    /* see link_transfer() */
    const char *incomplete;      /* why no eye can be had after all, or NULL */
} eye_link;

/* What the link points to lives in `memory`. */
lc_status link_open(arena *memory, const eye_request *request, const eye_window *window,
                    const lc_network *network, eye_link *link, notes *warnings, lc_error *error);

/* Over the window's points: what a receiver reads for a volt of swing in one axis of a lane.
 * Only as many receivers as there are axes are held. */
const double complex *link_transfer(const eye_link *link, lane_case victim, size_t driven_lane,
                                    size_t receiver, size_t axis);

/* Whether anything of the driven lane reaches the victim. */
bool link_couples(const eye_link *link, lane_case victim, size_t driven_lane);

/* "tx.z 80 ohm, rx.z 125 ohm". */
const char *link_describe_corner(arena *memory, const eye_link *link, size_t corner);

/* Whether one lane's eye takes long enough to be worth a thread of its own. */
bool link_is_slow(const eye_link *link);

#endif
