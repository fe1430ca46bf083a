/* A KiCad board as a segment. Once opened it is a model to the rest of the program. */
#ifndef CHANNEL_BOARD_SEGMENT_H
#define CHANNEL_BOARD_SEGMENT_H

#include "board/review.h"
#include "channel/loaded_segment.h"

/* It does not change once it is made, so the channels of a study share it. */
typedef struct loaded_board {
    board_layout layout;
    layout_caveats caveats;
    model_facts facts;
    settings values; /* the segment's, with the link and ends that were chosen */
    struct loaded_part *parts;
    size_t part_count;
} loaded_board;

/* After segment_open(): for a board, reads and extracts it, and sets `board` and `model`. */
lc_status board_segment_open(loaded_segment *made, const load_context *context, lc_error *error);
/* Before loaded_segment_free(), whatever board_segment_open() returned. */
void board_segment_close(loaded_segment *made);

/* Only finds and routes the links that the segment's keys allow. Start `layout` from zeros. */
lc_status board_segment_list(const segment_spec *segment, size_t wires_per_lane,
                             board_layout *layout, lc_error *error);

#endif
