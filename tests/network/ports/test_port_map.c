#include "network/cascade.h"
#include "network/ports/port_map.h"
#include "support/networks.h"
#include "support/testing.h"

static const even_sweep fine = {0, 25e6, 200};
static const uniform_wire odd = {46, 1e-9, 0.5, 0.5, 1};
/* Far-end crosstalk equals the thru at 2.5 GHz. */
static const uniform_wire even = {56, 1.1e-9, 0.5, 0.5, 1};

static void assert_map(const lc_network *network, const char *want)
{
    lc_error error;
    port_map map;
    buffer text = {0};
    assert_ok(port_map_find(network, &map, &error));
    port_map_format(&map, &text);
    assert_string_equal(buffer_text(&text), want);
    buffer_free(&text);
}

/* A NULL `warning` expects none. */
static void assert_review(const lc_network *network, const char *ports, const char *warning)
{
    lc_error error;
    port_map map;
    notes warnings = {0};
    assert_ok(port_map_parse(ports, network->ports, &map, &error));
    port_map_review(network, &map, 2, &warnings);
    assert_int_equal(warnings.count > 0, warning != NULL);
    if (warning) {
        assert_contains(warnings.items[0], warning);
    }
    notes_free(&warnings);
}

static lc_network *two_pairs(void)
{
    lc_error error;
    lc_network *pair = coupled_pair(odd, even, fine);
    lc_network *wide = NULL;
    assert_ok(network_widen(pair, 2, &wide, &error));
    free_networks(pair);
    return wide;
}

static void every_usual_numbering_gives_the_same_line(void **state)
{
    static const struct {
        size_t order[4];
        const char *map;
    } cases[] = {{{0, 2, 1, 3}, "1-2+3-4"}, {{0, 1, 2, 3}, "1-3+2-4"}, {{0, 1, 3, 2}, "1-4+2-3"}};
    lc_error error;
    random_stream stream = {1};
    lc_network *network = coupled_pair(odd, even, fine);
    for (size_t i = 0; i < network->points * 16; i++) {
        network->s[i] = i < 16 ? 0 : network->s[i] + 1e-3 * random_normal(&stream);
    }
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        port_map map;
        lc_network *file = reordered_network(network, cases[i].order);
        assert_map(file, cases[i].map);
        assert_review(file, cases[i].map, NULL);
        assert_ok(port_map_find(file, &map, &error));
        assert_ok(network_apply_map(file, &map, &error));
        assert_same_network(file, network, 0);
        free_networks(file);
    }
    free_networks(network);
}

static void ports_left_out_are_dropped_with_their_references(void **state)
{
    lc_error error;
    random_stream stream = {2};
    port_map map;
    lc_network *network = random_network(5, 3, &stream);
    const double complex thru = network_at(network, 2, 1, 4);
    network->reference[4] = 75;
    assert_ok(port_map_parse("5-2", 5, &map, &error));
    assert_ok(network_apply_map(network, &map, &error));
    assert_int_equal(network->ports, 2);
    assert_near(network_at(network, 2, 1, 0), thru, 0);
    assert_near(network->reference[0], 75, 0);
    free_networks(network);
}

static void coupling_capacitors_weak_thrus_and_single_points_are_mapped(void **state)
{
    lc_error error;
    lc_network *blocks = coupling_capacitors(2, 1e-10, (even_sweep){0, 1e5, 2000});
    lc_network *pair = coupled_pair(odd, even, (even_sweep){0, 1e5, 2000});
    assert_ok(network_append(pair, blocks, &error));
    assert_map(pair, "1-3+2-4");
    lc_network *lossy =
        stepped_line(&(uniform_wire){50, 1e-8, 20, 0, 0}, 1, (even_sweep){1e9, 1e7, 50});
    assert_map(lossy, "1-2");
    lc_network *point = coupled_pair(odd, even, (even_sweep){1e8, 1, 1});
    assert_map(point, "1-3+2-4");
    free_networks(blocks, pair, lossy, point);
}

static void a_late_sweep_of_coupled_lines_is_never_mapped_wrongly(void **state)
{
    lc_error error;
    size_t refused = 0;
    for (int start = 1; start < 40; start++) {
        port_map map;
        lc_network *pair = coupled_pair(odd, even, (even_sweep){start * 2e8, 5e7, 200});
        if (port_map_find(pair, &map, &error) == LC_OK) {
            assert_int_equal(map.ends[0].far, 2);
        } else {
            refused++;
        }
        free_networks(pair);
    }
    assert_in_range(refused, 1, 35);
}

static void no_thru_and_a_spare_port_are_refused_with_the_way_out(void **state)
{
    lc_error error;
    port_map map;
    lc_network *crosstalk = coupled_pair(odd, even, fine);
    for (size_t i = 0; i < crosstalk->points * 16; i++) {
        crosstalk->s[i] *= i / 8 % 2 == i / 2 % 2 ? 1 : 0.01;
    }
    assert_refused(port_map_find(crosstalk, &map, &error), "ports=1-2+3-4");
    assert_int_equal(map.wires, 0);
    assert_review(crosstalk, "1-3+2-4", "no more than crosstalk");
    lc_network *three = zero_network(3, (even_sweep){1e8, 1, 1});
    three->s[2] = three->s[6] = three->s[4] = 1;
    assert_refused(port_map_find(three, &map, &error), "port 2");
    assert_contains(error.message, "ports=1-3 ");
    free_networks(crosstalk, three);
}

static void a_bad_map_is_refused(void **state)
{
    static const char *const malformed[] = {"",        "1",   "1-",   "1-2+",
                                            "1-2,3-4", "a-b", "-1-2", "1-99999999999999999999"};
    lc_error error;
    port_map map;
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        assert_refused(port_map_parse(malformed[i], 4, &map, &error), "near-far");
    }
    assert_refused(port_map_parse("1-5", 4, &map, &error), "ports 1 to 4");
    assert_refused(port_map_parse("0-1", 4, &map, &error), "port 0");
    assert_refused(port_map_parse("1-2+2-3", 4, &map, &error), "twice");
}

static void the_data_can_contradict_a_map(void **state)
{
    lc_network *network = two_pairs();
    assert_review(network, "1-5+2-6+3-7+4-8", NULL);
    assert_review(network, "1-2+5-6", "goes to port 5");
    assert_review(network, "1-5+3-7+2-6+4-8", "couples more to wire 2-6");
    assert_review(network, "1-5+6-2", "write it as 2-6");
    free_networks(network);
}

static void port_names_can_contradict_a_map(void **state)
{
    const char *names[] = {"A_P", "A_N", "B+", "B-", "J1.A_P", "J1.A_N", "J1.B+", "J1.B-"};
    lc_network *network = two_pairs();
    network->port_names = names;
    assert_review(network, "1-5+2-6+3-7+4-8", NULL);
    names[6] = "J1.B-";
    names[7] = "J1.B+";
    assert_review(network, "1-5+2-6+3-7+4-8", "changes polarity");
    names[1] = NULL;
    names[2] = "A_N";
    assert_review(network, "1-5+2-6+3-7+4-8", "different lanes");
    free_networks(network);
}

static void mixed_mode_read_as_single_ended_is_noticed(void **state)
{
    lc_network *modal = separate_wires((uniform_wire[]){odd, even}, 2, fine);
    lc_network *plain = separate_wires((uniform_wire[]){odd, odd}, 2, fine);
    assert_review(modal, "1-3+2-4", "as=mixed-mode");
    assert_review(plain, "1-3+2-4", NULL);
    free_networks(modal, plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_usual_numbering_gives_the_same_line),
        cmocka_unit_test(ports_left_out_are_dropped_with_their_references),
        cmocka_unit_test(coupling_capacitors_weak_thrus_and_single_points_are_mapped),
        cmocka_unit_test(a_late_sweep_of_coupled_lines_is_never_mapped_wrongly),
        cmocka_unit_test(no_thru_and_a_spare_port_are_refused_with_the_way_out),
        cmocka_unit_test(a_bad_map_is_refused),
        cmocka_unit_test(the_data_can_contradict_a_map),
        cmocka_unit_test(port_names_can_contradict_a_map),
        cmocka_unit_test(mixed_mode_read_as_single_ended_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
