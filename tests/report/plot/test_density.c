#include "report/plot/density.h"
#include "support/testing.h"

enum {
    ROWS = 12
};

static void an_edge_is_joined_and_an_opening_stays_empty(void **state)
{
    (void)state;
    /* 10 traces stay in row 0; 5 rise from row 4 to row 11, where 2 others stay. */
    const double samples[ROWS][2] = {[0] = {10, 10}, [4] = {5, 0}, [11] = {2, 7}};
    const eye_picture picture = {.rows = ROWS, .columns = 2, .density = samples[0]};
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edge_is_joined_and_an_opening_stays_empty)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
