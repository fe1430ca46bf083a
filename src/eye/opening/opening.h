/* The inner contour of an eye, from any engine: its height, its width and its mask ratio. */
#ifndef EYE_OPENING_OPENING_H
#define EYE_OPENING_OPENING_H

#include "eye/link/cursors.h"

enum {
    OPENING_POINTS = TABLE_PHASES
};

/* Times are in UI from the table's centre. */
typedef struct opening {
    size_t points;
    double first_ui, step_ui;
    size_t thresholds;
    float threshold[MAX_THRESHOLDS];
    float upper[MAX_THRESHOLDS][OPENING_POINTS]; /* the lowest of what belongs above a threshold */
    float lower[MAX_THRESHOLDS][OPENING_POINTS]; /* the highest of what belongs below it */
} opening;

/* An opening with its times centred on the table and its thresholds scaled by `gain`, as those of
 * a receiver that adapts to the signal's size. */
opening opening_start(const constellation *code, float gain, size_t points, double step_ui);

/* Sets `lower` from `upper`: every state has its negative, so the eyes mirror each other. */
void opening_mirror(opening *eye);

static inline double opening_time(const opening *eye, size_t point)
{
    return eye->first_ui + eye->step_ui * (double)point;
}

/* Of the narrowest of the eyes; zero or below where one is closed. */
double opening_height_at(const opening *eye, size_t point);
double opening_height(const opening *eye);

/* The stretch round the best point in which every threshold is clear; of no length if none is. */
typedef struct open_span {
    double start_ui, end_ui;
} open_span;

open_span opening_span(const opening *eye);
/* At most 1 UI. */
double opening_width(const opening *eye);

/* How far the mask could be scaled about a centre at this time and still fit. */
double opening_mask_ratio(const opening *eye, const eye_mask *mask, double centre_ui);
/* The time at which that is greatest. */
double opening_best_centre(const opening *eye, const eye_mask *mask);

#endif
