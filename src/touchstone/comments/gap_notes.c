#include "touchstone/comments/gap_notes.h"

#include "network/unknown.h"

#define PREFIX "lanecheck:"

enum {
    TERMS_A_LINE = 4
};

/* In the order of modelled_effect. */
static const char *const EFFECT_WORDS[] = {"reflection", "crosstalk", "coupling", "mode-conversion",
                                           "wire-skew",  "lane-skew", NULL};

/* In the order of thru_kind, from THRU_WIRE. */
static const char *const THRU_WORDS[] = {"wire", "differential", NULL};

static unsigned effect_bit_of(span word)
{
    const int effect = span_choose(word, EFFECT_WORDS);
    return effect < 0 ? 0 : 1U << (unsigned)effect;
}

static lc_status read_term(gap_notes *found, span word, const file_place *place)
{
    size_t row = 0;
    size_t column = 0;
    if (!span_take_count(&word, &row) || !span_take(&word, ",") ||
        !span_take_count(&word, &column) || !span_is_empty(word)) {
        return refuse(place, "this note names no term; write its row and column, as in "
                             "unmeasured=2,2");
    }
    found->terms_line = found->terms_line > 0 ? found->terms_line : place->line;
    return numbers_append(&found->terms, (const double[]){(double)row, (double)column}, 2,
                          place->error);
}

static lc_status read_size(span word, const file_place *place, double *size)
{
    return span_to_number(word, size) && *size >= 0 && isfinite(*size)
               ? LC_OK
               : refuse(place, "this note needs a number from 0 up, as in loss-to=1250000000");
}

/* Numbers joined by commas. */
static lc_status read_sizes(span word, const file_place *place, double *sizes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        TRY(read_size(span_take_word(&word, ","), place, &sizes[i]));
    }
    return LC_OK;
}

static lc_status read_doubt(source_doubts *doubts, span word, const file_place *place)
{
    source_doubts found = {0};
    double sizes[3] = {0};
    if (span_take(&word, "disputed=")) {
        TRY(read_sizes(word, place, sizes, 2));
        doubts_add_dispute(&found, sizes[1], sizes[0]);
    } else if (span_take(&word, "coarse=")) {
        TRY(read_sizes(word, place, sizes, 3));
        doubts_add_step(&found, (coarse_sweep){sizes[0], sizes[1], sizes[2]});
    } else if (span_take(&word, "untimed-from=")) {
        TRY(read_size(word, place, &sizes[0]));
        doubt_from(&found.untimed_hz, sizes[0]);
    } else if (span_take(&word, "unusable-from=")) {
        TRY(read_size(word, place, &sizes[0]));
        doubt_from(&found.unusable_hz, sizes[0]);
    }
    doubts_merge(doubts, &found);
    return LC_OK;
}

static lc_status read_word(gap_notes *found, span word, const file_place *place)
{
    network_gaps *gaps = &found->gaps;
    if (span_take(&word, "unmeasured=")) {
        return read_term(found, word, place);
    }
    if (span_take(&word, "loss-from=")) {
        return read_size(word, place, &gaps->loss.from_hz);
    }
    if (span_take(&word, "loss-to=")) {
        return read_size(word, place, &gaps->loss.to_hz);
    }
    if (span_take(&word, "as=")) {
        found->thrus = (thru_kind)(span_choose(word, THRU_WORDS) + 1);
    } else if (span_take(&word, "not-modelled=")) {
        gaps->unmodelled |= effect_bit_of(word);
    } else if (span_take(&word, "left-out=")) {
        gaps->omitted |= effect_bit_of(word);
    } else if (span_equals(word, "loss=invented")) {
        gaps->loss.invented = true;
    } else if (span_equals(word, "loss=assumed")) {
        gaps->loss.assumption = ASSUMED_LOSS;
    } else if (span_equals(word, "dc=blocked")) {
        gaps->blocks_dc = true;
    } else {
        return read_doubt(&gaps->doubts, word, place);
    }
    return LC_OK;
}

lc_status gap_notes_read(gap_notes *found, span comment, const file_place *place, bool *taken)
{
    span_skip(&comment, "!");
    *taken = span_take(&comment, PREFIX);
    while (*taken && !span_is_empty(span_trimmed(comment, ""))) {
        TRY(read_word(found, span_take_word(&comment, ""), place));
    }
    return LC_OK;
}

lc_status gap_notes_give(const gap_notes *found, lc_network *network, const file_place *place)
{
    network->gaps = found->gaps;
    network->thrus = found->thrus;
    for (size_t i = 0; i < found->terms.count; i += 2) {
        const double row = found->terms.items[i];
        const double column = found->terms.items[i + 1];
        if (fmin(row, column) < 1 || fmax(row, column) > (double)network->ports) {
            return refuse_line(place, found->terms_line,
                               "these notes name a term that %zu ports do not have; correct them, "
                               "or write the file again",
                               network->ports);
        }
        network_mark_unmeasured(network, (size_t)row - 1, (size_t)column - 1);
    }
    return LC_OK;
}

static void write_effects(const char *key, unsigned effects, buffer *out)
{
    for (unsigned effect = 0; effect < MODELS_COUNT; effect++) {
        if (effects >> effect & 1) {
            buffer_format(out, "! " PREFIX " %s=%s\n", key, EFFECT_WORDS[effect]);
        }
    }
}

static void write_size(const char *key, double size, buffer *out)
{
    if (size > 0) {
        buffer_format(out, "! " PREFIX " %s=%s\n", key, number_format(size, 0).text);
    }
}

static void write_doubts(const source_doubts *doubts, buffer *out)
{
    for (size_t level = 0; level < DISPUTE_LEVELS && doubts->disputed_hz[level] > 0; level++) {
        buffer_format(out, "! " PREFIX " disputed=%s,%s\n",
                      number_format(doubts->disputed_hz[level], 0).text,
                      number_format(dispute_size(level), 0).text);
    }
    for (const coarse_sweep *coarse = doubts->coarse; coarse < doubts->coarse + COARSE_LEVELS;
         coarse++) {
        if (coarse->from_hz > 0) {
            buffer_format(
                out, "! " PREFIX " coarse=%s,%s,%s\n", number_format(coarse->from_hz, 0).text,
                number_format(coarse->step, 0).text, number_format(coarse->delay, 0).text);
        }
    }
    write_size("untimed-from", doubts->untimed_hz, out);
    write_size("unusable-from", doubts->unusable_hz, out);
}

void gap_notes_write(const lc_network *network, buffer *out)
{
    const network_gaps *gaps = &network->gaps;
    size_t count = 0;
    for (size_t i = 0; gaps->unmeasured && i < network->ports * network->ports; i++) {
        if (gaps->unmeasured[i]) {
            buffer_format(out, "%s unmeasured=%zu,%zu", count % TERMS_A_LINE ? "" : "! " PREFIX,
                          i / network->ports + 1, i % network->ports + 1);
            buffer_add(out, ++count % TERMS_A_LINE ? "" : "\n");
        }
    }
    buffer_add(out, count % TERMS_A_LINE ? "\n" : "");
    write_effects("not-modelled", gaps->unmodelled, out);
    write_effects("left-out", gaps->omitted, out);
    buffer_add(out, gaps->loss.invented ? "! " PREFIX " loss=invented\n" : "");
    buffer_add(out, gaps->loss.assumption ? "! " PREFIX " loss=assumed\n" : "");
    write_size("loss-from", gaps->loss.from_hz, out);
    write_size("loss-to", gaps->loss.to_hz, out);
    buffer_add(out, gaps->blocks_dc ? "! " PREFIX " dc=blocked\n" : "");
    write_doubts(&gaps->doubts, out);
    if (network->thrus != THRU_UNSTATED) {
        buffer_format(out, "! " PREFIX " as=%s\n", THRU_WORDS[network->thrus - THRU_WIRE]);
    }
}
