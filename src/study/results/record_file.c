#include "study/results/record_file.h"

#include <string.h>

#include "base/bounds.h"
#include "base/io/input.h"
#include "base/io/path.h"

typedef struct reading {
    const record_reader *reader;
    const char *name;
    buffer line;
    size_t number;
} reading;

static lc_status take_line(reading *file, bool is_ended, lc_error *error)
{
    const record_reader *reader = file->reader;
    const char *text = buffer_text(&file->line);
    if (strspn(text, " \t") == file->line.length) {
        return LC_OK;
    }
    record *item;
    lc_status status = record_parse(text, file->line.length, &item, error);
    if (status == LC_ERROR_FORMAT && (reader->forgiving || (!is_ended && text[0] == '{'))) {
        notes_add(reader->warnings, "%s:%zu: the line is %s, and was left out", file->name,
                  file->number, is_ended ? "no result" : "cut short");
        return LC_OK;
    }
    TRY(error_located(status, error, file->name, file->number));
    status = reader->take(reader->context, item, error);
    record_free(item);
    return status;
}

static lc_status take_bytes(reading *file, const char *bytes, size_t count, lc_error *error)
{
    while (count > 0) {
        const char *end = memchr(bytes, '\n', count);
        const size_t length = end ? (size_t)(end - bytes) : count;
        buffer_add_bytes(&file->line, bytes, length);
        if (file->line.failed) {
            return error_no_memory(error);
        }
        if (file->line.length > MAX_TEXT_BYTES) {
            return error_at(error, LC_ERROR_LIMIT, file->name, file->number,
                            "the line is over %d MB long, so it is not a result",
                            MAX_TEXT_BYTES >> 20);
        }
        if (!end) {
            break;
        }
        TRY(take_line(file, true, error));
        buffer_free(&file->line);
        file->number++;
        bytes += length + 1;
        count -= length + 1;
    }
    return LC_OK;
}

static lc_status take_all(reading *file, input *source, lc_error *error)
{
    char bytes[16384];
    size_t count;
    do {
        TRY(input_read(source, bytes, sizeof bytes, &count, error));
        TRY(take_bytes(file, bytes, count, error));
    } while (count == sizeof bytes);
    return take_line(file, false, error);
}

lc_status record_file_read(const char *path, const record_reader *reader, lc_error *error)
{
    input *source;
    TRY(input_open(path, (uint64_t)MAX_SWEEP_SIZE << 20, &source, error));
    reading file = {.reader = reader, .name = input_name(source), .number = 1};
    const lc_status status = take_all(&file, source, error);
    buffer_free(&file.line);
    input_close(source);
    return status;
}

const char *record_file_path(arena *memory, const char *typed)
{
    return path_is_folder(typed)
               ? arena_format(memory, "%s%s" RESULTS_FILE, typed, *path_name(typed) ? "/" : "")
               : typed;
}
