#include <string.h>

#include "base/bounds.h"
#include "channel/description/channel.h"
#include "support/testing.h"

static lc_error error;

static lc_channel *channel_of(const char *first, const char *second)
{
    lc_channel *channel = NULL;
    assert_ok(lc_channel_create(&channel, &error));
    assert_ok(first ? lc_channel_add(channel, first, &error) : LC_OK);
    assert_ok(second ? lc_channel_add(channel, second, &error) : LC_OK);
    return channel;
}

static void test_a_segment_splits_into_source_and_keys(void **state)
{
    lc_channel *channel =
        channel_of("dir/Flex.s4p:flip, length=1,5mm ,ports=1-2+3-4", "Cable:name=c,loss=2dB@1GHz");
    const segment_spec *file = &channel->segments[0];
    assert_string_equal(file->path, "dir/Flex.s4p");
    assert_string_equal(file->name, "Flex");
    assert_true(settings_flag(&file->values, "flip"));
    assert_near(settings_number(&file->values, "length"), 1.5e-3, 1e-15);
    assert_string_equal(settings_text(&file->values, "ports"), "1-2+3-4");
    assert_string_equal(channel->segments[1].model->name, "cable");
    assert_int_equal(segment_role_of(&channel->segments[1]), ROLE_CABLE);
    lc_channel_free(channel);
}

static void test_an_existing_path_wins_over_the_split(void **state)
{
    const char *odd = scratch_file("a:flip=true", "");
    lc_channel *channel = channel_of(odd, scratch_path("a:flip=true:repeat=2"));
    for (size_t i = 0; i < 2; i++) {
        assert_string_equal(channel->segments[i].path, odd);
        assert_false(settings_flag(&channel->segments[i].values, "flip"));
    }
    assert_near(settings_number(&channel->segments[1].values, "repeat"), 2, 0);
    lc_channel_free(channel);
}

static void test_bad_segments_are_refused_and_change_nothing(void **state)
{
    static const char *const cases[][2] = {{"cabel:length=1m", "did you mean cable"},
                                           {"a.s4p:lenght=1m", "length"},
                                           {"a.s4p:length=5", "mm"},
                                           {"via:stub", "stub=VALUE"},
                                           {"a.s4p:repeat=2,repeat=3", "twice"},
                                           {"a.s4p:repeat=100000", "1000"},
                                           {"a.s4p:lanes=1+1", "each once"},
                                           {"a.s4p:name=first", "two segments"},
                                           {"b.yaml", "replaces all the segments"},
                                           {"", "empty"}};
    lc_channel *channel = channel_of("via:name=first", NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(lc_channel_add(channel, cases[i][0], &error), cases[i][1]);
        assert_int_equal(channel->count, 1);
    }
    lc_channel_free(channel);
}

static void test_repeated_names_are_numbered_up_to_the_limit(void **state)
{
    lc_channel *channel = channel_of("via", "via");
    assert_string_equal(channel->segments[1].name, "via-2");
    assert_refused(lc_channel_set(channel, "via-2.name", "Via", &error), "two segments");
    assert_ok(lc_channel_set(channel, "via.name", "via", &error));
    while (channel->count < MAX_SEGMENTS) {
        assert_ok(lc_channel_add(channel, "via", &error));
    }
    assert_refused(lc_channel_add(channel, "via", &error), "at most 256");
    lc_channel_free(channel);
}

static const char CAMERA[] = "Camera link, rev. B\n\n```yaml\n"
                             "format: 1\n"
                             "Name: camera\n"
                             "profile: [agilex3, mine.yaml]\n"
                             "rate:\u00a02500 Mb/s\n"
                             "tx: {swing: 150mV}\n"
                             "rx.ctle: {gain: -6dB, zero: 1GHz, pole1: 2GHz, pole2: 9GHz}\n"
                             "segments:\n"
                             "  - {file: board.s8p, ports: [[1, 2], [3, 4]], lanes: [2]}\n"
                             "  - via:stub=0.8mm\n"
                             "  - name: flex\n"
                             "    model: cable\n"
                             "    length: 6in\n"
                             "    loss: [2dB@1GHz, 5dB@5GHz]\n"
                             "```\n";

static void test_a_channel_file_takes_lists_maps_and_relative_paths(void **state)
{
    lc_channel *channel = channel_of(scratch_file("camera.yaml", CAMERA), NULL);
    assert_int_equal(channel->count, 3);
    assert_string_equal(channel->segments[0].path, scratch_path("board.s8p"));
    assert_string_equal(settings_text(&channel->segments[0].values, "ports"), "1-2+3-4");
    assert_string_equal(settings_text(&channel->segments[0].values, "lanes"), "2-2");
    assert_string_equal(settings_text(&channel->segments[2].values, "loss"), "2dB@1GHz+5dB@5GHz");
    assert_near(settings_number(&channel->values, "rate"), 2.5e9, 0);
    assert_contains(settings_text(&channel->values, "rx.ctle"), "gain=-6dB,zero=1GHz");
    notes profiles = {0};
    channel_list_profiles(channel, &profiles);
    assert_int_equal(profiles.count, 2);
    assert_string_equal(profiles.items[0], "agilex3");
    assert_string_equal(profiles.items[1], scratch_path("mine.yaml"));
    notes_free(&profiles);
    lc_channel_free(channel);
}

static void test_a_set_key_wins_whichever_comes_first(void **state)
{
    lc_channel *channel = channel_of(NULL, NULL);
    assert_ok(lc_channel_set(channel, "tx.swing", "180mV", &error));
    assert_ok(lc_channel_set(channel, "flex.length", "9in", &error));
    assert_ok(lc_channel_add(channel, scratch_file("camera.yaml", CAMERA), &error));
    assert_ok(lc_channel_set(channel, "FLEX.length", "12in", &error));
    assert_ok(channel_check_whole(channel, &error));
    assert_near(settings_number(&channel->values, "tx.swing"), 0.18, 1e-15);
    assert_near(settings_number(&channel->segments[2].values, "length"), 12 * 0.0254, 1e-15);
    assert_near(channel->segments[2].stated_length, 6 * 0.0254, 1e-15);
    assert_ok(lc_channel_set(channel, "flax.length", "1m", &error));
    assert_refused(channel_check_whole(channel, &error), "board, via, flex");
    lc_channel_free(channel);
}

static void test_mistakes_in_a_channel_file_give_their_line(void **state)
{
    static const char *const cases[][3] = {
        {"segments: [via]\nrat: 1Gbps\n", ":2: ", "rate"},
        {"segments: [via]\ntx:\n  swign: 1V\n", ":3: ", "tx.swing"},
        {"segments: [via]\nrate:\n", ":2: ", "no value"},
        {"segments: [via]\ntx: {z: 90ohm}\ntx.z: 80ohm\n", ":3: ", "twice"},
        {"segments:\n - {model: via}\n - {length: 1mm}\n", ":3: ", "`file:` or `model:`"},
        {"segments:\n - model: via\n   stbu: 1mm\n", ":3: ", "stub"},
        {"rate: 1Gbps\nsegmnts: [via]\n", ":2: ", "did you mean segments"},
        {"profile agilex3\nsegments: [via]\n", ":1: ", "profile: agilex3"},
        {"format: 2\nsegments: [via]\n", ":1: ", "later"},
        {"checks: [{id: a}]\n", ":1: ", "--profile"}};
    lc_channel *channel = channel_of(NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(lc_channel_add(channel, scratch_file("bad.yaml", cases[i][0]), &error),
                       cases[i][1]);
        assert_contains(error.message, cases[i][2]);
    }
    lc_channel_free(channel);
}

static void test_a_candidate_fills_the_slot_and_names_the_channel(void **state)
{
    lc_channel *pattern = channel_of("a.s4p", "_");
    lc_channel *filled = NULL;
    arena memory = {0};
    assert_refused(channel_check_whole(pattern, &error), "slot");
    assert_ok(lc_channel_set(pattern, "_.flip", "true", &error));
    assert_ok(channel_fill(pattern, "other/a.s4p", &filled, &error));
    assert_ok(channel_check_whole(filled, &error));
    assert_string_equal(channel_name(&memory, filled), "a");
    assert_string_equal(filled->segments[1].name, "a-2");
    assert_true(settings_flag(&filled->segments[1].values, "flip"));
    assert_false(settings_flag(&filled->segments[0].values, "flip"));
    arena_free(&memory);
    lc_channel_free(filled);
    lc_channel_free(pattern);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_segment_splits_into_source_and_keys),
        cmocka_unit_test(test_an_existing_path_wins_over_the_split),
        cmocka_unit_test(test_bad_segments_are_refused_and_change_nothing),
        cmocka_unit_test(test_repeated_names_are_numbered_up_to_the_limit),
        cmocka_unit_test(test_a_channel_file_takes_lists_maps_and_relative_paths),
        cmocka_unit_test(test_a_set_key_wins_whichever_comes_first),
        cmocka_unit_test(test_mistakes_in_a_channel_file_give_their_line),
        cmocka_unit_test(test_a_candidate_fills_the_slot_and_names_the_channel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
