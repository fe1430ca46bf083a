#include <math.h>
#include <stdio.h>

#include "report/plot/density.h"
#include "support/eyes.h"
#include "support/testing.h"

enum {
    ROWS = 12
};

static void an_edge_is_joined_and_an_opening_stays_empty(void **state)
{
    (void)state;
    /* 10 traces stay in row 0; 5 rise from row 4 to row 11, where 2 others stay. */
    const double samples[ROWS][2] = {[0] = {10, 10}, [4] = {5, 0}, [11] = {2, 7}};
    const eye_picture picture = {
        .rows = ROWS, .columns = 2, .density = samples[0], .density_after = &samples[0][1]};
    double cells[ROWS][DENSITY_STEPS] = {{0}};
    assert_int_equal(density_columns(&picture), DENSITY_STEPS);
    density_refine(&picture, cells[0]);

    double in_column[DENSITY_STEPS] = {0};
    for (size_t row = 0; row < ROWS; row++) {
        double in_row = 0;
        for (size_t step = 0; step < DENSITY_STEPS; step++) {
            in_row += cells[row][step];
            in_column[step] += cells[row][step];
        }
        assert_int_equal(in_row > 0, row == 0 || row >= 4);
    }
    for (size_t step = 0; step < DENSITY_STEPS; step++) {
        assert_near(in_column[step], 17, 1e-12);
    }
    assert_true(cells[4][0] > 0);
    assert_near(cells[4][DENSITY_STEPS - 1], 0, 0);
}

/* At a clean eye's crossing, the traces are on the rails or near 0 V, and none is in between. */
static void no_trace_is_made_up_where_the_eye_wraps_round(void **state)
{
    (void)state;
    for (int bits = 200; bits < 208; bits++) {
        char keys[128];
        snprintf(keys, sizeof keys, NO_PADS NO_JITTER NO_EQUALISER "eye.bits=%d", bits);
        test_eye eye;
        eye_prepare(&eye, (test_channel){.rate = 1e9}, keys);
        eye.request.want_picture = true;
        assert_non_null(eye_finish(&eye));
        const eye_picture *picture = eye.result.picture;
        const size_t columns = density_columns(picture);
        double *cells = arena_array(&eye.memory, picture->rows * columns, sizeof *cells);
        density_refine(picture, cells);
        double between = 0;
        for (size_t cell = 0; cell < picture->rows * columns; cell++) {
            const size_t row = cell / columns;
            const double time =
                picture->first_ui + 2 * ((double)(cell % columns) + 0.5) / (double)columns;
            const double volts =
                picture->bottom_v + 2 * picture->top_v * (double)row / (double)(picture->rows - 1);
            between +=
                fabs(fabs(time) - 0.5) < 0.05 && fabs(fabs(volts) - 0.13) < 0.03 ? cells[cell] : 0;
        }
        assert_near(between, 0, 0);
        eye_release(&eye);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edge_is_joined_and_an_opening_stays_empty),
        cmocka_unit_test(no_trace_is_made_up_where_the_eye_wraps_round)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
