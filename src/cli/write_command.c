/* The commands `cascade`, `convert` and `assemble`, which write Touchstone files. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/process.h"
#include "base/text/words.h"
#include "file_commands.h"
#include "terminal.h"
#include "waiting.h"

typedef lc_status network_maker(const lc_channel *channel, lc_network **network, lc_error *error);

typedef struct write_request {
    const char *path;
    int version, format; /* places in the lists of words */
    double reference;    /* 0 keeps the network's */
} write_request;

static bool read_reference(const char *text, double *ohm)
{
    char *unit = NULL;
    *ohm = strtod(text, &unit);
    unit += *unit == ' ';
    if (!(*ohm >= 1e-3 && *ohm <= 1e6) ||
        (*unit && !words_equal(unit, "ohm") && !words_equal(unit, "ohms"))) {
        complain("--reference cannot be '%s'; it takes a resistance such as 50ohm", text);
        return false;
    }
    return true;
}

static bool read_request(const arguments *typed, write_request *request)
{
    static const char *const versions[] = {"auto", "1", "2", NULL};
    static const char *const formats[] = {"ri", "ma", "db", NULL};
    const char *reference = arguments_value(typed, "--reference");
    *request = (write_request){.path = arguments_value(typed, "-o")};
    if (!request->path) {
        complain("say where to write: -o FILE, or -o - for standard output");
    }
    return request->path && arguments_word(typed, "--touchstone", versions, &request->version) &&
           arguments_word(typed, "--format", formats, &request->format) &&
           (!reference || read_reference(reference, &request->reference));
}

static lc_status write_network(lc_network *network, const write_request *request, lc_error *error)
{
    for (size_t i = 0; lc_network_warning(network, i); i++) {
        warn(lc_network_warning(network, i));
    }
    for (size_t i = 0; lc_network_remark(network, i); i++) {
        remark(lc_network_remark(network, i));
    }
    const bool is_standard = strcmp(request->path, "-") == 0;
    waiting_stop();
    if (!is_standard || !os_is_terminal(stdout)) {
        waiting_start("writing");
    }
    if (!is_standard) {
        os_catch_interrupts(); /* so that the part that has been written is removed */
    }
    const lc_status status =
        request->reference > 0 ? lc_network_renormalise(network, request->reference, error) : LC_OK;
    return status != LC_OK
               ? status
               : lc_network_write(network, request->path, (lc_touchstone_version)request->version,
                                  (lc_touchstone_format)request->format, error);
}

static void remark_on_ports(const lc_network *network, const char *path)
{
    const size_t wires = lc_network_ports(network) / 2;
    char message[1200];
    (void)snprintf(message, sizeof message,
                   "wrote %s: %zu ports, %zu points; the wire from port n ends at port n + %zu",
                   path, 2 * wires, lc_network_points(network), wires);
    remark(message);
}

static void remark_on_assembly(const lc_network *network, const char *path)
{
    char message[1200];
    (void)snprintf(message, sizeof message, "wrote %s: %zu ports, %zu points", path,
                   lc_network_ports(network), lc_network_points(network));
    remark(message);
}

static exit_code make_and_write(const arguments *typed, network_maker *make)
{
    write_request request;
    lc_channel *channel =
        read_request(typed, &request) ? arguments_channel(typed, typed->word_count) : NULL;
    if (!channel) {
        return EXIT_BAD_INPUT;
    }
    lc_error error;
    lc_network *network = NULL;
    waiting_start("reading");
    lc_status status = make(channel, &network, &error);
    if (status == LC_OK) {
        status = write_network(network, &request, &error);
    }
    if (status == LC_OK && make == lc_channel_cascade) {
        remark_on_ports(network, request.path);
    } else if (status == LC_OK && make == lc_channel_assemble) {
        remark_on_assembly(network, request.path);
    }
    lc_network_free(network);
    lc_channel_free(channel);
    const exit_code code = status == LC_OK ? EXIT_PASS : complain_of(&error);
    os_end_if_interrupted();
    return code;
}

static exit_code run_cascade(const arguments *typed)
{
    return make_and_write(typed, lc_channel_cascade);
}

static exit_code run_convert(const arguments *typed)
{
    return make_and_write(typed, lc_channel_read_network);
}

static exit_code run_assemble(const arguments *typed)
{
    return make_and_write(typed, lc_channel_assemble);
}

static const flag write_flags[] = {
    {.name = "-o", .value = "FILE", .help = "where to write; .gz compresses, - is standard output"},
    {.name = "--touchstone", .value = "1|2", .help = "the version (default 2 for a .ts name)"},
    {.name = "--format",
     .value = "ri|ma|db",
     .help = "real and imaginary (default), magnitude and angle, or dB"},
    {.name = "--reference", .value = "OHMS", .help = "renormalise every port to this impedance"},
    {0},
};

static const flag cascade_flags[] = {
    {.name = "--band",
     .value = "FIRST:LAST:STEP",
     .help = "the frequencies (default the files' own)",
     .key = "band"},
    {0},
};

const command cascade_command = {
    .name = "cascade",
    .usage = "SEGMENT... -o FILE [FLAGS]",
    .summary = "write the joined segments as one Touchstone file",
    .details =
        "The first half of the ports are the near ends of the wires, and the second half the far "
        "ends in the same order. A segment with deembed is de-embedded from its neighbour.",
    .examples =
        "  lanecheck cascade board.s8p via.s8p flex.s8p -o channel.s8p\n"
        "  lanecheck cascade trace:length=100mm --band 0Hz:10GHz:10MHz -o trace.s4p\n"
        "  lanecheck cascade left.s4p:deembed measured.s4p right.s4p:deembed -o cable.s4p\n",
    .flags = {write_flags, cascade_flags, segment_flags},
    .run = run_cascade,
};

const command convert_command = {
    .name = "convert",
    .usage = "FILE -o FILE [FLAGS]",
    .summary = "write a file in another version, format or reference",
    .details = "The ports keep their numbers. The output is always single-ended S-parameters.",
    .examples = "  lanecheck convert solver.ts -o solver.s4p --reference 50ohm\n"
                "  lanecheck convert analyser.s4p:as=mixed-mode -o single-ended.s4p --format db\n",
    .flags = {write_flags},
    .run = run_convert,
};

const command assemble_command = {
    .name = "assemble",
    .usage = "FILE:at=PORT-PORT... -o FILE [FLAGS]",
    .summary = "build one N-port from sweeps of two ports at a time",
    .details = "at=1-3 says that the file's port 1 was on port 1 of the whole, and its port 2 on "
               "port 3. A term that was swept twice is checked and averaged. One that was not "
               "swept stays unknown, and a check that needs it is incomplete.",
    .examples = "  lanecheck assemble p.s2p:at=1-2 n.s2p:at=3-4 near.s2p:at=1-3 far.s2p:at=2-4 \\\n"
                "      pn.s2p:at=1-4 np.s2p:at=3-2 -o pair.s4p\n",
    .flags = {write_flags},
    .run = run_assemble,
};
