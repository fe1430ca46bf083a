#include <lapacke.h>
#include <omp.h>
#include <string.h>

#include "network/cascade.h"
#include "network/fft.h"
#include "network/simd/network_sweep.h"
#include "support/networks.h"
#include "support/testing.h"

typedef struct linear_system {
    const lc_network *a;
    lc_network *b; /* becomes the solution */
} linear_system;

static bool solve_step(simd_work *work, const void *context)
{
    const linear_system *system = context;
    const size_t size = system->a->ports;
    const simd_matrix a = simd_load(work, system->a->s, size, size);
    const simd_matrix b = simd_load(work, system->b->s, size, size);
    const simd_matrix x = simd_take(work, size, size);
    if (!simd_solve(work, x, a, b)) {
        return false;
    }
    simd_store(work, x, system->b->s);
    return true;
}

static lc_status solve_all(const lc_network *a, lc_network *b, lc_error *error)
{
    return network_sweep(a, solve_step, &(linear_system){a, b}, 4, "it is singular", error);
}

static void solves_agree_with_lapack_even_when_pivots_start_at_zero(void **state)
{
    static const size_t sizes[] = {1, 2, 3, 4, 7, 10, SIMD_LARGE - 1, SIMD_LARGE};
    lc_error error;
    random_stream stream = {1};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const int size = (int)sizes[i];
        lc_network *a = random_network(sizes[i], 19, &stream);
        lc_network *want = random_network(sizes[i], 19, &stream);
        lc_network *got = NULL;
        for (size_t point = 0; size > 1 && point < a->points; point += 2) {
            network_matrix(a, point)[0] = 0;
        }
        assert_ok(network_copy(want, &got, &error));
        assert_ok(solve_all(a, got, &error));
        for (size_t point = 0; point < a->points; point++) {
            int pivots[SIMD_LARGE];
            assert_int_equal(LAPACKE_zgesv(LAPACK_ROW_MAJOR, size, size, network_matrix(a, point),
                                           size, pivots, network_matrix(want, point), size),
                             0);
        }
        assert_same_network(got, want, 1e-10);
        free_networks(a, want, got);
    }
}

static void the_lowest_singular_frequency_is_named(void **state)
{
    static const size_t sizes[] = {3, SIMD_LARGE};
    lc_error error;
    random_stream stream = {2};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        lc_network *a = random_network(sizes[i], 20, &stream);
        lc_network *b = random_network(sizes[i], 20, &stream);
        for (size_t point = 10; point < 20; point += 9) {
            double complex *rows = network_matrix(a, point);
            memcpy(rows, rows + sizes[i], sizes[i] * sizeof *rows);
        }
        assert_refused(solve_all(a, b, &error), "at 1.1 GHz it is singular");
        free_networks(a, b);
    }
}

static void the_thread_count_changes_no_bit(void **state)
{
    lc_error error;
    random_stream stream = {3};
    lc_network *network = random_network(20, 523, &stream);
    lc_network *joined[2] = {NULL, NULL};
    for (int i = 0; i < 2; i++) {
        omp_set_num_threads(1 + 2 * i);
        assert_ok(lc_network_cascade(network, network, &joined[i], &error));
    }
    assert_same_network(joined[0], joined[1], 0);
    free_networks(network, joined[0], joined[1]);
}

static void one_bin_transforms_to_its_cosine(void **state)
{
    lc_error error;
    real_fft fft;
    assert_int_equal(fft_good_size(0), 2);
    assert_int_equal(fft_good_size(15), 16);
    assert_int_equal(fft_good_size(1025), 1080);
    assert_refused(fft_create(0, &fft, &error), "samples");
    assert_ok(fft_create(30, &fft, &error));
    fft.spectrum[4] = cexp(I);
    fft_inverse(&fft);
    for (size_t i = 0; i < fft.size; i++) {
        assert_near(fft.samples[i], 2 * cos(2 * PI * 4 * (double)i / 30 + 1), 1e-12);
    }
    fft_free(&fft);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_agree_with_lapack_even_when_pivots_start_at_zero),
        cmocka_unit_test(the_lowest_singular_frequency_is_named),
        cmocka_unit_test(the_thread_count_changes_no_bit),
        cmocka_unit_test(one_bin_transforms_to_its_cosine),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
