#include "check/board_info.h"

#include <math.h>

#include "board/summary.h"
#include "channel/board_segment.h"

lc_status info_list_board(lc_info *info, const segment_spec *segment, size_t wires_per_lane,
                          bool *is_single, lc_error *error)
{
    board_layout layout = {0};
    lc_error cause;
    lc_status status = board_segment_list(segment, wires_per_lane, &layout, &cause);
    if (status == LC_ERROR_DATA && layout.links.count == 0 && segment->values.count == 0) {
        notes_add(&info->warnings, "%s", cause.message); /* a board with no link has its info too */
        status = LC_OK;
    } else if (status != LC_OK && error) {
        *error = cause;
    }
    *is_single = status == LC_OK && layout.links.count == 1 &&
                 layout_find_unrouted(layout.routed) == NO_INDEX;
    if (status == LC_OK && !*is_single) {
        info->board = layout_summarise(&info->memory, &layout);
        notes_add_all(&info->warnings, segment->name, &layout.warnings);
        if (layout.links.count > 1) {
            notes_add(&info->remarks, "add link=%s for one link's impedance and delays",
                      layout.links.items[0].name);
        }
    }
    layout_close(&layout);
    return status;
}

void info_add_board(lc_info *info, const loaded_segment *source)
{
    if (!source->board) {
        return;
    }
    const loaded_board *board = source->board;
    const char *const caveats[] = {board->caveats.stackup,   board->caveats.parts,
                                   board->caveats.hatch,     board->caveats.loss,
                                   board->caveats.lane_skew, board->caveats.crosstalk};
    info->board = layout_summarise(&info->memory, &board->layout);
    for (size_t i = 0; i < COUNT_OF(caveats); i++) {
        if (caveats[i]) {
            notes_add(&info->remarks, "%s: %s", source->segment->name, caveats[i]);
        }
    }
    if (board->caveats.no_stackup) {
        info->differential_ohm = info->common_ohm = info->single_ended_ohm = NAN;
        info->effective_dk = info->stub_resonance_hz = NAN;
    }
}
