#include "board/boards.h"
#include "board/kicad/sexpr.h"

static lc_error error;

static lc_status read_text(const char *text, pcb *board)
{
    return pcb_read_bytes("test.kicad_pcb", text, strlen(text), board, &error);
}

static void refuse(const char *text, const char *part)
{
    pcb board;
    assert_refused(read_text(text, &board), part);
    pcb_free(&board);
}

static void test_kicad_5(void **state)
{
    pcb board;
    assert_ok(read_text(
        "(kicad_pcb (version 20171130)\r\n(layers (31 Bottom signal) (0 Top signal) (1 Gnd power)"
        " (44 Edge.Cuts user)) (net 0 \"\") (net 3 /A{slash}B) (net 4 \"Net-(R1-\\\"2)\")\r\n"
        "(module lib:R locked (layer Bottom) (at 10 20 90) (fp_text reference R1 (at 0 0))"
        " (fp_text value DNP) (pad 2 smd rect (at 2 1 90) (size 1 0.4) (layers Bottom B.Mask) (net "
        "4 x)))"
        "(segment (start 0 0) (end 3 4) (width 0.2) (layer Gnd) (net 3))"
        "(via (at 1 1) (size 0.6) (layers Top Bottom) (net 3))"
        "(gr_arc (start 0 0) (end 5 0) (angle 90) (layer Edge.Cuts))"
        "(zone (net 3) (layer Top) (min_thickness 0.254) (filled_polygon (pts (xy 0 0) (xy 1 0) "
        "(xy 1 1)))))",
        &board));
    assert_int_equal(board.layer_count, 3);
    assert_string_equal(board.layer_names[2], "Bottom");
    assert_string_equal(board.nets.items[board.tracks.items[0].net], "/A/B");
    assert_string_equal(board.nets.items[2], "Net-(R1-\"2)");
    assert_int_equal(board.tracks.items[0].layer, 1);
    assert_near(board.tracks.items[0].length, 5e-3, 1e-12);
    assert_near(board.vias.items[0].drill, 0.3e-3, 1e-12);
    assert_true(board.footprints.items[0].not_fitted);
    /* (X + x cos a + y sin a, Y - x sin a + y cos a), and the pad's angle is not added again. */
    const pcb_pad *pad = board.pads.items;
    assert_near(pad->at, 11e-3 + 18e-3 * I, 1e-12);
    assert_int_equal(pad->layers, 1U << 2);
    assert_near(pad_distance(pad, pad->at + 0.6e-3 * I), 0.1e-3, 1e-12);
    assert_near(pad_distance(pad, pad->at + 0.6e-3), 0.4e-3, 1e-12);
    assert_near(board.outline.items[board.outline.count - 1].end, 5e-3 * I, 1e-12);
    assert_near(board.fills.items[0].reach, 0.127e-3, 1e-12);
    assert_int_equal(board.plies.count, 0);
    pcb_free(&board);
}

static void test_kicad_10(void **state)
{
    pcb board;
    assert_ok(read_text(
        BOARD_START
        "(net 7 \"A\")"
        "(arc locked (start 1 0) (mid -1 0) (end 0 -1) (width 0.1) (layer \"In2.Cu\") (net 7))"
        "(via (at 0 0) (size 1) (drill 0.5) (backdrill (size 1) (layers B.Cu In2.Cu)) (layers F.Cu "
        "B.Cu) (net \"A\"))"
        "(zone (net \"A\") (layer F.Cu) (attr (teardrop (type padvia))) (filled_polygon (pts (xy 0 "
        "0) (xy 1 0) (xy 1 1))))"
        "(zone (net \"7\") (layers F&B.Cu) (min_thickness 0.2) (polygon (pts (xy 0 0) (xy 1 0) (xy "
        "1 1)))))",
        &board));
    assert_string_equal(board.layer_names[3], "B.Cu");
    double length = 0;
    for (size_t i = 0; i < board.tracks.count; i++) {
        length += board.tracks.items[i].length;
    }
    assert_near(length, 1.5e-3 * PI, 1e-12); /* the long way round */
    assert_int_equal(board.tracks.items[0].layer, 2);
    assert_int_equal(board.vias.items[0].net, board.tracks.items[0].net);
    assert_int_equal(board.vias.items[0].drilled_out, 0xC);
    assert_int_equal(board.fills.count, 2);
    assert_true(board.fills.items[1].outline_only && board.fills.items[1].layer == 3);
    assert_string_equal(board.nets.items[board.fills.items[0].net], "7");
    assert_int_equal(board.warnings.count, 0);
    pcb_free(&board);
}

static void test_sublayers_and_a_later_version(void **state)
{
    pcb board;
    assert_ok(read_text(
        "(kicad_pcb (version 20260616) (layers (0 F.Cu signal) (2 B.Cu signal) (39 User.1 signal))"
        "(setup (stackup (layer F.SilkS) (layer \"dielectric 1\" (thickness 0.1 locked) "
        "(epsilon_r 3) addsublayer (thickness 0.2) (epsilon_r 5)))))",
        &board));
    assert_int_equal(board.layer_count, 2);
    assert_int_equal(board.plies.count, 2);
    assert_near(board.plies.items[0].dk, 3, 0);
    assert_near(board.plies.items[1].thickness, 0.2e-3, 1e-15);
    assert_contains(board.warnings.items[0], "20260616");
    pcb_free(&board);
}

static void test_errors_name_their_line(void **state)
{
    refuse(BOARD_START "(segment\n(start 1 x))",
           "test.kicad_pcb:11: a number was expected, not 'x'");
    refuse(BOARD_START "(segment\n(start 1 2)",
           ":11: the file ends inside the item that starts on line 10");
    refuse(BOARD_START "(net 1 \"open", "cut short");
    refuse(BOARD_START ")\n(via)", ":11: an item follows");
    refuse(BOARD_START "(via (at 1e9 0)))", "too large for a board");
    refuse("version https://git-lfs", "not a KiCad board");
    refuse("", "not a KiCad board");
    refuse("(kicad_pcb)", "no copper layers");
}

static void test_limits(void **state)
{
    buffer deep = board_start();
    buffer wordy = board_start();
    buffer skipped = board_start();
    buffer_add(&wordy, "(net 1 ");
    buffer_add(&skipped, "(embedded_files (data ");
    for (size_t i = 0; i < 2 * (size_t)SEXPR_BLOCK; i++) {
        buffer_add(&deep, "(a ");
        buffer_add(&wordy, "a");
        buffer_add(&skipped, "a");
    }
    refuse(buffer_text(&deep), "nested over 64 deep");
    buffer_add(&wordy, "))");
    refuse(buffer_text(&wordy), "over 1023 bytes");
    buffer_add(&skipped, ")) (net 1 A))");
    pcb board;
    assert_ok(read_text(buffer_text(&skipped), &board));
    assert_string_equal(board.nets.items[1], "A");
    pcb_free(&board);
    buffer_free(&deep);
    buffer_free(&wordy);
    buffer_free(&skipped);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_kicad_5),
        cmocka_unit_test(test_kicad_10),
        cmocka_unit_test(test_sublayers_and_a_later_version),
        cmocka_unit_test(test_errors_name_their_line),
        cmocka_unit_test(test_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
