#include "study_command.h"

#include <string.h>

#include "base/os/process.h"
#include "progress.h"
#include "terminal.h"
#include "waiting.h"

const flag listing_flags[] = {
    {.name = "--list",
     .value = "FILE",
     .help = "read more inputs from this file, one per line; - is standard input"},
    {.name = "--recursive", .help = "also look in subfolders"},
    {0}};

const flag long_run_flags[] = {
    {.name = "--shard",
     .value = "I/N",
     .help = "one machine's share: every Nth channel, from the Ith"},
    {.name = "--resume", .help = "continue from the results in --out, redoing only what changed"},
    {0}};

/* The flags that are a study's options of the same name. */
static const char *const options[] = {
    "--list", "--recursive",   "--vary",   "--samples",  "--seed",           "--shard",
    "--out",  "--plot-format", "--resume", "--baseline", "--max-regression", NULL};

typedef struct watcher {
    progress_bar bar;
    size_t done, total;
} watcher;

static bool listen_to(const lc_event *event, void *context)
{
    watcher *watch = context;
    watch->done = event->done;
    watch->total = event->total;
    if (event->kind == LC_EVENT_PROGRESS) {
        progress_show(&watch->bar, event->done, event->total);
        return !os_interrupted();
    }
    progress_clear(&watch->bar);
    bool is_told = true;
    if (event->kind == LC_EVENT_OUTPUT) {
        is_told = print_text(event->text);
    } else if (event->kind == LC_EVENT_WARNING) {
        warn(event->text);
    } else {
        remark(event->text);
    }
    waiting_start(event->done < event->total ? "checking" : "finishing");
    return is_told;
}

static lc_status apply_flag(const typed_flag *given, lc_study *study, lc_error *error)
{
    const char *name = given->flag->name;
    if (strcmp(name, "--with") == 0) {
        return lc_study_add(study, given->value, error);
    }
    for (const char *const *option = options; *option; option++) {
        if (strcmp(name, *option) == 0) {
            return lc_study_set(study, name + strlen("--"),
                                given->flag->value ? given->value : "true", error);
        }
    }
    return LC_OK;
}

static lc_status describe(const arguments *typed, size_t segment_count, lc_study *study,
                          lc_error *error)
{
    lc_status status = LC_OK;
    for (size_t i = segment_count; status == LC_OK && i < typed->word_count; i++) {
        status = lc_study_add(study, typed->words[i], error);
    }
    for (size_t i = 0; status == LC_OK && i < typed->flag_count; i++) {
        status = apply_flag(&typed->flags[i], study, error);
    }
    return status;
}

static exit_code watch_run(const arguments *typed, const lc_study *study)
{
    watcher watch = {.bar = progress_start()};
    lc_verdict verdict;
    lc_error error;
    os_catch_interrupts();     /* so that the channels in hand can finish */
    waiting_start("checking"); /* until there is progress to show */
    const lc_status status =
        lc_study_run(study, arguments_format(typed), listen_to, &watch, &verdict, &error);
    progress_clear(&watch.bar);
    if (status == LC_ERROR_INTERRUPTED && os_interrupted()) {
        const bool can_resume = arguments_has(typed, "--out") && typed->command != &merge_command;
        complain("stopped after %zu of %zu channels%s", watch.done, watch.total,
                 can_resume ? "; add --resume to continue from there" : "");
    } else if (status != LC_OK && status != LC_ERROR_INTERRUPTED) {
        complain_of(&error); /* print_text() stops a run too, but says why itself */
    }
    os_end_if_interrupted();
    return (exit_code)verdict;
}

exit_code run_study(const arguments *typed, lc_study_kind kind, size_t segment_count)
{
    lc_channel *pattern = arguments_channel(typed, segment_count);
    if (!pattern) {
        return EXIT_BAD_INPUT;
    }
    lc_study *study;
    lc_error error;
    lc_status status = lc_study_create(kind, pattern, &study, &error);
    lc_channel_free(pattern);
    if (status == LC_OK) {
        status = describe(typed, segment_count, study, &error);
    }
    const exit_code code = status == LC_OK ? watch_run(typed, study) : complain_of(&error);
    lc_study_free(study);
    return code;
}
