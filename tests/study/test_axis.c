#include "support/testing.h"

#include <math.h>
#include <string.h>

#include "study/plan.h"

static lc_study *sweep_of_flex(void)
{
    lc_error error;
    lc_channel *channel;
    lc_study *study;
    assert_ok(lc_channel_create(&channel, &error));
    assert_ok(lc_channel_add(channel, "cable:name=flex,length=100mm,loss=2dB@1.25GHz", &error));
    assert_ok(lc_channel_set(channel, "rate", "2.5Gbps", &error));
    assert_ok(lc_study_create(LC_STUDY_SWEEP, channel, &study, &error));
    lc_channel_free(channel);
    return study;
}

static void assert_values(const char *vary, const char *expected)
{
    lc_error error;
    lc_study *study = sweep_of_flex();
    assert_ok(lc_study_set(study, "vary", vary, &error));
    arena memory = {0};
    const char *found = "";
    for (size_t i = 0; i < study->axes[0].count; i++) {
        found = arena_format(&memory, "%s%s ", found, axis_value_at(&memory, study->axes, i).text);
    }
    assert_string_equal(found, expected);
    arena_free(&memory);
    lc_study_free(study);
}

static void lists_and_ranges_give_their_values(void **state)
{
    (void)state;
    assert_values("flex.length=4in, 100mm", "4in 100mm ");
    assert_values("flex.length=100mm:0.3m:100mm", "100mm 200mm 300mm ");
    assert_values("flex.length=100mm:350mm:100mm", "100mm 200mm 300mm ");
    assert_values("flex.length=300mm:100mm:100mm,1in", "300mm 200mm 100mm 1in ");
    assert_values("tx.dj=0.1UI:0.3UI:0.1UI", "0.1UI 0.2UI 0.3UI ");
    assert_values("tx.dj=0.3UI:0UI:0.1UI", "0.3UI 0.2UI 0.1UI 0UI ");
    assert_values("rx.dfe=0:4:2", "0 2 4 ");
    assert_values("tx.deemphasis=off,3.5dB,auto", "off 3.5dB auto ");
}

static void bad_values_are_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"flex.length", "KEY=a,b,c"},
        {"flex.lenght=1mm", "length"},
        {"flex.length=1mm,,2mm", "length"},
        {"flex.length=1mm:2mm", "first:last:step"},
        {"flex.length=1mm:2mm:0mm", "cannot be a step"},
        {"flex.length=1mm:2mm:1GHz", "the step"},
        {"flex.length=1mm:2m:0.001um", "past the limit"},
        {"flex.length=100mm+-0%", "nothing to vary"},
        {"flex.length=100mm+-150%", "end of the tolerance"},
        {"rx.dfe=0:4:0.5", "cannot be a step"},
        {"tx.deemphasis=off+-10%", "not a quantity"},
        {"tx.rise=50ps:0.3UI:10ps", "different units"},
    };
    lc_error error;
    lc_study *study = sweep_of_flex();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(lc_study_set(study, "vary", cases[i][0], &error), cases[i][1]);
    }
    assert_ok(lc_study_set(study, "vary", "flex.z=90,100", &error));
    assert_refused(lc_study_set(study, "vary", "FLEX.Z=80", &error), "varied twice");
    assert_refused(lc_study_set(study, "shard", "3/2", &error), "I/N");
    assert_refused(lc_study_set(study, "shard", "0/2", &error), "I/N");
    assert_refused(lc_study_set(study, "sample", "5", &error), "samples");
    assert_refused(lc_study_add(study, "a.s4p", &error), "one channel");
    lc_study_free(study);
}

static void a_tolerance_scales_every_point_of_a_loss(void **state)
{
    (void)state;
    lc_error error;
    lc_study *study = sweep_of_flex();
    assert_ok(lc_study_set(study, "vary", "flex.loss=20dB/m@1.25GHz+55dB/m@5e+9Hz+-10%", &error));
    arena memory = {0};
    const axis_value value = axis_value_within(&memory, study->axes, 1);
    assert_string_equal(value.text, "22dB/m@1.25GHz+60.5dB/m@5e+9Hz");
    assert_near(value.number, 22, 1e-12);
    arena_free(&memory);
    lc_study_free(study);
}

static void a_grid_too_large_is_refused_before_it_is_made(void **state)
{
    (void)state;
    lc_error error;
    lc_study *study = sweep_of_flex();
    assert_ok(lc_study_set(study, "vary", "flex.length=1mm:1001mm:1mm", &error));
    assert_ok(lc_study_set(study, "vary", "rate=1Gbps:2Gbps:1Mbps", &error));
    study_plan plan;
    assert_refused(plan_make(study, &plan, &error), "1002001 channels");
    plan_free(&plan);
    lc_study_free(study);
}

static void draws_are_even_independent_and_shared_by_the_grid(void **state)
{
    (void)state;
    const size_t samples = 4000;
    lc_error error;
    lc_study *study = sweep_of_flex();
    assert_ok(lc_study_set(study, "vary", "flex.length=100mm+-10%", &error));
    assert_ok(lc_study_set(study, "vary", "rate=1Gbps,2Gbps", &error));
    assert_ok(lc_study_set(study, "vary", "flex.z=100ohm+-5ohm", &error));
    assert_ok(lc_study_set(study, "samples", "4000", &error));
    study_plan plan;
    assert_ok(plan_make(study, &plan, &error));
    assert_int_equal(plan.count, 2 * samples);
    double mean = 0, square = 0, product = 0;
    for (size_t i = 0; i < samples; i++) {
        arena memory = {0};
        const variant slow = plan_variant(&memory, &plan, i);
        const variant fast = plan_variant(&memory, &plan, samples + i);
        assert_string_equal(slow.varied[0].value.text, fast.varied[0].value.text);
        assert_string_equal(slow.varied[1].value.text, "1Gbps");
        assert_string_equal(fast.varied[1].value.text, "2Gbps");
        const double length = (slow.varied[0].value.number - 0.1) / 0.01;
        const double impedance = (slow.varied[2].value.number - 100) / 5;
        assert_true(fabs(length) <= 1 + 1e-9 && fabs(impedance) <= 1 + 1e-9);
        mean += length / (double)samples;
        square += impedance * impedance / (double)samples;
        product += length * impedance / (double)samples;
        arena_free(&memory);
    }
    assert_near(mean, 0, 0.03);
    assert_near(square, 1.0 / 3, 0.02);
    assert_near(product, 0, 0.02);
    plan_free(&plan);
    lc_study_free(study);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_and_ranges_give_their_values),
        cmocka_unit_test(bad_values_are_refused),
        cmocka_unit_test(a_tolerance_scales_every_point_of_a_loss),
        cmocka_unit_test(a_grid_too_large_is_refused_before_it_is_made),
        cmocka_unit_test(draws_are_even_independent_and_shared_by_the_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
