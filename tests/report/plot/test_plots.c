#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/os/file.h"
#include "base/os/process.h"
#include "lanecheck/report.h"
#include "report/plot/gnuplot.h"
#include "report/plot/result_figures.h"
#include "support/sample_result.h"
#include "support/testing.h"

static const char *const PLOTS[] = {"insertion-loss", "return-loss", "eye",      "contours",
                                    "bathtub",        "pulse",       "response", "tdr"};

static const char *file_text(arena *memory, const char *folder, const char *name,
                             const char *extension)
{
    lc_error error;
    char *text = NULL;
    const char *path = arena_format(memory, "%s/%s.%s", folder, name, extension);
    assert_ok(text_file_read(memory, path, &text, NULL, &error));
    return text;
}

#define ON_WINDOWS (OS_SEPARATORS[1] == '\\')

/* Every text of up to four of the characters that gnuplot's scanner treats specially. */
static void quoted_text_reaches_gnuplot_unchanged(void **state)
{
    (void)state;
    static const char special[] = "'\"`@\\;#{a0";
    const size_t kinds = strlen(special);
    buffer script = {0};
    buffer want = {0};
    buffer_add(&script, "set print '-'\na = 'expanded'\n");
    for (size_t code = 1; code < (kinds + 1) * kinds * kinds * kinds; code++) {
        char text[8] = "";
        size_t length = 0;
        for (size_t rest = code; rest > 0; rest = (rest - 1) / kinds) {
            text[length++] = special[(rest - 1) % kinds];
        }
        buffer_add(&script, "print ");
        gnuplot_quote(&script, text);
        buffer_add(&script, "\n");
        buffer_format(&want, "%s%s\n", text, ON_WINDOWS ? "\r" : "");
    }
    lc_error error;
    buffer printed = {0};
    assert_ok(gnuplot_run(buffer_text(&script), &printed, &error));
    assert_true(strcmp(buffer_text(&printed), buffer_text(&want)) == 0);
    buffer_free(&script);
    buffer_free(&want);
    buffer_free(&printed);
}

static void a_faulty_script_stops_with_gnuplots_reason(void **state)
{
    (void)state;
    lc_error error;
    buffer printed = {0};
    assert_refused(gnuplot_run("set print '-'\nprint nothing\nprint 'on'\n", &printed, &error),
                   "undefined variable: nothing");
    assert_int_equal(error.status, LC_ERROR_TOOL);
    assert_string_equal(buffer_text(&printed), "");
    buffer_free(&printed);
}

static void names_stay_text_in_every_plot_and_in_the_folder(void **state)
{
    (void)state;
    lc_result *result = sample_result("a\"b';system('x')`id`@kind^_\u00b5\n<i>&#x", "'=1+1");
    /* Windows allows no |, " or newline in a name. */
    const char *folder = scratch_path(ON_WINDOWS ? "&'`id`%PATH%/plots" : "|'`id`\n\"/plots");
    lc_error error;
    assert_ok(lc_result_write_report(result, NULL, folder, LC_PLOT_SVG, &error));
    arena memory = {0};
    for (size_t i = 0; i < COUNT_OF(PLOTS); i++) {
        const char *picture = file_text(&memory, folder, PLOTS[i], "svg");
        assert_contains(picture, "a\"b';system('x')`id`@kind^_\u00b5\\n&lt;i>&amp;\u2060#x");
        assert_contains(picture, "</svg>");
        /* The gnuplot of the Windows zip cannot embed an image, and draws each of its cells. */
        assert_true(strlen(picture) < 60000 || (ON_WINDOWS && strcmp(PLOTS[i], "eye") == 0));
    }
    assert_contains(file_text(&memory, folder, "tdr", "svg"), ">'=1+1<");
    assert_contains(file_text(&memory, folder, "return-loss", "csv"), "\n1.571e+09,-10,\"worst");
    arena_free(&memory);
    lc_result_free(result);
}

static void groups_may_be_empty(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    eye_picture picture = *result->eye->picture;
    picture.dfe_taps = picture.cursors = (xy_series){0};
    eye_result eye = *result->eye;
    eye.picture = &picture;
    result->eye = &eye;
    result->checks[0].is_loss = false;
    result->checks[1].check.value = NAN;
    result->segments[0].delay_s = NAN;
    lc_error error;
    assert_ok(lc_result_write_report(result, NULL, scratch_path("empty"), LC_PLOT_SVG, &error));
    lc_result_free(result);
}

static void a_plot_can_be_a_png(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    figure_list plots = {0};
    buffer image = {0};
    lc_error error;
    assert_ok(result_figures(result, &plots, &error));
    assert_int_equal(plots.count, COUNT_OF(PLOTS));
    const lc_status status = figure_render(&plots.items[0], LC_PLOT_PNG, &image, &error);
    const bool lacks_cairo = status != LC_OK && strstr(error.message, "cannot draw PNG");
    if (!lacks_cairo) {
        assert_ok(status);
        assert_memory_equal(image.bytes, "\x89PNG", 4);
        assert_memory_equal(image.bytes + image.length - 8, "IEND", 4);
    }
    buffer_free(&image);
    figure_list_free(&plots);
    lc_result_free(result);
    if (lacks_cairo) {
        skip();
    }
}

static void thinning_keeps_the_ends_and_a_narrow_peak(void **state)
{
    (void)state;
    figure plot;
    figure_start(&plot, "long", "mask", "x,y");
    const figure_points points = figure_new_points(&plot, 100001);
    for (size_t i = 0; i < points.count; i++) {
        points.x[i] = (double)i;
        points.y[i] = i % 7 == 3 ? NAN : sin((double)i);
    }
    points.y[54321] = 5;
    points.y[54322] = -6;
    figure_add_series(&plot, "lanes", "lane 1", series_of(points));
    buffer script = {0};
    figure_format_whole(&plot, LC_PLOT_SVG, &script);
    assert_contains(buffer_text(&script), "END\n0,0\n");
    assert_contains(buffer_text(&script), "\n54321,5\n54322,-6\n");
    assert_contains(buffer_text(&script), "\n100000,0.0357488\nEND\n");
    assert_true(script.length < 25000);
    buffer_free(&script);
    figure_free(&plot);
}

static void names_of_files_are_safe_and_distinct(void **state)
{
    (void)state;
    figure_list plots = {0};
    assert_null(strchr(figure_list_add(&plots, "../../x", "mask", "x,y")->name, '/'));
    assert_string_equal(figure_list_add(&plots, "eye", "mask", "x,y")->name, "eye");
    assert_string_equal(figure_list_add(&plots, "Eye", "eye", "x,y")->name, "Eye-2");
    figure_list_free(&plots);
}

static void an_input_is_never_replaced(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    input_result table = {.path = scratch_file("insertion-loss.csv", "a data sheet")};
    result->inputs = &table;
    result->input_count = 1;
    lc_error error;
    assert_refused(lc_result_write_report(result, NULL, scratch_path(""), LC_PLOT_SVG, &error),
                   "insertion-loss.csv");
    arena memory = {0};
    assert_string_equal(file_text(&memory, scratch_path(""), "insertion-loss", "csv"),
                        "a data sheet");
    arena_free(&memory);
    lc_result_free(result);
}

static void without_gnuplot_the_data_and_scripts_still_come(void **state)
{
    (void)state;
    arena memory = {0};
    const char *search_path = arena_text(&memory, getenv("PATH"));
    const char *folder = scratch_path("bare");
    lc_result *result = sample_result("camera", "flex");
    lc_error error;
    os_set_environment("PATH", folder);
    const lc_status status = lc_result_write_report(result, NULL, folder, LC_PLOT_SVG, &error);
    os_set_environment("PATH", search_path);
    assert_refused(status, OS_GNUPLOT_ADVICE);
    assert_int_equal(status, LC_ERROR_TOOL);
    for (size_t i = 0; i < COUNT_OF(PLOTS); i++) {
        assert_contains(file_text(&memory, folder, PLOTS[i], "csv"), ",curve\n");
        assert_contains(file_text(&memory, folder, PLOTS[i], "gp"), "plot ");
        assert_false(path_exists(arena_format(&memory, "%s/%s.svg", folder, PLOTS[i])));
    }
    arena_free(&memory);
    lc_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quoted_text_reaches_gnuplot_unchanged),
        cmocka_unit_test(a_faulty_script_stops_with_gnuplots_reason),
        cmocka_unit_test(names_stay_text_in_every_plot_and_in_the_folder),
        cmocka_unit_test(groups_may_be_empty),
        cmocka_unit_test(a_plot_can_be_a_png),
        cmocka_unit_test(thinning_keeps_the_ends_and_a_narrow_peak),
        cmocka_unit_test(names_of_files_are_safe_and_distinct),
        cmocka_unit_test(an_input_is_never_replaced),
        cmocka_unit_test(without_gnuplot_the_data_and_scripts_still_come)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
