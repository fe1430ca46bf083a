/* Each board joins U1 at x = 0 to J1 at x = 20. The P wire, at y = 0, is the one under test. */
#include "board/boards.h"

static lc_error error;
static board_layout layout;

#define P "CSI_D0_P"
#define N "CSI_D0_N"

static buffer start_pair(const char *far_p, const char *far_n)
{
    buffer text = board_start();
    add_row(&text, "U1", (const char *const[]){P, N, NULL}, "F.Cu", 0, -1);
    add_row(&text, "J1", (const char *const[]){far_p, far_n, NULL}, "F.Cu", 20, -1);
    return text;
}

static const wire_path *route(buffer *text)
{
    layout_close(&layout);
    assert_ok(board_finish(text, (link_request){.from = "U1"}, &layout, &error));
    return &layout.routed->paths[0];
}

static const path_step *first_of(const wire_path *path, step_kind kind)
{
    for (size_t i = 0; i < path->steps.count; i++) {
        if (path->steps.items[i].kind == kind) {
            return &path->steps.items[i];
        }
    }
    fail();
    return NULL;
}

static void test_a_dead_end_is_a_stub_and_no_part_of_the_length(void **state)
{
    buffer text = start_pair(P, N);
    add_track(&text, P, "F.Cu", 20, 0);
    add_track(&text, P, "F.Cu", 5, 12); /* doubled */
    add_track(&text, P, "F.Cu", 8 + 3 * I, 8);
    add_via(&text, P, 8 + 3 * I, "");
    const wire_path *path = route(&text);
    assert_near(path->length, 20e-3, 1e-9);
    assert_int_equal(path->vias, 0);
    assert_int_equal(path->branches.count, 1);
    assert_near(path->branches.items[0].length, 3e-3, 1e-9);
    assert_near(path->branches.items[0].position, 8e-3, 1e-9);
    assert_int_equal(path->branches.items[0].vias, 1);
    assert_false(layout.routed->paths[1].is_routed);
}

static void test_copper_that_overlaps_is_joined(void **state)
{
    buffer text = start_pair(P, N);
    add_track(&text, P, "F.Cu", 0.1, 5);  /* it stops short of the pad's centre */
    add_track(&text, P, "F.Cu", 5.1, 10); /* the round ends overlap */
    buffer_add(&text, "(gr_poly (pts (xy 10 -0.1) (xy 12 -0.1) (xy 12 0.1) (xy 10 0.1)) (fill yes)"
                      " (layer F.Cu) (net \"" P "\"))");
    add_track(&text, P, "F.Cu", 12, 20);
    assert_near(route(&text)->length, 20e-3, 1e-9);
    text = start_pair(P, N);
    add_track(&text, P, "F.Cu", 0, 5);
    add_track(&text, P, "F.Cu", 5.16, 20);
    assert_false(route(&text)->is_routed);
}

static void test_short_tracks_are_followed_round_their_corners(void **state)
{
    buffer text = start_pair(P, N);
    add_track(&text, P, "F.Cu", 0, 5);
    for (int i = 0; i < 50; i++) {
        add_track(&text, P, "F.Cu", 5 + 0.1 * i, 5.05 + 0.1 * i + 0.05 * I);
        add_track(&text, P, "F.Cu", 5.05 + 0.1 * i + 0.05 * I, 5.1 + 0.1 * i);
    }
    add_track(&text, P, "F.Cu", 10, 20);
    assert_near(route(&text)->length, (15 + 5 * sqrt(2)) * 1e-3, 1e-8);
}

static void test_vias(void **state)
{
    buffer text = start_pair(P, N);
    add_track(&text, P, "F.Cu", 0, 5);
    add_via(&text, P, 5, "");
    add_track(&text, P, "In2.Cu", 5.1, 15);
    add_via(&text, P, 15, "");
    add_track(&text, P, "F.Cu", 15, 20);
    const wire_path *path = route(&text);
    assert_near(path->length, 20e-3, 1e-9);
    assert_int_equal(path->vias, 2);
    assert_int_equal(first_of(path, STEP_VIA)->end_layer, 2);
    assert_int_equal(path->branches.count, 0);
}

static buffer through_part(const char *reference, const char *value, const char *far_p)
{
    buffer text = start_pair(far_p, "Net-(J1-Pad2)");
    start_part(&text, reference, value);
    /* Numbered round the body, so that 1 goes to 4, and not to 2. */
    add_pad(&text, P, "F.Cu", 9);
    add_pad(&text, N, "F.Cu", 9 - I);
    add_pad(&text, "Net-(J1-Pad2)", "F.Cu", 11 - I);
    add_pad(&text, far_p, "F.Cu", 11);
    end_part(&text);
    add_track(&text, P, "F.Cu", 0, 9);
    add_track(&text, far_p, "F.Cu", 11, 20);
    return text;
}

static void test_a_filter_is_crossed_by_its_geometry(void **state)
{
    const char *const far_nets[] = {"Net-(J1-Pad1)", P /* with no track under it */};
    for (size_t i = 0; i < COUNT_OF(far_nets); i++) {
        buffer text = through_part("FL1", "choke", far_nets[i]);
        const wire_path *path = route(&text);
        assert_near(path->length, 18e-3, 1e-9);
        assert_near(layout.board.pads.items[path->to_pad].at, 20e-3, 1e-12);
        assert_near(first_of(path, STEP_PART)->end, 11e-3, 1e-12);
    }
    buffer text = through_part("FL1", "DNP", far_nets[0]);
    layout_close(&layout);
    assert_refused(board_finish(&text, (link_request){0}, &layout, &error), "no MIPI link");
}

static void add_resistor(buffer *text, const char *reference, const char *first, double complex at,
                         const char *second)
{
    start_part(text, reference, "50");
    add_pad(text, first, "F.Cu", at);
    add_pad(text, second, "F.Cu", at + 0.5 * I);
    end_part(text);
}

static void test_terminations_do_not_join_the_wires(void **state)
{
    buffer text = start_pair(P, N);
    add_track(&text, P, "F.Cu", 0, 20);
    add_resistor(&text, "R1", P, 5, N);
    add_resistor(&text, "R2", P, 7, "MIDDLE");
    add_resistor(&text, "R3", N, 7 - 2 * I, "MIDDLE");
    add_resistor(&text, "R4", P, 9, "GND");
    add_resistor(&text, "R5", "GND", 9 + 5 * I, "GND");
    assert_int_equal(route(&text)->branches.count, 3);
    assert_int_equal(routed_wire(layout.routed, 0)->net_count, 1);
}

static void test_a_termination_beyond_series_resistors(void **state)
{
    buffer text = start_pair("FAR_A", "FAR_B");
    add_resistor(&text, "R1", P, 9, "FAR_A");
    add_resistor(&text, "R2", N, 9 - 2 * I, "FAR_B");
    add_resistor(&text, "R3", "FAR_A", 15, "FAR_B");
    (void)route(&text);
    assert_int_equal(routed_wire(layout.routed, 0)->net_count, 2);
    assert_int_equal(routed_wire(layout.routed, 1)->net_count, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_dead_end_is_a_stub_and_no_part_of_the_length),
        cmocka_unit_test(test_copper_that_overlaps_is_joined),
        cmocka_unit_test(test_short_tracks_are_followed_round_their_corners),
        cmocka_unit_test(test_vias),
        cmocka_unit_test(test_a_termination_beyond_series_resistors),
        cmocka_unit_test(test_a_filter_is_crossed_by_its_geometry),
        cmocka_unit_test(test_terminations_do_not_join_the_wires),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    layout_close(&layout);
    return failed;
}
