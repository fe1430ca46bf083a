/* The default transmitters and receivers against the operating points that vendors publish as
 * working. docs/eye.md gives the table and its sources. */
#include "base/common.h"
#include "check/check.h"
#include "support/channels.h"

static lc_verdict eye_verdict(const char *segment, const char *profile, double giga,
                              const char *more)
{
    char words[256];
    snprintf(words, sizeof words,
             "%s --set profile=%s --set rate=%gG%s --set checks=eye --set eye.bits=0 %s", segment,
             profile, giga, strcmp(profile, "dphy") == 0 ? "bps" : "sps", more);
    lc_error error;
    lc_channel *channel = channel_of(words);
    lc_result *result = NULL;
    assert_ok(check_channel(channel, DEPTH_VERDICT, NULL, &result, &error));
    const lc_verdict verdict = lc_result_verdict(result);
    lc_result_free(result);
    lc_channel_free(channel);
    return verdict;
}

static void expect(lc_verdict verdict, const char *segment, const char *profile, double giga,
                   const char *more)
{
    if (eye_verdict(segment, profile, giga, more) != verdict) {
        fail_msg("%s under %s at %g G %s", segment, profile, giga, more);
    }
}

#define BARE "--set tx.deemphasis=off --set rx.ctle=off"
#define NO_CTLE "--set rx.ctle=off"

static void each_published_point_works_and_twice_its_channel_does_not(void **state)
{
    (void)state;
    const struct {
        const char *profile, *channel;
        double giga;
        const char *equalisers;
    } points[] = {{"dphy", "long", 2.5, BARE},
                  {"dphy", "standard", 4.5, NO_CTLE},
                  {"dphy", "standard", 9, ""},
                  {"cphy", "standard", 1.7, BARE},
                  {"cphy", "standard", 3.5, NO_CTLE},
                  {"cphy", "standard", 6, ""},
                  {"cphy", "long", 1.3, BARE},
                  {"cphy", "long", 2.3, NO_CTLE},
                  {"cphy", "long", 4, ""},
                  {"cphy18", "standard", 5, ""}};
    for (size_t index = 0; index < COUNT_OF(points); index++) {
        char segment[64];
        snprintf(segment, sizeof segment, "reference:class=%s", points[index].channel);
        expect(LC_VERDICT_PASS, segment, points[index].profile, points[index].giga,
               points[index].equalisers);
        snprintf(segment, sizeof segment, "reference:class=%s,repeat=2", points[index].channel);
        expect(LC_VERDICT_FAIL, segment, points[index].profile, points[index].giga, "");
    }
}

static void each_of_qualcomms_loss_budgets_works(void **state)
{
    (void)state;
    const double gbps[] = {0.5, 0.75, 1, 1.5, 2.1, 2.5};
    const double loss_db[] = {2.1, 2.3, 2.3, 2.5, 3.5, 6.5};
    for (size_t row = 0; row < COUNT_OF(gbps); row++) {
        char segment[64];
        snprintf(segment, sizeof segment, "cable:length=200mm,loss=%gdB@%gGHz", loss_db[row],
                 gbps[row] / 2);
        expect(LC_VERDICT_PASS, segment, "dphy", gbps[row], "");
    }
}

/* Only the pads are not given in UI, so between two steps of the defaults the eye shrinks as the
 * rate rises. These are the tops of the steps. */
static void a_perfect_channel_passes_the_worst_corner_at_every_rate(void **state)
{
    (void)state;
    const struct {
        const char *profile;
        double giga[6];
    } ranges[] = {{"dphy", {1.5, 2.5, 4.5, 6, 11}}, {"cphy", {1.7, 3.5, 8}}, {"cphy18", {8}}};
    for (size_t index = 0; index < COUNT_OF(ranges); index++) {
        for (size_t rate = 0; rate < 6 && ranges[index].giga[rate] > 0; rate++) {
            expect(LC_VERDICT_PASS, "skew:intra=0ps", ranges[index].profile,
                   ranges[index].giga[rate], "--set corner=worst");
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_published_point_works_and_twice_its_channel_does_not),
        cmocka_unit_test(each_of_qualcomms_loss_budgets_works),
        cmocka_unit_test(a_perfect_channel_passes_the_worst_corner_at_every_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
