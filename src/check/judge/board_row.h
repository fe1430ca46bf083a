/* One board of a channel and one row of its result, as the layout's judges take them. */
#ifndef CHECK_JUDGE_BOARD_ROW_H
#define CHECK_JUDGE_BOARD_ROW_H

#include "board/measure.h"
#include "channel/board_segment.h"
#include "check/check_state.h"

typedef struct board_row {
    check_state *state;
    arena *memory;
    const loaded_segment *segment;
    const board_layout *layout;
    size_t index; /* of the segment */
    check_row *row;
} board_row;

/* False if the segment is no board, or is de-embedded. */
bool board_row_at(check_state *state, size_t index, check_row *row, board_row *made);

/* It replaces an earlier finding of the row if `is_worse`, and else comes after it. */
void board_row_add_finding(const board_row *at, board_place place, const char *text, bool is_worse);

static inline short_text millimetres(double length)
{
    return number_fixed(length * 1e3, 1);
}

#endif
