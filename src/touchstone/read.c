#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/bounds.h"
#include "touchstone/reader.h"

static void reader_free(touchstone_reader *reader)
{
    header_free(&reader->header);
    samples_free(&reader->store);
    free(reader->row.items);
    free(reader->gaps.terms.items);
    arena_free(&reader->names.memory);
    port_impedances_free(&reader->impedances);
    mode_hints_free(&reader->hints);
}

static lc_status read_all(touchstone_reader *reader, input *source,
                          const touchstone_options *options, touchstone_facts *facts)
{
    TRY(reader_parse(reader, source));
    TRY(reader_interpret(reader, options, &facts->mixed_mode));
    const option_line *stated = &reader->header.options;
    const char *first_version = stated->references.count > 1 ? "1.1" : "1";
    facts->version = reader->header.version ? reader->header.version : first_version;
    facts->format = FORMAT_NAMES[stated->format];
    facts->parameters = PARAMETER_NAMES[stated->kind];
    facts->noise_points = reader->store.noise_points;
    memcpy(facts->row_warnings, reader->store.row_warnings, sizeof facts->row_warnings);
    facts->sum = input_checksum(source);
    TRY(arena_status(&reader->store.network->memory, reader->place.error));
    return notes_status(reader->place.warnings, reader->place.error);
}

lc_status touchstone_read_input(input *source, const touchstone_options *options,
                                lc_network **network, touchstone_facts *facts, lc_error *error)
{
    static const touchstone_options AS_DESCRIBED = {0};
    touchstone_facts unwanted;
    notes warnings = {0};
    touchstone_reader reader = {
        .place = {.name = input_name(source), .warnings = &warnings, .error = error}};
    reader.store = (sample_store){.header = &reader.header, .place = &reader.place};
    const lc_status status =
        read_all(&reader, source, options ? options : &AS_DESCRIBED, facts ? facts : &unwanted);
    if (status == LC_OK) {
        *network = reader.store.network;
        reader.store.network = NULL;
        (*network)->warnings = warnings;
    } else {
        notes_free(&warnings);
    }
    reader_free(&reader);
    return status;
}

lc_status touchstone_read(const char *path, const touchstone_options *options, lc_network **network,
                          touchstone_facts *facts, lc_error *error)
{
    input *source = NULL;
    lc_network *made = NULL;
    TRY(input_open(path, MAX_TOUCHSTONE_BYTES, &source, error));
    lc_status status = touchstone_read_input(source, options, &made, facts, error);
    input_close(source);
    TRY(status);
    notes_add(&made->sources, "%s", path);
    status = notes_status(&made->sources, error);
    if (status != LC_OK) {
        lc_network_free(made);
        return status;
    }
    *network = made;
    return LC_OK;
}

lc_status lc_network_read(const char *path, lc_network **network, lc_error *error)
{
    REQUIRE_OUTPUT(network);
    REQUIRE(path);
    return touchstone_read(path, NULL, network, NULL, error);
}
