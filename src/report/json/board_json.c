#include "report/json/board_json.h"

static void add_wire(const wire_summary *wire, json_node object)
{
    builder_count(object, "lane", wire->lane + 1);
    builder_flag(object, "clock", wire->is_clock);
    builder_text(object, "from", wire->from);
    builder_text(object, "to", wire->to);
    const json_node nets = builder_array(object, "nets");
    for (size_t i = 0; i < wire->net_count; i++) {
        builder_text(nets, NULL, wire->nets[i]);
    }
    builder_flag(object, "routed", wire->is_routed);
    builder_number(object, "length_m", wire->length);
    builder_count(object, "vias", wire->vias);
    builder_number(object, "via_height_m", wire->via_height);
    builder_number(object, "die_length_m", wire->die_length);
    builder_number(object, "longest_stub_m", wire->longest_stub);
    builder_number(object, "delay_s", wire->delay);
    builder_text(object, "parts", wire->parts);
}

void board_add_json(const board_summary *board, json_node object)
{
    builder_number(object, "kicad_version", board->version);
    const json_node layers = builder_array(object, "layers");
    for (size_t i = 0; i < board->layer_count; i++) {
        builder_text(layers, NULL, board->layer_names[i]);
    }
    builder_text(object, "stackup", board->stackup);
    const json_node links = builder_array(object, "links");
    for (const link_summary *link = board->links; link < board->links + board->link_count; link++) {
        const json_node entry = builder_object(links, NULL);
        builder_text(entry, "name", link->name);
        builder_text(entry, "from", link->from);
        builder_text(entry, "to", link->to);
        builder_flag(entry, "direction_known", link->direction_known);
        builder_count(entry, "lanes", link->lane_count);
        builder_count(entry, "wires_per_lane", link->wires_per_lane);
        const json_node wires = builder_array(entry, "wires");
        for (size_t wire = 0; wire < link->lane_count * link->wires_per_lane; wire++) {
            add_wire(&link->wires[wire], builder_object(wires, NULL));
        }
    }
}

void findings_add_json(const lc_result *result, json_node object)
{
    if (result->findings.count == 0) {
        return;
    }
    const json_node list = builder_array(object, "findings");
    for (size_t i = 0; i < result->findings.count; i++) {
        const layout_finding *next = &result->findings.items[i];
        const json_node entry = builder_object(list, NULL);
        builder_text(entry, "check", next->row->check.id);
        builder_text(entry, "profile", next->row->check.profile);
        builder_text(entry, "segment", result->segments[next->segment].name);
        builder_text(entry, "net", next->net);
        builder_text(entry, "layer", next->layer);
        builder_number(entry, "x_m", next->x);
        builder_number(entry, "y_m", next->y);
        builder_text(entry, "text", next->text);
    }
}
