/* The vector kernels against the C library, and threads against one thread. */
#include <float.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/buffer.h"
#include "support/networks.h"
#include "support/reading.h"
#include "support/testing.h"
#include "touchstone/polar.h"
#include "touchstone/scan/scan.h"
#include "touchstone/write/digits.h"

enum {
    WORDS = 60000
};

/* Printed numbers in runs of one style, some with a byte changed. */
static void add_word(buffer *out, size_t index, random_stream *stream)
{
    static const char *const STYLES[] = {"%.*e", "%+.*E", "%.*f", "%.*g", "%#.*g"};
    static const char STRAY[] = "0123456789+-..eE,/:x#\x80\xB0\x01";
    const double value = random_normal(stream) * pow(10, 4 * random_normal(stream));
    const int digits = (int)(random_bits(stream) % (index / 5000 % 2 ? 22 : 10));
    const size_t start = out->length;
    buffer_format(out, STYLES[index / 1000 % COUNT_OF(STYLES)], digits, value);
    if (random_bits(stream) % 8 == 0) {
        out->bytes[start + random_bits(stream) % (out->length - start)] =
            STRAY[random_bits(stream) % strlen(STRAY)];
    }
}

/* Returns whether the line is plain by strtod's account. */
static bool check_line(const char *at, const scanned_line *line, const double *values)
{
    bool plain = true;
    for (; *(at += strspn(at, " \t")) != '\n'; values++) {
        const size_t length = strcspn(at, " \t\n");
        char *end = NULL;
        const double want = strtod(at, &end);
        plain = plain && end == at + length && isfinite(want) && !memchr(at, 'x', length);
        if (line->plain && !(*values == want && signbit(*values) == signbit(want))) {
            fail_msg("%.*s gave %a", (int)length, at, *values);
        }
        at += length;
    }
    return plain;
}

static void both_scanners_match_strtod(void **state)
{
    (void)state;
    static const char *const GAPS[] = {" ", "\t", "   ", "\n", " \n\n "};
    random_stream stream = {1};
    buffer text = {0};
    for (size_t i = 0; i < WORDS; i++) {
        add_word(&text, i, &stream);
        buffer_add(&text, GAPS[random_bits(&stream) % COUNT_OF(GAPS)]);
    }
    buffer_format(&text, "\n%*s", SCAN_PADDING, "");
    scanned_line *lines = calloc(text.length, sizeof *lines);
    double *values = calloc(WORDS, sizeof *values);
    for (int portable = 0; portable < 2; portable++) {
        const size_t count = (portable ? scan_lines_portably : scan_lines)(
            text.bytes, text.length - SCAN_PADDING, lines, values);
        assert_int_equal(lines[count - 1].words_end, WORDS);
        for (size_t i = 0; i < count; i++) {
            const char *start = text.bytes + (i > 0 ? lines[i - 1].end + 1 : 0);
            const double *first = values + (i > 0 ? lines[i - 1].words_end : 0);
            assert_int_equal(lines[i].plain, check_line(start, &lines[i], first));
        }
    }
    free(lines);
    free(values);
    buffer_free(&text);
}

static void polar_values_match_libm(void **state)
{
    (void)state;
    static double complex written[WORDS + 3], values[WORDS + 3];
    random_stream stream = {2};
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        const double degrees =
            i % 4 ? random_normal(&stream) * (i % 3 ? 200 : 1e6) : 45.0 * (double)i;
        written[i] = values[i] = 60 - 500 * random_uniform(&stream) + degrees * I;
    }
    assert_int_equal(polar_convert(values, COUNT_OF(values), LC_TOUCHSTONE_DB, 1e9).wild, 0);
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        const long double size = powl(10, creal(written[i]) / 20.0L);
        const long double radians = remainderl(cimag(written[i]), 360) * acosl(-1) / 180;
        assert_near(values[i], (double)(size * cosl(radians)) + (double)(size * sinl(radians)) * I,
                    4 * DBL_EPSILON * (double)size);
    }
}

static void right_angles_are_exact(void **state)
{
    (void)state;
    double complex values[] = {2, 2 + 90 * I, 2 - 180 * I, 2 + 630 * I};
    const double complex want[] = {2, 2 * I, -2, -2 * I};
    (void)polar_convert(values, COUNT_OF(values), LC_TOUCHSTONE_MA, 1e9);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        assert_near(values[i], want[i], 0);
    }
}

static void written_digits_read_back_by_strtod(void **state)
{
    (void)state;
    random_stream stream = {3};
    char text[DIGITS_ROOM + 1];
    for (int trial = 0; trial < WORDS; trial++) {
        const double scale =
            pow(10, round((trial % 8 ? 40 : 620) * (random_uniform(&stream) - 0.52)));
        const double value = scale * (trial % 5 ? random_normal(&stream) : nextafter(1, trial % 3));
        *digits_exact(text, value) = '\0';
        assert_near(strtod(text, NULL), value, 0);
        *digits_rounded(text, value) = '\0';
        assert_near(strtod(text, NULL), value, 1e-14 * fabs(value));
    }
    *digits_exact(text, -0.00125) = '\0';
    assert_string_equal(text, "-0.00125");
    *digits_exact(text, 2.5e9) = '\0';
    assert_string_equal(text, "2500000000");
}

/* Some 4 MB, with a comment now and then, a repair on line 30002 and `ending` on line 40003. */
static buffer long_file(const char *ending)
{
    random_stream stream = {4};
    buffer text = {0};
    buffer_add(&text, "# Hz S DB R 50\r\n");
    for (int point = 0; point <= 40000; point++) {
        buffer_format(&text, point == 30000 ? "%dD0" : "%d", point);
        for (int i = 0; i < 8; i++) {
            buffer_format(&text, " %.9g", -100 * random_uniform(&stream));
        }
        buffer_add(&text, point % 100 == 0 ? " ! note\r\n" : "\r\n");
    }
    buffer_add(&text, ending);
    return text;
}

static void threads_change_nothing(void **state)
{
    (void)state;
    buffer good = long_file(""), bad = long_file("50000 oops\n");
    omp_set_num_threads(1);
    lc_network *alone = read_text("a.s2p", good.bytes, NULL);
    assert_int_equal(alone->points, 40001);
    for (int threads = 7; threads > 0; threads -= 3) { /* libomp 14 leaks when a team grows */
        omp_set_num_threads(threads);
        lc_network *shared = read_text("a.s2p", good.bytes, NULL);
        assert_same_network(shared, alone, 0);
        expect_warning(shared, "a.s2p:30002:");
        expect_refusal("a.s2p", bad.bytes, 40003, "oops");
        lc_network_free(shared);
    }
    lc_network_free(alone);
    buffer_free(&good);
    buffer_free(&bad);
}

static void a_line_may_outgrow_a_block_but_not_the_limit(void **state)
{
    (void)state;
    const size_t ports = 300;
    buffer text = {0};
    buffer_add(&text, "# RI\n1");
    for (size_t i = 0; i < ports * ports; i++) {
        buffer_format(&text, " %zu 0", i);
    }
    lc_network *network = read_text("a.s300p", text.bytes, NULL);
    assert_near(network_at(network, 0, 299, 298), 299 * 300 + 298, 0);
    lc_network_free(network);
    buffer_free(&text);

    lc_error error;
    char *zeros = calloc(2, MAX_LINE_BYTES);
    assert_refused(read_bytes("a", zeros, 2 * (size_t)MAX_LINE_BYTES, NULL, &network, &error),
                   "a line of over");
    free(zeros);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_scanners_match_strtod),
        cmocka_unit_test(polar_values_match_libm),
        cmocka_unit_test(right_angles_are_exact),
        cmocka_unit_test(written_digits_read_back_by_strtod),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(a_line_may_outgrow_a_block_but_not_the_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
