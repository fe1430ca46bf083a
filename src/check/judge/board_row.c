#include "check/judge/board_row.h"

bool board_row_at(check_state *state, size_t index, check_row *row, board_row *made)
{
    const loaded_segment *segment = &state->chain.segments[index];
    const bool is_board = segment->board && !segment->deembed;
    *made = (board_row){state,   &state->result->memory,
                        segment, is_board ? &segment->board->layout : NULL,
                        index,   row};
    return is_board;
}

void board_row_add_finding(const board_row *at, board_place place, const char *text, bool is_worse)
{
    lc_result *result = at->state->result;
    const layout_finding made = {at->row,
                                 at->index,
                                 arena_text(at->memory, place.net),
                                 arena_text(at->memory, place.layer),
                                 place.x,
                                 place.y,
                                 text};
    for (size_t i = 0; place.net && is_worse && i < result->findings.count; i++) {
        if (result->findings.items[i].row == at->row) {
            result->findings.items[i] = made;
            return;
        }
    }
    if (place.net) {
        LIST_ADD(at->memory, result->findings, made);
    }
}
