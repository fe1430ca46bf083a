#include "report/json/result_json.h"

#include <math.h>
#include <string.h>

#include "check/profile/profile.h"
#include "report/json/board_json.h"
#include "report/show.h"

void check_add_json(const lc_check *check, json_node object)
{
    builder_text(object, "id", check->id);
    builder_text(object, "profile", check->profile);
    builder_text(object, "status", check_status_name(check->status));
    builder_number(object, "value", check->value);
    builder_number(object, "limit", check->limit);
    builder_number(object, "margin", check->margin);
    builder_text(object, "unit", check->unit);
    builder_number(object, "frequency_hz", check->frequency_hz);
    builder_text(object, "where", check->where);
    builder_text(object, "segment", check->segment);
    builder_text(object, "note", check->note);
    builder_text(object, "caveat", check->caveat);
    builder_text(object, "basis", check->basis);
    builder_text(object, "source", check->source);
}

void settings_add_json(const settings *values, const char *owner, json_node object)
{
    arena memory = {0};
    for (size_t i = 0; i < values->count; i++) {
        const char *key = values->items[i].key->name;
        if (!owner) {
            builder_text(object, key, values->items[i].text);
        } else if (strcmp(key, "name") != 0) {
            builder_text(object, arena_format(&memory, "%s.%s", owner, key), values->items[i].text);
        }
    }
    object.owner->failed |= memory.failed;
    arena_free(&memory);
}

static void add_whole_number(json_node object, const char *key, double count)
{
    if (count >= 0 && isfinite(count)) {
        builder_count(object, key, (size_t)count);
    }
}

static void add_metrics(json_node parent, const char *key, const eye_metrics *eye)
{
    const json_node object = builder_object(parent, key);
    builder_number(object, "mask_ratio", eye->mask_ratio);
    builder_number(object, "height_v", eye->height_v);
    builder_number(object, "width_ui", eye->width_ui);
    builder_number(object, "worst_height_v", eye->worst_height_v);
    builder_number(object, "worst_width_ui", eye->worst_width_ui);
    builder_number(object, "simulated_height_v", eye->simulated_height_v);
    builder_number(object, "simulated_width_ui", eye->simulated_width_ui);
    add_whole_number(object, "simulated_symbols", eye->simulated_symbols);
    add_whole_number(object, "simulated_errors", eye->simulated_errors);
    builder_number(object, "clock_height_v", eye->clock_height_v);
    builder_number(object, "clock_skew_ui", eye->clock_skew_ui);
    builder_number(object, "residual_skew_ui", eye->residual_skew_ui);
    builder_number(object, "ssc_penalty_ui", eye->ssc_penalty_ui);

    const json_node switching = builder_object(object, "switching_jitter");
    builder_number(switching, "one_crossing_ui", eye->switching_jitter_ui[0]);
    builder_number(switching, "two_crossings_ui", eye->switching_jitter_ui[1]);
    builder_number(switching, "three_crossings_ui", eye->switching_jitter_ui[2]);
    builder_prune(object, "switching_jitter");

    const json_node closure = builder_object(object, "closure");
    builder_number(closure, "loss_v", eye->closure.loss);
    builder_number(closure, "reflections_v", eye->closure.reflections);
    builder_number(closure, "crosstalk_v", eye->closure.crosstalk);
    builder_number(closure, "jitter_v", eye->closure.jitter);
    builder_number(closure, "noise_v", eye->closure.noise);
    builder_prune(object, "closure");
    builder_prune(parent, key);
}

static void add_equaliser(json_node parent, const char *key, const equaliser_choice *choice)
{
    const json_node object = builder_object(parent, key);
    builder_number(object, "deemphasis_db", choice->deemphasis_db);
    if (choice->has_ctle) {
        const json_node ctle = builder_object(object, "ctle");
        builder_number(ctle, "gain_db", choice->ctle_gain_db);
        builder_number(ctle, "zero_hz", choice->ctle_zero_hz);
        builder_number(ctle, "pole1_hz", choice->ctle_pole1_hz);
        builder_number(ctle, "pole2_hz", choice->ctle_pole2_hz);
        if (choice->ctle_shelf_hz > 0) {
            builder_number(ctle, "shelf_db", choice->ctle_shelf_db);
            builder_number(ctle, "shelf_pole_hz", choice->ctle_shelf_hz);
        }
    }
    builder_count(object, "dfe_taps", choice->dfe_taps);
}

static void add_eye(json_node top, const eye_result *eye, const eye_mask *mask)
{
    const json_node object = builder_object(top, "eye");
    builder_number(object, "ber", eye->ber);
    builder_count(object, "worst_lane", eye->worst_lane + 1);
    builder_text(object, "corner", eye->corner);

    const json_node shape = builder_object(object, "mask");
    builder_text(shape, "shape", show_mask_shape(mask->shape));
    builder_number(shape, "height_v", mask->height);
    builder_number(shape, "width_ui", mask->width);
    builder_flag(shape, "deskewed", mask->deskewed);

    add_equaliser(object, "equaliser", &eye->equaliser);
    builder_flag(object, "searched", eye->searched);
    if (eye->has_least_passing) {
        add_equaliser(object, "least_passing", &eye->least_passing);
    }
    add_metrics(object, "unequalised", &eye->unequalised);
}

static void add_lane(json_node lanes, const lane_result *lane, size_t index)
{
    const json_node object = builder_object(lanes, NULL);
    builder_count(object, "lane", index + 1);
    builder_flag(object, "clock", lane->is_clock);
    builder_number(object, "nyquist_loss_db", lane->nyquist_loss_db);
    builder_number(object, "delay_s", lane->delay_s);
    builder_number(object, "inter_skew_s", lane->inter_skew_s);
    builder_number(object, "intra_skew_s", lane->intra_skew_s);
    if (lane->eye) {
        add_metrics(object, "eye", lane->eye);
    }
}

static void add_segment(json_node segments, const segment_result *segment)
{
    const json_node object = builder_object(segments, NULL);
    builder_text(object, "name", segment->name);
    builder_text(object, "file", segment->path);
    builder_text(object, "model", segment->model);
    builder_text(object, "role", segment->role);
    if (segment->ports) {
        builder_text(object, "port_map", segment->ports);
        builder_flag(object, "port_map_given", segment->ports_given);
    }
    builder_text(object, "read_as", segment->reading);
    builder_count(object, "lanes", segment->lanes);
    builder_number(object, "length_m", segment->length_m);
    builder_number(object, "delay_s", segment->delay_s);
    builder_number(object, "nyquist_loss_db", segment->nyquist_loss_db);
    builder_number(object, "f_min_hz", segment->f_min_hz);
    builder_number(object, "f_max_hz", segment->f_max_hz);
    settings_add_json(&segment->values, NULL, builder_object(object, "settings"));
}

static void add_fix(json_node fixes, const fix_result *fix)
{
    const json_node object = builder_object(fixes, NULL);
    builder_text(object, "change", fix->text);
    builder_text(object, "flags", fix->flags);
    builder_text(object, "verdict", verdict_name(fix->verdict));
    builder_text(object, "side_effects", fix->side_effects);
    const json_node cures = builder_array(object, "cures");
    arena memory = {0};
    for (const char *id = fix->cures; id && *id != '\0';) {
        const size_t length = strcspn(id, ",");
        builder_text(cures, NULL, arena_format(&memory, "%.*s", (int)length, id));
        id += length + strspn(id + length, ", ");
    }
    fixes.owner->failed |= memory.failed;
    arena_free(&memory);
}

static void add_measurements(const lc_result *result, json_node object)
{
    const json_node checks = builder_array(object, "checks");
    for (size_t i = 0; i < result->check_count; i++) {
        const json_node row = builder_object(checks, NULL);
        check_add_json(&result->checks[i].check, row);
        if (result->checks[i].limit) {
            builder_text(row, "kind", rule_kind(result->checks[i].limit));
        }
        if (result->checks[i].lacks_data) {
            builder_flag(row, "lacks_data", true);
        }
        if (result->checks[i].is_advice) {
            builder_flag(row, "advisory", true);
        }
        if (result->checks[i].is_advice_only) {
            builder_flag(row, "advice_only", true);
        }
    }
    const json_node lanes = builder_array(object, "lanes");
    for (size_t i = 0; i < result->lane_count; i++) {
        add_lane(lanes, &result->lanes[i], i);
    }
    if (result->eye && !result->eye->incomplete) {
        add_eye(object, result->eye, &result->mask);
    }
    if (result->fixes_tried || result->fix_count > 0) {
        const json_node fixes = builder_array(object, "fixes");
        for (size_t i = 0; i < result->fix_count; i++) {
            add_fix(fixes, &result->fixes[i]);
        }
    }
}

static void add_provenance(const lc_result *result, json_node object)
{
    const json_node segments = builder_array(object, "segments");
    const json_node values = builder_object(object, "settings");
    settings_add_json(&result->values, NULL, values);
    for (size_t i = 0; i < result->segment_count; i++) {
        add_segment(segments, &result->segments[i]);
        settings_add_json(&result->segments[i].values, result->segments[i].name, values);
    }
    const json_node inputs = builder_array(object, "inputs");
    for (size_t i = 0; i < result->input_count; i++) {
        const json_node entry = builder_object(inputs, NULL);
        builder_text(entry, "file", result->inputs[i].path);
        builder_text(entry, "xxh128", result->inputs[i].sum.hex);
    }
}

static void add_partial_verdict(json_node object, const char *key, partial_verdict answer)
{
    builder_text(object, key, answer.is_judged ? verdict_name(answer.verdict) : NULL);
}

void result_add_json(const lc_result *result, json_node object)
{
    builder_text(object, "version", lc_version());
    builder_text(object, "name", result->name);
    builder_text(object, "verdict", verdict_name(result->verdict));
    add_partial_verdict(object, "signal_verdict", result->signal_verdict);
    add_partial_verdict(object, "limits_verdict", result->limits_verdict);
    builder_text(object, "error", result->error);
    if (result->verdict != LC_VERDICT_ERROR) {
        builder_text(object, "signalling", signalling_names[result->signalling]);
    }
    builder_number(object, "rate_bps", result->rate_bps);
    builder_number(object, "symbol_rate_sps", result->symbol_rate);
    builder_number(object, "payload_bps", result->payload_bps);
    builder_text(object, "loss_class", result->loss_class);
    builder_number(object, "max_trace_m", result->longest_trace_m);
    add_measurements(result, object);
    findings_add_json(result, object);
    add_provenance(result, object);
    builder_notes(object, "warnings", &result->warnings);
    builder_notes(object, "remarks", &result->remarks);
}

lc_status result_to_json(const lc_result *result, json_t **object, lc_error *error)
{
    json_builder document;
    result_add_json(result, builder_start(&document));
    return builder_take(&document, object, error);
}
