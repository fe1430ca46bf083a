/* Each wire in short samples, with what lies beside, above and below each. */
#ifndef BOARD_EXTRACT_SURVEY_H
#define BOARD_EXTRACT_SURVEY_H

#include "board/extract/board_stackup.h"
#include "board/extract/copper_map.h"

#define SAMPLE_LENGTH 0.1e-3 /* at most */
#define LONGEST_WIRE 5.0

typedef enum side {
    SIDE_LEFT,
    SIDE_RIGHT
} side;

typedef enum level {
    LEVEL_ABOVE,
    LEVEL_BELOW
} level;

/* Gaps are from the wire's own edge, and INFINITY where there is nothing. */
typedef struct surroundings {
    double ground_gap, ground_end; /* the nearest and farthest ground before `wire` */
    double signal_gap;             /* to a track that is not the link's */
    double wire_gap;               /* to a wire of the link that runs alongside */
    size_t wire, sample;           /* which that is, and where; or NO_INDEX */
    bool opposed;                  /* it runs the other way */
} surroundings;

typedef struct sample {
    const path_step *step;
    double position, length; /* it starts at `position` */
    double complex at;       /* its middle */
    double line_share;       /* of its length; the rest is within the pad of a via */
    surroundings sides[2];
    size_t planes[2]; /* by level: the layer, or STACKUP_NO_PLANE */
    size_t section;   /* of its lane */
    bool mirrored;    /* the section is seen from behind */
} sample;

typedef struct wire_survey {
    sample *samples;
    size_t count;
} wire_survey;

typedef struct survey {
    const routed_link *routed;
    const board_stackup *stack;
    const board_assumptions *assumed;
    copper_map map;
    wire_survey wires[MOST_LINK_WIRES];
} survey;

/* A lane's wires that run side by side at one place, from left to right. */
typedef struct lane_view {
    size_t count;
    size_t wires[MOST_LANE_WIRES];
    const sample *samples[MOST_LANE_WIRES];
    double gaps[MOST_LANE_WIRES - 1];
} lane_view;

/* `made` comes with its first three members. The planes and sections are left to be set. */
lc_status survey_link(arena *memory, survey *made, lc_error *error);

/* The sample that holds a position, or the nearest. The wire must have one. */
size_t survey_find_sample(const wire_survey *wire, double position);

lane_view survey_view_lane(const survey *source, size_t wire, const sample *own);

/* From a sample to its nearest plane; INFINITY if it has none. */
double survey_height(const survey *source, const sample *at);

#endif
