#include "report/json/board_json.h"
#include "report/json/ibis_json.h"
#include "report/json/result_json.h"

static void add_metric(json_node object, const char *name, const quality_metric *metric)
{
    arena keys = {0};
    builder_number(object, arena_format(&keys, "%s_percent", name), metric->percent);
    builder_number(object, arena_format(&keys, "%s_worst", name), metric->worst_size);
    builder_number(object, arena_format(&keys, "%s_worst_hz", name), metric->worst_hz);
    object.owner->failed |= keys.failed;
    arena_free(&keys);
}

static void add_quality(json_node top, const network_quality *quality)
{
    const json_node object = builder_object(top, "quality");
    add_metric(object, "passivity", &quality->passivity);
    add_metric(object, "reciprocity", &quality->reciprocity);
    add_metric(object, "causality", &quality->causality);
    builder_prune(top, "quality");
}

static void add_numbers(json_node object, const char *key, const double *values, size_t count)
{
    if (!values) {
        return;
    }
    const json_node list = builder_array(object, key);
    for (size_t i = 0; i < count; i++) {
        builder_number(list, NULL, values[i]);
    }
}

static void add_file(const lc_info *info, json_node object)
{
    builder_count(object, "points", info->points);
    builder_number(object, "f_min_hz", info->f_min_hz);
    builder_number(object, "f_max_hz", info->f_max_hz);
    add_numbers(object, "reference_ohm", info->reference, info->ports);
    if (info->port_names) {
        const json_node names = builder_array(object, "port_names");
        for (size_t port = 0; port < info->ports; port++) {
            builder_text(names, NULL, info->port_names[port]);
        }
    }
    const json_node facts = builder_object(object, "touchstone");
    builder_text(facts, "version", info->facts.version);
    builder_text(facts, "format", info->facts.format);
    builder_text(facts, "parameters", info->facts.parameters);
    builder_flag(facts, "mixed_mode", info->facts.mixed_mode);
    builder_count(facts, "noise_points", info->facts.noise_points);
    builder_text(object, "xxh128", info->facts.sum.hex[0] ? info->facts.sum.hex : NULL);
    add_quality(object, &info->quality);
}

static void add_model(const lc_info *info, json_node object)
{
    builder_number(object, "length_m", info->length_m);
    builder_number(object, "effective_dk", info->effective_dk);
    builder_number(object, "stub_resonance_hz", info->stub_resonance_hz);
    settings_add_json(&info->values, NULL, builder_object(object, "settings"));
}

static void add_line(const lc_info *info, json_node object)
{
    const json_node thrus = builder_array(object, "thru");
    for (size_t wire = 0; wire < info->map.wires; wire++) {
        const json_node ends = builder_array(thrus, NULL);
        builder_count(ends, NULL, info->map.ends[wire].near + 1U);
        builder_count(ends, NULL, info->map.ends[wire].far + 1U);
    }
    builder_number(object, "delay_s", info->delay_s);
    add_numbers(object, "wire_delays_s", info->wire_delays, info->map.wires);

    const json_node impedance = builder_object(object, "impedance");
    builder_number(impedance, "differential_ohm", info->differential_ohm);
    builder_number(impedance, "common_ohm", info->common_ohm);
    builder_number(impedance, "single_ended_ohm", info->single_ended_ohm);
    builder_prune(object, "impedance");
}

static void add_matrix(const lc_info *info, json_node object)
{
    builder_number(object, "at_hz", info->at_hz);
    const json_node rows = builder_array(object, "s");
    for (size_t row = 0; row < info->ports; row++) {
        const json_node columns = builder_array(rows, NULL);
        for (size_t column = 0; column < info->ports; column++) {
            const json_node parts = builder_array(columns, NULL);
            builder_number(parts, NULL, creal(info->s[row * info->ports + column]));
            builder_number(parts, NULL, cimag(info->s[row * info->ports + column]));
        }
    }
}

void info_add_json(const lc_info *info, json_node object)
{
    builder_text(object, "version", lc_version());
    builder_text(object, "name", info->name);
    builder_text(object, "file", info->path);
    if (info->ibis) {
        ibis_add_json(info->ibis, object);
        return;
    }
    builder_text(object, "model", info->model);
    builder_count(object, "ports", info->ports);
    if (info->board) {
        board_add_json(info->board, object);
    }
    if (!info->model) {
        add_file(info, object);
    } else {
        add_model(info, object);
    }
    add_line(info, object);
    if (info->s) {
        add_matrix(info, object);
    }
    builder_notes(object, "warnings", &info->warnings);
    builder_notes(object, "remarks", &info->remarks);
}
