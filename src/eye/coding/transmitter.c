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

static void code_word(transmitter *sender)
{
    const bool six = sender->coding == CODING_CPHY;
    size_t state = sender->coded_count > 0 ? sender->coded[sender->coded_count - 1] : 0;
    if (six) {
        cphy_map((uint16_t)sequence_word(&sender->data, 16), sender->coded);
    } else {
        cphy18_map(sequence_word(&sender->data, 32), sender->coded);
    }
    sender->coded_count = six ? CPHY_SYMBOLS : CPHY18_SYMBOLS;
    for (size_t place = 0; place < sender->coded_count; place++) {
        const unsigned symbol = sender->coded[place];
        state = six ? cphy_next_state(state, symbol) : cphy18_next_state(state, symbol);
        sender->coded[place] = (uint8_t)state;
    }
}

static uint8_t next_coded(transmitter *sender)
{
    if (sender->coded_sent == sender->coded_count) {
        if (sender->coding == CODING_BLOCKS) {
            block_coder_next(&sender->coder, &sender->data, sender->coded);
            sender->coded_count = BLOCK_BITS;
        } else {
            code_word(sender);
        }
        sender->coded_sent = 0;
    }
    return sender->coded[sender->coded_sent++];
}

void transmitter_send(transmitter *sender, uint8_t *states, size_t count)
{
    size_t sent = 0;
    for (; sent < count && sender->training_left > 0; sent++, sender->training_left--) {
        states[sent] = (uint8_t)sequence_next(&sender->training);
    }
    if (sender->coding == CODING_NONE) {
        sequence data = sender->data; /* a copy stays in registers */
        for (; sent < count; sent++) {
            states[sent] = (uint8_t)sequence_next(&data);
        }
        sender->data = data;
    }
    for (; sent < count; sent++) {
        states[sent] = next_coded(sender);
    }
}
