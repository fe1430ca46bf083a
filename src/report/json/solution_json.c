#include <math.h>

#include "report/json/result_json.h"
#include "report/json/solution_json.h"

static void add_outcome(json_node object, const trial_outcome *found)
{
    builder_text(object, "verdict", verdict_name(found->verdict));
    builder_text(object, "error", found->refusal);
    if (found->check.id) {
        check_add_json(&found->check, builder_object(object, "check"));
    }
}

static void add_end(json_node range, const char *key, const range_end *end)
{
    const json_node object = builder_object(range, key);
    builder_number(object, "value", end->value);
    if (!end->is_bound) {
        builder_text(object, "limited_by", end->beyond.check.id);
        add_outcome(builder_object(object, "beyond"), &end->beyond);
    }
}

static void add_question(json_node top, const lc_solution *solution, const char *key,
                         dimension kind, const char *flags)
{
    builder_text(top, "key", key);
    builder_number(top, "value", solution->value);
    builder_text(top, "unit", si_unit(kind));
    builder_text(top, "flags", isnan(solution->value) ? NULL : flags);
}

static void add_ranges(json_node top, const char *key, const limit_answer *answer)
{
    const json_node ranges = builder_array(top, key);
    for (size_t i = 0; i < answer->range_count; i++) {
        const json_node range = builder_object(ranges, NULL);
        add_end(range, "from", &answer->ranges[i].low);
        add_end(range, "to", &answer->ranges[i].high);
    }
}

static void add_signal(json_node top, const limit_answer *signal)
{
    const range_end *chosen = signal->chosen;
    builder_text(top, "signal_verdict", verdict_name(signal->at.verdict));
    builder_number(top, "signal_value", chosen ? chosen->value : NAN);
    builder_text(top, "signal_limited_by", (chosen ? &chosen->beyond : &signal->at)->check.id);
    add_ranges(top, "signal_ranges", signal);
}

static void add_limit(json_node top, const lc_solution *solution)
{
    const limit_answer *answer = &solution->limit;
    add_question(top, solution, answer->key, answer->dimension, answer->flags);
    builder_text(top, "limited_by", solution->limited_by);
    add_ranges(top, "ranges", answer);
    if (solution->signal.key) {
        add_signal(top, &solution->signal);
    }
    builder_text(top, "note", solution->withheld);
    if (!answer->chosen && !solution->withheld) {
        const json_node closest = builder_object(top, "closest");
        builder_number(closest, "value", answer->closest);
        add_outcome(closest, &answer->at);
    }
    const json_node searched = builder_object(top, "searched");
    builder_number(searched, "from", answer->least);
    builder_number(searched, "to", answer->most);
    builder_count(searched, "values", answer->trials);
}

static void add_impedance(json_node top, const lc_solution *solution)
{
    const impedance_answer *answer = &solution->impedance;
    add_question(top, solution, answer->key, answer->dimension, answer->flags);
    builder_number(top, "target_ohm", answer->target_ohm);
    if (isnan(solution->value)) {
        builder_number(builder_object(top, "closest"), "value", answer->nearest);
    }
    const json_node impedance = builder_object(top, "impedance");
    builder_number(impedance, "differential_ohm", answer->differential_ohm);
    builder_number(impedance, "common_ohm", answer->common_ohm);
    builder_number(impedance, "single_ended_ohm", answer->single_ended_ohm);
}

static void add_throughput(json_node top, const throughput_answer *answer)
{
    builder_number(top, "throughput_bps", answer->throughput_bps);
    const json_node options = builder_array(top, "options");
    for (size_t kind = 0; kind < SIGNALLING_KINDS; kind++) {
        const throughput_option *option = &answer->options[kind];
        const json_node object = builder_object(options, NULL);
        builder_text(object, "signalling", signalling_names[kind]);
        builder_text(object, "profile", option->profile);
        add_outcome(object, &option->outcome);
        if (option->lanes > 0) {
            builder_count(object, "lanes", option->lanes);
            builder_flag(object, "clock_lane", option->has_clock_lane);
            builder_count(object, "wires", option->wires);
            builder_count(object, "simulated_lanes", option->simulated_lanes);
            builder_number(object, "symbol_rate_sps", option->symbol_rate);
            builder_number(object, "rate_bps", option->rate_bps);
            builder_number(object, "mask_ratio", option->eye_ratio);
            builder_text(object, "equaliser", option->equaliser);
        }
    }
}

static void add_budget(json_node top, const lc_solution *solution)
{
    const budget_answer *answer = &solution->budget;
    const bool counts_bits = answer->rate_dimension == DIMENSION_BIT_RATE;
    builder_text(top, "profile", answer->profile);
    if (!isnan(answer->rate)) {
        builder_number(top, counts_bits ? "rate_bps" : "symbol_rate_sps", answer->rate);
        builder_number(top, "cable_loss_db", answer->cable_loss_db);
        builder_number(top, "max_trace_m", solution->value);
        builder_number(top, "total_loss_limit_db", answer->rows[0].total_loss_db);
        builder_number(top, "frequency_hz", answer->rows[0].frequency_hz);
        builder_text(top, "limited_by", solution->limited_by);
    }
    const json_node rows = builder_array(top, "rows");
    for (size_t i = 0; i < answer->row_count; i++) {
        const budget_row *row = &answer->rows[i];
        const json_node object = builder_object(rows, NULL);
        builder_number(object, counts_bits ? "up_to_bps" : "up_to_sps", row->up_to);
        builder_number(object, "frequency_hz", row->frequency_hz);
        builder_number(object, "total_loss_limit_db", row->total_loss_db);
        const json_node tiers = builder_array(object, "tiers");
        for (size_t k = 0; k < row->tier_count; k++) {
            const json_node tier = builder_object(tiers, NULL);
            builder_number(tier, "cable_loss_limit_db", row->tiers[k].loss_db);
            builder_number(tier, "max_trace_m", row->tiers[k].longest_trace);
        }
    }
    builder_text(top, "basis", answer->basis);
    builder_text(top, "source", answer->source);
}

void solution_add_json(const lc_solution *solution, json_node top)
{
    builder_text(top, "name", solution->name);
    builder_text(top, "verdict", verdict_name(solution->verdict));
    switch (solution->kind) {
    case SOLUTION_LIMIT:
        add_limit(top, solution);
        break;
    case SOLUTION_IMPEDANCE:
        add_impedance(top, solution);
        break;
    case SOLUTION_THROUGHPUT:
        add_throughput(top, &solution->throughput);
        break;
    case SOLUTION_BUDGET:
        add_budget(top, solution);
        break;
    }
    builder_notes(top, "caveats", &solution->caveats);
    builder_prune(top, "caveats");
    builder_notes(top, "warnings", &solution->warnings);
}
