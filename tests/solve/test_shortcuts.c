/* The shortcuts that save time, each against the plain way. */
#include <omp.h>
#include <stdlib.h>

#include "channel/chain.h"
#include "check/check.h"
#include "check/profile/profile.h"
#include "support/channels.h"

/* Returns how many rows the screen fails. None of them may pass in a whole check. */
static size_t count_ruled_out(const char *words)
{
    lc_error error;
    lc_channel *channel = channel_of(words);
    lc_result *bound = NULL;
    lc_result *whole = NULL;
    assert_ok(check_screen(channel, NULL, &bound, &error));
    assert_ok(check_channel(channel, DEPTH_VERDICT, NULL, &whole, &error));
    size_t count = 0;
    for (size_t i = 0; i < bound->check_count; i++) {
        const lc_check *rough = &bound->checks[i].check;
        if (rough->status == LC_CHECK_FAIL) {
            const lc_check *exact = result_find_check(whole, rough->id, rough->profile);
            assert_true(exact->margin <= rough->margin + 1e-9);
            count++;
        }
    }
    lc_result_free(bound);
    lc_result_free(whole);
    lc_channel_free(channel);
    return count;
}

static void a_screen_never_finds_worse_than_the_whole_check(void **state)
{
    (void)state;
    assert_int_equal(count_ruled_out("trace:lanes=2,length=20mm,lane_spacing=2mm --set rate=1Gbps"),
                     0);
    assert_true(count_ruled_out("trace:lanes=3,length=900mm via:stub=3mm --set rate=4Gbps") >= 2);
}

static lc_result *check_at(const char *words, check_depth depth)
{
    lc_error error;
    lc_channel *channel = channel_of(words);
    lc_result *result = NULL;
    assert_ok(check_channel(channel, depth, NULL, &result, &error));
    lc_channel_free(channel);
    return result;
}

#define TRIO " --set profile=cphy --set rate=2.5Gsps --set checks=eye"

static void only_a_pass_cuts_the_equaliser_search_short(void **state)
{
    (void)state;
    const char *const channels[] = {"trace:length=100mm" TRIO, "trace:length=900mm" TRIO};
    for (size_t fails = 0; fails < 2; fails++) {
        lc_result *quick = check_at(channels[fails], DEPTH_PASSING);
        lc_result *best = check_at(channels[fails], DEPTH_VERDICT);
        assert_int_equal(best->verdict, fails ? LC_VERDICT_FAIL : LC_VERDICT_PASS);
        assert_int_equal(quick->verdict, best->verdict);
        assert_int_equal(quick->eye->is_not_best, !fails);
        assert_true(quick->eye->lanes->mask_ratio <= best->eye->lanes->mask_ratio);
        assert_true(!fails || quick->eye->lanes->height_v == best->eye->lanes->height_v);
        lc_result_free(quick);
        lc_result_free(best);
    }
}

static char *json_on_threads(const char *words, int threads)
{
    lc_error error;
    lc_channel *channel = channel_of(words);
    lc_result *result = NULL;
    char *text = NULL;
    omp_set_num_threads(threads);
    assert_ok(lc_channel_check(channel, LC_DETAIL_NUMBERS, &result, &error));
    assert_ok(lc_result_format(result, LC_FORMAT_JSON, &text, &error));
    lc_result_free(result);
    lc_channel_free(channel);
    return text;
}

static void the_equaliser_search_is_the_same_on_any_threads(void **state)
{
    (void)state;
    const char *words = "trace:lanes=2,length=250mm skew:inter=20ps --set rate=6Gbps --set "
                        "checks=eye --set eye.window=512UI --set eye.bits=1000";
    char *alone = json_on_threads(words, 1);
    char *shared = json_on_threads(words, 3);
    assert_string_equal(alone, shared);
    free(alone);
    free(shared);
}

static void a_long_grid_in_blocks_is_as_each_point_alone(void **state)
{
    (void)state;
    enum {
        POINTS = 1003
    };
    double hz[POINTS];
    for (size_t point = 0; point < POINTS; point++) {
        hz[point] = 1e7 * (double)(point + 1);
    }
    lc_error error;
    lc_channel *channel = channel_of("trace:lanes=3 via:stub=1mm cable:z=85ohm,skew=4ps");
    segment_chain chain;
    notes said = {0};
    lc_network *whole = NULL;
    assert_ok(chain_prepare(channel, 2, NULL, &chain, &said, &said, &error));
    assert_ok(chain_network(&chain, (frequency_grid){hz, POINTS}, &whole, &error));
    for (size_t point = 0; point < POINTS; point += 6) {
        lc_network *one = NULL;
        assert_ok(chain_network(&chain, (frequency_grid){hz + point, 1}, &one, &error));
        for (size_t term = 0; term < one->ports * one->ports; term++) {
            assert_near(cabs(network_matrix(whole, point)[term] - one->s[term]), 0, 1e-11);
        }
        lc_network_free(one);
    }
    lc_network_free(whole);
    chain_free(&chain);
    notes_free(&said);
    lc_channel_free(channel);
}

static profile loaded_from(arena *memory, const char *path)
{
    lc_error error;
    profile loaded;
    assert_ok(profile_load(memory, path, &loaded, &error));
    return loaded;
}

static void a_profile_file_is_parsed_again_only_if_it_or_its_base_changes(void **state)
{
    (void)state;
    arena memory = {0};
    const char *const base = "extends: dphy\nrates: [1Gbps, 2Gbps]\n";
    const char *const own = "extends: base.yaml\n";
    scratch_file("base.yaml", base);
    const char *path = arena_text(&memory, scratch_file("own.yaml", own));
    const profile first = loaded_from(&memory, path);
    assert_ptr_equal(loaded_from(&memory, path).rules, first.rules);

    scratch_file("base.yaml", "extends: dphy\nrates: [1Gbps, 3Gbps]\n");
    assert_near(loaded_from(&memory, path).most_rate, 3e9, 0);
    scratch_file("base.yaml", base);
    scratch_file("own.yaml", "extends: cphy\n");
    assert_int_equal(loaded_from(&memory, path).signalling, SIGNALLING_CPHY);
    assert_near(first.most_rate, 2e9, 0);
    arena_free(&memory);
}

static void a_network_that_needs_no_extension_gives_the_same_eye(void **state)
{
    (void)state;
#define LINK "trace:lanes=2,length=250mm via:stub=1mm --set rate=2.5Gbps --set checks=eye"
    lc_result *direct = check_at(LINK, DEPTH_VERDICT);
    lc_result *copied = check_at(LINK " --set rx.package_r=1e-6ohm", DEPTH_VERDICT);
    lc_result *lossy = check_at(LINK " --set rx.package_r=5ohm", DEPTH_VERDICT);
    assert_near(direct->eye->lanes->height_v, copied->eye->lanes->height_v, 1e-4);
    assert_true(lossy->eye->lanes->height_v < direct->eye->lanes->height_v - 5e-3);
    lc_result_free(direct);
    lc_result_free(copied);
    lc_result_free(lossy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_screen_never_finds_worse_than_the_whole_check),
        cmocka_unit_test(only_a_pass_cuts_the_equaliser_search_short),
        cmocka_unit_test(the_equaliser_search_is_the_same_on_any_threads),
        cmocka_unit_test(a_long_grid_in_blocks_is_as_each_point_alone),
        cmocka_unit_test(a_profile_file_is_parsed_again_only_if_it_or_its_base_changes),
        cmocka_unit_test(a_network_that_needs_no_extension_gives_the_same_eye),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
