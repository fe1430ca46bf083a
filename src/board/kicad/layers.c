/* The table of layers and the stack-up. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "board/kicad/reader.h"

/* Later files always have a copper layer's standard name, and number the layers otherwise. */
#define LAST_RENAMING_VERSION 20211013

/* Its place from the top among all that KiCad allows, or NO_LAYER if it is not copper. */
static size_t copper_rank(const pcb *board, const char *name, double number)
{
    const size_t last = PCB_MOST_LAYERS - 1;
    if (board->version <= LAST_RENAMING_VERSION && board->version > 3) {
        return number >= 0 && number <= (double)last ? (size_t)number : NO_LAYER;
    }
    if (strcmp(name, "F.Cu") == 0 || strcmp(name, "B.Cu") == 0) {
        return name[0] == 'F' ? 0 : last;
    }
    char *end = NULL;
    const size_t inner = strncmp(name, "In", 2) == 0 ? strtoul(name + 2, &end, 10) : 0;
    return inner > 0 && inner < last && strcmp(end, ".Cu") == 0 ? inner : NO_LAYER;
}

void read_layer_table(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    pcb *board = reader->board;
    const char *by_rank[PCB_MOST_LAYERS] = {0};
    if (board->layer_count > 0) {
        sexpr_fail(in, LC_ERROR_FORMAT, "there is a second table of layers; keep one");
    }
    while (sexpr_open(in)) {
        const double number = (double)strtol(in->word, NULL, 10);
        const char *name = reader_text(reader);
        const size_t rank = copper_rank(board, name, number);
        if (rank != NO_LAYER && !(sexpr_word(in) && sexpr_is(in, "user"))) {
            by_rank[rank] = name;
        }
        sexpr_close(in);
    }
    for (size_t rank = 0; rank < PCB_MOST_LAYERS; rank++) {
        if (by_rank[rank]) {
            board->layer_names[board->layer_count++] = by_rank[rank];
        }
    }
}

static void read_ply(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    (void)sexpr_word(in);
    const bool is_copper = reader_find_layer(reader) != NO_LAYER;
    const bool is_mask = sexpr_is(in, "F.Mask") || sexpr_is(in, "B.Mask");
    if (!is_copper && !is_mask && strncmp(in->word, "dielectric", strlen("dielectric")) != 0) {
        return;
    }
    pcb_ply ply = {is_copper ? PLY_COPPER
                   : is_mask ? PLY_MASK
                             : PLY_DIELECTRIC,
                   NAN, NAN, NAN, false};
    for (;;) {
        while (sexpr_word(in)) {
            if (sexpr_is(in, "addsublayer")) {
                READER_ADD(reader, reader->board->plies, ply);
                ply.thickness = NAN;
            }
        }
        if (!sexpr_open(in)) {
            break;
        }
        if (sexpr_is(in, "thickness")) {
            ply.thickness = reader_length(reader);
        } else if (sexpr_is(in, "type")) {
            ply.is_core = sexpr_word(in) && sexpr_is(in, "core");
        } else if (sexpr_is(in, "epsilon_r")) {
            ply.dk = sexpr_number(in);
        } else if (sexpr_is(in, "loss_tangent")) {
            ply.df = sexpr_number(in);
        }
        sexpr_close(in);
    }
    READER_ADD(reader, reader->board->plies, ply);
}

void read_setup(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    while (sexpr_open(in)) {
        const bool is_stackup = sexpr_is(in, "stackup");
        while (is_stackup && sexpr_open(in)) {
            if (sexpr_is(in, "layer")) {
                read_ply(reader);
            }
            sexpr_close(in);
        }
        sexpr_close(in);
    }
}
