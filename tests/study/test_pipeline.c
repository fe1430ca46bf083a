#include "support/testing.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "study/pipeline.h"
#include "study/results/record.h"

enum {
    COUNT = 500,
    THREADS = 4
};

typedef struct watch {
    atomic_size_t made;
    size_t finished, delivered, most_held;
    size_t stop_at;
    bool in_order;
} watch;

/* Every hundredth is slow, so that the others overtake it. */
static lc_status make(void *context, size_t position, record **made, lc_error *error)
{
    (void)error;
    watch *seen = context;
    if (position % 100 == 0) {
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    }
    *made = calloc(1, sizeof **made);
    if (!*made) {
        return LC_ERROR_MEMORY;
    }
    (*made)->provenance.index = position;
    seen->made++;
    return LC_OK;
}

static lc_status finished(void *context, size_t position, const record *made, lc_error *error)
{
    watch *seen = context;
    const size_t held = ++seen->finished - seen->delivered;
    seen->most_held = held > seen->most_held ? held : seen->most_held;
    seen->in_order &= made->provenance.index == position;
    return seen->finished == seen->stop_at ? error_set(error, LC_ERROR_INTERRUPTED, "enough")
                                           : LC_OK;
}

static lc_status deliver(void *context, const record *made, lc_error *error)
{
    (void)error;
    watch *seen = context;
    seen->in_order &= made->provenance.index == seen->delivered++;
    return LC_OK;
}

static void records_come_in_order_and_few_are_held(void **state)
{
    (void)state;
    lc_error error;
    watch seen = {.in_order = true};
    assert_ok(pipeline_run(&(pipeline_stages){make, finished, deliver, record_free, &seen}, COUNT,
                           &error));
    assert_true(seen.in_order);
    assert_int_equal(seen.delivered, COUNT);
    assert_in_range(seen.most_held, 1, 8 * THREADS);
}

static void after_a_stop_all_that_was_made_is_still_kept(void **state)
{
    (void)state;
    lc_error error;
    watch seen = {.in_order = true, .stop_at = 110};
    assert_refused(pipeline_run(&(pipeline_stages){make, finished, deliver, record_free, &seen},
                                COUNT, &error),
                   "enough");
    assert_true(seen.in_order);
    assert_int_equal(seen.finished, seen.made);
    assert_in_range(seen.finished, 110, 110 + THREADS);
}

int main(void)
{
    omp_set_num_threads(THREADS);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_come_in_order_and_few_are_held),
        cmocka_unit_test(after_a_stop_all_that_was_made_is_still_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
