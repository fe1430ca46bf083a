#include "support/testing.h"

#include "base/random.h"
#include "study/results/statistics.h"

enum {
    DRAWS = 4000
};

/* The ends are the roots of (k/n - p)^2 = z^2 p (1 - p) / n. */
static void the_interval_is_wilsons(void **state)
{
    (void)state;
    assert_near(yield_interval(81, 263).low, 0.2553, 5e-5);
    assert_near(yield_interval(81, 263).high, 0.3662, 5e-5);
    assert_near(yield_interval(0, 20).low, 0, 0);
    assert_near(yield_interval(0, 20).high, 0.1611, 5e-5);
    assert_near(yield_interval(20, 20).low, 1 - 0.1611, 5e-5);
}

static void the_interval_covers_the_true_yield_95_times_in_100(void **state)
{
    (void)state;
    random_stream stream = {3};
    double covered = 0;
    for (size_t run = 0; run < DRAWS; run++) {
        size_t passes = 0;
        for (size_t part = 0; part < 200; part++) {
            passes += random_uniform(&stream) < 0.9;
        }
        const interval range = yield_interval(passes, 200);
        covered += range.low <= 0.9 && 0.9 <= range.high;
    }
    assert_near(covered / DRAWS, 0.95, 0.015);
}

static double share_of(double (*effect)(double cause, double other))
{
    static observation seen[DRAWS];
    random_stream stream = {5};
    for (size_t i = 0; i < DRAWS; i++) {
        seen[i].cause = 2 * random_uniform(&stream) - 1;
        seen[i].effect = effect(seen[i].cause, 2 * random_uniform(&stream) - 1);
    }
    return variance_explained(seen, DRAWS);
}

static double weighted_sum(double cause, double other)
{
    return 2 * cause + other;
}

static double hurt_on_both_sides(double cause, double other)
{
    return -2 * fabs(cause) + other;
}

static double unrelated(double cause, double other)
{
    (void)cause;
    return other;
}

static double constant(double cause, double other)
{
    return 0.1 + 1e-12 * (cause + other);
}

/* An even draw from -1 to 1 has a variance of 1/3, and its size one of 1/12. */
static void shares_of_variance_match_their_closed_forms(void **state)
{
    (void)state;
    assert_near(share_of(weighted_sum), 4.0 / 5, 0.02);
    assert_near(share_of(hurt_on_both_sides), 1.0 / 2, 0.03);
    assert_near(share_of(unrelated), 0, 0.01);
    assert_true(isnan(share_of(constant)));
    observation few[] = {{1, 1}, {2, 4}, {3, 9}};
    assert_true(isnan(variance_explained(few, 3)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interval_is_wilsons),
        cmocka_unit_test(the_interval_covers_the_true_yield_95_times_in_100),
        cmocka_unit_test(shares_of_variance_match_their_closed_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
