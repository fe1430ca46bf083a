/* Networks in memory, through the public interface. tests/python holds them against scikit-rf. */
#include <stdlib.h>
#include <string.h>

#include "lanecheck/lanecheck.h"
#include "network/network.h"
#include "support/testing.h"

#define FLEX SOURCE_DIR "/data/examples/cables/flex.s4p"

static lc_error error;

/* The network is freed at once, since the channel keeps its own. */
static lc_channel *channel_with_flex(const char *segment)
{
    lc_network *network = NULL;
    lc_channel *channel = NULL;
    assert_ok(lc_network_read(FLEX, &network, &error));
    assert_ok(lc_channel_create(&channel, &error));
    assert_ok(lc_channel_attach(channel, "flex", network, &error));
    assert_refused(lc_channel_attach(channel, "flex", network, &error), "two networks");
    assert_refused(lc_channel_attach(channel, "a>b", network, &error), "no < or >");
    lc_network_free(network);
    assert_ok(lc_channel_set(channel, "rate", "2Gbps", &error));
    assert_ok(lc_channel_set(channel, "checks", "masks", &error));
    assert_ok(lc_channel_add(channel, segment, &error));
    return channel;
}

static lc_result *checked(const char *segment)
{
    lc_channel *channel = channel_with_flex(segment);
    lc_result *result = NULL;
    assert_ok(lc_channel_check(channel, LC_DETAIL_PLOTS, &result, &error));
    lc_channel_free(channel);
    return result;
}

static void it_is_judged_as_its_file_is(void **state)
{
    (void)state;
    lc_result *results[] = {checked("<flex>:repeat=2,flip"), checked(FLEX ":repeat=2,flip")};
    char *curves[2];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(lc_result_curves(results[i], &curves[i], &error));
    }
    assert_contains(curves[0], "\"id\":\"return-loss\"");
    assert_string_equal(curves[0], curves[1]);
    for (size_t i = 0; i < 2; i++) {
        free(curves[i]);
        lc_result_free(results[i]);
    }
}

static bool count_flex(const lc_event *event, void *context)
{
    *(size_t *)context +=
        event->kind == LC_EVENT_OUTPUT && strstr(event->text, "\"file\":\"<flex>\"");
    return true;
}

static void a_study_outlives_the_channel_that_it_came_from(void **state)
{
    (void)state;
    lc_channel *pattern = channel_with_flex("_");
    lc_study *study = NULL;
    assert_ok(lc_study_create(LC_STUDY_COMPARE, pattern, &study, &error));
    lc_channel_free(pattern);
    assert_ok(lc_study_add(study, "<flex>", &error));
    assert_ok(lc_study_add(study, "<flex>:repeat=2,name=two", &error));
    assert_ok(lc_study_add(study, FLEX, &error));
    size_t count = 0;
    lc_verdict verdict = LC_VERDICT_ERROR;
    assert_ok(lc_study_run(study, LC_FORMAT_JSON, count_flex, &count, &verdict, &error));
    assert_int_equal(count, 2);
    assert_int_not_equal(verdict, LC_VERDICT_ERROR);
    lc_study_free(study);
}

/* A load Z has S = (Z - conj Z0) / (Z + Z0) in power waves, and (Z - Z0) / (Z + Z0) in the others.
 */
static void a_load_is_the_same_in_any_waves(void **state)
{
    (void)state;
    const double complex load = 80 - 35 * I;
    const double complex z0 = 42 + 9 * I;
    for (lc_waves waves = LC_WAVES_POWER; waves <= LC_WAVES_TRAVELLING; waves++) {
        const double complex s = (load - (waves == LC_WAVES_POWER ? conj(z0) : z0)) / (load + z0);
        lc_network *network = NULL;
        assert_ok(lc_network_create_referred(1, 1, &(double){1e9},
                                             &(lc_complex){creal(s), cimag(s)},
                                             &(lc_complex){42, 9}, waves, &network, &error));
        lc_complex got;
        lc_network_samples(network, NULL, &got);
        assert_near(got.re + I * got.im, (load - 50) / (load + 50), 1e-12);
        lc_network_free(network);
    }
    lc_network *network = NULL;
    assert_refused(lc_network_create_referred(1, 1, &(double){1e9}, &(lc_complex){0, 0},
                                              &(lc_complex){0, 9}, LC_WAVES_PSEUDO, &network,
                                              &error),
                   "real part above 0");
    assert_null(network);
}

static void comments_give_a_network_its_names_and_gaps(void **state)
{
    (void)state;
    lc_error error;
    lc_network *network = NULL;
    const lc_complex s[] = {{0.1, 0}, {0.8, 0}, {0.8, 0}, {0.2, 0}};
    assert_ok(lc_network_create(2, 1, &(double){1e9}, s, 50, &network, &error));
    assert_ok(lc_network_annotate(
        network,
        "a remark\n Port[2] = far\n! lanecheck: as=differential unmeasured=2,2 unmeasured=7,7",
        &error));
    assert_string_equal(network->port_names[1], "far");
    assert_int_equal(network->thrus, THRU_DIFFERENTIAL);
    assert_true(network_is_unmeasured(network, 1, 1));
    assert_false(network_is_unmeasured(network, 0, 0));
    assert_int_equal(lc_network_annotate(network, "\nlanecheck: loss-to=far", &error),
                     LC_ERROR_FORMAT);
    assert_non_null(strstr(error.message, "comments:2"));
    lc_network_free(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comments_give_a_network_its_names_and_gaps),
        cmocka_unit_test(it_is_judged_as_its_file_is),
        cmocka_unit_test(a_study_outlives_the_channel_that_it_came_from),
        cmocka_unit_test(a_load_is_the_same_in_any_waves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
