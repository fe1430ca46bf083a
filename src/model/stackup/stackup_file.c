#include "model/stackup/stackup_file.h"

#include <math.h>

#include "base/config/document.h"
#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/text/words.h"
#include "model/laminate.h"

const char *const stackup_names[] = {"jlc04161h-7628", "jlc04161h-3313", "oshpark-4",
                                     "fr4-2",          "flex-2",         NULL};

static const char *const file_keys[] = {"format", "name", "source", "layers", NULL};

typedef enum row_kind {
    ROW_COPPER,
    ROW_MASK,
    ROW_CORE,
    ROW_PREPREG,
    ROW_DIELECTRIC
} row_kind;

/* In the order of row_kind. */
static const key_spec thickness_keys[] = {
    LENGTH_KEY("copper", 1e-6, 500e-6, NULL, NULL),
    LENGTH_KEY("mask", 1e-6, 500e-6, NULL, NULL),
    LENGTH_KEY("core", 5e-6, 10e-3, NULL, NULL),
    LENGTH_KEY("prepreg", 5e-6, 10e-3, NULL, NULL),
    LENGTH_KEY("dielectric", 5e-6, 10e-3, NULL, NULL),
};
static const char *const copper_keys[] = {"copper", "name", NULL};
static const char *const row_keys[] = {"copper", "mask",     "core", "prepreg", "dielectric", "dk",
                                       "df",     "material", "name", "beside",  NULL};

/* Leaves `value` alone if the row has no such key. */
static lc_status read_number(const tree_node *row, const key_spec *key, double *value,
                             lc_error *error)
{
    const tree_node *node = tree_find(row, key->name);
    if (node != NULL) {
        key_value parsed;
        TRY(tree_expect(node, TREE_TEXT, error));
        TRY(error_located(key_parse(key, node->text, &parsed, error), error, node->file,
                          node->line));
        *value = parsed.amount.value;
    }
    return LC_OK;
}

static lc_status read_medium(const tree_node *row, row_kind kind, dielectric *medium,
                             lc_error *error)
{
    const tree_node *material = tree_find(row, "material");
    *medium = (dielectric){NAN, NAN};
    if (material != NULL) {
        TRY(tree_expect(material, TREE_TEXT, error));
        TRY(error_located(laminate_load(material->text, medium, error), error, row->file,
                          row->line));
    } else if (kind == ROW_MASK) {
        TRY(laminate_load_mask(medium, error));
    }
    TRY(read_number(row, &(key_spec)DK_KEY, &medium->dk, error));
    TRY(read_number(row, &(key_spec)DF_KEY, &medium->df, error));
    if (isnan(medium->dk) || isnan(medium->df)) {
        return tree_error(row, error,
                          "this %s has no %s; give dk and df, or a material such as fr4",
                          thickness_keys[kind].name, isnan(medium->dk) ? "dk" : "df");
    }
    return LC_OK;
}

static lc_status read_pooling(const tree_node *row, row_kind kind, stackup_ply *ply,
                              lc_error *error)
{
    if (kind != ROW_MASK && tree_find(row, "beside") != NULL) {
        return tree_error(row, error, "only a mask takes beside, its thickness beside the traces");
    }
    double beside = ply->thickness;
    TRY(read_number(row, &(key_spec)LENGTH_KEY("beside", ply->thickness, 1e-3, NULL, NULL), &beside,
                    error));
    ply->pooling = beside - ply->thickness;
    return LC_OK;
}

static lc_status read_row(const tree_node *row, row_kind *kind, stackup_ply *ply, lc_error *error)
{
    TRY(tree_check_keys(row, row_keys, error));
    size_t found = 0;
    for (size_t i = 0; i < COUNT_OF(thickness_keys); i++) {
        if (tree_find(row, thickness_keys[i].name) != NULL) {
            *kind = (row_kind)i;
            found++;
        }
    }
    if (found != 1) {
        return tree_error(row, error,
                          "a layer takes one of copper, prepreg, core, dielectric and mask, with "
                          "its thickness, as in {copper: 35um}");
    }
    ply->core = *kind == ROW_CORE;
    TRY(read_number(row, &thickness_keys[*kind], &ply->thickness, error));
    TRY(read_pooling(row, *kind, ply, error));
    return *kind == ROW_COPPER ? tree_check_keys(row, copper_keys, error)
                               : read_medium(row, *kind, &ply->medium, error);
}

static lc_status add_row(const tree_node *rows, size_t index, stackup *board, lc_error *error)
{
    const tree_node *row = &rows->children[index];
    row_kind kind = ROW_COPPER;
    stackup_ply ply = {0};
    TRY(read_row(row, &kind, &ply, error));
    stackup_layer *last = board->count > 0 ? &board->layers[board->count - 1] : NULL;
    if (kind == ROW_MASK) {
        if (index > 0 && index + 1 < rows->count) {
            return tree_error(row, error, "a mask can only be the first or the last layer");
        }
        *(index == 0 ? &board->top_mask : &board->bottom_mask) = ply;
    } else if (kind == ROW_COPPER) {
        if (last != NULL && last->ply_count == 0) {
            return tree_error(row, error, "two copper layers touch; put a dielectric between them");
        }
        if (board->count == STACKUP_MOST_LAYERS) {
            return tree_error(row, error, "a stack-up takes up to %d copper layers",
                              STACKUP_MOST_LAYERS);
        }
        board->layers[board->count++].copper = ply.thickness;
    } else if (last == NULL) {
        return tree_error(row, error,
                          "only a mask can lie outside the copper; call a coverlay mask");
    } else if (last->ply_count == STACKUP_MOST_PLIES) {
        return tree_error(
            row, error,
            "up to %d dielectrics can lie between two copper layers; merge similar ones",
            STACKUP_MOST_PLIES);
    } else {
        last->plies[last->ply_count++] = ply;
    }
    return LC_OK;
}

static lc_status read_board(const tree_node *root, stackup *board, lc_error *error)
{
    const tree_node *rows = NULL;
    TRY(tree_check_keys(root, file_keys, error));
    TRY(tree_require(root, "layers", TREE_LIST, &rows, error));
    for (size_t i = 0; i < rows->count; i++) {
        TRY(add_row(rows, i, board, error));
    }
    if (board->count < 2 || board->layers[board->count - 1].ply_count > 0) {
        return tree_error(rows, error,
                          "list the whole board from the top down: two copper layers or more, "
                          "with only a mask outside them");
    }
    return LC_OK;
}

static bool is_file_key(const char *word)
{
    return words_find(file_keys, word) >= 0;
}

static lc_status refuse_name(arena *memory, const char *name, lc_error *error)
{
    suggestion nearest = {.typed = name};
    const char *known = "";
    for (size_t i = 0; stackup_names[i] != NULL; i++) {
        suggestion_offer(&nearest, stackup_names[i]);
        known = arena_format(memory, "%s%s%s", known, i > 0 ? ", " : "", stackup_names[i]);
    }
    return error_set(
        error, LC_ERROR_USAGE, "there is no stack-up or file '%s'%s; the built-in ones are %s",
        name, nearest.best ? arena_format(memory, " (did you mean %s?)", nearest.best) : "", known);
}

static lc_status load(arena *memory, const char *name, stackup *board, checksum *sum,
                      lc_error *error)
{
    const tree_node *root = NULL;
    const int built_in = words_find(stackup_names, name);
    if (built_in >= 0) {
        const char *path = arena_format(memory, "data/stackups/%s.yaml", stackup_names[built_in]);
        TRY(tree_built_in(path, &root, error));
    } else if (!path_exists(name)) {
        return refuse_name(memory, name, error);
    } else {
        char *text = NULL;
        TRY(text_file_read(memory, name, &text, sum, error));
        TRY(document_parse(memory, name, text, is_file_key, &root, error));
    }
    return read_board(root, board, error);
}

lc_status stackup_load(const char *name_or_path, stackup *board, checksum *sum, lc_error *error)
{
    *board = (stackup){0};
    arena memory = {0};
    const lc_status status = load(&memory, name_or_path, board, sum, error);
    arena_free(&memory);
    return status;
}

lc_status stackup_choose(const model_job *job, model *made, stackup *board)
{
    const char *name = settings_text(job->values, "stackup");
    if (settings_word(job->values, "stackup") < 0) {
        made->facts.table_path = arena_text(&made->memory, name);
    }
    return error_within(stackup_load(name, board, &made->facts.table_sum, job->error), job->error,
                        "stackup");
}

lc_status stackup_choose_layer(const model_job *job, const stackup *board, const char *key,
                               size_t usual, size_t *layer)
{
    TRY(job_default(job, key, (double)usual + 1));
    *layer = (size_t)settings_number(job->values, key) - 1;
    if (*layer >= board->count) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "%s cannot be %zu; it takes 1 to %zu, the copper layers of %s", key,
                         *layer + 1, board->count, settings_text(job->values, "stackup"));
    }
    return LC_OK;
}
