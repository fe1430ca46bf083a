#include <stdio.h>
#include <string.h>

#include "base/io/path.h"
#include "base/io/text_file.h"
#include "support/networks.h"
#include "support/reading.h"
#include "support/testing.h"

static lc_network *written_and_read(const lc_network *network, const char *ending,
                                    lc_touchstone_version version, lc_touchstone_format format)
{
    char name[32];
    snprintf(name, sizeof name, "a.s%zup%s", network->ports, ending);
    lc_error error;
    lc_network *back = NULL;
    assert_ok(lc_network_write(network, scratch_path(name), version, format, &error));
    assert_ok(lc_network_read(scratch_path(name), &back, &error));
    expect_warning(back, NULL);
    assert_memory_equal(back->frequency, network->frequency, network->points * sizeof(double));
    notes_free(&back->sources);
    return back;
}

static void write_then_read_is_the_identity(void **state)
{
    (void)state;
    random_stream stream = {1};
    for (size_t trial = 0; trial < 120; trial++) {
        const lc_touchstone_format format = (lc_touchstone_format)(trial % 3);
        lc_network *network =
            random_network(1 + random_bits(&stream) % 11, 1 + trial % 40, &stream);
        network->s[0] = 0;
        network->frequency[network->points - 1] += random_uniform(&stream);
        lc_network *back = written_and_read(network, trial % 5 ? "" : ".gz",
                                            (lc_touchstone_version)(trial / 3 % 3), format);
        assert_same_network(back, network, format == LC_TOUCHSTONE_RI ? 0 : 1e-13);
        free_networks(network, back);
    }
}

static void a_reference_never_changes_the_network(void **state)
{
    (void)state;
    random_stream stream = {2};
    lc_error error;
    for (int trial = 0; trial < 30; trial++) {
        lc_network *network = random_network(3, 4, &stream), *moved = NULL;
        const double ohm[] = {20 + 80 * random_uniform(&stream), 42.5, 75};
        assert_ok(network_copy(network, &moved, &error));
        assert_ok(trial % 2 ? network_renormalise(moved, ohm, &error)
                            : lc_network_renormalise(moved, ohm[0], &error));
        const lc_touchstone_version version = (lc_touchstone_version)(trial % 3);
        lc_network *back = written_and_read(moved, "", version, LC_TOUCHSTONE_RI);
        assert_near(back->reference[0], trial % 2 && version == LC_TOUCHSTONE_1 ? 50 : ohm[0], 0);
        assert_ok(lc_network_renormalise(back, 50, &error));
        assert_same_network(back, network, 1e-12);
        free_networks(network, moved, back);
    }
}

static void write_term(FILE *file, double complex value, size_t format)
{
    const double first[] = {creal(value), cabs(value), 20 * log10(cabs(value))};
    fprintf(file, " %.17g %.17g\n", first[format], format ? carg(value) * 180 / PI : cimag(value));
}

/* By printf and libm, so that the writer has no part in it. */
static void write_in_style(const char *path, const lc_network *network, size_t unit, size_t format,
                           size_t shape)
{
    static const char *const UNITS[] = {"Hz", "kHz", "MHz", "GHz"};
    static const char *const FORMATS[] = {"RI", "MA", "DB"}, *const SHAPES[] = {"Full", "Lower",
                                                                                "Upper"};
    const size_t ports = network->ports;
    FILE *file = fopen(path, "w");
    fprintf(file, "[Version] 2.1\n# %s %s\n[Number of Ports] %zu\n[Matrix Format] %s\n",
            UNITS[unit], FORMATS[format], ports, SHAPES[shape]);
    for (size_t point = 0; point < network->points; point++) {
        fprintf(file, "%.15g", network->frequency[point] / pow(1000, (double)unit));
        for (size_t row = 0; row < ports; row++) {
            for (size_t column = shape == 2 ? row : 0; column < (shape == 1 ? row + 1 : ports);
                 column++) {
                write_term(file, network_at(network, point, row, column), format);
            }
        }
    }
    fclose(file);
}

static void unit_format_and_triangle_never_change_the_network(void **state)
{
    (void)state;
    random_stream stream = {3};
    lc_error error;
    for (size_t trial = 0; trial < 72; trial++) {
        const size_t ports = 1 + random_bits(&stream) % 6;
        lc_network *network = random_network(ports, 20, &stream), *back = NULL;
        for (size_t point = 0; point < network->points; point++) {
            network->frequency[point] += (double)(random_bits(&stream) % 10000000);
            for (size_t i = 0; i < ports * ports; i++) {
                network_matrix(network, point)[i] =
                    network_at(network, point, i % ports, i / ports);
            }
        }
        write_in_style(scratch_path("a.ts"), network, trial % 4, trial / 4 % 3, trial / 12 % 3);
        assert_ok(lc_network_read(scratch_path("a.ts"), &back, &error));
        assert_memory_equal(back->frequency, network->frequency, network->points * sizeof(double));
        assert_same_network(back, network, 1e-14);
        free_networks(network, back);
    }
}

static void a_two_port_is_written_by_columns_with_its_names(void **state)
{
    (void)state;
    lc_network *network =
        read_text("a.s2p", "! Port 2 = far\n# RI R 75\n1.5 1 2 3 4 5 6 7 8e-9\n", NULL);
    lc_error error;
    arena memory = {0};
    char *text = NULL;
    assert_ok(lc_network_write(network, scratch_path("b.ts"), LC_TOUCHSTONE_AUTO, LC_TOUCHSTONE_RI,
                               &error));
    assert_ok(text_file_read(&memory, scratch_path("b.ts"), &text, NULL, &error));
    assert_string_equal(
        strchr(text, '\n') + 1,
        "! Port[2] = far\n[Version] 2.0\n# Hz S RI R 75\n[Number of Ports] 2\n"
        "[Two-Port Data Order] 21_12\n[Number of Frequencies] 1\n[Reference] 75 75\n"
        "[Network Data]\n1500000000 1 2 3 4 5 6 7 8e-09\n[End]\n");
    arena_free(&memory);
    lc_network_free(network);
}

static lc_status write_to(const lc_network *network, const char *path, lc_error *error)
{
    return lc_network_write(network, path, LC_TOUCHSTONE_1, LC_TOUCHSTONE_RI, error);
}

static void what_would_mislead_or_destroy_is_refused(void **state)
{
    (void)state;
    lc_error error;
    lc_network *network = NULL;
    assert_ok(lc_network_read(scratch_file("in.s1p", "# RI\n1 0 0\n"), &network, &error));
    assert_refused(write_to(network, scratch_path("./in.s1p"), &error), "overwrite");
    assert_refused(write_to(network, scratch_path("out.s4p"), &error), ".s1p");
    assert_refused(write_to(network, scratch_path("out.z1p.gz"), &error), ".s1p");
    assert_refused(write_to(network, scratch_path("out.ts"), &error), "version 2");
    assert_refused(write_to(network, "/dev/full", &error), "cannot write");
    assert_refused(lc_network_write(network, "-", 3, LC_TOUCHSTONE_RI, &error), "1 or 2");
    network->s[0] = NAN;
    assert_refused(write_to(network, scratch_path("out.s1p"), &error), "not finite at 1 GHz");
    assert_false(path_exists(scratch_path("out.s1p")));
    lc_network_free(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(write_then_read_is_the_identity),
        cmocka_unit_test(a_reference_never_changes_the_network),
        cmocka_unit_test(unit_format_and_triangle_never_change_the_network),
        cmocka_unit_test(a_two_port_is_written_by_columns_with_its_names),
        cmocka_unit_test(what_would_mislead_or_destroy_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
