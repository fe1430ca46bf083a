#include "check/chip_corners.h"

#include <math.h>

#include "check/profile/profile.h"

enum {
    MOST_PAIRINGS = 4
};

typedef struct corner_search {
    corner_check *check;
    const lc_channel *channel;
    channel_cache *cache;
    link_chips pairings[MOST_PAIRINGS];
    size_t count;
} corner_search;

/* What a pairing came to. */
typedef struct corner_outcome {
    size_t pairing;
    double margin;
    bool searched; /* for an equaliser */
    bool is_fixed; /* the equaliser was imposed */
    equaliser_choice equaliser;
} corner_outcome;

static void list_pairings(corner_search *search, link_chips chips)
{
    bool has_two[LINK_ENDS] = {false};
    for (link_end end = END_TX; end < LINK_ENDS && chips_want_worst(&chips); end++) {
        const ibis_chip *chip = chips.chip[end];
        has_two[end] = chip && ibis_corners_differ(chip, IBIS_MIN, IBIS_MAX);
        chips.corner[end] = has_two[end] || (chip && ibis_corners_differ(chip, IBIS_TYP, IBIS_MIN))
                                ? IBIS_MIN
                                : IBIS_TYP;
    }
    search->pairings[search->count++] = chips;
    for (link_end end = END_TX; end < LINK_ENDS; end++) {
        for (size_t i = 0, before = search->count; has_two[end] && i < before; i++) {
            search->pairings[search->count] = search->pairings[i];
            search->pairings[search->count++].corner[end] = IBIS_MAX;
        }
    }
}

static lc_status run(const corner_search *search, const corner_outcome *which, check_depth depth,
                     lc_result **result, lc_error *error)
{
    const link_chips *chips = &search->pairings[which->pairing];
    lc_channel view = *search->channel; /* which owns only its values */
    lc_status status = chips_settings(chips, &view.values, error);
    if (status == LC_OK && which->is_fixed) {
        status = equaliser_record(&which->equaliser, &view.values, error);
        for (size_t i = 0; i < view.values.count; i++) {
            view.values.items[i].given = true;
        }
    }
    if (status == LC_OK) {
        status = search->check(&view, chips, depth, search->cache, result, error);
    }
    settings_free(&view.values);
    return status;
}

/* Orders results: a worse verdict first, then the least margin of a simulated row, as a share of
 * its limit. */
static double standing_of(const lc_result *result)
{
    double least = 1e3;
    for (const check_row *row = result->checks; row < result->checks + result->check_count; row++) {
        if (row->is_waveform && !row->is_advice) {
            least = fmin(least, row->check.margin / fabs(row->check.limit));
        }
    }
    const double penalty = result->verdict == LC_VERDICT_PASS   ? 0
                           : result->verdict == LC_VERDICT_FAIL ? 2e4
                                                                : 1e4;
    return fmax(least, -1e3) - penalty;
}

/* Each pairing with its own best equaliser, or all with `fixed`. */
static lc_status try_pairings(const corner_search *search, const equaliser_choice *fixed,
                              corner_outcome *outcomes, corner_outcome *worst, lc_error *error)
{
    for (size_t i = 0; i < search->count; i++) {
        corner_outcome *next = &outcomes[i];
        lc_result *result = NULL;
        *next = (corner_outcome){.pairing = i, .is_fixed = fixed != NULL};
        next->equaliser = fixed ? *fixed : next->equaliser;
        TRY(run(search, next, DEPTH_VERDICT, &result, error));
        next->margin = standing_of(result);
        next->searched = result->eye && result->eye->searched;
        next->equaliser = next->searched ? result->eye->equaliser : next->equaliser;
        lc_result_free(result);
        *worst = i == 0 || next->margin < worst->margin ? *next : *worst;
    }
    return LC_OK;
}

/* A product has one setting of its equalisers for all its chips. If the corners want different
 * ones, the setting whose worst corner is best is kept. */
static lc_status find_worst(const corner_search *search, corner_outcome *worst, lc_error *error)
{
    corner_outcome own[MOST_PAIRINGS];
    TRY(try_pairings(search, NULL, own, worst, error));
    const corner_outcome bound = *worst;
    const equaliser_choice *wanted[MOST_PAIRINGS] = {&bound.equaliser};
    size_t count = 1;
    for (size_t i = 0; bound.searched && i < search->count; i++) {
        bool is_new = own[i].searched;
        for (size_t earlier = 0; earlier < count; earlier++) {
            is_new = is_new && !equaliser_equal(wanted[earlier], &own[i].equaliser);
        }
        if (is_new) {
            wanted[count++] = &own[i].equaliser;
        }
    }
    for (size_t i = 0; count > 1 && i < count; i++) {
        corner_outcome fixed[MOST_PAIRINGS];
        corner_outcome least = {0};
        TRY(try_pairings(search, wanted[i], fixed, &least, error));
        if (i == 0 && least.pairing == bound.pairing) {
            return LC_OK;
        }
        *worst = i == 0 || least.margin > worst->margin ? least : *worst;
    }
    return LC_OK;
}

static lc_status check_worst(corner_search *search, check_depth depth, lc_result **result,
                             lc_error *error)
{
    link_chips chips;
    corner_outcome worst = {0};
    TRY(chips_load(&search->channel->values, channel_cache_chips(search->cache), &chips, error));
    list_pairings(search, chips);
    TRY(search->count > 1 ? find_worst(search, &worst, error) : LC_OK);
    TRY(run(search, &worst, depth, result, error));
    if (worst.is_fixed) {
        notes_add(&(*result)->remarks,
                  "the equaliser is the best single setting for all the corners");
    }
    return LC_OK;
}

lc_status check_between_chips(corner_check *check, const lc_channel *channel, check_depth depth,
                              channel_cache *cache, lc_result **result, lc_error *error)
{
    *result = NULL;
    channel_cache *own = NULL;
    TRY(cache ? LC_OK : channel_cache_create(&own, error));
    corner_search search = {.check = check, .channel = channel, .cache = cache ? cache : own};
    const lc_status status = check_worst(&search, depth, result, error);
    channel_cache_free(own);
    return status;
}
