/* The planes that carry each wire's return current, and the splits and voids that it crosses. */
#ifndef BOARD_EXTRACT_REFERENCE_PLANE_H
#define BOARD_EXTRACT_REFERENCE_PLANE_H

#include "board/extract/survey.h"

typedef struct plane_gap {
    size_t wire;
    const sample *middle;
    double length;
    size_t plane;   /* the layer; STACKUP_NO_PLANE if no layer has copper along this run */
    size_t nets[2]; /* of the plane before and after; 0 where there is none */
} plane_gap;

typedef struct plane_review {
    LIST_OF(plane_gap) gaps;
    const pcb_fill *unfilled, *hatched; /* such a zone that is some wire's plane, or NULL */
} plane_review;

/* Sets each sample's `planes`. An ordinary antipad counts as plane, and is no gap. */
lc_status planes_review(arena *memory, survey *link, plane_review *review, lc_error *error);

static inline bool gap_is_split(const plane_gap *gap)
{
    return gap->nets[0] != 0 && gap->nets[1] != 0 && gap->nets[0] != gap->nets[1];
}

#endif
