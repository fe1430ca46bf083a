#include "board/boards.h"
#include "board/route/part.h"

static lc_error error;

#define NETS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void add_bus(buffer *text, const char *from, const char *to, const char *const *nets)
{
    add_row(text, from, nets, "F.Cu", 0, 1);
    add_row(text, to, nets, "F.Cu", 10, 1);
    for (size_t i = 0; nets[i]; i++) {
        add_track(text, nets[i], "F.Cu", I * (double)i, 10 + I * (double)i);
    }
}

/* "NAME: net net* net; ...", with each lane's first net, and a star on the clock. */
static void expect_links(buffer *text, link_request request, const char *expected)
{
    board_layout layout;
    buffer found = {0};
    assert_ok(board_finish(text, request, &layout, &error));
    for (size_t i = 0; i < layout.links.count; i++) {
        const board_link *link = &layout.links.items[i];
        buffer_format(&found, "%s%s:", i ? "; " : "", link->name);
        for (const board_lane *lane = link->lanes; lane < link->lanes + link->lane_count; lane++) {
            buffer_format(&found, " %s%s", net_short_name(&layout.board, lane->wires[0].nets[0]),
                          lane->name.is_clock ? "*" : "");
        }
    }
    assert_string_equal(buffer_text(&found), expected);
    buffer_free(&found);
    layout_close(&layout);
}

static void expect_bus(const char *const *nets, const char *expected)
{
    buffer text = board_start();
    add_bus(&text, "U1", "J1", nets);
    expect_links(&text, (link_request){0}, expected);
}

static void test_styles_of_naming(void **state)
{
    expect_bus(NETS("/CSI_CLKN", "/CSI_CLKP", "/CSI_D2P", "/CSI_D2N", "/CSI_D1P", "/CSI_D1N",
                    "/CSI_D10P", "/CSI_D10N"),
               "CSI: CSI_D1P CSI_D2P CSI_CLKP* CSI_D10P");
    expect_bus(NETS("CAM1_DP0", "CAM1_DN0", "CAM1_CP", "CAM1_CN"), "CAM1: CAM1_DP0 CAM1_CP*");
    expect_bus(
        NETS("/CM5/DPHY0_P.C_P", "/CM5/DPHY0_P.C_N", "/CM5/DPHY0_P.D0_P", "/CM5/DPHY0_P.D0_N"),
        "DPHY0_P: DPHY0_P.D0_P DPHY0_P.C_P*");
    expect_bus(NETS("dsi_0+", "dsi_0-", "dsi_ck+", "dsi_ck-"), "dsi: dsi_0+ dsi_ck+*");
    expect_bus(NETS("CAM_BACK_D0_P", "CAM_BACK_D0_N", "CAM_BACK_CK_P", "CAM_BACK_CK_N"),
               "CAM_BACK: CAM_BACK_D0_P CAM_BACK_CK_P*");
    expect_bus(NETS("CSI_C_0_P", "CSI_C_0_N", "CSI_C_CLK_P", "CSI_C_CLK_N"),
               "CSI_C: CSI_C_0_P CSI_C_CLK_P*");
    expect_bus(NETS("/Camera/MDP0", "/Camera/MDN0", "/Camera/MCP", "/Camera/MCN"),
               "J1-U1: MDP0 MCP*");
    expect_bus(NETS("/D0_P", "/D0_N", "/CLK_P", "/CLK_N"), "J1-U1: D0_P CLK_P*");
    expect_bus(NETS("CSI_T1_A", "CSI_T1_B", "CSI_T1_C", "CSI_T0_A", "CSI_T0_B", "CSI_T0_C"),
               "CSI: CSI_T0_A CSI_T1_A");
    expect_bus(NETS("CPHY_A0", "CPHY_B0", "CPHY_C0"), "CPHY: CPHY_A0");
}

static void test_other_signals_are_left_out(void **state)
{
    expect_bus(NETS("HDMI1_CLK_P", "HDMI1_CLK_N", "HDMI1_D0_P", "HDMI1_D0_N", "/CSI/USB_DP",
                    "/CSI/USB_DM", "PCIE_CLK_P", "PCIE_CLK_N", "CSI_PCLK", "CSI_MCLK", "CSI_RST_A",
                    "CSI_RST_B", "CSI_RST_C", "CSI_D0_P", "CSI_D0_N", "CSI_CK_P", "CSI_CK_N"),
               "CSI: CSI_D0_P CSI_CK_P*");
    buffer text = board_start();
    board_layout layout;
    add_bus(&text, "U1", "J1", NETS("HDMI_CLK_P", "HDMI_CLK_N", "HDMI_D0_P", "HDMI_D0_N"));
    assert_refused(board_finish(&text, (link_request){0}, &layout, &error), "nets=");
    layout_close(&layout);
}

static void test_lanes_without_a_clock_join_the_port_before(void **state)
{
    expect_bus(NETS("CSI0_CLK_P", "CSI0_CLK_N", "CSI0_D0_P", "CSI0_D0_N", "CSI1_D0_P", "CSI1_D0_N",
                    "CSI2_CLK_P", "CSI2_CLK_N", "CSI2_D0_P", "CSI2_D0_N", "CSI3_D0_P", "CSI3_D0_N"),
               "CSI0: CSI0_D0_P CSI1_D0_P CSI0_CLK_P*; CSI2: CSI2_D0_P CSI3_D0_P CSI2_CLK_P*");
}

static buffer two_cameras(void)
{
    buffer text = board_start();
    const char *const *first = NETS("MIPI_CLK0+", "MIPI_CLK0-", "MIPI_DAT0+", "MIPI_DAT0-");
    const char *const *second = NETS("MIPI_CLK1+", "MIPI_CLK1-", "MIPI_DAT1+", "MIPI_DAT1-");
    add_bus(&text, "U1", "J1", first);
    add_bus(&text, "U2", "J2", second);
    return text;
}

static void test_choosing(void **state)
{
    const char *second = "MIPI1: MIPI_DAT1+ MIPI_CLK1+*";
    const link_request requests[] = {
        {.link = "mipi1"}, {.link = "MIPI_DAT1-"}, {.from = "U2"}, {.to = "J2"}};
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        buffer text = two_cameras();
        expect_links(&text, requests[i], second);
    }
    buffer text = two_cameras();
    expect_links(&text, (link_request){.nets = "MIPI_CLK1++MIPI_CLK1-+MIPI_DAT0- MIPI_DAT0+"},
                 "nets: MIPI_CLK1+* MIPI_DAT0-");
    const link_request wrong[] = {
        {.link = "DSI"}, {.from = "U9"}, {.nets = "MIPI_CLK1+"}, {.nets = "A+B"}};
    const char *const causes[] = {"MIPI0 (J1 to U1), MIPI1", "no such part", "whole lanes",
                                  "no net A"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        board_layout layout;
        text = two_cameras();
        assert_refused(board_finish(&text, wrong[i], &layout, &error), causes[i]);
        layout_close(&layout);
    }
}

static void test_values(void **state)
{
    static const struct {
        const char *reference, *value;
        double expected;
    } cases[] = {{"R1", "0", 0},           {"R1", "R_0R_0402", 0},      {"R1", "4R7", 4.7},
                 {"R1", "0402 22", 22},    {"R1", "49.9 Ohm 1%", 49.9}, {"R1", "1k5", 1500},
                 {"R1", "10\xCE\xA9", 10}, {"C1", "100nF/16V", 1e-7},   {"C1", "4u7", 4.7e-6},
                 {"JP1", "Jumper", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const pcb_footprint part = {cases[i].reference, cases[i].value, .pad_count = 2};
        assert_near(part_value(&part), cases[i].expected, 1e-12 * cases[i].expected);
    }
    assert_true(isnan(part_value(&(pcb_footprint){"R1", "RC0402FR-07", .pad_count = 2})));
    assert_true(isnan(part_value(&(pcb_footprint){"FB1", "600R", .pad_count = 2})));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_styles_of_naming),
        cmocka_unit_test(test_other_signals_are_left_out),
        cmocka_unit_test(test_lanes_without_a_clock_join_the_port_before),
        cmocka_unit_test(test_choosing),
        cmocka_unit_test(test_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
