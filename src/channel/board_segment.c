#include "channel/board_segment.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "board/measure.h"
#include "channel/description/board_keys.h"
#include "model/model_type.h"

/* A model that is filled from something that it does not own. */
typedef struct borrowed_model {
    model base;
    const link_circuit *circuit;
    const loaded_segment *segment;
} borrowed_model;

/* The user's model or file for a part along the link. */
typedef struct loaded_part {
    segment_spec spec;
    loaded_segment segment;
    borrowed_model as_model;
} loaded_part;

static lc_status fill_board(const model *source, lc_network *network, lc_error *error)
{
    return circuit_fill(((const borrowed_model *)source)->circuit, network, error);
}

static lc_status fill_part(const model *source, lc_network *network, lc_error *error)
{
    lc_network *found = NULL;
    TRY(segment_network(((const borrowed_model *)source)->segment, source->layout,
                        network_grid(network), &found, error));
    memcpy(network->s, found->s, found->points * found->ports * found->ports * sizeof *found->s);
    lc_network_free(found);
    return LC_OK;
}

static const model_type board_type = {.fill = fill_board};
static const model_type part_type = {.fill = fill_part};

static void free_board(void *item)
{
    loaded_board *board = item;
    for (size_t i = 0; board && i < board->part_count; i++) {
        loaded_segment_free(&board->parts[i].segment);
        segment_free(&board->parts[i].spec);
    }
    if (board) {
        settings_free(&board->values);
        layout_close(&board->layout);
        free(board);
    }
}

lc_status board_segment_list(const segment_spec *segment, size_t wires_per_lane,
                             board_layout *layout, lc_error *error)
{
    const settings *values = &segment->values;
    const link_request request = {settings_text(values, "link"), settings_text(values, "from"),
                                  settings_text(values, "to"), settings_text(values, "nets"),
                                  wires_per_lane};
    TRY(layout_open(segment->path, &request, layout, error));
    lane_choice choice;
    if (!settings_given(values, "lanes")) {
        return LC_OK;
    }
    TRY(lane_choice_parse(settings_text(values, "lanes"), &choice, error));
    TRY(error_located(layout_check_single(layout, error), error, segment->path, 0));
    return error_located(layout_keep_lanes(layout, choice.lanes, choice.count, error), error,
                         segment->path, 0);
}

static lc_status load_part(loaded_board *board, const part_entry *entry, channel_cache *cache,
                           loaded_part *part, lc_error *error)
{
    board_layout *layout = &board->layout;
    const load_context context = {.layout = {1, layout->routed->wires_per_lane},
                                  .cache = cache,
                                  .warnings = &layout->warnings,
                                  .board_dk = NAN};
    TRY(segment_parse(entry->segment, NULL, &part->spec, error));
    if (part->spec.kind == SEGMENT_SLOT || part->spec.model == &board_kind) {
        return error_set(error, LC_ERROR_USAGE, "a part takes a model or a Touchstone file");
    }
    TRY(segment_open(&part->spec, &context, &part->segment, error));
    TRY(segment_count_lanes(&part->segment, &context, error));
    if (part->segment.lanes != 1) {
        return error_set(error, LC_ERROR_USAGE,
                         "it has %zu lanes, but a part's model is put into each lane in turn; add "
                         ":lanes=1",
                         part->segment.lanes);
    }
    TRY(segment_finish(&part->segment, &context, error));
    part->as_model =
        (borrowed_model){{.type = &part_type, .layout = context.layout}, .segment = &part->segment};
    return LC_OK;
}

static lc_status load_parts(loaded_board *board, const segment_spec *segment, channel_cache *cache,
                            extract_request *request, lc_error *error)
{
    arena *memory = &board->layout.memory;
    LIST_OF(part_entry) entries = {0};
    part_entry entry;
    for (const char *text = settings_text(&segment->values, "parts");
         board_next_part(memory, &text, segment->path, &entry);) {
        LIST_ADD(memory, entries, entry);
    }
    part_model *models = arena_array(memory, entries.count, sizeof *models);
    board->parts = arena_array(memory, entries.count, sizeof *board->parts);
    if (!models || !board->parts) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < entries.count; i++) {
        loaded_part *part = &board->parts[board->part_count++];
        TRY(error_within(load_part(board, &entries.items[i], cache, part, error), error,
                         arena_format(memory, "parts: %s", entries.items[i].pattern)));
        models[i] = (part_model){entries.items[i].pattern, &part->as_model.base};
    }
    request->parts = models;
    request->part_count = entries.count;
    return LC_OK;
}

/* The spacings are left unknown: they vary along the route, so the layout is asked for them. */
static void describe_board(loaded_board *board)
{
    const board_layout *layout = &board->layout;
    const size_t lanes = layout->routed->link->lane_count;
    model_facts *facts = &board->facts;
    *facts = (model_facts){
        .lanes = lanes,
        .geometry = {false, NAN, NAN, NAN, NAN, NAN, NAN, NAN, layout->extracted.stub_resonance_hz},
        .known = {true, lanes > 1, true, true, true, true},
        .loss_invented = board->caveats.no_stackup,
        .assumption = board->caveats.stackup ? board->caveats.stackup : board->caveats.loss,
        .f_max = INFINITY,
        .loss_stated_hz = INFINITY,
        .table_path = layout->board.path,
        .table_sum = layout->board.sum};
    for (size_t wire = 0; wire < layout->routed->wire_count; wire++) {
        facts->length = fmax(facts->length, layout->routed->paths[wire].length +
                                                layout->extracted.extra_length[wire]);
        facts->delay = fmax(facts->delay, layout_wire_delay(layout, wire));
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        const double slowness = SPEED_OF_LIGHT * layout_slowness(layout, lane);
        const double share = 1 / (double)lanes;
        facts->dk += share * slowness * slowness;
        facts->differential_ohm +=
            share * layout_impedance(layout, lane, MODE_DIFFERENTIAL, 0, INFINITY);
        facts->common_ohm += share * layout_impedance(layout, lane, MODE_COMMON, 0, INFINITY);
        facts->single_ended_ohm += share * layout_impedance(layout, lane, MODE_SINGLE, 0, INFINITY);
    }
    for (size_t i = 0; i < board->part_count; i++) {
        facts->f_min = fmax(facts->f_min, board->parts[i].segment.f_min);
        facts->f_max = fmin(facts->f_max, board->parts[i].segment.f_max);
        facts->delay += board->parts[i].segment.delay;
    }
    facts->differential_delay = facts->delay;
}

static lc_status note_choices(loaded_board *board, const segment_spec *segment, lc_error *error)
{
    const board_layout *layout = &board->layout;
    const size_t *ends = routed_wire(layout->routed, 0)->ends;
    const char *const chosen[][2] = {{"link", layout->routed->link->name},
                                     {"from", layout->board.footprints.items[ends[0]].reference},
                                     {"to", layout->board.footprints.items[ends[1]].reference}};
    TRY(settings_copy(&segment->values, &board->values, error));
    for (size_t i = 0; i < COUNT_OF(chosen); i++) {
        TRY(*chosen[i][1]
                ? settings_default(&board->values, key_find(&board_kind.keys, chosen[i][0]),
                                   chosen[i][1], error)
                : LC_OK);
    }
    if (!layout->routed->link->direction_known) {
        notes_add(&board->layout.remarks,
                  "%s is taken to be at the transmitter's end; from=%s turns the link round",
                  chosen[1][1], chosen[2][1]);
    }
    return LC_OK;
}

static lc_status extract(loaded_board *board, const segment_spec *segment,
                         const load_context *context, lc_error *error)
{
    board_layout *layout = &board->layout;
    const size_t wanted = context->layout.wires_per_lane;
    extract_request request = {settings_text(&segment->values, "stackup"),
                               settings_text(&segment->values, "lengthen"),
                               .cache = channel_cache_sections(context->cache)};
    TRY(layout_check_single(layout, error));
    if (wanted != 0 && wanted != layout->routed->wires_per_lane) {
        return error_set(error, LC_ERROR_USAGE, "%s has %s, but the profile is for %s; %s",
                         layout->routed->link->name, wanted == 2 ? "trios" : "pairs",
                         wanted == 2 ? "pairs" : "trios",
                         wanted == 2 ? "use --profile cphy" : "list the trios' wires with nets=");
    }
    TRY(load_parts(board, segment, context->cache, &request, error));
    TRY(layout_extract(layout, &request, error));
    board->caveats = layout_review(layout);
    describe_board(board);
    TRY(note_choices(board, segment, error));
    TRY(notes_status(&layout->warnings, error));
    return arena_status(&layout->memory, error);
}

static lc_status find_or_extract(loaded_segment *made, const load_context *context, lc_error *error)
{
    const segment_spec *segment = made->segment;
    buffer text = {0};
    buffer_format(&text, "%zu ", context->layout.wires_per_lane);
    segment_describe(segment, &text);
    const checksum key = checksum_of_bytes(buffer_text(&text), text.length);
    const bool is_shared = context->cache && segment->sharing == SHARING_FIXED && !text.failed;
    buffer_free(&text);
    made->board = is_shared ? channel_cache_find_item(context->cache, key) : NULL;
    if (made->board) {
        return LC_OK;
    }
    loaded_board *board = memory_array(1, sizeof *board, error);
    if (!board) {
        return LC_ERROR_MEMORY;
    }
    made->board = made->own_board = board;
    TRY(board_segment_list(segment, context->layout.wires_per_lane, &board->layout, error));
    TRY(error_located(extract(board, segment, context, error), error, segment->path, 0));
    if (is_shared && channel_cache_keep_item(context->cache, key, board, free_board)) {
        made->own_board = NULL;
    }
    return LC_OK;
}

lc_status board_segment_open(loaded_segment *made, const load_context *context, lc_error *error)
{
    if (made->segment->model != &board_kind) {
        return LC_OK;
    }
    TRY(find_or_extract(made, context, error));
    const board_layout *layout = &made->board->layout;
    notes_add_all(context->warnings, made->segment->name, &layout->warnings);
    notes_add_all(context->remarks, made->segment->name, &layout->remarks);
    settings_free(&made->values);
    TRY(settings_copy(&made->board->values, &made->values, error));
    borrowed_model *as_model = memory_array(1, sizeof *as_model, error);
    if (!as_model) {
        return LC_ERROR_MEMORY;
    }
    *as_model = (borrowed_model){{.type = &board_type,
                                  .facts = made->board->facts,
                                  .layout = layout->extracted.circuit.layout},
                                 .circuit = &layout->extracted.circuit};
    made->model = &as_model->base;
    return LC_OK;
}

void board_segment_close(loaded_segment *made)
{
    free_board(made->own_board);
}
