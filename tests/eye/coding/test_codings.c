#include <math.h>
#include <string.h>

#include "eye/coding/constellation.h"
#include "eye/coding/cphy_coding.h"
#include "eye/coding/transmitter.h"
#include "eye/link/gaussian.h"
#include "support/testing.h"

static void every_word_has_wire_states_of_its_own(void **state)
{
    (void)state;
    static bool seen[6 * 6 * 6 * 6 * 6 * 6 * 6];
    for (uint32_t word = 0; word <= UINT16_MAX; word++) {
        uint8_t symbols[CPHY_SYMBOLS];
        size_t wires = 0;
        size_t path = 0;
        size_t flips = 0;
        cphy_map((uint16_t)word, symbols);
        for (size_t place = 0; place < CPHY_SYMBOLS; place++) {
            const size_t next = cphy_next_state(wires, symbols[place]);
            assert_int_not_equal(next, wires);
            flips += symbols[place] == CPHY_FLIP;
            path = 6 * path + next;
            wires = next;
        }
        assert_int_equal(flips, (word >= 0x4000) + (word >= 0xB000));
        assert_false(seen[path]);
        seen[path] = true;
    }
}

static void words_fill_symbols_from_the_low_end(void **state)
{
    (void)state;
    uint8_t symbols[CPHY_SYMBOLS];
    cphy_map(0x6E1B, symbols);
    assert_memory_equal(symbols, ((uint8_t[]){3, 2, 4, 1, 0, 2, 3}), CPHY_SYMBOLS);
    cphy_map(0xFC01, symbols);
    assert_memory_equal(symbols, ((uint8_t[]){1, 0, 0, 0, 4, 0, 4}), CPHY_SYMBOLS);
}

static void rotation_goes_from_x_to_y_to_z(void **state)
{
    (void)state;
    const constellation code = constellation_of(SIGNALLING_CPHY);
    size_t wires = 0;
    /* +x, +y and +z are strong and positive on AB, BC and CA. */
    for (size_t strong = 0; strong < 3; strong++) {
        for (size_t pair = 0; pair < 3; pair++) {
            const double level = pair == strong ? 1 : -0.5;
            assert_near(code.level[wires][pair], level, 0);
            assert_near(code.level[cphy_next_state(wires, CPHY_FLIP)][pair], -level, 0);
        }
        assert_int_equal(cphy_next_state(cphy_next_state(wires, 2), 0), wires);
        assert_int_equal(cphy_next_state(wires, 3), (cphy_next_state(wires, 2) + 3) % 6);
        wires = cphy_next_state(wires, 2);
    }
}

static void eighteen_states_follow_the_published_example(void **state)
{
    (void)state;
    assert_int_equal(cphy18_next_state(2, 0x0B), 5);
    size_t used = 0;
    unsigned turns = 0;
    for (unsigned symbol = 0; symbol <= CPHY18_FLIP; symbol++) {
        const size_t turn = cphy18_next_state(0, symbol);
        const bool excluded = symbol == 0 || symbol == 7 || symbol == 9 || symbol == 0xE;
        assert_int_equal(turn <= 2 || turn >= 16, excluded);
        assert_int_equal(cphy18_symbol_is_used(symbol), !excluded && symbol != CPHY18_FLIP);
        assert_int_equal(cphy18_next_state(7, symbol), (7 + turn) % 18);
        turns |= 1U << turn;
        used += cphy18_symbol_is_used(symbol);
    }
    assert_int_equal(used, 12);
    assert_int_equal(turns, (1U << 18) - 2);
}

static void eighteen_states_have_ten_levels_and_always_cross_zero(void **state)
{
    (void)state;
    const constellation code = constellation_of(SIGNALLING_CPHY18);
    bool seen[13] = {false};
    for (size_t from = 0; from < 18; from++) {
        seen[lroundf(6 * code.level[from][1]) + 6] = true;
        for (size_t step = 0; step < code.steps; step++) {
            const float *next = code.level[constellation_next(&code, from, step)];
            assert_true(code.level[from][0] * next[0] < 0 || code.level[from][1] * next[1] < 0 ||
                        code.level[from][2] * next[2] < 0);
        }
    }
    assert_memory_equal(seen, ((bool[]){1, 1, 1, 1, 0, 1, 0, 1, 0, 1, 1, 1, 1}), sizeof seen);
}

static void long_words_are_spelt_in_base_twelve(void **state)
{
    (void)state;
    random_stream stream = {18};
    for (int round = 0; round < 20000; round++) {
        const uint32_t word = round == 0 ? UINT32_MAX : (uint32_t)random_bits(&stream);
        uint8_t symbols[CPHY18_SYMBOLS];
        uint64_t back = 0;
        cphy18_map(word, symbols);
        for (size_t place = CPHY18_SYMBOLS; place-- > 0;) {
            assert_true(cphy18_symbol_is_used(symbols[place]));
            back *= 12;
            for (unsigned lower = 0; lower < symbols[place]; lower++) {
                back += cphy18_symbol_is_used(lower);
            }
        }
        assert_int_equal(back, word);
    }
}

static size_t scrambler_period(bool printed)
{
    scrambler lfsr = scrambler_start(printed);
    size_t period = 0;
    do {
        scrambler_next(&lfsr);
        period++;
    } while (lfsr.state != 0x1DBFBC);
    return period;
}

static void only_the_scrambler_with_x5_has_the_full_period(void **state)
{
    (void)state;
    assert_int_equal(scrambler_period(false), 8388607);
    assert_int_equal(scrambler_period(true), 5332341);
}

static void sequences_have_their_full_period(void **state)
{
    (void)state;
    for (data_pattern pattern = PATTERN_PRBS7; pattern <= PATTERN_PRBS23; pattern++) {
        sequence source = sequence_prbs(pattern, 3);
        const uint32_t mask = (1U << source.length) - 1;
        const uint32_t start = source.state;
        size_t period = 0;
        size_t ones = 0;
        do {
            ones += sequence_next(&source);
            period++;
        } while ((source.state & mask) != start);
        assert_int_equal(period, mask);
        assert_int_equal(ones, (mask + 1) / 2);
    }
}

static void a_packet_follows_the_training_and_unscrambles(void **state)
{
    (void)state;
    static uint8_t sent[10 + (PACKET_BLOCKS + 2) * BLOCK_BITS];
    transmitter tx = {.coding = CODING_BLOCKS,
                      .data = sequence_prbs(PATTERN_PRBS9, 1),
                      .training = sequence_toggling(),
                      .training_left = 10};
    sequence data = tx.data;
    transmitter_send(&tx, sent, sizeof sent);
    assert_memory_equal(sent, "\1\0\1\0\1\0\1\0\1\0", 10);
    scrambler lfsr = {0};
    for (size_t block = 0; block < PACKET_BLOCKS + 2; block++) {
        const uint8_t *header = sent + 10 + block * BLOCK_BITS;
        const uint8_t *payload = header + BLOCK_HEADER_BITS;
        const bool control = (block + 1) % PACKET_BLOCKS <= 1;
        assert_memory_equal(header, control ? "\0\0\1\1" : "\1\1\0\0", 4);
        lfsr = control ? scrambler_start(false) : lfsr;
        for (size_t bit = 0; bit < 128; bit++) {
            if (control) {
                assert_int_equal(payload[bit], payload[bit % 32] ^ (bit / 32 % 2));
            } else {
                assert_int_equal(payload[bit] ^ scrambler_next(&lfsr), sequence_next(&data));
            }
        }
    }
}

static void pattern_files_are_read_or_refused(void **state)
{
    (void)state;
    lc_error error;
    arena memory = {0};
    byte_run bits;
    assert_ok(sequence_read(&memory, scratch_file("a", "# 11\n10 0\t1 #x"), &bits, &error));
    assert_int_equal(bits.count, 4);
    assert_memory_equal(bits.items, "\1\0\0\1", 4);
    assert_refused(sequence_read(&memory, scratch_file("b", "10\n12\n"), &bits, &error), "b:2");
    assert_refused(sequence_read(&memory, scratch_file("c", "111"), &bits, &error), "both");
    assert_refused(sequence_read(&memory, scratch_path("prbs8"), &bits, &error), "prbs7");
    arena_free(&memory);
}

static void gaussian_draws_have_the_right_tails(void **state)
{
    (void)state;
    enum {
        DRAWS = 2000000
    };
    static float values[DRAWS];
    gaussian_stream stream;
    gaussian_start(&stream, 5);
    gaussian_fill(&stream, 2, values, DRAWS);
    for (int tenths = 0; tenths <= 40; tenths += 8) {
        double beyond = 0;
        for (size_t index = 0; index < DRAWS; index++) {
            beyond += values[index] < -0.2 * tenths;
        }
        const double expected = DRAWS * gaussian_tail(tenths / 10.0);
        assert_near(beyond, expected, 4 * sqrt(expected));
    }
    assert_near(gaussian_deviations(1e-12), 7.034483825, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_word_has_wire_states_of_its_own),
        cmocka_unit_test(words_fill_symbols_from_the_low_end),
        cmocka_unit_test(rotation_goes_from_x_to_y_to_z),
        cmocka_unit_test(eighteen_states_follow_the_published_example),
        cmocka_unit_test(eighteen_states_have_ten_levels_and_always_cross_zero),
        cmocka_unit_test(long_words_are_spelt_in_base_twelve),
        cmocka_unit_test(only_the_scrambler_with_x5_has_the_full_period),
        cmocka_unit_test(sequences_have_their_full_period),
        cmocka_unit_test(a_packet_follows_the_training_and_unscrambles),
        cmocka_unit_test(pattern_files_are_read_or_refused),
        cmocka_unit_test(gaussian_draws_have_the_right_tails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
