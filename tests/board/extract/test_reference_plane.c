/* Each board has a pair from x = 0 to 40, at y = 0 and 0.35. */
#include "board/boards.h"

static board_layout layout;

static buffer start_pair(const char *layer)
{
    const char *const nets[] = {"CSI_D0_P", "CSI_D0_N", NULL};
    buffer text = board_start();
    add_row(&text, "U1", nets, layer, 0, 0.35);
    add_row(&text, "J1", nets, layer, 40, 0.35);
    add_track(&text, nets[0], layer, 0, 40);
    add_track(&text, nets[1], layer, 0.35 * I, 40 + 0.35 * I);
    return text;
}

/* Copper but for a gap from x = `from` to `to`. */
static void add_broken_plane(buffer *text, const char *layer, double from, double to,
                             const char *far_net)
{
    add_plane(text, "GND", layer, -5 - 5 * I, from + 5 * I);
    add_plane(text, far_net, layer, to - 5 * I, 45 + 5 * I);
}

static const plane_review *review(buffer *text)
{
    layout_close(&layout);
    board_extract(text, (extract_request){0}, &layout);
    return &layout.extracted.planes;
}

static void test_a_void_and_a_split(void **state)
{
    buffer text = start_pair("F.Cu");
    add_broken_plane(&text, "In1.Cu", 10, 13, "GND");
    add_plane(&text, "GND", "In2.Cu", -5 - 5 * I, 45 + 5 * I);
    const plane_review *found = review(&text);
    assert_int_equal(found->gaps.count, 2);
    assert_near(found->gaps.items[0].length, 3e-3, SAMPLE_LENGTH / 2);
    assert_near(found->gaps.items[1].middle->at, 11.5e-3 + 0.35e-3 * I, 0.1e-3);
    assert_int_equal(found->gaps.items[0].plane, 1);
    assert_int_equal(found->gaps.items[0].middle->planes[LEVEL_BELOW], 2);
    assert_false(gap_is_split(&found->gaps.items[0]));

    text = start_pair("F.Cu");
    add_broken_plane(&text, "In1.Cu", 10, 10.02, "+3V3"); /* narrower than a sample */
    found = review(&text);
    assert_int_equal(found->gaps.count, 2);
    assert_true(gap_is_split(&found->gaps.items[0]));
}

static void test_no_plane_at_all(void **state)
{
    buffer text = start_pair("F.Cu");
    const plane_review *found = review(&text);
    assert_int_equal(found->gaps.count, 2);
    assert_int_equal(found->gaps.items[0].plane, STACKUP_NO_PLANE);
    assert_near(found->gaps.items[0].length, 39e-3, 0.5e-3);
}

static void test_antipads_and_cut_outs_are_ordinary_but_a_row_of_antipads_is_a_slot(void **state)
{
    for (int vias = 1; vias <= 4; vias += 3) {
        buffer text = start_pair("F.Cu");
        add_broken_plane(&text, "In1.Cu", 9.7, 9.7 + 0.6 * vias, "GND");
        for (int i = 0; i < vias; i++) {
            add_via(&text, "OTHER", 10 + 0.6 * i - 0.42 * I, "");
            add_via(&text, "OTHER", 10 + 0.6 * i + 0.77 * I, "");
        }
        assert_int_equal(review(&text)->gaps.count, vias == 1 ? 0 : 2);
    }
    buffer text = start_pair("F.Cu");
    add_plane(&text, "+1V8", "In1.Cu", 0.5 - 5 * I, 45 + 5 * I);
    assert_int_equal(review(&text)->gaps.count, 0);
}

static void test_only_the_near_plane_of_a_stripline_counts(void **state)
{
    for (int near_is_broken = 0; near_is_broken < 2; near_is_broken++) {
        buffer text = start_pair("In1.Cu");
        add_broken_plane(&text, near_is_broken ? "F.Cu" : "In2.Cu", 10, 13, "+3V3");
        add_plane(&text, "GND", near_is_broken ? "In2.Cu" : "F.Cu", -5 - 5 * I, 45 + 5 * I);
        assert_int_equal(review(&text)->gaps.count, 2 * near_is_broken);
    }
}

static void test_hatched_and_unfilled_zones(void **state)
{
    buffer text = start_pair("F.Cu");
    buffer_add(&text, "(zone (net \"GND\") (layer In1.Cu) (fill yes (mode hatch) (hatch_gap 0.6))");
    for (int x = -2; x < 42; x++) {
        buffer_format(&text, "(filled_polygon (pts (xy %d -5) (xy %g -5) (xy %g 5) (xy %d 5)))", x,
                      x + 0.4, x + 0.4, x);
    }
    buffer_add(&text, ")");
    const plane_review *found = review(&text);
    assert_true(found->gaps.count == 0 && found->hatched && !found->unfilled);
    text = start_pair("F.Cu");
    buffer_add(&text, "(zone (net \"GND\") (layer In1.Cu) (polygon (pts (xy -5 -5) (xy 45 -5) (xy "
                      "45 5) (xy -5 5))))");
    found = review(&text);
    assert_true(found->gaps.count == 0 && found->unfilled);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_void_and_a_split),
        cmocka_unit_test(test_no_plane_at_all),
        cmocka_unit_test(test_antipads_and_cut_outs_are_ordinary_but_a_row_of_antipads_is_a_slot),
        cmocka_unit_test(test_only_the_near_plane_of_a_stripline_counts),
        cmocka_unit_test(test_hatched_and_unfilled_zones),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    layout_close(&layout);
    return failed;
}
