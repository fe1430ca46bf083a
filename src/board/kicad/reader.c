#include "board/kicad/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/memory.h"

void *reader_grow(pcb_reader *reader, void *items, size_t count, size_t *capacity, size_t size)
{
    if (count >= PCB_MOST_ITEMS) {
        sexpr_fail(&reader->in, LC_ERROR_LIMIT,
                   "the board has over %d items of one kind; save a copy with only the part that "
                   "holds the link",
                   PCB_MOST_ITEMS);
        return NULL;
    }
    void *grown = memory_grow(items, capacity, count + 1, size, NULL);
    if (!grown) {
        sexpr_fail(&reader->in, LC_ERROR_MEMORY, "out of memory");
    }
    return grown;
}

double reader_length(pcb_reader *reader)
{
    const double length = sexpr_number(&reader->in) * 1e-3;
    if (fabs(length) > PCB_MOST_LENGTH) {
        sexpr_fail(&reader->in, LC_ERROR_LIMIT,
                   "%.40s mm is over %g m, which is too large for a board", reader->in.word,
                   PCB_MOST_LENGTH);
        return 0;
    }
    return length;
}

double complex reader_point(pcb_reader *reader)
{
    const double x = reader_length(reader);
    return x + I * reader_length(reader);
}

double complex reader_axis(pcb_reader *reader)
{
    const double angle = fmod(sexpr_number_or(&reader->in, 0), 360) * PI / 180;
    return cos(angle) - I * sin(angle);
}

const char *reader_text(pcb_reader *reader)
{
    return sexpr_word(&reader->in) ? arena_text(&reader->board->memory, reader->in.word) : "";
}

static net_slot *find_slot(const pcb_reader *reader, const char *key, bool is_number)
{
    size_t at = XXH3_64bits(key, strlen(key)) % reader->slot_count;
    while (reader->slots[at].key &&
           (reader->slots[at].is_number != is_number || strcmp(reader->slots[at].key, key) != 0)) {
        at = (at + 1) % reader->slot_count;
    }
    return &reader->slots[at];
}

/* Keeps the table under half full, with room for a name and a number. */
static bool reserve_slots(pcb_reader *reader)
{
    net_slot *old = reader->slots;
    const size_t old_count = reader->slot_count;
    if (2 * (reader->slots_used + 2) <= old_count) {
        return true;
    }
    net_slot *fresh = memory_array(2 * old_count + 64, sizeof *fresh, NULL);
    if (!fresh) {
        sexpr_fail(&reader->in, LC_ERROR_MEMORY, "out of memory");
        return false;
    }
    reader->slots = fresh;
    reader->slot_count = 2 * old_count + 64;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].key) {
            *find_slot(reader, old[i].key, old[i].is_number) = old[i];
        }
    }
    free(old);
    return true;
}

static void remember(pcb_reader *reader, const char *key, bool is_number, size_t net)
{
    net_slot *slot = find_slot(reader, key, is_number);
    if (!slot->key) {
        reader->slots_used++;
        *slot = (net_slot){arena_text(&reader->board->memory, key), is_number, net};
    }
}

static size_t net_named(pcb_reader *reader, const char *key)
{
    pcb *board = reader->board;
    const net_slot *slot = find_slot(reader, key, false);
    if (slot->key || !*key) {
        return slot->net;
    }
    static const char slash[] = "{slash}";
    char *name = arena_text(&board->memory, key);
    for (char *at = strstr(name, slash); at; at = strstr(at, slash)) {
        *at = '/';
        memmove(at + 1, at + strlen(slash), strlen(at + strlen(slash)) + 1);
    }
    READER_ADD(reader, board->nets, name);
    remember(reader, key, false, board->nets.count - 1);
    return board->nets.count - 1;
}

size_t reader_net(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    char number[16];
    if (!sexpr_word(in) || !reserve_slots(reader)) {
        return 0;
    }
    if (in->quoted || in->length >= sizeof number || strspn(in->word, "0123456789") < in->length) {
        return net_named(reader, in->word);
    }
    memcpy(number, in->word, in->length + 1);
    if (!sexpr_word(in)) {
        return find_slot(reader, number, true)->net;
    }
    const size_t net = net_named(reader, in->word);
    remember(reader, number, true, net);
    return net;
}

size_t reader_find_layer(const pcb_reader *reader)
{
    const pcb *board = reader->board;
    for (size_t layer = 0; layer < board->layer_count; layer++) {
        if (sexpr_is(&reader->in, board->layer_names[layer])) {
            return layer;
        }
    }
    /* KiCad 5 renames a layer in its table, but footprints may keep the standard name. */
    if (board->layer_count > 0 &&
        (sexpr_is(&reader->in, "F.Cu") || sexpr_is(&reader->in, "B.Cu"))) {
        return reader->in.word[0] == 'F' ? 0 : board->layer_count - 1;
    }
    return NO_LAYER;
}

layer_set reader_layers(pcb_reader *reader)
{
    const size_t count = reader->board->layer_count;
    const layer_set all = (layer_set)((UINT64_C(1) << count) - 1);
    const layer_set outer = all ^ (all >> 1 & ~1U);
    layer_set layers = 0;
    while (sexpr_word(&reader->in)) {
        const size_t layer = reader_find_layer(reader);
        layers |= layer != NO_LAYER                 ? 1U << layer
                  : sexpr_is(&reader->in, "*.Cu")   ? all
                  : sexpr_is(&reader->in, "F&B.Cu") ? outer
                  : sexpr_is(&reader->in, "*In.Cu") ? all ^ outer
                                                    : 0;
    }
    return layers;
}
