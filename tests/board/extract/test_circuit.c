/* Extracted boards against the trace and via models, which reach their networks another way: one
 * cross-section of all the lanes, solved as a uniform line. */
#include "board/boards.h"
#include "network/cascade.h"
#include "support/models.h"
#include "support/networks.h"

static lc_error error;
static const char *const NETS[] = {"CSI_D0_P", "CSI_D0_N", "CSI_D1_P",
                                   "CSI_D1_N", "CSI_D2_P", "CSI_D2_N"};
static const char *const TRIO[] = {"CSI_A0", "CSI_B0", "CSI_C0"};

#define SECTION "width=0.15mm,spacing=0.2mm,height=0.1mm,thickness=35um,mask=0,dk=4,df=0.01"
#define PITCH 0.35
#define SWEEP 0, 250e6, 21

/* Wires from U1 to J1 on the top layer. Wire i is `offsets[i]` across from the first. */
static buffer straight(const char *const *nets, const double *offsets, size_t count,
                       double complex heading, double length)
{
    buffer text = board_start();
    for (int end = 0; end < 2; end++) {
        start_part(&text, end ? "J1" : "U1", "");
        for (size_t i = 0; i < count; i++) {
            add_pad(&text, nets[i], "F.Cu", heading * (end * length + I * offsets[i]));
        }
        end_part(&text);
    }
    for (size_t i = 0; i < count; i++) {
        add_track(&text, nets[i], "F.Cu", heading * I * offsets[i],
                  heading * (length + I * offsets[i]));
    }
    add_plane(&text, "GND", "In1.Cu", -100 - 100 * I, 100 + 100 * I);
    return text;
}

static lc_network *network_of(buffer *text, extract_request request)
{
    board_layout layout;
    board_extract(text, request, &layout);
    lc_network *network = zero_network(2 * layout.routed->wire_count, (even_sweep){SWEEP});
    assert_ok(circuit_fill(&layout.extracted.circuit, network, &error));
    layout_close(&layout);
    return network;
}

static lc_network *model_of(const char *kind, const char *keys, size_t wires_per_lane)
{
    model_trial trial = {.request.wires_per_lane = wires_per_lane};
    trial_make(&trial, kind, keys);
    lc_network *network = trial_line(&trial, SWEEP);
    trial_free(&trial);
    return network;
}

static void expect_same(lc_network *got, lc_network *want, double within)
{
    assert_same_network(got, want, within);
    free_networks(got, want);
}

static void test_a_pair_and_a_trio_at_any_angle(void **state)
{
    const double offsets[] = {0, PITCH, 2 * PITCH};
    buffer text = straight(NETS, offsets, 2, cexp(2.1 * I), 40);
    expect_same(network_of(&text, (extract_request){0}),
                model_of("trace", SECTION ",length=40mm", 2), 3e-3);
    text = straight(TRIO, offsets, 3, -I, 40);
    expect_same(network_of(&text, (extract_request){0}),
                model_of("trace", SECTION ",length=40mm", 3), 3e-3);
}

static void test_side_ground(void **state)
{
    buffer text = straight(NETS, (const double[]){0, PITCH}, 2, 1, 40);
    add_plane(&text, "GND", "F.Cu", -5 - 9 * I, 45 - 0.175 * I);
    add_plane(&text, "GND", "F.Cu", -5 + 0.525 * I, 45 + 9 * I);
    lc_network *bare = model_of("trace", SECTION ",length=40mm", 2);
    lc_network *got = network_of(&text, (extract_request){0});
    assert_true(network_distance(got, bare) > 0.04);
    lc_network_free(bare);
    expect_same(got, model_of("trace", SECTION ",length=40mm,type=coplanar,ground_gap=0.1mm", 2),
                0.01);
}

/* Every NEXT and FEXT term between neighbours, with its phase; in either order across the board. */
static void test_crosstalk(void **state)
{
    const double apart = PITCH + TRACK_WIDTH + 0.3;
    lc_network *want = model_of("trace", SECTION ",length=40mm,lanes=2,lane_spacing=0.3mm", 2);
    for (int way = -1; way <= 1; way += 2) {
        const double offsets[] = {0, way * PITCH, way * apart, way * (apart + PITCH)};
        buffer text = straight(NETS, offsets, 4, 1, 40);
        lc_network *got = network_of(&text, (extract_request){0});
        for (size_t point = 1; point < got->points; point++) {
            const double complex fext = network_at(want, point, 6, 1);
            assert_near(network_at(got, point, 6, 1), fext, 0.06 * cabs(fext));
            assert_near(network_at(got, point, 2, 1), network_at(want, point, 2, 1), 0.004);
        }
        assert_same_network(got, want, 0.02);
        lc_network_free(got);
    }
    lc_network_free(want);
}

/* A lane that is driven from the other end has its NEXT and FEXT exchanged. */
static void test_lanes_that_run_against_one_another(void **state)
{
    buffer text = board_start();
    const double length = 1.9; /* one lump, which needs no moving */
    const double offsets[] = {0, PITCH, 0.8, 0.8 + PITCH};
    for (int end = 0; end < 2; end++) {
        start_part(&text, end ? "J1" : "U1", "");
        for (size_t i = 0; i < 4; i++) {
            add_pad(&text, NETS[i], "F.Cu", (end != (i > 1)) * length + I * offsets[i]);
        }
        end_part(&text);
    }
    for (size_t i = 0; i < 4; i++) {
        add_track(&text, NETS[i], "F.Cu", I * offsets[i], length + I * offsets[i]);
    }
    add_plane(&text, "GND", "In1.Cu", -9 - 9 * I, 9 + 9 * I);
    lc_network *got = network_of(&text, (extract_request){0});
    lc_network *want = model_of("trace", SECTION ",length=1.9mm,lanes=2,lane_spacing=0.3mm", 2);
    const double complex next = network_at(want, 4, 2, 1);
    assert_near(network_at(got, 4, 6, 1), next, 0.06 * cabs(next));
    assert_near(network_at(got, 4, 2, 1), network_at(want, 4, 6, 1), 0.06 * cabs(next));
    free_networks(got, want);
}

/* A pair along y = 0 and PITCH, from `from` to `to`. */
static void add_pair(buffer *text, const char *const *nets, const char *layer, double from,
                     double to, double pitch)
{
    add_track(text, nets[0], layer, from, to);
    add_track(text, nets[1], layer, from + pitch * I, to + pitch * I);
}

static buffer with_parts(const char *prefix, const char *value)
{
    const char *const far[] = {"Net-(J1-1)", "Net-(J1-2)", NULL};
    buffer text = board_start();
    add_row(&text, "U1", (const char *const[]){NETS[0], NETS[1], NULL}, "F.Cu", 0, PITCH);
    add_row(&text, "J1", far, "F.Cu", 41, PITCH);
    add_pair(&text, NETS, "F.Cu", 0, 10, PITCH);
    add_pair(&text, far, "F.Cu", 11, 41, PITCH);
    for (size_t i = 0; i < 2; i++) {
        if (i == 0 || prefix[0] != 'F') {
            start_part(&text, prefix, value);
        }
        add_pad(&text, NETS[i], "F.Cu", 10 + I * PITCH * (double)i);
        add_pad(&text, far[i], "F.Cu", 11 + I * PITCH * (double)i);
        if (i == 1 || prefix[0] != 'F') {
            end_part(&text);
        }
    }
    add_plane(&text, "GND", "In1.Cu", -9 - 9 * I, 50 + 9 * I);
    return text;
}

static lc_network *between_traces(lc_network *part)
{
    lc_network *whole = model_of("trace", SECTION ",length=10mm", 2);
    lc_network *rest = model_of("trace", SECTION ",length=30mm", 2);
    assert_ok(network_append(whole, part, &error));
    assert_ok(network_append(whole, rest, &error));
    free_networks(part, rest);
    return whole;
}

static void test_series_parts(void **state)
{
    buffer text = with_parts("R1", "22R");
    expect_same(network_of(&text, (extract_request){0}),
                between_traces(model_of("series", "r=22ohm", 2)), 3e-3);
    text = with_parts("C1", "10pF");
    expect_same(network_of(&text, (extract_request){0}),
                between_traces(coupling_capacitors(2, 10e-12, (even_sweep){SWEEP})), 3e-3);
    const char *const kinds[][3] = {{"FL1", "choke", "z=90ohm"}, {"L1", "series", "l=3nH"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        model_trial trial = {0};
        trial_make(&trial, kinds[i][1], kinds[i][2]);
        const part_model given = {"acme*", trial.made};
        text = with_parts(kinds[i][0], "acme-1");
        expect_same(network_of(&text, (extract_request){.parts = &given, .part_count = 1}),
                    between_traces(model_of(kinds[i][1], kinds[i][2], 2)), 3e-3);
        trial_free(&trial);
    }
}

/* An open stub shorts its wire where it is a quarter of a wave long: c / (4 l sqrt(2.7)) or so. */
static void test_a_stub_resonates(void **state)
{
    buffer text = straight(NETS, (const double[]){0, 3}, 2, 1, 40);
    add_track(&text, NETS[0], "F.Cu", 10, 10 - 15.2 * I);
    lc_network *got = network_of(&text, (extract_request){0});
    assert_near(got->frequency[12], 3e9, 0);
    assert_true(cabs(network_at(got, 12, 2, 0)) < 0.12 && cabs(network_at(got, 12, 3, 1)) > 0.9);
    lc_network_free(got);
}

static buffer through_vias(const char *exit_layer, const char *more)
{
    const char *const nets[] = {NETS[0], NETS[1], NULL};
    buffer text = board_start();
    add_row(&text, "U1", nets, "F.Cu", 0, 0.8);
    add_row(&text, "J1", nets, exit_layer, 20, 0.8);
    add_pair(&text, nets, "F.Cu", 0, 10, 0.8);
    add_pair(&text, nets, exit_layer, 10, 20, 0.8);
    add_via(&text, nets[0], 10, more);
    add_via(&text, nets[1], 10 + 0.8 * I, more);
    const char *const planes[] = {"In1.Cu", "In2.Cu"};
    for (size_t i = 0; i < COUNT_OF(planes); i++) {
        add_plane(&text, "GND", planes[i], -5 - 5 * I, 9.6 + 5 * I);
        add_plane(&text, "GND", planes[i], 10.4 - 5 * I, 25 + 5 * I);
    }
    return text;
}

static void test_vias_take_their_planes_and_stubs_from_the_board(void **state)
{
    board_layout layout;
    buffer text = through_vias("B.Cu", "");
    board_extract(&text, (extract_request){0}, &layout);
    const via_geometry *via = &layout.extracted.vias.items[0]->geometry;
    assert_int_equal(layout.extracted.vias.count, 1);
    assert_near(via->length, 1.305e-3, 1e-9);
    assert_near(via->pitch, 0.8e-3, 1e-9);
    assert_near(via->antipad, 0.8e-3, 1e-9);
    assert_int_equal(via->plane_count, 2);
    assert_near(via->planes[1], 1.17e-3, 1e-9);
    assert_true(isnan(layout.extracted.stub_resonance_hz));
    layout_close(&layout);
    const char *const drills[] = {"", "(backdrill (size 0.4) (layers B.Cu In2.Cu))"};
    const double stubs[] = {1.17e-3, 1.035e-3};
    for (size_t i = 0; i < 2; i++) {
        text = through_vias("In1.Cu", drills[i]);
        board_extract(&text, (extract_request){0}, &layout);
        via = &layout.extracted.vias.items[0]->geometry;
        assert_near(via->stubs[VIA_EXIT].length, stubs[i], 1e-9);
        assert_int_equal(via->stubs[VIA_EXIT].backdrilled, i);
        layout_close(&layout);
    }
}

static void test_a_via_pair_is_the_via_model_between_its_traces(void **state)
{
    const char *trace = "width=0.15mm,spacing=0.65mm,height=0.1mm,thickness=35um,mask=0,dk=4,df=0."
                        "01,length=9.775mm";
    lc_network *want = model_of("trace", trace, 2);
    lc_network *via = model_of("via",
                               "length=1.305mm,stub=0,drill=0.2mm,pad=0.45mm,antipad=0.8mm,"
                               "pitch=0.8mm,planes=0.135mm+1.17mm,dk=4,df=0.01",
                               2);
    assert_ok(network_append(via, want, &error));
    assert_ok(network_append(want, via, &error));
    lc_network_free(via);
    buffer text = through_vias("B.Cu", "");
    expect_same(network_of(&text, (extract_request){0}), want, 3e-3);
}

/* Three lanes that wander at random, each wire by its own steps. */
static void test_a_rough_board_is_passive(void **state)
{
    random_stream stream = {7};
    buffer text = board_start();
    const char *const nets[] = {NETS[0], NETS[1], NETS[2], NETS[3], NETS[4], NETS[5], NULL};
    add_row(&text, "U1", nets, "F.Cu", 0, 0.4);
    add_row(&text, "J1", nets, "F.Cu", 60, 0.4);
    for (size_t i = 0; i < 6; i++) {
        double complex from = 0.4 * I * (double)i;
        for (int x = 3; x <= 60; x += 3) {
            const double complex to =
                x + I * (0.4 * (double)i + (x < 60) * 0.1 * tanh(random_normal(&stream)));
            add_track(&text, nets[i], "F.Cu", from, to);
            from = to;
        }
    }
    add_plane(&text, "GND", "In1.Cu", -9 - 9 * I, 40 + 9 * I);
    lc_network *got = network_of(&text, (extract_request){.lengthen = "CSI_D1_N:2mm"});
    for (size_t point = 0; point < got->points; point++) {
        assert_true(largest_gain(got, point) <= 1 + 1e-9);
        assert_true(network_power_from(got, point, 3) > 0.6);
        assert_near(network_at(got, point, 1, 4), network_at(got, point, 4, 1), 1e-9);
        assert_near(network_at(got, point, 7, 10), network_at(got, point, 10, 7), 1e-9);
    }
    lc_network_free(got);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_pair_and_a_trio_at_any_angle),
        cmocka_unit_test(test_side_ground),
        cmocka_unit_test(test_crosstalk),
        cmocka_unit_test(test_lanes_that_run_against_one_another),
        cmocka_unit_test(test_series_parts),
        cmocka_unit_test(test_a_stub_resonates),
        cmocka_unit_test(test_vias_take_their_planes_and_stubs_from_the_board),
        cmocka_unit_test(test_a_via_pair_is_the_via_model_between_its_traces),
        cmocka_unit_test(test_a_rough_board_is_passive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
