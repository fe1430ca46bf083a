#include "check/profile/rule_reader.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"
#include "channel/description/segment.h"
#include "model/datasheet/reference.h"

typedef struct measure_form measure_form;

struct measure_form {
    const char *name;
    lc_status (*read)(const rule_source *source, const measure_form *form, rule *made,
                      lc_error *error);
    dimension_set bound; /* of `least` and `most` */
    const char *keys[6]; /* besides those of every check */
};

static lc_status read_terms(const rule_source *source, rule *made, lc_error *error)
{
    static const char *const lanes[] = {"same", "other", NULL};
    const tree_node *node = NULL;
    int which = 0;
    TRY(source_require(source, "term", &node, error));
    TRY(field_word(source_find(source, "lanes"), lanes, &which, error));
    term_expression *terms = arena_array(source->memory, field_count(node), sizeof *terms);
    if (!terms) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < field_count(node); i++) {
        const char *text = "";
        TRY(field_text(field_item(node, i), &text, error));
        if (!term_parse(text, &terms[i])) {
            return tree_error(field_item(node, i), error,
                              "there is no term '%s'; write Sdd21, Scd11 or Scc21-Sdd21, with d, c "
                              "or s for each mode, 1 for the near end and 2 for the far",
                              text);
        }
    }
    made->terms = (term_set){terms, field_count(node), which == 1};
    return made->terms.count ? LC_OK : tree_error(node, error, "name at least one term");
}

static lc_status read_corners(const tree_node *list, mask_point *points, lc_error *error)
{
    if (list->count < 2) {
        return tree_error(list, error, "a mask needs two corners; for one frequency, use `at:`");
    }
    for (size_t i = 0; i < list->count; i++) {
        const tree_node *corner = &list->children[i];
        TRY(field_expect_list(corner, 2, "[1.875GHz, -12dB]", error));
        TRY(field_frequency(&corner->children[0], &points[i].frequency, error));
        TRY(field_number(&corner->children[1], DIMENSION_DECIBEL, &points[i].db, error));
    }
    return LC_OK;
}

static lc_status read_spot(const rule_source *source, const tree_node *bound, mask_point *point,
                           rule *made, lc_error *error)
{
    const tree_node *at = NULL;
    TRY(source_require(source, "at", &at, error));
    TRY(field_frequency(at, &point->frequency, error));
    const int reference =
        bound->kind == TREE_TEXT ? words_find(reference_class_names, bound->text) : -1;
    if (reference >= 0) {
        made->follows = reference == REFERENCE_LONG ? CLASS_LONG : CLASS_STANDARD;
        return LC_OK;
    }
    return field_number(bound, DIMENSION_DECIBEL, &point->db, error);
}

static lc_status read_mask(const rule_source *source, const measure_form *form, rule *made,
                           lc_error *error)
{
    const tree_node *least = source_find(source, "least");
    const tree_node *most = source_find(source, "most");
    if (!least == !most) {
        return tree_error(source->check, error, "a limit on %s needs either `least:` or `most:`",
                          form->name);
    }
    const tree_node *bound = most ? most : least;
    const bool is_band = bound->kind == TREE_LIST && made->measure == MEASURE_S_PARAMETER;
    if (is_band && source_find(source, "at")) {
        return tree_error(bound, error, "a mask has its own frequencies; leave `at:` out");
    }
    made->is_ceiling = most != NULL;
    made->mask_count = is_band ? bound->count : 1;
    mask_point *points = arena_array(source->memory, made->mask_count, sizeof *points);
    if (!points) {
        return error_no_memory(error);
    }
    made->mask = points;
    TRY(is_band ? read_corners(bound, points, error)
                : read_spot(source, bound, points, made, error));
    return made->measure == MEASURE_S_PARAMETER ? read_terms(source, made, error) : LC_OK;
}

static lc_status read_bounds(const rule_source *source, const measure_form *form, rule *made,
                             lc_error *error)
{
    static const char *const units[] = {"height", "width", NULL};
    TRY(field_quantity(source_find(source, "least"), form->bound, &made->least, error));
    TRY(field_quantity(source_find(source, "most"), form->bound, &made->most, error));
    if (isnan(made->least.value) && isnan(made->most.value)) {
        return tree_error(source->check, error, "this check needs `%s:`", form->keys[0]);
    }
    if (made->least.value > made->most.value) {
        return tree_error(source->check, error, "`least` is above `most`; swap them");
    }
    const tree_node *node = NULL;
    if (made->least.dimension == DIMENSION_NUMBER) {
        int per = 0;
        TRY(source_require(source, "per", &node, error));
        TRY(field_word(node, units, &per, error));
        made->per = (spacing_unit)per;
    }
    if (made->most.dimension == DIMENSION_LENGTH && (form->bound & DIMENSION_TIME)) {
        TRY(source_require(source, "dk", &node, error));
        TRY(field_number(node, DIMENSION_NUMBER, &made->dk, error));
    }
    return field_word_set(source_find(source, "roles"), segment_role_names(), &made->roles, error);
}

static lc_status read_frequency(const rule_source *source, const measure_form *form, rule *made,
                                lc_error *error)
{
    const tree_node *at = NULL;
    TRY(source_require(source, form->keys[0], &at, error));
    return field_frequency(at, &made->at, error);
}

static lc_status read_tiers(const rule_source *source, const measure_form *form, rule *made,
                            lc_error *error)
{
    const tree_node *list = NULL;
    TRY(read_frequency(source, form, made, error));
    TRY(source_require(source, "tiers", &list, error));
    TRY(tree_expect(list, TREE_LIST, error));
    cable_tier *tiers = arena_array(source->memory, list->count, sizeof *tiers);
    if (!tiers) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < list->count; i++) {
        const tree_node *tier = &list->children[i];
        TRY(field_expect_list(tier, 2, "[-0.9dB, 145mm]", error));
        TRY(field_number(&tier->children[0], DIMENSION_DECIBEL, &tiers[i].loss_db, error));
        TRY(field_number(&tier->children[1], DIMENSION_LENGTH, &tiers[i].longest_trace, error));
        if (i > 0 && tiers[i].loss_db >= tiers[i - 1].loss_db) {
            return tree_error(tier, error, "list the tiers from the least loss to the most");
        }
    }
    made->tiers = tiers;
    made->tier_count = list->count;
    return list->count ? LC_OK : tree_error(list, error, "give at least one tier");
}

/* One length, or a table of them by the cable's loss. */
static lc_status read_length(const rule_source *source, const measure_form *form, rule *made,
                             lc_error *error)
{
    const tree_node *most = source_find(source, "most");
    if (!most == !source_find(source, "tiers")) {
        return tree_error(source->check, error,
                          "a limit on trace-length needs either `most:`, or `at:` with `tiers:`");
    }
    TRY(most ? read_bounds(source, form, made, error) : read_tiers(source, form, made, error));
    return field_word_set(source_find(source, "roles"), segment_role_names(), &made->roles, error);
}

static lc_status read_count(const rule_source *source, const measure_form *form, rule *made,
                            lc_error *error)
{
    const tree_node *most = NULL;
    TRY(source_require(source, form->keys[0], &most, error));
    return field_whole_number(most, &made->most.value, error);
}

static lc_status read_top_rates(const rule_source *source, const measure_form *form, rule *made,
                                lc_error *error)
{
    for (size_t kind = 0; kind < CLASS_BEYOND; kind++) {
        const tree_node *list = source_find(source, form->keys[kind]);
        if (list) {
            TRY(field_expect_list(list, NEED_COUNT, "[1.7Gsps, none, 6Gsps]", error));
        }
        for (size_t need = 0; need < NEED_COUNT; need++) {
            const tree_node *rate = list ? &list->children[need] : NULL;
            made->top_rates[kind][need] = NAN;
            if (rate && !(rate->kind == TREE_TEXT && words_equal(rate->text, "none"))) {
                TRY(field_number(rate, source->rate_dimension, &made->top_rates[kind][need],
                                 error));
            }
        }
    }
    return LC_OK;
}

static lc_status read_eye(const rule_source *source, const measure_form *form, rule *made,
                          lc_error *error)
{
    static const char *const shapes[] = {"rectangle", "diamond", NULL};
    const tree_node *nodes[3];
    for (size_t i = 0; i < COUNT_OF(nodes); i++) {
        TRY(source_require(source, form->keys[i], &nodes[i], error));
    }
    int shape = 0;
    TRY(field_word(nodes[0], shapes, &shape, error));
    made->eye = (eye_mask){.shape = (mask_shape)shape, .deskewed = true};
    TRY(field_number(nodes[1], DIMENSION_VOLTAGE, &made->eye.height, error));
    TRY(field_number(nodes[2], DIMENSION_UNIT_INTERVAL, &made->eye.width, error));
    if (made->eye.width > 1) {
        return tree_error(nodes[2], error, "a mask is at most 1 UI wide");
    }
    return field_flag(source_find(source, "deskew"), &made->eye.deskewed, error);
}

enum {
    SKEW = DIMENSION_LENGTH | DIMENSION_TIME | DIMENSION_UNIT_INTERVAL,
    SPACING = DIMENSION_LENGTH | DIMENSION_NUMBER
};

/* In the order of `measure`. */
static const measure_form forms[MEASURE_COUNT] = {
    {"s-parameter", read_mask, 0, {"term", "lanes", "at", "least", "most"}},
    {"inter-lane-skew", read_bounds, SKEW, {"most", "dk"}},
    {"intra-lane-skew", read_bounds, SKEW, {"most", "dk"}},
    {"flight-time", read_bounds, DIMENSION_TIME, {"most"}},
    {"differential-impedance", read_bounds, DIMENSION_RESISTANCE, {"most", "least", "roles"}},
    {"single-ended-impedance", read_bounds, DIMENSION_RESISTANCE, {"most", "least", "roles"}},
    {"pair-spacing", read_bounds, SPACING, {"least", "per"}},
    {"lane-spacing", read_bounds, SPACING, {"least", "per"}},
    {"clearance", read_bounds, SPACING, {"least", "per"}},
    {"ground-isolation", read_bounds, SPACING, {"least", "per"}},
    {"stub-resonance", read_frequency, 0, {"at"}},
    {"cable-loss", read_mask, 0, {"at", "least"}},
    {"trace-length", read_length, DIMENSION_LENGTH, {"at", "tiers", "most", "roles"}},
    {"via-count", read_count, 0, {"most"}},
    {"reference-plane", read_bounds, DIMENSION_LENGTH, {"most"}},
    {"top-rate", read_top_rates, 0, {"standard", "long"}},
    {"eye", read_eye, 0, {"shape", "height", "width", "deskew"}},
    {"low-power-high", read_bounds, DIMENSION_VOLTAGE, {"least"}},
    {"low-power-low", read_bounds, DIMENSION_VOLTAGE, {"most"}},
    {"low-power-settling", read_bounds, DIMENSION_TIME, {"most"}},
    {"low-power-glitch", read_bounds, DIMENSION_VOLTAGE, {"most"}},
};

bool kind_is_waveform(const char *kind)
{
    for (measure each = MEASURE_EYE; kind && each < MEASURE_COUNT; each++) {
        if (strcmp(kind, forms[each].name) == 0) {
            return true;
        }
    }
    return false;
}

const char *rule_kind(const rule *limit)
{
    static const char *const effects[EFFECT_COUNT] = {
        [EFFECT_LOSS] = "insertion-loss",
        [EFFECT_REFLECTION] = "return-loss",
        [EFFECT_CROSSTALK] = "crosstalk-differential",
        [EFFECT_COMMON_CROSSTALK] = "crosstalk-common",
        [EFFECT_INTRA_COUPLING] = "intra-lane-coupling",
        [EFFECT_MODE_CONVERSION] = "mode-conversion"};
    if (limit->measure != MEASURE_S_PARAMETER || limit->terms.count == 0) {
        return forms[limit->measure].name;
    }
    const term_expression *first = &limit->terms.terms[0];
    const effect kind = term_effect(first, limit->terms.between_lanes);
    return kind == EFFECT_INTRA_COUPLING && !first->is_difference ? "common-mode" : effects[kind];
}

/* Without `measure`, a check is on S-parameters, unless it has an eye mask's shape. */
static lc_status read_measure(const rule_source *source, rule *made, lc_error *error)
{
    const char *names[MEASURE_COUNT + 1] = {NULL};
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        names[i] = forms[i].name;
    }
    int place = source_find(source, "shape") ? MEASURE_EYE : MEASURE_S_PARAMETER;
    TRY(field_word(tree_find(source->check, "measure"), names, &place, error));
    made->measure = (measure)place;
    return LC_OK;
}

static lc_status check_keys(const rule_source *source, const measure_form *form, lc_error *error)
{
    enum {
        OF_CHECK_ALONE = 3,
        OF_ANY = 15
    };
    const char *known[OF_ANY + COUNT_OF(form->keys)] = {
        "id",     "measure",  "cases", "title", "basis", "source", "note",    "skip",
        "advice", "protects", "above", "up_to", "rate",  "modes",  "clocking"};
    memcpy(known + OF_ANY, form->keys, sizeof form->keys);
    TRY(tree_check_keys(source->check, known, error));
    return source->override ? tree_check_keys(source->override, known + OF_CHECK_ALONE, error)
                            : LC_OK;
}

static lc_status read_condition(const rule_source *source, rule_condition *when, lc_error *error)
{
    const char *const *modes = key_find(&transceiver_keys, "mode")->words;
    const char *const *clockings = key_find(&transceiver_keys, "clocking")->words;
    *when = (rule_condition){0, INFINITY, ~0U, ~0U};
    TRY(field_number(source_find(source, "above"), source->rate_dimension, &when->above, error));
    TRY(field_number(source_find(source, "up_to"), source->rate_dimension, &when->up_to, error));
    const tree_node *exact = source_find(source, "rate");
    if (exact) {
        TRY(field_number(exact, source->rate_dimension, &when->up_to, error));
        when->above = when->up_to * (1 - BOUND_TOLERANCE);
    }
    TRY(field_word_set(source_find(source, "modes"), modes, &when->modes, error));
    return field_word_set(source_find(source, "clocking"), clockings, &when->clockings, error);
}

static lc_status read_labels(const rule_source *source, rule *made, lc_error *error)
{
    static const char *const bases[] = {"published", "derived", "assumed", "calibrated", NULL};
    static const char *const waveforms[] = {"eye", "low-power", NULL};
    const tree_node *id = NULL;
    TRY(source_require(source, "id", &id, error));
    TRY(field_text(id, &made->id, error));
    made->title = made->id;
    made->source = source->check->file;
    int basis = 2;
    TRY(field_word(source_find(source, "basis"), bases, &basis, error));
    made->basis = bases[basis];
    TRY(field_text(source_find(source, "title"), &made->title, error));
    TRY(field_text(source_find(source, "source"), &made->source, error));
    TRY(field_text(source_find(source, "note"), &made->note, error));
    TRY(field_text(source_find(source, "skip"), &made->skip, error));
    const tree_node *protects = source_find(source, "protects");
    if (protects && measure_is_waveform(made->measure)) {
        return tree_error(protects, error,
                          "a check on a waveform protects no other check; leave it out");
    }
    TRY(field_word_set(protects, waveforms, &made->protects, error));
    return field_flag(source_find(source, "advice"), &made->is_advice, error);
}

lc_status rule_read(const rule_source *source, rule *made, lc_error *error)
{
    *made = (rule){.follows = CLASS_UNKNOWN,
                   .least.value = NAN,
                   .most.value = NAN,
                   .dk = NAN,
                   .roles = 1U << ROLE_BOARD};
    TRY(tree_expect(source->check, TREE_MAP, error));
    TRY(read_measure(source, made, error));
    const measure_form *form = &forms[made->measure];
    TRY(check_keys(source, form, error));
    TRY(read_labels(source, made, error));
    TRY(read_condition(source, &made->when, error));
    return made->skip ? LC_OK : form->read(source, form, made, error);
}
