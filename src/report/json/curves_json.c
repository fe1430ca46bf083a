/* The numbers behind a result's plots, for a caller that draws its own. */
#include "base/argument.h"
#include "check/result.h"
#include "study/results/json_builder.h"

static void add_numbers(json_node parent, const char *key, const double *values, size_t count)
{
    const json_node list = builder_array(parent, key);
    for (size_t i = 0; i < count; i++) {
        builder_number(list, NULL, values[i]);
    }
}

static json_node add_series(json_node parent, const char *key, const char *label, xy_series points)
{
    const json_node object = builder_object(parent, key);
    builder_text(object, "label", label);
    add_numbers(object, "x", points.x, points.count);
    add_numbers(object, "y", points.y, points.count);
    return object;
}

static void add_lanes(json_node parent, const char *key, const curve *curves, size_t count)
{
    const json_node list = builder_array(parent, key);
    for (size_t i = 0; curves && i < count; i++) {
        add_series(list, NULL, curves[i].label, curves[i].points);
    }
}

static void add_masks(json_node top, const lc_result *result)
{
    const json_node list = builder_array(top, "checks");
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (row->picture) {
            const json_node object = builder_object(list, NULL);
            builder_text(object, "id", row->check.id);
            builder_text(object, "profile", row->check.profile);
            add_lanes(object, "lanes", row->picture->curves, row->picture->curve_count);
            add_series(object, "mask", "mask", row->picture->mask);
        }
    }
}

static void add_tdr(json_node top, const tdr_picture *tdr)
{
    const json_node object = builder_object(top, "tdr");
    add_lanes(object, "differential", tdr->differential, tdr->lane_count);
    add_lanes(object, "common", tdr->common, tdr->lane_count);
    add_lanes(object, "single_ended", tdr->single_ended, tdr->lane_count);
}

static void add_eye(json_node top, const eye_picture *eye)
{
    const json_node object = builder_object(top, "eye");
    builder_count(object, "lane", eye->lane + 1);
    add_numbers(object, "span_ui", (const double[]){eye->first_ui, eye->last_ui}, 2);
    add_numbers(object, "span_v", (const double[]){eye->bottom_v, eye->top_v}, 2);
    const json_node rows = builder_array(object, "density");
    for (size_t row = 0; eye->density && row < eye->rows; row++) {
        add_numbers(rows, NULL, eye->density + row * eye->columns, eye->columns);
    }
    add_numbers(object, "thresholds_v", eye->thresholds_v, eye->threshold_count);
    const json_node contours = builder_array(object, "contours");
    for (size_t i = 0; i < eye->contour_count; i++) {
        builder_number(add_series(contours, NULL, "contour", eye->contours[i].outline), "ber",
                       eye->contours[i].ber);
    }
    add_series(object, "bathtub", "bathtub", eye->bathtub);
    add_series(object, "pulse", "pulse", eye->pulse);
    add_series(object, "cursors", "cursors", eye->cursors);
}

lc_status lc_result_curves(const lc_result *result, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(result);
    json_builder document;
    const json_node top = builder_start(&document);
    add_lanes(top, "insertion_loss", result->loss_curves, result->lane_count);
    add_masks(top, result);
    if (result->tdr) {
        add_tdr(top, result->tdr);
    }
    if (result->eye && result->eye->picture) {
        add_eye(top, result->eye->picture);
    }
    return builder_finish(&document, text, error);
}
