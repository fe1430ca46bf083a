/* Channels for the tests of solving, from the words that a user would type. */
#ifndef SUPPORT_CHANNELS_H
#define SUPPORT_CHANNELS_H

#include <stdio.h>
#include <string.h>

#include "lanecheck/lanecheck.h"
#include "support/testing.h"

/* Words with spaces between: each is a segment, or "key=value" after "--set". */
static inline void channel_apply(lc_channel *channel, const char *words)
{
    lc_error error;
    char copy[1024];
    snprintf(copy, sizeof copy, "%s", words);
    char *rest = NULL;
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (strcmp(word, "--set") == 0) {
            const char *key = strtok_r(NULL, "=", &rest);
            assert_ok(lc_channel_set(channel, key, strtok_r(NULL, " ", &rest), &error));
        } else {
            assert_ok(lc_channel_add(channel, word, &error));
        }
    }
}

static inline lc_channel *channel_of(const char *words)
{
    lc_error error;
    lc_channel *channel = NULL;
    assert_ok(lc_channel_create(&channel, &error));
    channel_apply(channel, words);
    return channel;
}

/* Of a fresh check of the channel, with `more` words after its own. */
static inline lc_verdict verdict_with(const char *words, const char *more)
{
    lc_error error;
    lc_channel *channel = channel_of(words);
    channel_apply(channel, more);
    lc_result *result = NULL;
    assert_ok(lc_channel_check(channel, LC_DETAIL_NUMBERS, &result, &error));
    const lc_verdict verdict = lc_result_verdict(result);
    lc_result_free(result);
    lc_channel_free(channel);
    return verdict;
}

#endif
