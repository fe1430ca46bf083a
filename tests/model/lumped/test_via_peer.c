/* The via against openEMS, a full-wave (FDTD) solver. scripts/peers/openems_via.py prints
 * these rows. The first three were among those that the model's two constants were fitted to. */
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
     {-0.0011 - 0.0110 * I, -0.0042 - 0.0212 * I, -0.0091 - 0.0301 * I}},
    {"merged",
     "drill=0.2mm,pad=0.45mm,antipad=1.1mm,pitch=0.7mm,length=1.6mm,stub=0mm",
     "0.1mm+0.5mm+1.1mm+1.5mm",
     {0.0019 + 0.0136 * I, 0.0073 + 0.0255 * I, 0.0151 + 0.0341 * I}},
    {"open",
     "drill=0.3mm,pad=0.55mm,antipad=1.5mm,pitch=1.6mm,length=0.25mm,stub=1.35mm",
     "0.1mm+0.4mm+1.2mm+1.5mm",
     {0.0001 + 0.0093 * I, -0.0001 + 0.0166 * I, -0.0021 + 0.0199 * I}},
    {"small",
     "drill=0.15mm,pad=0.35mm,antipad=0.6mm,pitch=0.65mm,length=1mm,stub=0mm",
     "0.1mm+0.4mm+0.6mm+0.9mm",
     {0.0000 - 0.0009 * I, 0.0000 - 0.0018 * I, -0.0000 - 0.0028 * I}},
    {"deep",
     "drill=0.25mm,pad=0.5mm,antipad=0.8mm,pitch=1mm,length=1.35mm,stub=0.25mm",
     "0.1mm+0.4mm+0.7mm+0.9mm+1.2mm+1.5mm",
     {-0.0057 - 0.0272 * I, -0.0222 - 0.0506 * I, -0.0480 - 0.0667 * I}},
    {"fat",
     "drill=0.4mm,pad=0.7mm,antipad=0.9mm,pitch=1.2mm,length=1.6mm,stub=0mm",
     "0.2mm+1.4mm",
     {-0.0057 - 0.0389 * I, -0.0219 - 0.0740 * I, -0.0468 - 0.1023 * I}},
    {"offset",
     "drill=0.25mm,pad=0.45mm,antipad=0.7mm,pitch=0.9mm,length=0.65mm,stub=0.95mm",
     "0.1mm+0.8mm+1.5mm",
     {-0.0079 - 0.0513 * I, -0.0312 - 0.0991 * I, -0.0693 - 0.1400 * I}},
    {"thin",
     "drill=0.2mm,pad=0.4mm,antipad=0.7mm,pitch=0.9mm,length=0.8mm,stub=0mm",
     "0.1mm+0.7mm",
     {0.0003 + 0.0034 * I, 0.0014 + 0.0066 * I, 0.0030 + 0.0097 * I}},
    {"tight",
     "drill=0.3mm,pad=0.5mm,antipad=0.8mm,pitch=0.65mm,length=0.35mm,stub=1.65mm",
     "0.2mm+0.5mm+1.5mm+1.8mm",
     {-0.0150 - 0.1022 * I, -0.0593 - 0.1970 * I, -0.1307 - 0.2772 * I}},
    {"middle",
     "drill=0.25mm,pad=0.5mm,antipad=0.9mm,pitch=1mm,length=1.15mm,stub=1.25mm",
     "0.1mm+0.4mm+0.7mm+1mm+1.3mm+1.7mm+2mm+2.3mm",
     {-0.0138 - 0.0534 * I, -0.0541 - 0.0976 * I, -0.1179 - 0.1234 * I}},
    {"low",
     "drill=0.3mm,pad=0.6mm,antipad=1mm,pitch=1mm,length=1.35mm,stub=0.25mm",
     "0.1mm+1.2mm+1.5mm",
     {-0.0045 - 0.0199 * I, -0.0176 - 0.0372 * I, -0.0384 - 0.0492 * I}},
    {"long",
     "drill=0.2mm,pad=0.45mm,antipad=0.75mm,pitch=0.8mm,length=2.4mm,stub=0mm",
     "0.1mm+0.4mm+0.7mm+1mm+1.4mm+1.7mm+2mm+2.3mm",
     {-0.0015 - 0.0081 * I, -0.0060 - 0.0153 * I, -0.0131 - 0.0207 * I}},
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

static void with_assumed_planes_it_is_within_0_06(void **state)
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
        cmocka_unit_test(with_assumed_planes_it_is_within_0_06),
        cmocka_unit_test(a_trio_has_the_same_differential_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
