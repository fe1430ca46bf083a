#include "support/testing.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "base/pipeline.h"

enum {
    COUNT = 500,
    THREADS = 4
};

typedef struct watch {
    atomic_size_t made;
    size_t finished, delivered, most_held;
    size_t started, stop_at;
    bool in_order;
} watch;

/* Every hundredth is slow, so that the others overtake it. */
static lc_status make(void *context, pipeline_slot *slot, lc_error *error)
{
    (void)error;
    watch *seen = context;
    if (slot->position % 100 == 0) {
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    }
    size_t *made = slot->item = slot->item ? slot->item : malloc(sizeof *made);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    *made = slot->position;
    seen->made++;
    return LC_OK;
}

static lc_status finished(void *context, pipeline_slot *slot, lc_error *error)
{
    watch *seen = context;
    const size_t held = ++seen->finished - seen->delivered;
    seen->most_held = held > seen->most_held ? held : seen->most_held;
    seen->in_order &= *(size_t *)slot->item == slot->position;
    return seen->finished == seen->stop_at ? error_set(error, LC_ERROR_INTERRUPTED, "enough")
                                           : LC_OK;
}

static lc_status deliver(void *context, pipeline_slot *slot, lc_error *error)
{
    (void)error;
    watch *seen = context;
    seen->in_order &= *(size_t *)slot->item == seen->delivered++;
    return LC_OK;
}

static pipeline_plan plan_for(watch *seen)
{
    return (pipeline_plan){.make = make,
                           .finished = finished,
                           .deliver = deliver,
                           .release = free,
                           .context = seen,
                           .count = COUNT,
                           .threads = THREADS,
                           .slots_per_thread = 8};
}

static lc_status start_until_77(void *context, pipeline_slot *slot, lc_error *error)
{
    watch *seen = context;
    slot->last = slot->position == 76;
    return slot->position == seen->started++ ? LC_OK
                                             : error_set(error, LC_ERROR_DATA, "out of order");
}

static void the_first_stage_can_end_the_run(void **state)
{
    (void)state;
    lc_error error;
    for (size_t serial = 0; serial <= 100; serial += 50) {
        watch seen = {.in_order = true};
        pipeline_plan plan = plan_for(&seen);
        plan.start = start_until_77;
        plan.serial_count = serial;
        assert_ok(pipeline_execute(&plan, &error));
        assert_true(seen.in_order);
        assert_int_equal(seen.started, 77);
        assert_int_equal(seen.delivered, 77);
    }
}

static void items_come_in_order_and_few_are_held(void **state)
{
    (void)state;
    lc_error error;
    watch seen = {.in_order = true};
    const pipeline_plan plan = plan_for(&seen);
    assert_ok(pipeline_execute(&plan, &error));
    assert_true(seen.in_order);
    assert_int_equal(seen.delivered, COUNT);
    assert_in_range(seen.most_held, 1, 8 * THREADS);
}

static void after_a_stop_all_that_was_made_is_still_kept(void **state)
{
    (void)state;
    lc_error error;
    watch seen = {.in_order = true, .stop_at = 110};
    const pipeline_plan plan = plan_for(&seen);
    assert_refused(pipeline_execute(&plan, &error), "enough");
    assert_true(seen.in_order);
    assert_int_equal(seen.finished, seen.made);
    assert_in_range(seen.finished, 110, 110 + THREADS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_stage_can_end_the_run),
        cmocka_unit_test(items_come_in_order_and_few_are_held),
        cmocka_unit_test(after_a_stop_all_that_was_made_is_still_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
