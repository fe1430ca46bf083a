/* Any bytes are refused with their file's name, or give a board whose wires run without a break
 * from one pad to the other, and whose planes can be reviewed. No field is solved: that is slow. */
#include <math.h>

#include "board/summary.h"
#include "fuzz/fuzzing.h"

static void check_path(const pcb *board, const wire_path *path)
{
    double complex at = board->pads.items[path->from_pad].at;
    double length = 0;
    for (size_t i = 0; i < path->steps.count; i++) {
        REQUIRE(cabs(path->steps.items[i].start - at) < 1e-6);
        at = path->steps.items[i].end;
        length += path->steps.items[i].length;
    }
    REQUIRE(fabs(length - path->length) < 1e-6);
    REQUIRE(!path->is_routed || cabs(board->pads.items[path->to_pad].at - at) < 1e-6);
}

static void check_link(board_layout *layout, const routed_link *routed)
{
    double total = 0;
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        check_path(&layout->board, &routed->paths[wire]);
        total += routed->paths[wire].length;
    }
    survey link = {routed, &layout->stack, &layout->assumed};
    plane_review planes;
    if (layout_find_unrouted(routed) == NO_INDEX && total < 0.3 &&
        board_stackup_choose(&layout->board, NULL, &layout->assumed, &layout->stack, NULL) ==
            LC_OK &&
        survey_link(&layout->memory, &link, NULL) == LC_OK) {
        REQUIRE(planes_review(&layout->memory, &link, &planes, NULL) == LC_OK);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    board_layout layout = {0};
    lc_error error = {0};
    if (pcb_read_bytes("fuzzed.kicad_pcb", bytes, count, &layout.board, &error) != LC_OK) {
        REQUIRE(strcmp(error.file, "fuzzed.kicad_pcb") == 0);
    } else if (layout_find_links(&layout, &(link_request){0}, &error) == LC_OK) {
        REQUIRE(layout_summarise(&layout.memory, &layout) != NULL);
        check_link(&layout, layout.routed);
    }
    layout_close(&layout);
    return 0;
}
