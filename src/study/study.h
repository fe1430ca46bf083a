/* A study as the user described it. */
#ifndef STUDY_STUDY_H
#define STUDY_STUDY_H

#include "channel/description/channel.h"
#include "lanecheck/study.h"
#include "study/axis.h"
#include "study/regression.h"
#include "study/text_list.h"

enum {
    MAX_AXES = 32,
    DEFAULT_SAMPLES = 200
};

/* Channels `number`, `number + count` and so on, from 1. Both are 1 for a whole study. */
typedef struct shard {
    size_t number, count;
} shard;

typedef struct study_entry {
    const char *text;
    bool is_list;
} study_entry;

struct lc_study {
    lc_study_kind kind;
    lc_channel *pattern;
    study_entry *entries;
    size_t entry_count, entry_capacity;
    bool recursive;
    axis axes[MAX_AXES];
    size_t axis_count;
    size_t samples; /* 0 unless given */
    uint64_t seed;
    shard shard;
    const char *out, *baseline; /* or NULL */
    regression_limit max_regression;
    lc_plot_format plot_format;
    bool resume;
    arena memory;
};

/* NULL-ended, in the order of lc_study_kind. */
extern const char *const study_kind_names[];

#endif
