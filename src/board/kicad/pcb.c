#include "board/kicad/pcb.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/memory.h"
#include "base/text/words.h"
#include "board/geometry.h"
#include "board/kicad/reader.h"

bool pcb_path_is_board(const char *path)
{
    return path_ends_with(path, ".kicad_pcb") || path_ends_with(path, ".kicad_pcb.gz");
}

double pad_distance(const pcb_pad *pad, double complex place)
{
    const double complex own = (place - pad->at) * conj(pad->axis) - (pad->low + pad->high) / 2;
    const double complex half = (pad->high - pad->low) / 2;
    const double x = fabs(creal(own)) - creal(half) + pad->corner_radius;
    const double y = fabs(cimag(own)) - cimag(half) + pad->corner_radius;
    return (x > 0 && y > 0 ? sqrt(x * x + y * y) : fmax(x, y)) - pad->corner_radius;
}

/* By the crossings of a ray towards +x. The two sides of a slit cancel. */
bool fill_contains(const pcb *board, const pcb_fill *fill, double complex place)
{
    const double complex *corners = board->corners.items + fill->first_corner;
    const bool is_in_box = lower_corner(fill->low, place) == fill->low &&
                           upper_corner(fill->high, place) == fill->high;
    bool inside = false;
    for (size_t i = 0, before = fill->corner_count - 1; is_in_box && i < fill->corner_count;
         before = i++) {
        const bool rises = cimag(corners[i]) > cimag(place);
        if (rises != (cimag(corners[before]) > cimag(place))) {
            const double complex low = corners[rises ? before : i];
            const double complex high = corners[rises ? i : before];
            inside ^= cross(high - low, place - low) > 0;
        }
    }
    return inside;
}

const char *net_short_name(const pcb *board, size_t net)
{
    const char *name = board->nets.items[net];
    return name[0] == '/' ? strrchr(name, '/') + 1 : name;
}

bool net_is_called(const pcb *board, size_t net, const char *typed)
{
    const char *name = board->nets.items[net];
    return words_equal(name, typed) || (name[0] == '/' && words_equal(name + 1, typed)) ||
           words_equal(net_short_name(board, net), typed);
}

static void read_item(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    const placement on_board = {0, 1};
    if (sexpr_is(in, "segment") || sexpr_is(in, "arc")) {
        read_shape(reader, "track", on_board);
    } else if (sexpr_is(in, "via")) {
        read_via(reader);
    } else if (sexpr_is(in, "net")) {
        (void)reader_net(reader);
    } else if (sexpr_is(in, "footprint") || sexpr_is(in, "module")) {
        read_footprint(reader);
    } else if (sexpr_is(in, "zone")) {
        read_zone(reader);
    } else if (strncmp(in->word, "gr_", 3) == 0 && strncmp(in->word, "gr_text", 7) != 0) {
        char kind[8] = {0};
        memcpy(kind, in->word + 3, sizeof kind - 1);
        read_shape(reader, kind, on_board);
    } else if (sexpr_is(in, "version")) {
        reader->board->version = sexpr_number(in);
    } else if (sexpr_is(in, "layers")) {
        read_layer_table(reader);
    } else if (sexpr_is(in, "setup")) {
        read_setup(reader);
    } else if (sexpr_is(in, "general")) {
        for (; sexpr_open(in); sexpr_close(in)) {
            if (sexpr_is(in, "thickness")) {
                reader->board->thickness = reader_length(reader);
            }
        }
    }
}

static void read_board(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    pcb *board = reader->board;
    READER_ADD(reader, board->nets, "");
    if (!sexpr_open(in) || !sexpr_is(in, "kicad_pcb")) {
        sexpr_fail(in, LC_ERROR_FORMAT,
                   "this is not a KiCad board, which starts with (kicad_pcb; import other tools' "
                   "boards into KiCad, and fetch a file that Git LFS keeps");
    }
    for (; sexpr_open(in); sexpr_close(in)) {
        read_item(reader);
    }
    sexpr_close(in);
    if (sexpr_open(in)) {
        sexpr_fail(in, LC_ERROR_FORMAT,
                   "an item follows the board's last bracket, so there is a ')' too many above it; "
                   "restore the file, or correct the merge that made it");
    }
    if (board->layer_count == 0) {
        sexpr_fail(in, LC_ERROR_FORMAT, "the board has no copper layers; save it again from KiCad");
    }
    if (board->version > PCB_NEWEST_VERSION) {
        notes_add(&board->warnings,
                  "its format, %.0f, is newer than KiCad 10's; compare the lengths that `lanecheck "
                  "info` lists with KiCad's own",
                  board->version);
    }
}

/* Closes `source`. */
static lc_status read_input(input *source, pcb *board, lc_error *error)
{
    pcb_reader *reader = memory_array(1, sizeof *reader, error);
    lc_status status = LC_ERROR_MEMORY;
    if (reader) {
        reader->board = board;
        reader->in.source = source;
        reader->in.error = error;
        reader->in.line = 1;
        board->path = arena_text(&board->memory, input_name(source));
        read_board(reader);
        status = reader->in.status;
        board->sum = input_checksum(source);
        free(reader->slots);
    }
    free(reader);
    input_close(source);
    return status == LC_OK ? arena_status(&board->memory, error) : status;
}

lc_status pcb_read(const char *path, pcb *board, lc_error *error)
{
    input *source = NULL;
    *board = (pcb){.thickness = NAN};
    TRY(input_open(path, PCB_MOST_BYTES, &source, error));
    return read_input(source, board, error);
}

lc_status pcb_read_bytes(const char *name, const void *bytes, size_t count, pcb *board,
                         lc_error *error)
{
    input *source = NULL;
    *board = (pcb){.thickness = NAN};
    TRY(input_open_bytes(name, bytes, count, PCB_MOST_BYTES, &source, error));
    return read_input(source, board, error);
}

void pcb_free(pcb *board)
{
    void *const lists[] = {board->plies.items,      board->nets.items,    board->tracks.items,
                           board->vias.items,       board->pads.items,    board->fills.items,
                           board->footprints.items, board->corners.items, board->outline.items};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        free(lists[i]);
    }
    notes_free(&board->warnings);
    arena_free(&board->memory);
    *board = (pcb){0};
}
