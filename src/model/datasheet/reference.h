/* The losses of MIPI's reference channels, from data/reference-channels.yaml. */
#ifndef MODEL_DATASHEET_REFERENCE_H
#define MODEL_DATASHEET_REFERENCE_H

#include <math.h>

#include "base/error.h"

typedef enum reference_class {
    REFERENCE_STANDARD,
    REFERENCE_LONG
} reference_class;

/* In the enum's order, NULL-ended. */
extern const char *const reference_class_names[];

/* A loss of root * sqrt(f) + linear * f dB, with f in Hz. */
typedef struct loss_curve {
    double root, linear;
} loss_curve;

enum {
    REFERENCE_POINTS = 2
};

/* Each curve goes through the published points. */
typedef struct reference_channel {
    double hz[REFERENCE_POINTS];
    loss_curve nominal;
    loss_curve lossy_edge; /* with the tolerance added to the loss */
    double delay;          /* s; assumed */
    char source[256];
} reference_channel;

lc_status reference_channel_load(reference_class which, reference_channel *channel,
                                 lc_error *error);

/* Negative, as losses are in results. */
static inline double loss_curve_db(loss_curve loss, double hz)
{
    return -(loss.root * sqrt(hz) + loss.linear * hz);
}

#endif
