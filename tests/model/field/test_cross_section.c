/* The cross-section solver against exact and published results. */
#include <math.h>

#include "model/line/line_model.h"
#include "support/testing.h"

#define VACUUM_OHM (VACUUM_PERMEABILITY * SPEED_OF_LIGHT)
#define FAR_APART 50e-3

/* Lanes over a plane, and under another if there is a `height2`. */
typedef struct section_shape {
    lane_layout layout;
    double width, thickness, spacing, lane_spacing, height, height2, mask, ground_gap;
    double dk, df, mask_dk, mask_df, fineness;
} section_shape;

static const section_shape thin_pair = {
    .layout = {1, 2}, .width = 130e-6, .spacing = 180e-6, .height = 100e-6, .dk = 4, .fineness = 1};

static const section_shape coated_lanes = {.layout = {2, 2},
                                           .width = 130e-6,
                                           .thickness = 18e-6,
                                           .spacing = 180e-6,
                                           .lane_spacing = 400e-6,
                                           .height = 100e-6,
                                           .mask = 20e-6,
                                           .dk = 4.5,
                                           .mask_dk = 3.8,
                                           .fineness = 1};

static cross_section draw(section_shape shape)
{
    cross_section section = {.lower_plane = true,
                             .upper_plane = shape.height2 > 0,
                             .mask = shape.mask,
                             .mask_medium = {shape.mask_dk, shape.mask_df},
                             .fineness = shape.fineness};
    const double top = shape.height + shape.thickness;
    section_add_layer(&section, section.upper_plane ? top + shape.height2 : shape.height,
                      (dielectric){shape.dk, shape.df});
    const lane_row row = {shape.layout,     shape.width, shape.spacing, shape.lane_spacing,
                          shape.ground_gap, INFINITY,    false};
    lane_row_add(&row, (section_strip){.bottom = shape.height, .top = top}, &section);
    return section;
}

static rlgc_matrices solve_section(cross_section section)
{
    rlgc_matrices solved;
    lc_error error;
    assert_ok(rlgc_solve(&section, &solved, &error));
    return solved;
}

static rlgc_matrices solve(section_shape shape)
{
    return solve_section(draw(shape));
}

/* Of the first wire, with the second at `other` times its current. */
static double wire_ohm(section_shape shape, double other)
{
    const rlgc_matrices solved = solve(shape);
    real_matrix ohms;
    double slowest = 0;
    lc_error error;
    assert_ok(rlgc_impedance(&solved, &ohms, &slowest, &error));
    return ohms.at[0][0] + other * ohms.at[0][1];
}

static double arithmetic_geometric_mean(double b)
{
    double a = 1;
    for (int i = 0; i < 20; i++) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return a;
}

/* K(k') / K(k) */
static double elliptic_ratio(double k)
{
    return arithmetic_geometric_mean(sqrt(1 - k * k)) / arithmetic_geometric_mean(k);
}

/* Cohn, "Shielded coupled-strip transmission line", 1955: exact. `parity` is 1 or -1. */
static double cohn_ohm(section_shape shape, double parity)
{
    const double scale = PI / (4 * shape.height);
    const double k =
        tanh(scale * shape.width) * pow(tanh(scale * (shape.width + shape.spacing)), parity);
    return VACUUM_OHM / (4 * sqrt(shape.dk)) * elliptic_ratio(k);
}

static void coupled_stripline_meets_cohn(void **state)
{
    (void)state;
    const double sizes[] = {10e-6, 40e-6, 150e-6, 700e-6};
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(sizes); i++) {
        section_shape shape = thin_pair;
        shape.height2 = shape.height;
        shape.width = sizes[i / COUNT_OF(sizes)];
        shape.spacing = sizes[i % COUNT_OF(sizes)];
        assert_near(wire_ohm(shape, 1) / cohn_ohm(shape, 1), 1, 0.004);
        assert_near(wire_ohm(shape, -1) / cohn_ohm(shape, -1), 1, 0.004);
    }
}

static void error_falls_as_the_mesh_is_refined(void **state)
{
    (void)state;
    section_shape shape = thin_pair;
    shape.height2 = shape.height;
    double previous = 1;
    for (int step = 0; step < 4; step++) {
        shape.fineness = 1 << step;
        const double off = fabs(wire_ohm(shape, -1) / cohn_ohm(shape, -1) - 1);
        assert_true(off < previous / 2.5);
        previous = off;
    }
    assert_true(previous < 5e-5);
}

/* Hammerstad and Jensen, "Accurate models for microstrip computer-aided design", 1980. */
static double air_microstrip_ohm(double u)
{
    const double f = 6 + (2 * PI - 6) * exp(-pow(30.666 / u, 0.7528));
    return VACUUM_OHM / (2 * PI) * log(f / u + sqrt(1 + 4 / (u * u)));
}

static double microstrip_ohm(section_shape shape)
{
    double u = shape.width / shape.height;
    if (shape.thickness > 0) {
        const double t = shape.thickness / shape.height;
        const double wider = t / PI * log(1 + 4 * exp(1) / t * pow(tanh(sqrt(6.517 * u)), 2));
        u += wider * (1 + 1 / cosh(sqrt(shape.dk - 1))) / 2;
    }
    const double a = 1 + log((pow(u, 4) + pow(u / 52, 2)) / (pow(u, 4) + 0.432)) / 49 +
                     log(1 + pow(u / 18.1, 3)) / 18.7;
    const double b = 0.564 * pow((shape.dk - 0.9) / (shape.dk + 3), 0.053);
    const double effective = (shape.dk + 1) / 2 + (shape.dk - 1) / 2 * pow(1 + 10 / u, -a * b);
    return air_microstrip_ohm(u) / sqrt(effective);
}

static void microstrip_meets_hammerstad_and_jensen(void **state)
{
    (void)state;
    const double widths[] = {10e-6, 60e-6, 200e-6, 2e-3};
    const double dks[] = {1, 2.2, 4.5, 10};
    for (size_t i = 0; i < COUNT_OF(widths) * COUNT_OF(dks); i++) {
        section_shape shape = thin_pair;
        shape.spacing = FAR_APART;
        shape.width = widths[i / COUNT_OF(dks)];
        shape.dk = dks[i % COUNT_OF(dks)];
        assert_near(wire_ohm(shape, 0) / microstrip_ohm(shape), 1, 0.004);
    }
    section_shape thick = thin_pair;
    thick.spacing = FAR_APART;
    thick.thickness = 18e-6;
    assert_near(wire_ohm(thick, 0) / microstrip_ohm(thick), 1, 0.01);
}

/* Cohn, "Problems in strip transmission lines", 1955: exact once the edges are independent. */
static double wide_stripline_ohm(double width, double thickness, double gap)
{
    const double x = 1 + thickness / (2 * gap);
    const double fringe = (2 * x * log(x + 1) - (x - 1) * log(x * x - 1)) / PI;
    return VACUUM_OHM / (2 * width / gap + 4 * fringe);
}

static void thick_stripline_and_its_resistance_meet_cohn(void **state)
{
    (void)state;
    section_shape shape = thin_pair;
    shape.width = 400e-6;
    shape.thickness = 35e-6;
    shape.spacing = FAR_APART;
    shape.height2 = shape.height;
    const double w = shape.width;
    const double t = shape.thickness;
    assert_near(wire_ohm(shape, 0) * sqrt(shape.dk) / wide_stripline_ohm(w, t, shape.height), 1,
                0.001);
    const double n = 1e-9;
    const double slope = (wide_stripline_ohm(w - 2 * n, t - 2 * n, shape.height + 2 * n) -
                          wide_stripline_ohm(w, t, shape.height)) /
                         (n * VACUUM_OHM);
    assert_near(solve(shape).skin_resistance.at[0][0] / slope, 1, 0.003);
}

/* Each edge of a wide, thin strip at heights p and q of the spacing adds
 * -(ln(p) / q + ln(q) / p) / pi to the plates' capacitance, by a Schwarz-Christoffel map. */
static void offset_stripline_meets_the_conformal_map(void **state)
{
    (void)state;
    section_shape shape = thin_pair;
    shape.width = 800e-6;
    shape.spacing = FAR_APART;
    shape.height2 = 300e-6;
    const double p = 0.25;
    const double q = 0.75;
    const double plates = shape.width / shape.height + shape.width / shape.height2;
    const double exact = VACUUM_OHM / (plates - 2 * (log(p) / q + log(q) / p) / PI);
    assert_near(wire_ohm(shape, 0) * sqrt(shape.dk) / exact, 1, 0.002);
}

/* Over a deep substrate, the odd mode sees a wall at the mirror, and squaring the plane maps the
 * half onto a strip and a ground that are in line. */
static void coplanar_pair_meets_the_conformal_map(void **state)
{
    (void)state;
    section_shape shape = thin_pair;
    shape.height = 10e-3;
    shape.ground_gap = 70e-6;
    const double a = pow(shape.spacing / 2, 2);
    const double b = pow(shape.spacing / 2 + shape.width, 2);
    const double c = pow(shape.spacing / 2 + shape.width + shape.ground_gap, 2);
    const double k = sqrt(c * (b - a) / (b * (c - a)));
    const double exact = VACUUM_OHM / 2 * elliptic_ratio(k) / sqrt((shape.dk + 1) / 2);
    assert_near(wire_ohm(shape, -1) / exact, 1, 0.004);
}

static void a_deep_mask_like_the_substrate_is_one_dielectric(void **state)
{
    (void)state;
    section_shape buried = coated_lanes;
    buried.mask = 20e-3;
    buried.mask_dk = buried.dk;
    section_shape bare = coated_lanes;
    bare.mask = 0;
    bare.dk = 1;
    assert_near(wire_ohm(buried, -1) * sqrt(buried.dk) / wire_ohm(bare, -1), 1, 1e-3);
}

static void a_mask_of_air_changes_nothing(void **state)
{
    (void)state;
    section_shape airy = coated_lanes;
    airy.mask_dk = 1;
    section_shape bare = coated_lanes;
    bare.mask = 0;
    assert_near(wire_ohm(airy, -1) / wire_ohm(bare, -1), 1, 1e-9);
    assert_true(wire_ohm(coated_lanes, -1) < 0.97 * wire_ohm(bare, -1));
}

static void a_mask_that_pools_to_the_traces_top_is_a_flat_layer(void **state)
{
    (void)state;
    cross_section pooled = draw(coated_lanes);
    cross_section flat = pooled;
    pooled.mask_pooling = 1;
    flat.mask = 0;
    section_add_layer(&flat, coated_lanes.thickness + coated_lanes.mask, pooled.mask_medium);
    assert_near(solve_section(pooled).capacitance.at[1][1] /
                    solve_section(flat).capacitance.at[1][1],
                1, 2e-3);
}

static void coated_lanes_have_converged(void **state)
{
    (void)state;
    section_shape finer = coated_lanes;
    finer.fineness = 3;
    const rlgc_matrices got = solve(coated_lanes);
    const rlgc_matrices want = solve(finer);
    for (size_t i = 0; i < 4; i++) {
        assert_near(got.capacitance.at[1][i] / want.capacitance.at[1][i], 1, i == 1 ? 0.003 : 0.03);
        assert_near(got.inductance.at[1][i] / want.inductance.at[1][i], 1, 0.002);
        assert_near(got.skin_resistance.at[1][i], want.skin_resistance.at[1][i],
                    0.002 * want.skin_resistance.at[1][1]);
    }
}

static void dielectric_loss_follows_the_slopes_of_capacitance(void **state)
{
    (void)state;
    const double step = 1e-5;
    section_shape substrate = coated_lanes;
    section_shape mask = coated_lanes;
    substrate.dk *= 1 + step;
    mask.mask_dk *= 1 + step;
    section_shape lossy = coated_lanes;
    lossy.df = 0.01;
    lossy.mask_df = 0.04;
    const rlgc_matrices base = solve(lossy);
    const real_matrix by_substrate = solve(substrate).capacitance;
    const real_matrix by_mask = solve(mask).capacitance;
    for (size_t i = 0; i < 4; i++) {
        const double before = base.capacitance.at[0][i];
        const double weighted = lossy.df * (by_substrate.at[0][i] - before) +
                                lossy.mask_df * (by_mask.at[0][i] - before);
        assert_near(base.dielectric_loss.at[0][i], weighted / step,
                    1e-7 * base.capacitance.at[0][0]);
    }
}

/* Thin strips from a to b and from c to d, on the face of a deep dielectric. The cross ratio of
 * their edges is the modulus, and the two media count equally. */
static void unequal_strips_with_no_plane_meet_the_conformal_map(void **state)
{
    (void)state;
    const double a = 0, b = 100e-6, c = 160e-6, d = 560e-6, deep = 0.1;
    cross_section section = {0};
    section_add_layer(&section, deep, (dielectric){4, 0.02});
    section_add_strip(&section, (section_strip){a, b, deep, deep, false});
    section_add_strip(&section, (section_strip){c, d, deep, deep, true});
    const rlgc_matrices got = solve_section(section);
    const double vacuum = 2 / elliptic_ratio(sqrt((b - a) * (d - c) / ((c - a) * (d - b))));
    assert_near(got.inductance.at[0][0] * vacuum / VACUUM_PERMEABILITY, 1, 0.004);
    assert_near(got.capacitance.at[0][0] / (VACUUM_PERMITTIVITY * vacuum * 2.5), 1, 0.004);
    assert_near(got.dielectric_loss.at[0][0] / got.capacitance.at[0][0], 0.02 * 4 / 5, 1e-4);
}

/* From afar, a square of side a is a round wire of radius 0.59017 a, by a conformal map. */
static void square_wires_on_two_levels_are_a_twin_lead(void **state)
{
    (void)state;
    const double side = 100e-6, across = 1.2e-3, up = 1.6e-3, radius = 0.59017 * side;
    cross_section section = {0};
    section_add_strip(&section, (section_strip){0, side, 0, side, false});
    section_add_strip(&section, (section_strip){across, across + side, up, up + side, true});
    const rlgc_matrices got = solve_section(section);
    const double twin = VACUUM_PERMEABILITY / PI * acosh(hypot(across, up) / (2 * radius));
    assert_near(got.inductance.at[0][0] / twin, 1, 0.001);
    assert_near(got.skin_resistance.at[0][0] * PI * side / 2, 1, 0.01);
    assert_near(got.dc_resistance.at[0][0] * side * side, 2, 1e-9);
}

static void breaking_the_mirror_by_a_hair_changes_nothing(void **state)
{
    (void)state;
    for (int planes = 0; planes < 3; planes++) {
        section_shape shape = coated_lanes;
        shape.ground_gap = 150e-6;
        shape.df = 0.02;
        cross_section section = draw(shape);
        if (planes == 2) {
            section.mask = 0;
            section_add_layer(&section, 200e-6, (dielectric){3, 0.005});
        }
        section.lower_plane = planes > 0;
        section.upper_plane = planes > 1;
        double axis = 0;
        assert_true(section_is_symmetric(&section, &axis));
        const rlgc_matrices want = solve_section(section);
        section.strips[2].right += 1e-10;
        assert_false(section_is_symmetric(&section, &axis));
        const rlgc_matrices got = solve_section(section);
        for (size_t i = 0; i < 4; i++) {
            assert_near(got.capacitance.at[1][i] / want.capacitance.at[1][i], 1, 1e-3);
            assert_near(got.inductance.at[1][i] / want.inductance.at[1][i], 1, 1e-3);
            assert_near(got.dielectric_loss.at[1][i], want.dielectric_loss.at[1][i], 1e-16);
        }
    }
}

enum {
    GRID_WIDE = 240,
    GRID_HIGH = 48,
    GRID_SWEEPS = 350
};

typedef struct grid {
    int wide, high;
    double volts[GRID_WIDE + 1][GRID_HIGH + 1];
    int strip[GRID_WIDE + 1][GRID_HIGH + 1]; /* from 1 */
    double dk[GRID_HIGH];                    /* above each row of nodes */
} grid;

static double outflow(const grid *g, int x, int y)
{
    const double v = g->volts[x][y];
    return (g->dk[y - 1] + g->dk[y]) / 2 * (2 * v - g->volts[x - 1][y] - g->volts[x + 1][y]) +
           g->dk[y - 1] * (v - g->volts[x][y - 1]) + g->dk[y] * (v - g->volts[x][y + 1]);
}

static void fill_grid(grid *g, const cross_section *section, double step)
{
    for (int y = 0; y < g->high; y++) {
        for (size_t k = section->layer_count;
             k-- > 0 && (y + 0.5) * step < section->layers[k].top;) {
            g->dk[y] = section->layers[k].medium.dk;
        }
    }
    for (size_t k = 0; k < section->strip_count; k++) {
        const section_strip *s = &section->strips[k];
        for (long x = lround(s->left / step); x <= lround(s->right / step); x++) {
            for (long y = lround(s->bottom / step); y <= lround(s->top / step); y++) {
                g->strip[x][y] = (int)k + 1;
                g->volts[x][y] = k == 0;
            }
        }
    }
}

/* The charges on the first two strips, for a volt on the first, by finite differences. */
static void relax(const cross_section *section, int coarseness, double charges[2])
{
    static grid g;
    g = (grid){.wide = GRID_WIDE / coarseness, .high = GRID_HIGH / coarseness};
    fill_grid(&g, section, section_top(section) / g.high);
    for (int sweep = 0; sweep <= GRID_SWEEPS; sweep++) {
        for (int x = 1; x < g.wide; x++) {
            for (int y = 1; y < g.high; y++) {
                const int strip = g.strip[x][y];
                if (strip == 0) {
                    g.volts[x][y] -= 1.88 * outflow(&g, x, y) / (2 * (g.dk[y - 1] + g.dk[y]));
                } else if (sweep == GRID_SWEEPS && strip <= 2) {
                    charges[strip - 1] += VACUUM_PERMITTIVITY * outflow(&g, x, y);
                }
            }
        }
    }
}

/* The grid's error at right-angled corners falls as the step to the power 4/3. */
static void a_lopsided_layered_stripline_meets_finite_differences(void **state)
{
    (void)state;
    cross_section section = {.lower_plane = true, .upper_plane = true};
    section_add_layer(&section, 100e-6, (dielectric){6, 0});
    section_add_layer(&section, 120e-6, (dielectric){2, 0});
    section_add_layer(&section, 260e-6, (dielectric){3.5, 0});
    section_add_strip(&section, (section_strip){900e-6, 1060e-6, 100e-6, 140e-6, false});
    section_add_strip(&section, (section_strip){1120e-6, 1380e-6, 180e-6, 260e-6, false});
    section_add_strip(&section, (section_strip){700e-6, 960e-6, 300e-6, 340e-6, true});
    double coarse[2] = {0};
    double fine[2] = {0};
    relax(&section, 2, coarse);
    relax(&section, 1, fine);
    const rlgc_matrices got = solve_section(section);
    for (size_t i = 0; i < 2; i++) {
        const double want = fine[i] + (fine[i] - coarse[i]) / (pow(2, 4.0 / 3) - 1);
        assert_near(got.capacitance.at[0][i] / want, 1, 0.01);
    }
}

static void impossible_sections_are_refused(void **state)
{
    (void)state;
    lc_error error;
    rlgc_matrices solved;
    cross_section section = draw(coated_lanes);
    section.lower_plane = false;
    assert_refused(rlgc_solve(&section, &solved, &error), "needs a wire and a ground");
    section = draw(coated_lanes);
    section.strips[0].right = section.strips[1].left;
    assert_refused(rlgc_solve(&section, &solved, &error), "touch");
    for (int i = 0; i < SECTION_MOST_STRIPS; i++) {
        section_add_strip(&section, section.strips[0]);
    }
    assert_refused(rlgc_solve(&section, &solved, &error), "up to 15 wires");
}

static void the_cache_tells_shapes_apart(void **state)
{
    (void)state;
    section_cache *cache = NULL;
    lc_error error;
    assert_ok(section_cache_create(&cache, &error));
    for (int turn = 0; turn < 300; turn++) {
        section_shape shape = thin_pair;
        shape.height2 = shape.height;
        shape.dk = 2 + (turn < 20 ? turn % 5 : turn) * 0.01;
        rlgc_matrices kept;
        const cross_section section = draw(shape);
        assert_ok(section_cache_solve(cache, &section, &kept, &error));
        assert_near(kept.capacitance.at[0][1], solve(shape).capacitance.at[0][1], 0);
    }
    section_cache_free(cache);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coupled_stripline_meets_cohn),
        cmocka_unit_test(error_falls_as_the_mesh_is_refined),
        cmocka_unit_test(microstrip_meets_hammerstad_and_jensen),
        cmocka_unit_test(thick_stripline_and_its_resistance_meet_cohn),
        cmocka_unit_test(offset_stripline_meets_the_conformal_map),
        cmocka_unit_test(coplanar_pair_meets_the_conformal_map),
        cmocka_unit_test(a_deep_mask_like_the_substrate_is_one_dielectric),
        cmocka_unit_test(a_mask_of_air_changes_nothing),
        cmocka_unit_test(a_mask_that_pools_to_the_traces_top_is_a_flat_layer),
        cmocka_unit_test(coated_lanes_have_converged),
        cmocka_unit_test(dielectric_loss_follows_the_slopes_of_capacitance),
        cmocka_unit_test(unequal_strips_with_no_plane_meet_the_conformal_map),
        cmocka_unit_test(square_wires_on_two_levels_are_a_twin_lead),
        cmocka_unit_test(breaking_the_mirror_by_a_hair_changes_nothing),
        cmocka_unit_test(a_lopsided_layered_stripline_meets_finite_differences),
        cmocka_unit_test(impossible_sections_are_refused),
        cmocka_unit_test(the_cache_tells_shapes_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
