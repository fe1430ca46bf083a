#include "report/json/ibis_json.h"

static void add_corner(const ibis_chip *chip, ibis_corner corner, json_node object)
{
    const ibis_equivalent *linear = &chip->corners[corner];
    builder_number(object, "swing_v", linear->swing);
    builder_number(object, "common_mode_v", linear->common_mode);
    builder_number(object, "z_ohm", linear->z);
    builder_number(object, "edge_s", linear->edge);
    builder_number(object, "rise_s", linear->rise);
    builder_number(object, "c_comp_f", linear->c_comp);
    builder_number(object, "termination_ohm", linear->termination);
    builder_number(object, "termination_at_v", linear->working_voltage);

    const json_node fit = builder_object(object, "fit");
    builder_number(fit, "swing_error", linear->swing_error);
    builder_number(fit, "edge_error", linear->edge_error);
    builder_number(fit, "level_error", linear->level_error);
    builder_number(fit, "overshoot", linear->overshoot);
    builder_number(fit, "termination_error", linear->termination_error);
    builder_prune(object, "fit");

    if (chip->package.keyword) {
        const json_node package = builder_object(object, "package");
        builder_text(package, "from", chip->package.keyword);
        builder_number(package, "r_ohm", chip->package.elements[IBIS_R].at[corner]);
        builder_number(package, "l_h", chip->package.elements[IBIS_L].at[corner]);
        builder_number(package, "c_f", chip->package.elements[IBIS_C].at[corner]);
    }
}

static void add_buffer(const ibis_survey *survey, json_node object)
{
    const ibis_chip *chip = &survey->chip;
    builder_text(object, "model", chip->model);
    builder_text(object, "type", chip->type);
    builder_text(object, "component", chip->component);
    builder_text(object, "pin", chip->pins[0]);
    builder_text(object, "other_pin", chip->pins[1]);
    builder_text(object, "series_model", chip->series);
    add_corner(chip, IBIS_TYP, object);
    add_corner(chip, IBIS_MIN, builder_object(object, "min"));
    add_corner(chip, IBIS_MAX, builder_object(object, "max"));
    builder_notes(object, "caveats", &survey->caveats);
}

static void add_pairs(const ibis_survey *survey, json_node list)
{
    ibis_pair pair;
    for (const ibis_entry *row = NULL; ibis_survey_next_pair(survey, &row, &pair);) {
        const json_node item = builder_object(list, NULL);
        builder_text(item, "component", pair.component);
        builder_text(item, "pin", pair.pin);
        builder_text(item, "inverting_pin", pair.inverting_pin);
        builder_text(item, "signal", pair.signal);
        builder_text(item, "model", pair.model);
    }
}

static void add_contents(const ibis_survey *survey, json_node object)
{
    const ibis_entry *const *first = survey->index.first;
    const json_node components = builder_array(object, "components");
    for (const ibis_entry *next = first[IBIS_COMPONENT]; next; next = next->next) {
        builder_text(components, NULL, next->name);
    }
    add_pairs(survey, builder_array(object, "differential_pins"));
    const json_node models = builder_array(object, "models");
    for (const ibis_entry *next = first[IBIS_MODEL]; next; next = next->next) {
        const json_node item = builder_object(models, NULL);
        builder_text(item, "name", next->name);
        builder_text(item, "type", next->other);
        builder_count(item, "line", next->line);
        builder_flag(item, "needs_ami", next->needs_ami);
    }
    const json_node selectors = builder_array(object, "selectors");
    const ibis_entry *selected = first[IBIS_SELECTED];
    for (const ibis_entry *next = first[IBIS_SELECTOR]; next; next = next->next) {
        const json_node item = builder_object(selectors, NULL);
        builder_text(item, "name", next->name);
        const json_node names = builder_array(item, "models");
        for (; selected && selected->owner == next; selected = selected->next) {
            builder_text(names, NULL, selected->name);
        }
    }
}

void ibis_add_json(const ibis_survey *survey, json_node object)
{
    builder_text(object, "ibis_version", survey->index.version);
    builder_text(object, "xxh128", survey->index.sum.hex);
    if (survey->has_chip) {
        add_buffer(survey, builder_object(object, "buffer"));
    } else {
        add_contents(survey, object);
    }
}
