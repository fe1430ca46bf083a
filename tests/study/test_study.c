/* Studies through the public interface. */
#include "support/testing.h"

#include <string.h>

#include "base/buffer.h"
#include "lanecheck/lanecheck.h"

/* As the first release wrote it, less what no reader needs. It must open for ever. */
#define FIRST_RELEASE_LINE(name, place, verdict, margin, loss, height)                        \
    "{\"schema\":1,\"version\":\"1.0.0\",\"name\":\"" name "\",\"verdict\":\"" verdict "\","  \
    "\"checks\":[{\"id\":\"insertion-loss\",\"profile\":\"dphy\",\"status\":\"" verdict "\"," \
    "\"margin\":" margin ",\"unit\":\"dB\"}],"                                                \
    "\"lanes\":[{\"nyquist_loss_db\":" loss ",\"eye\":{\"height_v\":" height "}}],"           \
    "\"study\":{\"kind\":\"compare\",\"id\":\"x\",\"channel\":" place ",\"channels\":5},"     \
    "\"from_a_later_release\":[1]}\n"

typedef struct heard {
    buffer output, warnings;
    size_t stop_after;
} heard;

static bool listen_to(const lc_event *event, void *context)
{
    heard *all = context;
    if (event->kind == LC_EVENT_OUTPUT || event->kind == LC_EVENT_WARNING) {
        buffer_add(event->kind == LC_EVENT_OUTPUT ? &all->output : &all->warnings, event->text);
    }
    return all->stop_after == 0 || event->done < all->stop_after;
}

static void forget(heard *all)
{
    buffer_free(&all->output);
    buffer_free(&all->warnings);
}

static lc_status merge(const char *content, heard *all, lc_verdict *verdict, lc_error *error)
{
    lc_study *study = NULL;
    TRY(lc_study_create(LC_STUDY_MERGE, NULL, &study, error));
    lc_status status = lc_study_add(study, scratch_file("earlier.jsonl", content), error);
    if (status == LC_OK) {
        status = lc_study_run(study, LC_FORMAT_JSON, listen_to, all, verdict, error);
    }
    lc_study_free(study);
    return status;
}

static void assert_order(const char *text, const char *const *names)
{
    for (; *names; names++) {
        assert_contains(text, *names);
        text = strstr(text, *names);
    }
}

static void candidates_rank_by_verdict_then_eye_then_loss(void **state)
{
    (void)state;
    lc_error error;
    lc_verdict verdict = LC_VERDICT_ERROR;
    heard all = {0};
    /* clang-format off */
    assert_ok(merge(FIRST_RELEASE_LINE("failing", "1", "fail", "-1", "-2", "0.4")
                    FIRST_RELEASE_LINE("unsure", "2", "incomplete", "1", "-1", "0.3")
                    FIRST_RELEASE_LINE("lossy", "3", "pass", "1", "-3", "0.1")
                    FIRST_RELEASE_LINE("clear", "4", "pass", "1", "-2", "0.1")
                    FIRST_RELEASE_LINE("open", "5", "pass", "1", "-5", "0.2"),
                    &all, &verdict, &error));
    /* clang-format on */
    assert_int_equal(verdict, LC_VERDICT_FAIL);
    assert_order(buffer_text(&all.output),
                 (const char *const[]){"open", "clear", "lossy", "unsure", "failing", NULL});
    assert_contains(buffer_text(&all.output), "\"from_a_later_release\":[1]");
    forget(&all);
}

static void what_is_no_result_is_refused_with_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "no results"},
        {"name,verdict\n", "earlier.jsonl:1: the line is not valid JSON"},
        {"\n[1]\n", "earlier.jsonl:2: this is not a channel's result"},
        {"{\"schema\":2}\n", "a later lanecheck"},
        {"{\"schema\":1,\"name\":\"a\",\"verdict\":\"fine\"}\n", "not a channel's result"},
        {"{\"schema\":1,\"name\":\"a\",\"verdict\":\"pass\",\"checks\":[{}]}\n", "check 1 lacks"},
        {FIRST_RELEASE_LINE("a", "6", "pass", "1", "-1", "0.1"), "damaged"},
        {FIRST_RELEASE_LINE("a", "0", "pass", "1", "-1", "0.1"), "damaged"},
        {FIRST_RELEASE_LINE("a", "2", "pass", "1", "-1", "0.1"), "missing 4 of its 5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lc_error error;
        lc_verdict verdict = LC_VERDICT_ERROR;
        heard all = {0};
        assert_refused(merge(cases[i][0], &all, &verdict, &error), cases[i][1]);
        assert_int_equal(all.output.length, 0);
        forget(&all);
    }
}

static lc_study *three_cables(lc_study_kind kind)
{
    lc_error error;
    lc_channel *pattern;
    lc_study *study;
    assert_ok(lc_channel_create(&pattern, &error));
    assert_ok(lc_channel_set(pattern, "rate", "2.5Gbps", &error));
    assert_ok(lc_channel_set(pattern, "checks", "masks", &error));
    assert_ok(lc_study_create(kind, pattern, &study, &error));
    lc_channel_free(pattern);
    assert_ok(lc_study_add(study, "cable:name=poor,length=1m,loss=9dB@1.25GHz", &error));
    assert_ok(lc_study_add(study, "nowhere.s4p", &error));
    assert_ok(lc_study_add(study, "cable:name=good,length=0.1m,loss=1dB@1.25GHz", &error));
    return study;
}

static void a_bad_channel_is_a_row(void **state)
{
    (void)state;
    lc_error error;
    lc_verdict verdict = LC_VERDICT_ERROR;
    heard all = {0};
    lc_study *study = three_cables(LC_STUDY_BATCH);
    assert_ok(lc_study_run(study, LC_FORMAT_TEXT, listen_to, &all, &verdict, &error));
    assert_int_equal(verdict, LC_VERDICT_ERROR);
    assert_order(buffer_text(&all.output),
                 (const char *const[]){"poor", "FAIL", "nowhere", "ERROR", "good", "pass",
                                       "3 channels: 1 could not be checked, 1 failed, 1 passed",
                                       NULL});
    assert_ok(lc_study_set(study, "shard", "3/3", &error));
    assert_ok(lc_study_run(study, LC_FORMAT_TEXT, NULL, NULL, &verdict, &error));
    assert_int_equal(verdict, LC_VERDICT_PASS);
    forget(&all);
    lc_study_free(study);
}

static void a_listener_can_stop_a_run_that_is_then_resumed(void **state)
{
    (void)state;
    lc_error error;
    lc_verdict verdict = LC_VERDICT_ERROR;
    heard whole = {0}, stopped = {.stop_after = 1}, resumed = {0};
    lc_study *study = three_cables(LC_STUDY_COMPARE);
    assert_ok(lc_study_run(study, LC_FORMAT_JSON, listen_to, &whole, &verdict, &error));
    assert_ok(lc_study_set(study, "resume", "true", &error));
    assert_refused(lc_study_run(study, LC_FORMAT_JSON, NULL, NULL, &verdict, &error), "--out");
    assert_ok(lc_study_set(study, "out", scratch_path("report"), &error));
    assert_int_equal(lc_study_run(study, LC_FORMAT_JSON, listen_to, &stopped, &verdict, &error),
                     LC_ERROR_INTERRUPTED);
    assert_int_equal(verdict, LC_VERDICT_ERROR);
    assert_ok(lc_study_run(study, LC_FORMAT_JSON, listen_to, &resumed, &verdict, &error));
    assert_string_equal(buffer_text(&resumed.output), buffer_text(&whole.output));
    forget(&whole);
    forget(&stopped);
    forget(&resumed);
    lc_study_free(study);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(candidates_rank_by_verdict_then_eye_then_loss),
        cmocka_unit_test(what_is_no_result_is_refused_with_its_line),
        cmocka_unit_test(a_bad_channel_is_a_row),
        cmocka_unit_test(a_listener_can_stop_a_run_that_is_then_resumed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
