#include "eye/coding/transmitter.h"

#include "eye/coding/cphy_coding.h"

line_coding line_coding_of(const transceiver *ends)
{
    if (ends->signalling == SIGNALLING_DPHY) {
        return transceiver_has_cdr(ends) ? CODING_BLOCKS : CODING_NONE;
    }
    return ends->signalling == SIGNALLING_CPHY ? CODING_CPHY : CODING_CPHY18;
}

sequence sequence_toggling(void)
{
    static const uint8_t bits[] = {1, 0};
    return (sequence){.repeated = {bits, COUNT_OF(bits)}};
}

static void code_word(transmitter *tx)
{
    const bool six = tx->coding == CODING_CPHY;
    size_t state = tx->coded_count > 0 ? tx->coded[tx->coded_count - 1] : 0;
    if (six) {
        cphy_map((uint16_t)sequence_word(&tx->data, 16), tx->coded);
    } else {
        cphy18_map(sequence_word(&tx->data, 32), tx->coded);
    }
    tx->coded_count = six ? CPHY_SYMBOLS : CPHY18_SYMBOLS;
    for (size_t place = 0; place < tx->coded_count; place++) {
        const unsigned symbol = tx->coded[place];
        state = six ? cphy_next_state(state, symbol) : cphy18_next_state(state, symbol);
        tx->coded[place] = (uint8_t)state;
    }
}

static uint8_t next_coded(transmitter *tx)
{
    if (tx->coded_sent == tx->coded_count) {
        if (tx->coding == CODING_BLOCKS) {
            block_coder_next(&tx->coder, &tx->data, tx->coded);
            tx->coded_count = BLOCK_BITS;
        } else {
            code_word(tx);
        }
        tx->coded_sent = 0;
    }
    return tx->coded[tx->coded_sent++];
}

void transmitter_send(transmitter *tx, uint8_t *states, size_t count)
{
    size_t sent = 0;
    for (; sent < count && tx->training_left > 0; sent++, tx->training_left--) {
        states[sent] = (uint8_t)sequence_next(&tx->training);
    }
    if (tx->coding == CODING_NONE) {
        sequence data = tx->data; /* a copy stays in registers */
        for (; sent < count; sent++) {
            states[sent] = (uint8_t)sequence_next(&data);
        }
        tx->data = data;
    }
    for (; sent < count; sent++) {
        states[sent] = next_coded(tx);
    }
}
