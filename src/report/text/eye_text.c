#include <math.h>

#include "base/text/words.h"
#include "report/show.h"
#include "report/text/table.h"
#include "report/text/text.h"

typedef void lane_cells(table *rows, const eye_metrics *eye);

static const eye_result *simulated_eye(const lc_result *result)
{
    return result->eye && !result->eye->incomplete ? result->eye : NULL;
}

/* A CTLE's whole shape follows, as it would be typed. */
static void add_choice(screen *page, const char *label, const char *opening,
                       const equaliser_choice *choice)
{
    buffer phrase = {0};
    buffer_add(&phrase, opening);
    equaliser_describe(choice, &phrase);
    settings keys = {0};
    const char *flags = NULL;
    if (equaliser_record(choice, &keys, NULL) != LC_OK) {
        phrase.failed = true;
    } else if (choice->has_ctle) {
        flags = arena_format(&page->memory, "--ctle %s", settings_text(&keys, "rx.ctle"));
    }
    settings_free(&keys);
    screen_item_with_flags(page, label, screen_keep(page, &phrase), flags);
}

static void add_least_passing(const eye_result *eye, screen *page)
{
    if (!eye->has_least_passing) {
        if (eye->searched && eye->lanes[eye->worst_lane].mask_ratio < 1) {
            screen_item(page, "", "no setting that was searched passes");
        }
    } else if (!equaliser_equal(&eye->least_passing, &eye->equaliser)) {
        add_choice(page, "", "the least that passes is ", &eye->least_passing);
    } else if (equaliser_is_on(&eye->equaliser)) {
        screen_item(page, "", "no weaker equaliser passes");
    }
}

static void add_equaliser(const eye_result *eye, screen *page)
{
    if (eye->searched || equaliser_is_on(&eye->equaliser)) {
        add_choice(page, "equaliser", eye->searched ? "the best found is " : "", &eye->equaliser);
    } else {
        screen_item(page, "equaliser", "none");
    }
    if (isfinite(eye->unequalised.height_v)) {
        screen_item(page, "", "without an equaliser, the eye is %s",
                    show_opening(eye->unequalised.height_v, eye->unequalised.width_ui).text);
    }
    add_least_passing(eye, page);
}

static bool assumes_typical_chips(const settings *values)
{
    const char *corner = settings_text(values, "corner");
    return corner && words_equal(corner, "typical") && !settings_find(values, "tx.ibis") &&
           !settings_find(values, "rx.ibis");
}

void eye_summary_to_screen(const lc_result *result, screen *page)
{
    const eye_result *eye = simulated_eye(result);
    if (!eye) {
        return;
    }
    const eye_metrics *worst = &eye->lanes[eye->worst_lane];
    buffer phrase = {0};
    buffer_format(&phrase, "%s at BER %s", show_opening(worst->height_v, worst->width_ui).text,
                  show_ber(eye->ber).text);
    if (result->lane_count > 1) {
        buffer_format(&phrase, " on lane %zu", eye->worst_lane + 1);
    }
    buffer_format(&phrase, "; the mask is a %s of %s", show_mask_shape(result->mask.shape),
                  show_opening(result->mask.height, result->mask.width).text);
    if (eye->corner) {
        buffer_format(&phrase, "; worst with %s", eye->corner);
    } else if (assumes_typical_chips(&result->values)) {
        buffer_add(&phrase, "; typical chips are assumed");
    }
    screen_item(page, "eye", "%s", screen_keep(page, &phrase));
    add_equaliser(eye, page);
}

static void add_engines(table *rows, const eye_metrics *eye)
{
    table_cell(rows, eye->mask_ratio >= 1 ? TINT_GOOD : TINT_BAD, "%s",
               show_amount(eye->mask_ratio, "ratio").text);
    table_text(rows, show_opening(eye->height_v, eye->width_ui).text);
    table_text(rows, show_opening(eye->worst_height_v, eye->worst_width_ui).text);
    table_text(rows, show_opening(eye->simulated_height_v, eye->simulated_width_ui).text);
    if (isfinite(eye->simulated_errors) && eye->simulated_symbols > 0) {
        table_cell(rows, TINT_NONE, "%s in %s", number_fixed(eye->simulated_errors, 0).text,
                   number_fixed(eye->simulated_symbols, 0).text);
    }
}

static void add_timing(table *rows, const eye_metrics *eye)
{
    table_text(rows, show_amount(eye->clock_height_v, "V").text);
    table_fixed(rows, eye->clock_skew_ui, 3, "UI");
    table_fixed(rows, eye->ssc_penalty_ui, 3, "UI");
    for (size_t i = 0; i < COUNT_OF(eye->switching_jitter_ui); i++) {
        table_fixed(rows, eye->switching_jitter_ui[i], 3, "UI");
    }
}

static void add_closure(table *rows, const eye_metrics *eye)
{
    const eye_closure *taken = &eye->closure;
    const double volts[] = {taken->loss, taken->reflections, taken->crosstalk, taken->jitter,
                            taken->noise};
    for (size_t i = 0; i < COUNT_OF(volts); i++) {
        table_fixed(rows, volts[i] * 1e3, 1, "mV");
    }
}

static void add_lane_table(const lc_result *result, screen *page, const char *const *titles,
                           lane_cells *add_cells)
{
    screen_gap(page);
    table rows = table_start(page, "lrrrrrr");
    table_heading(&rows, titles);
    for (size_t i = 0; i < result->lane_count; i++) {
        if (result->lanes[i].eye && !result->lanes[i].is_clock) {
            table_row(&rows);
            table_cell(&rows, TINT_NONE, "lane %zu", i + 1);
            add_cells(&rows, result->lanes[i].eye);
        }
    }
    table_finish(&rows);
}

static bool has_timing(const eye_metrics *eye)
{
    return isfinite(eye->clock_skew_ui) || isfinite(eye->ssc_penalty_ui) ||
           isfinite(eye->switching_jitter_ui[0]);
}

void eye_tables_to_screen(const lc_result *result, screen *page)
{
    const eye_result *eye = simulated_eye(result);
    if (!eye) {
        return;
    }
    const char *at_ber = arena_format(&page->memory, "at BER %s", show_ber(eye->ber).text);
    add_lane_table(result, page,
                   (const char *const[]){"opening", "mask fit", at_ber, "peak distortion",
                                         "bit by bit", "errors", NULL},
                   add_engines);
    const eye_metrics *worst = &eye->lanes[eye->worst_lane];
    if (has_timing(worst)) {
        add_lane_table(result, page,
                       (const char *const[]){"timing", "clock opening", "clock skew",
                                             "taken by SSC", "jitter of 1 crossing", "of 2", "of 3",
                                             NULL},
                       add_timing);
    }
    if (isfinite(worst->closure.loss)) {
        add_lane_table(result, page,
                       (const char *const[]){"closed by", "loss", "reflections", "crosstalk",
                                             "jitter", "noise", NULL},
                       add_closure);
    }
}
