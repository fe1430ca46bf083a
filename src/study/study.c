#include "study/study.h"

#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/bounds.h"
#include "base/memory.h"
#include "base/text/words.h"

const char *const study_kind_names[] = {"batch", "compare", "sweep", "merge", NULL};

lc_status lc_study_create(lc_study_kind kind, const lc_channel *pattern, lc_study **study,
                          lc_error *error)
{
    REQUIRE_OUTPUT(study);
    REQUIRE_UP_TO(kind, LC_STUDY_MERGE);
    lc_study *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    *made = (lc_study){.kind = kind, .seed = 1, .shard = {1, 1}};
    const lc_status status = pattern ? channel_copy(pattern, &made->pattern, error)
                                     : lc_channel_create(&made->pattern, error);
    if (status != LC_OK) {
        free(made);
        return status;
    }
    *study = made;
    return LC_OK;
}

void lc_study_free(lc_study *study)
{
    if (!study) {
        return;
    }
    for (size_t i = 0; i < study->axis_count; i++) {
        axis_free(&study->axes[i]);
    }
    lc_channel_free(study->pattern);
    free(study->entries);
    arena_free(&study->memory);
    free(study);
}

static lc_status add_entry(lc_study *study, const char *text, bool is_list, lc_error *error)
{
    if (study->kind == LC_STUDY_SWEEP) {
        return error_set(error, LC_ERROR_USAGE, "a sweep has one channel, so it takes no %s", text);
    }
    study_entry *entries = memory_grow(study->entries, &study->entry_capacity,
                                       study->entry_count + 1, sizeof *entries, error);
    if (!entries) {
        return LC_ERROR_MEMORY;
    }
    study->entries = entries;
    entries[study->entry_count++] = (study_entry){arena_text(&study->memory, text), is_list};
    return arena_status(&study->memory, error);
}

lc_status lc_study_add(lc_study *study, const char *entry, lc_error *error)
{
    REQUIRE(study);
    REQUIRE(entry);
    return add_entry(study, entry, false, error);
}

static lc_status set_list(lc_study *study, const char *value, lc_error *error)
{
    return add_entry(study, value, true, error);
}

static lc_status read_flag(const char *name, const char *value, bool *flag, lc_error *error)
{
    const key_spec key = {.name = name, .type = KEY_FLAG};
    key_value parsed;
    TRY(key_parse(&key, value, &parsed, error));
    *flag = parsed.amount.value != 0;
    return LC_OK;
}

static lc_status read_count(const char *name, const char *value, double least, double most,
                            size_t *count, lc_error *error)
{
    const key_spec key = {
        .name = name, .type = KEY_COUNT, .ranges = {{DIMENSION_NUMBER, least, most}}};
    key_value parsed;
    TRY(key_parse(&key, value, &parsed, error));
    *count = (size_t)parsed.amount.value;
    return LC_OK;
}

static lc_status set_recursive(lc_study *study, const char *value, lc_error *error)
{
    return read_flag("recursive", value, &study->recursive, error);
}

static lc_status set_resume(lc_study *study, const char *value, lc_error *error)
{
    return read_flag("resume", value, &study->resume, error);
}

static lc_status set_samples(lc_study *study, const char *value, lc_error *error)
{
    return read_count("samples", value, 1, MAX_SWEEP_SIZE, &study->samples, error);
}

static lc_status set_seed(lc_study *study, const char *value, lc_error *error)
{
    size_t seed;
    TRY(read_count("seed", value, 0, UINT32_MAX, &seed, error));
    study->seed = seed;
    return LC_OK;
}

static bool varies_rate(const axis *varied)
{
    return words_find((const char *const[]){"rate", "link_frequency", NULL}, varied->key->name) >=
           0;
}

static lc_status set_vary(lc_study *study, const char *value, lc_error *error)
{
    if (study->axis_count == MAX_AXES) {
        return error_set(error, LC_ERROR_LIMIT, "a sweep can vary up to %d keys", MAX_AXES);
    }
    axis *made = &study->axes[study->axis_count];
    lc_status status = axis_parse(study->pattern, value, made, error);
    for (size_t i = 0; status == LC_OK && i < study->axis_count; i++) {
        const axis *other = &study->axes[i];
        if ((other->key == made->key && other->owner == made->owner) ||
            (varies_rate(other) && varies_rate(made))) {
            status = error_set(error, LC_ERROR_USAGE,
                               "%s is varied twice; give all its values at once", made->name);
        }
    }
    if (status != LC_OK) {
        axis_free(made);
        return status;
    }
    study->axis_count++;
    return LC_OK;
}

static lc_status set_shard(lc_study *study, const char *value, lc_error *error)
{
    const size_t slash = strcspn(value, "/");
    const char *number = arena_format(&study->memory, "%.*s", (int)slash, value);
    shard chosen;
    if (value[slash] != '/' ||
        read_count("shard", value + slash + 1, 1, MAX_SWEEP_SIZE, &chosen.count, NULL) != LC_OK ||
        read_count("shard", number, 1, (double)chosen.count, &chosen.number, NULL) != LC_OK) {
        return error_set(error, LC_ERROR_USAGE,
                         "shard takes I/N with I from 1 to N, such as 2/8, not \"%s\"", value);
    }
    study->shard = chosen;
    return LC_OK;
}

static lc_status keep_path(lc_study *study, const char *name, const char *value, const char **path,
                           lc_error *error)
{
    if (!*value) {
        return error_set(error, LC_ERROR_USAGE, "%s needs a path", name);
    }
    *path = arena_text(&study->memory, value);
    return arena_status(&study->memory, error);
}

static lc_status set_out(lc_study *study, const char *value, lc_error *error)
{
    return keep_path(study, "out", value, &study->out, error);
}

static lc_status set_baseline(lc_study *study, const char *value, lc_error *error)
{
    return keep_path(study, "baseline", value, &study->baseline, error);
}

static lc_status set_max_regression(lc_study *study, const char *value, lc_error *error)
{
    return regression_limit_parse(value, &study->max_regression, error);
}

static lc_status set_plot_format(lc_study *study, const char *value, lc_error *error)
{
    static const char *const formats[] = {[LC_PLOT_SVG] = "svg", [LC_PLOT_PNG] = "png", NULL};
    const key_spec key = {.name = "plot-format", .type = KEY_WORD, .words = formats};
    key_value parsed;
    TRY(key_parse(&key, value, &parsed, error));
    study->plot_format = (lc_plot_format)parsed.word;
    return LC_OK;
}

enum {
    IN_LISTS = 1 << LC_STUDY_BATCH | 1 << LC_STUDY_COMPARE,
    IN_SWEEPS = 1 << LC_STUDY_SWEEP,
    IN_RUNS = IN_LISTS | IN_SWEEPS,
    IN_ALL = IN_RUNS | 1 << LC_STUDY_MERGE
};

static const struct {
    const char *name;
    unsigned kinds;
    lc_status (*set)(lc_study *study, const char *value, lc_error *error);
} options[] = {
    {"list", IN_LISTS, set_list},
    {"recursive", IN_LISTS, set_recursive},
    {"vary", IN_SWEEPS, set_vary},
    {"samples", IN_SWEEPS, set_samples},
    {"seed", IN_SWEEPS, set_seed},
    {"shard", IN_RUNS, set_shard},
    {"resume", IN_RUNS, set_resume},
    {"out", IN_ALL, set_out},
    {"plot-format", IN_ALL, set_plot_format},
    {"baseline", IN_ALL, set_baseline},
    {"max-regression", IN_ALL, set_max_regression},
};

lc_status lc_study_set(lc_study *study, const char *option, const char *value, lc_error *error)
{
    REQUIRE(study);
    REQUIRE(option);
    REQUIRE(value);
    suggestion nearest = {.typed = option};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (!(options[i].kinds & 1U << study->kind)) {
            continue;
        }
        if (words_equal(options[i].name, option)) {
            return options[i].set(study, value, error);
        }
        suggestion_offer(&nearest, options[i].name);
    }
    return error_set(error, LC_ERROR_USAGE, "%s has no option \"%s\"%s%s",
                     study_kind_names[study->kind], option, nearest.best ? "; the nearest is " : "",
                     nearest.best ? nearest.best : "");
}
