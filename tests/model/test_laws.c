/* Every model is passive, reciprocal and causal, for pairs and for trios. */
#include <math.h>
#include <stdio.h>

#include "base/random.h"
#include "network/fft.h"
#include "support/models.h"
#include "support/networks.h"

enum {
    POINTS = 1025
};

#define STEP_HZ 40e6
#define PULSE_HZ 8e9 /* the deviation of a Gaussian spectrum that has died by the last point */
#define PULSE_REACH 0.1e-9 /* five deviations of that pulse */

typedef struct model_case {
    const char *kind, *keys;
    double flight; /* s: nothing can arrive sooner */
} model_case;

static const model_case cases[] = {
    {"trace", "lanes=2,length=150mm,roughness=2um", 0.75e-9},
    {"trace", "type=stripline,height2=250um,length=200mm,material=megtron6", 1.2e-9},
    {"trace", "type=coplanar,ground_gap=90um,thickness=2um,length=60mm", 0.28e-9},
    {"trace", "thickness=0,mask=0,df=0,spacing=60um,length=80mm", 0.4e-9},
    {"via", "stub=2mm,length=1.5mm,lanes=2", 0},
    {"via", "stub=3mm,backdrill=on", 0},
    {"via", "stackup=jlc04161h-3313,entry_layer=2,layer=3,antipad=1.4mm,pitch=0.7mm", 0},
    {"shunt", "c=0.7pF,lanes=2", 0},
    {"series", "r=4ohm,l=2nH", 0},
    {"stub", "z=60ohm,delay=40ps", 0},
    {"connector", "z=80ohm,delay=60ps,loss=0.2dB@2GHz,coupling=0.2,skew=2ps", 0},
    {"choke", "z=30ohm,lanes=2", 0},
    {"trace", "stackup=jlc04161h-7628,layer=2,lanes=2,length=100mm", 0.65e-9},
    {"ffc", "lanes=2,length=200mm", 0.75e-9},
    {"ffc", "pins=GSSSSXSSG,shield=one,length=200mm", 0.8e-9},
    {"ffc", "shield=both,pitch=1mm,length=200mm", 0.89e-9},
    {"fpc", "plane=hatched,lanes=2,length=150mm", 0.72e-9},
    {"fpc", "layers=1,length=150mm", 0.6e-9},
    {"coax", "awg=46,z=42ohm,length=300mm", 1.4e-9},
    {"cable", "length=300mm,loss=4dB@1.25GHz,z=85,coupling=0.2,skew=12ps,lanes=2", 1.3e-9},
    {"cable", "length=300mm,loss=1dB@100MHz+2dB@500MHz+2.2dB@1GHz+7dB@2GHz+9dB@6GHz", 1.3e-9},
    {"cable", "length=1mm,loss=6dB@1GHz", 0},
    {"skew", "intra=-20ps,inter=4mm,lanes=3", 0},
    {"reference", "class=standard", 0.8e-9},
    {"reference", "class=long", 1.35e-9},
};

static void check_passive_and_reciprocal(const lc_network *network, size_t stride)
{
    for (size_t point = 0; point < network->points; point += stride) {
        assert_true(largest_gain(network, point) < 1 + 1e-9);
        for (size_t row = 0; row < network->ports; row++) {
            for (size_t column = 0; column < row; column++) {
                assert_near(network_at(network, point, row, column),
                            network_at(network, point, column, row), 1e-9);
            }
        }
    }
}

/* The largest response to a pulse of height 1, in the 2 ns before `arrival`. */
static double early_response(const lc_network *network, size_t row, double arrival)
{
    real_fft fft;
    lc_error error;
    assert_ok(fft_create(2 * (network->points - 1), &fft, &error));
    double height = -1;
    for (size_t point = 0; point < network->points; point++) {
        const double hz = network->frequency[point];
        const double weight = exp(-pow(hz / PULSE_HZ, 2) / 2);
        fft.spectrum[point] = weight * network_at(network, point, row, 0) *
                              cexp(I * 2 * PI * hz * (arrival - PULSE_REACH));
        height += 2 * weight;
    }
    fft_inverse(&fft);
    double largest = 0;
    for (size_t back = 1; (double)back < 2e-9 * STEP_HZ * (double)fft.size; back++) {
        largest = fmax(largest, fabs(fft.samples[fft.size - back]) / height);
    }
    fft_free(&fft);
    return largest;
}

static void every_model_obeys_the_laws(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const model_case *tried = &cases[i / 2];
        model_trial trial = {.request.wires_per_lane = 2 + i % 2};
        trial_make(&trial, tried->kind, tried->keys);
        lc_network *network = trial_line(&trial, 0, STEP_HZ, POINTS);
        check_passive_and_reciprocal(network, 16);
        for (size_t row = 0; row < network->ports; row++) {
            const double early =
                early_response(network, row, row < network_wires(network) ? 0 : tried->flight);
            if (!(early < 1e-4)) {
                fail_msg("%s:%s answers early at port %zu, by %g", tried->kind, tried->keys, row,
                         early);
            }
        }
        lc_network_free(network);
        trial_free(&trial);
    }
}

static void the_causality_test_catches_loss_without_its_phase(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "reference", "class=standard");
    lc_network *network = trial_line(&trial, 0, STEP_HZ, POINTS);
    for (size_t point = 0; point < POINTS; point++) {
        double complex *thru = network_matrix(network, point) + 2 * network->ports;
        *thru = cabs(*thru) * cexp(-I * 2 * PI * network->frequency[point] * 1e-9);
    }
    assert_true(early_response(network, 2, 0.8e-9) > 1e-3);
    lc_network_free(network);
    trial_free(&trial);
}

/* In micrometres, evenly in its logarithm. */
static double any_size(random_stream *stream, double least, double most)
{
    return least * pow(most / least, random_uniform(stream));
}

static void any_cross_section_is_passive(void **state)
{
    (void)state;
    static const char *const types[] = {"microstrip", "stripline", "coplanar"};
    random_stream stream = {5};
    for (size_t i = 0; i < 18; i++) {
        double sizes[6];
        for (size_t k = 0; k < COUNT_OF(sizes); k++) {
            sizes[k] = k < 4 ? any_size(&stream, 20, 2000) : any_size(&stream, 0.1, 200);
        }
        char keys[256];
        snprintf(keys, sizeof keys,
                 "type=%s,width=%gum,spacing=%gum,height=%gum,ground_gap=%gum,thickness=%gum,"
                 "mask=%gum,length=1m",
                 types[i % 3], sizes[0], sizes[1], sizes[2], sizes[3], sizes[4], sizes[5]);
        model_trial trial = {.request.wires_per_lane = 2 + i % 2};
        trial_make(&trial, "trace", keys);
        lc_network *network = trial_line(&trial, 0, 3e9, 12);
        check_passive_and_reciprocal(network, 1);
        lc_network_free(network);
        trial_free(&trial);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_obeys_the_laws),
        cmocka_unit_test(the_causality_test_catches_loss_without_its_phase),
        cmocka_unit_test(any_cross_section_is_passive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
