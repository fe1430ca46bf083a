/* The via against openEMS, a full-wave (FDTD) solver. scripts/peers/openems_via.py simulates the
 * same vias. The first three were among those that the model's two constants were fitted to. */
#include <math.h>
#include <stdio.h>

#include "support/models.h"

typedef struct full_wave_via {
    const char *name, *sizes, *planes;
    double complex sdd11[3]; /* at 1.5, 3 and 4.5 GHz */
} full_wave_via;

static const full_wave_via vias[] = {
    {"prepreg",
     "drill=0.3mm,pad=0.5mm,antipad=0.9mm,pitch=1mm,length=1.6mm,stub=0mm",
     "0.2mm+1.4mm",
     {-0.0016 - 0.0120 * I, -0.0062 - 0.0232 * I, -0.0137 - 0.0328 * I}},
    {"merged",
     "drill=0.2mm,pad=0.45mm,antipad=1.1mm,pitch=0.7mm,length=1.6mm,stub=0mm",
     "0.1mm+0.5mm+1.1mm+1.5mm",
     {0.0017 + 0.0131 * I, 0.0065 + 0.0246 * I, 0.0135 + 0.0331 * I}},
    {"open",
     "drill=0.3mm,pad=0.55mm,antipad=1.5mm,pitch=1.6mm,length=0.25mm,stub=1.35mm",
     "0.1mm+0.4mm+1.2mm+1.5mm",
     {0.0002 + 0.0099 * I, -0.0002 + 0.0175 * I, -0.0024 + 0.0213 * I}},
    {"small",
     "drill=0.15mm,pad=0.35mm,antipad=0.6mm,pitch=0.65mm,length=1mm,stub=0mm",
     "0.1mm+0.4mm+0.6mm+0.9mm",
     {0.0001 + 0.0005 * I, 0.0002 + 0.0010 * I, 0.0003 + 0.0014 * I}},
    {"deep",
     "drill=0.25mm,pad=0.5mm,antipad=0.8mm,pitch=1mm,length=1.35mm,stub=0.25mm",
     "0.1mm+0.4mm+0.7mm+0.9mm+1.2mm+1.5mm",
     {-0.0065 - 0.0302 * I, -0.0251 - 0.0560 * I, -0.0543 - 0.0734 * I}},
    {"fat",
     "drill=0.4mm,pad=0.7mm,antipad=0.9mm,pitch=1.2mm,length=1.6mm,stub=0mm",
     "0.2mm+1.4mm",
     {-0.0062 - 0.0397 * I, -0.0242 - 0.0756 * I, -0.0522 - 0.1036 * I}},
    {"offset",
     "drill=0.25mm,pad=0.45mm,antipad=0.7mm,pitch=0.9mm,length=0.65mm,stub=0.95mm",
     "0.1mm+0.8mm+1.5mm",
     {-0.0087 - 0.0538 * I, -0.0344 - 0.1033 * I, -0.0759 - 0.1448 * I}},
    {"thin",
     "drill=0.2mm,pad=0.4mm,antipad=0.7mm,pitch=0.9mm,length=0.8mm,stub=0mm",
     "0.1mm+0.7mm",
     {0.0001 + 0.0018 * I, 0.0006 + 0.0035 * I, 0.0012 + 0.0052 * I}},
    {"tight",
     "drill=0.3mm,pad=0.5mm,antipad=0.8mm,pitch=0.65mm,length=0.35mm,stub=1.65mm",
     "0.2mm+0.5mm+1.5mm+1.8mm",
     {-0.0156 - 0.1050 * I, -0.0617 - 0.2020 * I, -0.1358 - 0.2841 * I}},
    {"middle",
     "drill=0.25mm,pad=0.5mm,antipad=0.9mm,pitch=1mm,length=1.15mm,stub=1.25mm",
     "0.1mm+0.4mm+0.7mm+1mm+1.3mm+1.7mm+2mm+2.3mm",
     {-0.0146 - 0.0556 * I, -0.0569 - 0.1013 * I, -0.1239 - 0.1274 * I}},
    {"low",
     "drill=0.3mm,pad=0.6mm,antipad=1mm,pitch=1mm,length=1.35mm,stub=0.25mm",
     "0.1mm+1.2mm+1.5mm",
     {-0.0049 - 0.0212 * I, -0.0190 - 0.0395 * I, -0.0416 - 0.0520 * I}},
    {"long",
     "drill=0.2mm,pad=0.45mm,antipad=0.75mm,pitch=0.8mm,length=2.4mm,stub=0mm",
     "0.1mm+0.4mm+0.7mm+1mm+1.4mm+1.7mm+2mm+2.3mm",
     {-0.0019 - 0.0087 * I, -0.0070 - 0.0160 * I, -0.0154 - 0.0209 * I}},
};

static double complex reflection(const full_wave_via *via, size_t wires, bool planes, size_t point)
{
    char keys[512];
    snprintf(keys, sizeof keys, "dk=4.2,df=0,%s%s%s", via->sizes, planes ? ",planes=" : "",
             planes ? via->planes : "");
    model_trial trial = {.request.wires_per_lane = wires};
    trial_make(&trial, "via", keys);
    const double complex term = trial_term(&trial, 1.5e9 * (double)(point + 1), 0, END_NEAR,
                                           MODE_DIFFERENTIAL, MODE_DIFFERENTIAL);
    trial_free(&trial);
    return term;
}

static void with_its_planes_it_is_within_15_percent_or_0_025(void **state)
{
    (void)state;
    for (const full_wave_via *via = vias; via < vias + COUNT_OF(vias); via++) {
        for (size_t point = 0; point < COUNT_OF(via->sdd11); point++) {
            const double complex want = via->sdd11[point];
            const double complex got = reflection(via, 2, true, point);
            if (!(fabs(cabs(got) - cabs(want)) < fmax(0.025, 0.15 * cabs(want)) &&
                  cabs(got - want) < 0.04)) {
                fail_msg("%s: |Sdd11| is %g, not %g", via->name, cabs(got), cabs(want));
            }
        }
    }
}

static void with_assumed_planes_it_is_within_0_06_and_errs_high(void **state)
{
    (void)state;
    for (const full_wave_via *via = vias; via < vias + COUNT_OF(vias); via++) {
        const double excess = cabs(reflection(via, 2, false, 2)) - cabs(via->sdd11[2]);
        assert_true(excess > -0.025 && excess < 0.06);
    }
}

static void a_trio_has_the_same_differential_mode(void **state)
{
    (void)state;
    assert_near(reflection(&vias[4], 3, true, 2), reflection(&vias[4], 2, true, 2), 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_its_planes_it_is_within_15_percent_or_0_025),
        cmocka_unit_test(with_assumed_planes_it_is_within_0_06_and_errs_high),
        cmocka_unit_test(a_trio_has_the_same_differential_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
