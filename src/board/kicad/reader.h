/* What the readers of each kind of item share. Each reads within the item's open list. */
#ifndef BOARD_KICAD_READER_H
#define BOARD_KICAD_READER_H

#include "board/kicad/pcb.h"
#include "board/kicad/sexpr.h"

#define NO_LAYER SIZE_MAX

/* A net's name or number, in a hash table with open addressing. */
typedef struct net_slot {
    const char *key;
    bool is_number;
    size_t net;
} net_slot;

typedef struct pcb_reader {
    sexpr in;
    pcb *board;
    net_slot *slots;
    size_t slot_count, slots_used;
} pcb_reader;

/* Where a footprint puts its own coordinates. */
typedef struct placement {
    double complex origin, axis;
} placement;

/* Room for one more item, or NULL after failing. */
void *reader_grow(pcb_reader *reader, void *items, size_t count, size_t *capacity, size_t size);

#define READER_ADD(reader, list, item)                                                    \
    do {                                                                                  \
        void *grown = reader_grow((reader), (list).items, (list).count, &(list).capacity, \
                                  sizeof *(list).items);                                  \
        if (grown) {                                                                      \
            (list).items = grown;                                                         \
            (list).items[(list).count++] = (item);                                        \
        }                                                                                 \
    } while (0)

double reader_length(pcb_reader *reader);
double complex reader_point(pcb_reader *reader);
/* An optional angle in degrees, as the direction that it turns x to. */
double complex reader_axis(pcb_reader *reader);
/* A copy of the next word, or "". */
const char *reader_text(pcb_reader *reader);
/* `7`, `7 "NAME"` or `"NAME"`. */
size_t reader_net(pcb_reader *reader);
/* The copper layer that the word in hand names, or NO_LAYER. */
size_t reader_find_layer(const pcb_reader *reader);
/* The copper among the words that follow, which may be patterns such as *.Cu. */
layer_set reader_layers(pcb_reader *reader);

void read_layer_table(pcb_reader *reader);
void read_setup(pcb_reader *reader);
void read_via(pcb_reader *reader);
void read_zone(pcb_reader *reader);
void read_footprint(pcb_reader *reader);
/* A track, or a drawing: `kind` is its keyword without gr_ or fp_. */
void read_shape(pcb_reader *reader, const char *kind, placement place);
/* Appends a `pts` list to the board's corners. */
void read_corners(pcb_reader *reader);
/* Adds `fill`, whose corners run from its first to the last that was read. */
void add_fill(pcb_reader *reader, pcb_fill fill);

#endif
