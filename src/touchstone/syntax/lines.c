#include "touchstone/syntax/lines.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/buffer.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "touchstone/scan/scan.h"

enum {
    BLOCK_BYTES = 128 << 10, /* with its numbers, it stays in a core's cache */
    SERIAL_BLOCKS = 8,       /* a file this small is not worth waking threads for */
    MOST_THREADS = 6,        /* more would only wait their turn to read */
    BLOCKS_A_THREAD = 2
};

/* Whole lines of text, and what the fast path made of them. */
typedef struct block {
    char *text;
    size_t length, capacity;
    scanned_line *lines;
    size_t line_count;
    double *values;
    double progress_before, progress; /* through the file, at its start and end */
    bool last, unterminated;
    lc_status status; /* of reading it; held back until the blocks before it have been taken */
} block;

typedef struct line_reader {
    input *source;
    buffer partial_line; /* read after the end of the latest block */
    double progress;
    lc_error read_error;
    file_place *place;
    line_taker *take;
    touchstone_reader *reader;
} line_reader;

static lc_status make_room(block *piece, size_t needed, lc_error *error)
{
    if (needed <= piece->capacity) {
        return LC_OK;
    }
    const size_t capacity = needed + needed / 4;
    char *text = realloc(piece->text, capacity + SCAN_PADDING);
    if (!text) {
        return error_no_memory(error);
    }
    piece->text = text;
    piece->capacity = capacity;
    free(piece->lines);
    free(piece->values);
    piece->lines = malloc((capacity + 1) * sizeof *piece->lines);
    piece->values = malloc(capacity / 2 * sizeof *piece->values);
    return piece->lines && piece->values ? LC_OK : error_no_memory(error);
}

/* Reads on until there is a line end, and sets `*whole` to the length up to the last one. */
static lc_status read_to_line_end(line_reader *flow, block *piece, size_t *whole)
{
    while (piece->length <= MAX_LINE_BYTES) {
        const size_t before = piece->length;
        size_t count = 0;
        TRY(make_room(piece, before + BLOCK_BYTES, &flow->read_error));
        TRY(input_read(flow->source, piece->text + before, BLOCK_BYTES, &count, &flow->read_error));
        piece->length += count;
        if (count < BLOCK_BYTES) {
            piece->last = true;
            piece->unterminated = piece->length > 0 && piece->text[piece->length - 1] != '\n';
            if (piece->unterminated) {
                piece->text[piece->length++] = '\n';
            }
            *whole = piece->length;
            return LC_OK;
        }
        if (memchr(piece->text + before, '\n', count)) {
            for (*whole = piece->length; piece->text[*whole - 1] != '\n';) {
                --*whole;
            }
            return LC_OK;
        }
    }
    return error_at(&flow->read_error, LC_ERROR_LIMIT, input_name(flow->source), 0,
                    "it has a line of over %d MiB, so it is not a Touchstone file; check that it "
                    "is the right one",
                    MAX_LINE_BYTES >> 20);
}

static lc_status fill(line_reader *flow, block *piece)
{
    buffer *partial = &flow->partial_line;
    TRY(make_room(piece, partial->length + BLOCK_BYTES, &flow->read_error));
    memcpy(piece->text, buffer_text(partial), partial->length);
    piece->length = partial->length;
    piece->progress_before = flow->progress;
    size_t whole = 0;
    TRY(read_to_line_end(flow, piece, &whole));
    partial->length = 0;
    buffer_add_bytes(partial, piece->text + whole, piece->length - whole);
    piece->length = whole;
    memset(piece->text + whole, ' ', SCAN_PADDING);
    piece->progress = flow->progress = input_progress(flow->source);
    return partial->failed ? error_no_memory(&flow->read_error) : LC_OK;
}

static lc_status hand_over(const line_reader *flow, const block *piece)
{
    if (piece->status != LC_OK) {
        if (flow->place->error) {
            *flow->place->error = flow->read_error;
        }
        return piece->status;
    }
    const double per_byte =
        (piece->progress - piece->progress_before) / (double)(piece->length + 1);
    text_line line = {.text = piece->text, .numbers = piece->values};
    for (size_t i = 0; i < piece->line_count; i++) {
        line.length = (size_t)(piece->text + piece->lines[i].end - line.text);
        const double *numbers_end = piece->values + piece->lines[i].words_end;
        line.count = piece->lines[i].plain ? (size_t)(numbers_end - line.numbers) : 0;
        line.unterminated = piece->unterminated && i + 1 == piece->line_count;
        flow->place->line++;
        flow->place->progress = piece->progress_before + per_byte * piece->lines[i].end;
        TRY(flow->take(flow->reader, &line));
        line.text += line.length + 1;
        line.numbers = numbers_end;
    }
    return LC_OK;
}

static lc_status read_block(void *context, pipeline_slot *slot, lc_error *error)
{
    block *piece = slot->item = slot->item ? slot->item : memory_array(1, sizeof *piece, error);
    if (!piece) {
        return LC_ERROR_MEMORY;
    }
    piece->status = fill(context, piece);
    slot->last = piece->status != LC_OK || piece->last;
    return LC_OK;
}

static lc_status scan_block(void *context, pipeline_slot *slot, lc_error *error)
{
    (void)context, (void)error;
    block *piece = slot->item;
    if (piece->status == LC_OK) {
        piece->line_count = scan_lines(piece->text, piece->length, piece->lines, piece->values);
    }
    return LC_OK;
}

static lc_status take_block(void *context, pipeline_slot *slot, lc_error *error)
{
    const line_reader *flow = context;
    const lc_status status = hand_over(flow, slot->item);
    if (status != LC_OK && flow->place->error) {
        *error = *flow->place->error;
    }
    return status;
}

static void free_block(void *item)
{
    block *piece = item;
    free(piece->text);
    free(piece->lines);
    free(piece->values);
    free(piece);
}

int lines_thread_count(void)
{
    const int allowed = omp_in_parallel() ? 1 : omp_get_max_threads();
    return allowed < MOST_THREADS ? allowed : MOST_THREADS;
}

lc_status lines_read(input *source, file_place *place, line_taker *take, touchstone_reader *reader)
{
    line_reader flow = {.source = source, .place = place, .take = take, .reader = reader};
    const pipeline_plan plan = {.start = read_block,
                                .make = scan_block,
                                .deliver = take_block,
                                .release = free_block,
                                .context = &flow,
                                .count = SIZE_MAX,
                                .threads = (size_t)lines_thread_count(),
                                .slots_per_thread = BLOCKS_A_THREAD,
                                .serial_count = SERIAL_BLOCKS};
    const lc_status status = pipeline_execute(&plan, place->error);
    buffer_free(&flow.partial_line);
    return status;
}
