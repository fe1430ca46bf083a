#include "board/review.h"

#include <math.h>

#include "base/buffer.h"
#include "base/text/quantity.h"
#include "board/geometry.h"
#include "board/route/part.h"
#include "board/summary.h"

/* Turns closer than this many heights couple, and the wave cuts across them. */
#define TIGHT_MEANDER_HEIGHTS 3.0
/* Less meander than this changes a delay by about 1 ps at most. */
#define LEAST_MEANDER 2e-3
#define LEAST_DIE_SKEW 0.1e-3
#define LEAST_OVERLAP 3e-3
#define LEAST_STUB_TO_MENTION 1e-3

enum {
    MOST_PARTS_NAMED = 6
};

static short_text millimetres(double length)
{
    return number_fixed(length * 1e3, 2);
}

static void review_stackup(board_layout *layout, layout_caveats *said)
{
    arena *memory = &layout->memory;
    const plane_review *planes = &layout->extracted.planes;
    if (layout->stack.origin == STACKUP_MISSING) {
        said->no_stackup = true;
        notes_add(&layout->warnings,
                  "the board has no stack-up, so only its lengths, skew and planes can be judged; "
                  "give one with stackup=NAME or stackup=FILE.yaml, or enter it in KiCad's Board "
                  "Setup");
    } else if (layout->stack.origin == STACKUP_DEFAULT) {
        said->stackup = "its stack-up looks like KiCad's default; give the maker's with stackup=";
    }
    if (layout->stack.df_assumed) {
        said->loss = "a dielectric has no loss tangent, so that of FR-4 is assumed";
    }
    if (planes->unfilled) {
        said->unfilled = arena_format(
            memory, "the zone %s on %s is not filled; fill the zones in KiCad and save the board",
            net_short_name(&layout->board, planes->unfilled->net),
            layout->board.layer_names[planes->unfilled->layer]);
        notes_add(&layout->warnings, "%s", said->unfilled);
    }
    if (planes->hatched) {
        said->hatch = arena_format(memory, "the hatched plane on %s is taken as solid",
                                   layout->board.layer_names[planes->hatched->layer]);
    }
}

static void review_parts(board_layout *layout, layout_caveats *said)
{
    const size_t count = layout->extracted.unmodelled.count;
    const pcb_footprint *parts = layout->board.footprints.items;
    buffer names = {0};
    for (size_t i = 0; i < count; i++) {
        const pcb_footprint *part = &parts[layout->extracted.unmodelled.items[i]];
        if (i < MOST_PARTS_NAMED) {
            buffer_format(&names, "%s%s", i ? ", " : "", part->reference);
        }
        if (part_kind_of(part) >= PART_CONNECTOR) {
            notes_add(&layout->warnings,
                      "the link also reaches %s, and that branch is taken as an open stub; to=%s "
                      "checks the path to it",
                      part->reference, part->reference);
        }
    }
    if (count > 0) {
        said->parts = arena_format(
            &layout->memory, "%s%s %s no model; give one with parts=", buffer_text(&names),
            count > MOST_PARTS_NAMED ? " and more" : "", count > 1 ? "have" : "has");
    }
    buffer_free(&names);
}

static double tight_meander_length(const survey *link, size_t wire)
{
    const size_t n = link->routed->wires_per_lane;
    double length = 0;
    for (size_t i = 0; i < link->wires[wire].count; i++) {
        const sample *at = &link->wires[wire].samples[i];
        bool is_tight = false;
        for (const surroundings *seen = at->sides; seen < at->sides + 2; seen++) {
            is_tight = is_tight ||
                       (seen->wire / n == wire / n && seen->opposed && isinf(seen->ground_gap) &&
                        seen->wire_gap < TIGHT_MEANDER_HEIGHTS * survey_height(link, at));
        }
        length += is_tight ? at->length : 0;
    }
    return length;
}

static void review_meanders(board_layout *layout, layout_caveats *said)
{
    const routed_link *routed = layout->routed;
    double longest = LEAST_MEANDER;
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        const double length = tight_meander_length(&layout->extracted.link, wire);
        if (length > longest) {
            longest = length;
            said->lane_skew =
                arena_format(&layout->memory,
                             "%s has %s mm of tight meander, which has less delay than is modelled",
                             layout_wire_name(routed, wire), number_fixed(length * 1e3, 0).text);
        }
    }
}

/* KiCad matches lengths with each pad's die length, but no model of the package is here. */
static void review_die_lengths(board_layout *layout, layout_caveats *said)
{
    const routed_link *routed = layout->routed;
    const pcb_pad *pads = layout->board.pads.items;
    for (size_t wire = 1; wire < routed->wire_count; wire++) {
        const wire_path *first = &routed->paths[wire - 1];
        const wire_path *second = first + 1;
        const double die = pads[first->from_pad].die_length + pads[first->to_pad].die_length -
                           pads[second->from_pad].die_length - pads[second->to_pad].die_length;
        const double copper = first->length - second->length;
        if (fabs(die) > LEAST_DIE_SKEW && wire % routed->wires_per_lane != 0) {
            said->wire_skew = "the pads' die lengths are left out";
            notes_add(
                &layout->remarks,
                "%s and %s differ by %s mm on the board, and by %s mm with their pads' die "
                "lengths, which KiCad counts; if those are real, model them with a skew segment",
                layout_wire_name(routed, wire - 1), layout_wire_name(routed, wire),
                millimetres(fabs(copper)).text, millimetres(fabs(copper + die)).text);
        }
    }
}

typedef struct overlap_search {
    const sample *at;
    double reach;
    size_t own_lane, wires_per_lane;
    bool found;
} overlap_search;

static void note_overlap(const outline *found, void *context)
{
    overlap_search *search = context;
    if (found->kind == OUTLINE_WIRE && found->wire / search->wires_per_lane != search->own_lane) {
        const double share = nearest_share(found->start, found->end, search->at->at);
        search->found =
            search->found || distance(found->start + share * (found->end - found->start),
                                      search->at->at) < search->reach;
    }
}

/* Lanes on the next layer, with no plane between, couple broadside. */
static void review_broadside(board_layout *layout, layout_caveats *said)
{
    const survey *link = &layout->extracted.link;
    const size_t n = link->routed->wires_per_lane;
    for (size_t wire = 0; wire < link->routed->wire_count && !said->crosstalk; wire++) {
        double length = 0;
        for (size_t i = 0; i < link->wires[wire].count; i++) {
            const sample *at = &link->wires[wire].samples[i];
            const size_t below = at->step->layer + 1;
            overlap_search search = {at, 2 * at->step->width, wire / n, n, false};
            if (below < layout->board.layer_count && at->planes[LEVEL_BELOW] != below) {
                copper_map_visit(&link->map, below, at->at, at->at, note_overlap, &search);
            }
            length += search.found ? at->length : 0;
        }
        if (length > LEAST_OVERLAP) {
            said->crosstalk = arena_format(
                &layout->memory,
                "%s runs over another lane for %s mm, and coupling between layers is not modelled",
                layout_wire_name(link->routed, wire), number_fixed(length * 1e3, 0).text);
        }
    }
}

static void review_stubs(board_layout *layout)
{
    const routed_link *routed = layout->routed;
    const path_branch *longest = NULL;
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        const wire_path *path = &routed->paths[wire];
        for (size_t i = 0; i < path->branches.count; i++) {
            const path_branch *next = &path->branches.items[i];
            longest =
                next->length > (longest ? longest->length : LEAST_STUB_TO_MENTION) ? next : longest;
        }
    }
    if (longest) {
        notes_add(&layout->remarks, "the longest stub is %s mm, on %s, %s at (%s, %s) mm",
                  millimetres(longest->length).text, net_short_name(&layout->board, longest->net),
                  layout->board.layer_names[longest->layer], millimetres(creal(longest->at)).text,
                  millimetres(cimag(longest->at)).text);
    }
}

layout_caveats layout_review(board_layout *layout)
{
    layout_caveats said = {0};
    review_stackup(layout, &said);
    review_parts(layout, &said);
    review_meanders(layout, &said);
    review_die_lengths(layout, &said);
    review_broadside(layout, &said);
    review_stubs(layout);
    notes_add(&layout->remarks, "crosstalk from other signals, and the connectors and packages "
                                "beyond the pads, are not modelled");
    return said;
}
