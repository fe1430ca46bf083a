/* A lane's stream of wire states: training, then data through the line code. */
#ifndef EYE_CODING_TRANSMITTER_H
#define EYE_CODING_TRANSMITTER_H

#include "eye/coding/block_coding.h"

typedef enum line_coding {
    CODING_NONE, /* the data are the states */
    CODING_BLOCKS,
    CODING_CPHY,
    CODING_CPHY18
} line_coding;

/* Set the first four members, and `coder` for CODING_BLOCKS; leave the rest zero. */
typedef struct transmitter {
    line_coding coding;
    sequence data;
    sequence training;
    size_t training_left; /* how many states to take from `training` first */
    block_coder coder;
    uint8_t coded[BLOCK_BITS]; /* the states of the block or word in hand */
    size_t coded_count, coded_sent;
} transmitter;

line_coding line_coding_of(const transceiver *ends);

/* 1010..., as a clock or as training. */
sequence sequence_toggling(void);

void transmitter_send(transmitter *tx, uint8_t *states, size_t count);

#endif
