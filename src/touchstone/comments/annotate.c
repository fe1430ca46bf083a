/* Gives a network that another program has read what its file said in comments. */
#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "lanecheck/touchstone.h"
#include "network/unknown.h"
#include "touchstone/comments/gap_notes.h"
#include "touchstone/comments/port_names.h"

/* The ports may have been reordered or dropped since the notes were written, so every blank term is
 * taken for an unmeasured one too. */
static void mark_unmeasured(const number_list *terms, lc_network *network)
{
    const size_t ports = network->ports;
    for (size_t i = 0; i < terms->count; i += 2) {
        const double *term = terms->items + i;
        if (fmin(term[0], term[1]) >= 1 && fmax(term[0], term[1]) <= (double)ports) {
            network_mark_unmeasured(network, (size_t)term[0] - 1, (size_t)term[1] - 1);
        }
    }
    for (size_t i = 0; terms->count > 0 && i < ports * ports; i++) {
        if (network_term_is_blank(network, i / ports, i % ports)) {
            network_mark_unmeasured(network, i / ports, i % ports);
        }
    }
}

static lc_status annotate(lc_network *network, const char *comments, port_names *names,
                          gap_notes *found, lc_error *error)
{
    file_place place = {.name = "comments", .warnings = &network->warnings, .error = error};
    for (const char *line = comments; *line; line += *line == '\n') {
        const span comment = {line, line + strcspn(line, "\n")};
        bool taken = port_names_note(names, comment);
        place.line++;
        TRY(taken ? LC_OK : gap_notes_read(found, comment, &place, &taken));
        line = comment.end;
    }
    network->thrus = found->thrus != THRU_UNSTATED ? found->thrus : network->thrus;
    network->gaps.unmodelled |= found->gaps.unmodelled;
    network_add_gaps(network, &found->gaps);
    mark_unmeasured(&found->terms, network);
    return port_names_give(names, network, error);
}

lc_status lc_network_annotate(lc_network *network, const char *comments, lc_error *error)
{
    REQUIRE(network);
    REQUIRE(comments);
    port_names names = {0};
    gap_notes found = {0};
    const lc_status status = annotate(network, comments, &names, &found, error);
    arena_free(&names.memory);
    free(found.terms.items);
    return status;
}
