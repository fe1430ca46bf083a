/* A user's program, written against release 1.0.0: it uses every function, struct member and enum
 * value of those headers. Run it in the folder 1.0.0, with a folder to write into. */
#include <lanecheck/lanecheck.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(LC_OK == 0 && LC_ERROR_USAGE == 1 && LC_ERROR_FORMAT == 2 && LC_ERROR_DATA == 3 &&
                   LC_ERROR_LIMIT == 4 && LC_ERROR_MEMORY == 5 && LC_ERROR_SYSTEM == 6 &&
                   LC_ERROR_TOOL == 7 && LC_ERROR_INTERRUPTED == 8,
               "lc_status");
_Static_assert(LC_VERDICT_PASS == 0 && LC_VERDICT_FAIL == 1 && LC_VERDICT_ERROR == 2 &&
                   LC_VERDICT_INCOMPLETE == 3,
               "lc_verdict");
_Static_assert(LC_CHECK_PASS == 0 && LC_CHECK_FAIL == 1 && LC_CHECK_INCOMPLETE == 2 &&
                   LC_CHECK_SKIPPED == 3 && LC_CHECK_ADVICE == 4,
               "lc_check_status");
_Static_assert(LC_DETAIL_NUMBERS == 0 && LC_DETAIL_PLOTS == 1, "lc_detail");
_Static_assert(LC_FORMAT_TEXT == 0 && LC_FORMAT_COLOUR == 1 && LC_FORMAT_JSON == 2, "lc_format");
_Static_assert(LC_PLOT_SVG == 0 && LC_PLOT_PNG == 1, "lc_plot_format");
_Static_assert(LC_STUDY_BATCH == 0 && LC_STUDY_COMPARE == 1 && LC_STUDY_SWEEP == 2 &&
                   LC_STUDY_MERGE == 3,
               "lc_study_kind");
_Static_assert(LC_EVENT_OUTPUT == 0 && LC_EVENT_WARNING == 1 && LC_EVENT_REMARK == 2 &&
                   LC_EVENT_PROGRESS == 3,
               "lc_event_kind");
_Static_assert(LC_TOUCHSTONE_AUTO == 0 && LC_TOUCHSTONE_1 == 1 && LC_TOUCHSTONE_2 == 2,
               "lc_touchstone_version");
_Static_assert(LC_TOUCHSTONE_RI == 0 && LC_TOUCHSTONE_MA == 1 && LC_TOUCHSTONE_DB == 2,
               "lc_touchstone_format");
/* The caller allocates these two, so they may not even grow. */
_Static_assert(sizeof(lc_error) == 2 * sizeof(size_t) + 1024 + 2048, "lc_error");
_Static_assert(sizeof(lc_complex) == 2 * sizeof(double), "lc_complex");

#define EXPECT(condition) expect((condition), #condition, __LINE__)
#define OK(call) EXPECT((call) == LC_OK)
#define SAYS(call, part) (OK(call), EXPECT(strstr(text, (part)) != NULL), free(text))

static lc_error error;
static char *text;

static void expect(bool holds, const char *condition, int line)
{
    if (!holds) {
        fprintf(stderr, "line %d: not so: %s\nlast error: %s\n", line, condition, error.message);
        exit(EXIT_FAILURE);
    }
}

static lc_channel *masks_of(const char *segment)
{
    lc_channel *channel;
    OK(lc_channel_create(&channel, &error));
    OK(lc_channel_add(channel, segment, &error));
    OK(lc_channel_set(channel, "checks", "masks", &error));
    return channel;
}

static void use_errors(void)
{
    lc_network *network;
    EXPECT(strncmp(lc_version(), "1.", 2) == 0);
    EXPECT(lc_network_read("missing.s4p", &network, &error) == LC_ERROR_SYSTEM && !network);
    lc_channel *channel;
    OK(lc_channel_create(&channel, &error));
    EXPECT(lc_channel_add(channel, "profiles/dphy.yaml", &error) != LC_OK);
    EXPECT(error.status != LC_OK && error.line > 0 &&
           strcmp(error.file, "profiles/dphy.yaml") == 0);
    EXPECT(strstr(error.message, error.file) != NULL);
    lc_channel_free(channel);
    SAYS(lc_keys_text(&text, &error), "tx.swing");
    SAYS(lc_profile_text("agilex3", &text, &error), "insertion-loss");
    SAYS(lc_text_escape("plain", &text, &error), "plain");
}

static void use_networks(const char *folder)
{
    const double hz[] = {1e9};
    const lc_complex s[] = {{0, 0}, {0.25, 0}, {.re = 0, .im = 0.5}, {0, 0}};
    lc_network *one, *two, *read;
    char path[4096];
    snprintf(path, sizeof path, "%s/two.s2p", folder);
    OK(lc_network_create(2, 1, hz, s, 50, &one, &error));
    OK(lc_network_cascade(one, one, &two, &error));
    OK(lc_network_write(two, path, LC_TOUCHSTONE_2, LC_TOUCHSTONE_MA, &error));
    OK(lc_network_read(path, &read, &error));
    EXPECT(lc_network_ports(read) == 2 && lc_network_points(read) == 1);
    EXPECT(lc_network_frequency_hz(read, 0) == 1e9);
    const lc_complex s21 = lc_network_s(read, 0, 1, 0);
    EXPECT(fabs(s21.re + 0.25) < 1e-9 && fabs(s21.im) < 1e-9);
    OK(lc_network_renormalise(read, 75, &error));
    EXPECT(lc_network_reference_ohm(read, 1) == 75);
    EXPECT(!lc_network_warning(one, 0) && !lc_network_remark(one, 0));
    lc_network_free(one);
    lc_network_free(two);
    lc_network_free(read);
}

static void use_a_file(void)
{
    lc_channel *channel = masks_of("flex.s4p");
    lc_network *own, *joined;
    lc_info *info;
    OK(lc_channel_read_network(channel, &own, &error));
    OK(lc_channel_cascade(channel, &joined, &error));
    EXPECT(lc_network_points(own) == 25 && lc_network_ports(joined) == 4);
    OK(lc_channel_info(channel, "1GHz", &info, &error));
    EXPECT(!lc_info_warning(info, 100));
    SAYS(lc_info_format(info, LC_FORMAT_JSON, &text, &error), "\"ports\":4");
    lc_info_free(info);
    lc_network_free(own);
    lc_network_free(joined);
    lc_channel_free(channel);
}

static void use_a_row(const lc_result *result)
{
    const lc_check *row = lc_result_check(result, 0);
    for (size_t i = 1; row && strcmp(row->id, "insertion-loss") != 0; i++) {
        row = lc_result_check(result, i);
    }
    EXPECT(row && row->status == LC_CHECK_FAIL && strcmp(row->profile, "agilex3") == 0);
    EXPECT(row->margin < -1 && fabs(fabs(row->value - row->limit) + row->margin) < 1e-6);
    EXPECT(strcmp(row->unit, "dB") == 0 && row->frequency_hz > 1e8 && row->frequency_hz < 1e10);
    EXPECT(strstr(row->where, "lane") && *row->basis && strstr(row->source, "Agilex"));
    EXPECT((!row->note || *row->note) && (!row->segment || strcmp(row->segment, "flex") == 0));
}

static void use_a_result(const char *folder)
{
    lc_channel *channel = masks_of("lossy.yaml");
    lc_result *result;
    OK(lc_channel_check(channel, LC_DETAIL_NUMBERS, &result, &error));
    EXPECT(lc_result_verdict(result) == LC_VERDICT_FAIL && !lc_result_warning(result, 100));
    use_a_row(result);
    OK(lc_result_find_fixes(result, channel, &error));
    SAYS(lc_result_format(result, LC_FORMAT_JSON, &text, &error), "\"fixes\":[{");
    SAYS(lc_result_format_against(result, "results.jsonl", LC_FORMAT_COLOUR, &text, &error),
         "\033[");
    OK(lc_result_write_report(result, "results.jsonl", folder, LC_PLOT_SVG, &error));
    lc_result_free(result);
    lc_channel_free(channel);
}

static void expect_answer(lc_solution *solution, double least, double most)
{
    EXPECT(lc_solution_verdict(solution) == LC_VERDICT_PASS && !lc_solution_warning(solution, 100));
    EXPECT(lc_solution_value(solution) >= least && lc_solution_value(solution) <= most);
    SAYS(lc_solution_format(solution, LC_FORMAT_JSON, &text, &error), "\"schema\":");
    lc_solution_free(solution);
}

static void use_solutions(void)
{
    lc_channel *lossy = masks_of("lossy.yaml"), *trace = masks_of("trace:name=main");
    lc_channel *cable = masks_of("cable:loss=1dB@1GHz");
    lc_solution *solution;
    OK(lc_solve_limit(lossy, "flex.length", "20mm:600mm", &solution, &error));
    EXPECT(lc_solution_limited_by(solution) != NULL);
    expect_answer(solution, 0.02, 0.5);
    OK(lc_solve_impedance(trace, "main.width", "100ohm", &solution, &error));
    expect_answer(solution, 50e-6, 300e-6);
    OK(lc_solve_throughput(cable, "2Gbps", &solution, &error));
    expect_answer(solution, 2, 6);
    OK(lc_solve_budget("qualcomm-csi", "1.5Gbps", "0.8dB", &solution, &error));
    expect_answer(solution, 0.01, 1);
    lc_channel_free(lossy);
    lc_channel_free(trace);
    lc_channel_free(cable);
}

static bool count_lines(const lc_event *event, void *context)
{
    EXPECT(event->done <= event->total && event->total == 2);
    EXPECT(event->kind != LC_EVENT_PROGRESS || !event->text);
    *(int *)context += event->kind == LC_EVENT_OUTPUT && event->text[0] == '{';
    return true;
}

static void use_a_study(void)
{
    lc_channel *pattern = masks_of("flex.s4p");
    lc_study *study;
    lc_verdict verdict;
    int lines = 0;
    OK(lc_channel_add(pattern, "_", &error));
    OK(lc_channel_set(pattern, "rate", "1Gbps", &error));
    OK(lc_study_create(LC_STUDY_COMPARE, pattern, &study, &error));
    OK(lc_study_add(study, "via", &error));
    OK(lc_study_add(study, "missing.s4p", &error));
    OK(lc_study_set(study, "baseline", "results.jsonl", &error));
    OK(lc_study_run(study, LC_FORMAT_JSON, count_lines, &lines, &verdict, &error));
    EXPECT(lines == 2 && verdict == LC_VERDICT_ERROR);
    lc_study_free(study);
    lc_channel_free(pattern);
}

int main(int count, char **words)
{
    EXPECT(count == 2);
    use_errors();
    use_a_result(words[1]); /* makes the folder */
    use_networks(words[1]);
    use_a_file();
    use_solutions();
    use_a_study();
    return EXIT_SUCCESS;
}
