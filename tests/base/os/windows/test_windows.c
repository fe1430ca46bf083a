/* Wildcards and child processes. Given arguments, this program is the child. */
#include "support/testing.h"

#include <string.h>

#include "base/buffer.h"
#include "base/io/output.h"
#include "base/io/path.h"
#include "base/os/file.h"
#include "base/os/process.h"
#include "base/os/windows/win32.h"

static const char *own_path;

static void expect_matches(const char *pattern, const char *wanted)
{
    os_listing paths;
    buffer got = {0};
    assert_true(os_expand_wildcards(scratch_path(pattern), &paths));
    for (size_t i = 0; i < paths.count; i++) {
        buffer_format(&got, "%s;", paths.names[i] + strlen(scratch_path("")));
    }
    assert_string_equal(buffer_text(&got), wanted);
    buffer_free(&got);
    os_listing_free(&paths);
}

static void wildcards_match_as_in_a_shell_but_in_any_case(void **state)
{
    (void)state;
    lc_error error;
    assert_ok(output_make_folder(scratch_path("lot1"), &error));
    assert_ok(output_make_folder(scratch_path("lot2"), &error));
    static const char *const names[] = {"b.s4p",           "A.S4P",      "a.s4p_old", ".hidden.s4p",
                                        "lot1/\u00c4.s4p", "lot2/c.s4p", "lot3"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        scratch_file(names[i], "");
    }
    expect_matches("*.s4p", "A.S4P;b.s4p;");
    expect_matches("lot?\\*.s?p", "lot1\\\u00c4.s4p;lot2\\c.s4p;");
    expect_matches("*/c.s4p", "lot2/c.s4p;");
    expect_matches("lot1/\u00e4*", "lot1/\u00c4.s4p;");
    expect_matches("*.s8p", "");
    expect_matches("b.s4p:nets=*", "");
    expect_matches("b.s4p", "");
}

static int be_the_child(int count, char **words)
{
    if (strcmp(words[1], "hang") == 0) {
        Sleep(60000);
    }
    FILE *input = os_open(words[1], OS_READ);
    char text[16] = "";
    if (!input || !fgets(text, sizeof text, input)) {
        return 1;
    }
    printf("%s", text);
    for (int i = 2; i < count; i++) {
        printf("<%s>", words[i]);
    }
    return 0;
}

static os_outcome run_child(char *const *arguments, double seconds, const char *printed)
{
    const char *folder = NULL;
    FILE *input = os_open_temporary(&folder), *output = os_open_temporary(&folder);
    fputs("script\n", input);
    fflush(input);
    const os_outcome outcome = os_run(arguments, input, output, output, seconds);
    char got[128] = "";
    rewind(output);
    assert_int_equal(fread(got, 1, sizeof got - 1, output), strlen(printed));
    assert_string_equal(got, printed);
    fclose(input);
    fclose(output);
    return outcome;
}

static void a_child_is_found_where_installed_and_gets_its_arguments_whole(void **state)
{
    (void)state;
    lc_error error;
    char *const arguments[] = {"tool",    OS_STANDARD_INPUT, "",       "a b\\",
                               "\\\"q\"", "&%PATH%",         "\u6e2c", NULL};
    os_set_environment("ProgramFiles", scratch_path("Programs"));
    assert_int_equal(run_child(arguments, 60, ""), OS_NOT_FOUND);

    assert_ok(output_make_folder(scratch_path("Programs/tool/bin"), &error));
    static char program[1 << 24];
    FILE *self = os_open(own_path, OS_READ);
    scratch_bytes("Programs/tool/bin/tool.exe", program, fread(program, 1, sizeof program, self));
    fclose(self);
    assert_int_equal(run_child(arguments, 60, "script\n<><a b\\><\\\"q\"><&%PATH%><\u6e2c>"),
                     OS_SUCCEEDED);
    assert_int_equal(run_child((char *[]){"tool", "missing", NULL}, 60, ""), OS_FAILED);
    assert_int_equal(run_child((char *[]){"tool", "hang", NULL}, 0.1, ""), OS_STOPPED);
}

int main(int count, char **words)
{
    words = os_start_program(&count, words);
    if (count > 1) {
        return be_the_child(count, words);
    }
    own_path = words[0];
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wildcards_match_as_in_a_shell_but_in_any_case),
        cmocka_unit_test(a_child_is_found_where_installed_and_gets_its_arguments_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
