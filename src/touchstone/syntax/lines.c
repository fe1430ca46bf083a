#include "touchstone/syntax/lines.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/buffer.h"
#include "base/memory.h"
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
    bool last, unterminated, scanned;
    lc_status status; /* of reading it; held back until the blocks before it have been taken */
} block;

typedef struct pipeline {
    input *source;
    buffer partial_line; /* read after the end of the latest block */
    double progress;
    lc_error read_error;
    lc_status status;
    file_place *place;
    line_taker *take;
    touchstone_reader *reader;
    block ring[BLOCKS_A_THREAD * MOST_THREADS];
    /* The rest, and each block's `scanned`, are guarded by the lock. It is not OpenMP's, whose
     * waits spin and so starve the very thread they wait for on a busy machine. */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t ring_size, blocks_read, blocks_taken;
    bool reading, taking, drained, finished;
} pipeline;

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
static lc_status read_to_line_end(pipeline *flow, block *piece, size_t *whole)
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
                    "it has a line of over %d MiB, so it is no Touchstone file; check that it is "
                    "the right one",
                    MAX_LINE_BYTES >> 20);
}

static lc_status fill(pipeline *flow, block *piece)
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

static lc_status hand_over(const pipeline *flow, const block *piece)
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

/* This and the next are called with the lock, and release it while they work. */
static void read_and_scan(pipeline *flow)
{
    block *piece = &flow->ring[flow->blocks_read++ % flow->ring_size];
    flow->reading = true;
    pthread_mutex_unlock(&flow->lock);
    piece->status = fill(flow, piece);

    pthread_mutex_lock(&flow->lock);
    flow->reading = false;
    flow->drained = piece->status != LC_OK || piece->last;
    pthread_cond_signal(&flow->changed);
    pthread_mutex_unlock(&flow->lock);
    if (piece->status == LC_OK) {
        piece->line_count = scan_lines(piece->text, piece->length, piece->lines, piece->values);
    }

    pthread_mutex_lock(&flow->lock);
    piece->scanned = true;
}

static void take_block(pipeline *flow, block *piece)
{
    flow->taking = true;
    pthread_mutex_unlock(&flow->lock);
    const lc_status status = hand_over(flow, piece);

    pthread_mutex_lock(&flow->lock);
    flow->taking = piece->scanned = false;
    flow->blocks_taken++;
    flow->status = status;
    flow->finished = status != LC_OK || piece->last;
    pthread_cond_broadcast(&flow->changed);
}

/* Any thread does whatever is ready. One at a time reads, and one at a time hands blocks over, in
 * the order read; so the outcome is that of a single thread. */
static void work(pipeline *flow, size_t most_blocks)
{
    pthread_mutex_lock(&flow->lock);
    while (!flow->finished && flow->blocks_taken < most_blocks) {
        block *oldest = &flow->ring[flow->blocks_taken % flow->ring_size];
        if (oldest->scanned && !flow->taking) {
            take_block(flow, oldest);
        } else if (!flow->reading && !flow->drained &&
                   flow->blocks_read - flow->blocks_taken < flow->ring_size) {
            read_and_scan(flow);
        } else {
            pthread_cond_wait(&flow->changed, &flow->lock);
        }
    }
    pthread_mutex_unlock(&flow->lock);
}

int lines_thread_count(void)
{
    const int allowed = omp_in_parallel() ? 1 : omp_get_max_threads();
    return allowed < MOST_THREADS ? allowed : MOST_THREADS;
}

lc_status lines_read(input *source, file_place *place, line_taker *take, touchstone_reader *reader)
{
    pipeline flow = {.source = source,
                     .place = place,
                     .take = take,
                     .reader = reader,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER,
                     .ring_size = 1};
    const int threads = lines_thread_count();
    work(&flow, threads > 1 ? SERIAL_BLOCKS : SIZE_MAX);
    if (!flow.finished) {
        flow.ring_size = (size_t)threads * BLOCKS_A_THREAD;
#pragma omp parallel num_threads(threads)
        work(&flow, SIZE_MAX);
    }
    for (size_t i = 0; i < flow.ring_size; i++) {
        free(flow.ring[i].text);
        free(flow.ring[i].lines);
        free(flow.ring[i].values);
    }
    pthread_cond_destroy(&flow.changed);
    pthread_mutex_destroy(&flow.lock);
    buffer_free(&flow.partial_line);
    return flow.status;
}
