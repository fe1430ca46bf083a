#include "report/text/board_text.h"

#include <math.h>

#include "report/text/table.h"

static void add_wire(table *rows, const wire_summary *wire, bool starts_lane)
{
    table_row(rows);
    if (starts_lane) {
        table_cell(rows, TINT_NONE, "%zu%s", wire->lane + 1, wire->is_clock ? " clock" : "");
    } else {
        table_text(rows, NULL);
    }
    table_text(rows, wire->name);
    table_text(rows, wire->from);
    table_text(rows, wire->to);
    if (!wire->is_routed) {
        table_text(rows, "not routed");
        return;
    }
    table_fixed(rows, wire->length * 1e3, 2, "mm");
    table_fixed(rows, (double)wire->vias, 0, "");
    table_fixed(rows, wire->via_height > 0 ? (wire->length + wire->via_height) * 1e3 : NAN, 2,
                "mm");
    table_fixed(rows, wire->delay * 1e12, 1, "ps");
    table_fixed(rows, wire->longest_stub > 0 ? wire->longest_stub * 1e3 : NAN, 1, "mm");
    table_text(rows, wire->parts);
}

static void add_link(const link_summary *link, screen *page)
{
    screen_gap(page);
    screen_add(page, TINT_STRONG, "link=%s,from=%s", link->name, link->from);
    screen_add(page, TINT_NONE, ": %zu %s%s to %s%s", link->lane_count,
               link->wires_per_lane == 3 ? "trio" : "pair", show_plural(link->lane_count), link->to,
               link->direction_known ? "" : " (the direction is a guess)");
    screen_end_line(page);
    table rows = table_start(page, "llllrrrrrl");
    table_heading(&rows, (const char *const[]){"lane", "net", "from", "to", "length", "vias",
                                               "with vias", "delay", "stub", "through", NULL});
    for (size_t wire = 0; wire < link->lane_count * link->wires_per_lane; wire++) {
        add_wire(&rows, &link->wires[wire], wire % link->wires_per_lane == 0);
    }
    table_finish(&rows);
}

void board_to_screen(const char *name, const board_summary *board, screen *page)
{
    screen_add(page, TINT_STRONG, "%s", name);
    screen_add(page, TINT_NONE, ": a KiCad board of %zu copper layers%s", board->layer_count,
               board->link_count == 0 ? ", with no MIPI link" : "");
    screen_end_line(page);
    for (size_t i = 0; i < board->link_count; i++) {
        add_link(&board->links[i], page);
    }
    screen_gap(page);
}

const char *finding_describe(arena *memory, const lc_result *result, const layout_finding *finding)
{
    return arena_format(memory, "%s: %s%s%s on %s at (%s, %s) mm: %s", finding->row->check.id,
                        result->segment_count > 1 ? result->segments[finding->segment].name : "",
                        result->segment_count > 1 ? ", " : "", finding->net, finding->layer,
                        number_fixed(finding->x * 1e3, 2).text,
                        number_fixed(finding->y * 1e3, 2).text, finding->text);
}

void findings_to_screen(const lc_result *result, screen *page)
{
    const size_t most_of_a_check = 4;
    size_t run = 0;
    for (size_t i = 0; i < result->findings.count; i++) {
        const layout_finding *next = &result->findings.items[i];
        run = i > 0 && next->row == next[-1].row ? run + 1 : 1;
        if (run <= most_of_a_check) {
            screen_item(page, i == 0 ? "place" : "", "%zu. %s", i + 1,
                        finding_describe(&page->memory, result, next));
        } else if (i + 1 == result->findings.count || next[1].row != next->row) {
            screen_item(page, "", "%s has %zu more; --json and the report list them all",
                        next->row->check.id, run - most_of_a_check);
        }
    }
}
