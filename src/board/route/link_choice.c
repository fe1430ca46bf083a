/* The keys link=, nets=, from= and to=. */
#include <string.h>

#include "base/buffer.h"
#include "base/text/words.h"
#include "board/route/link.h"
#include "board/route/part.h"

static const char NET_SEPARATORS[] = "+; ";

typedef struct choice {
    arena *memory;
    const netlist *list;
    const link_request *request;
    size_t from, to;
    lc_error *error;
} choice;

const char *links_describe(arena *memory, const pcb *board, board_links links)
{
    buffer text = {0};
    for (size_t i = 0; i < links.count; i++) {
        const size_t *ends = links.items[i].lanes[0].wires[0].ends;
        buffer_format(&text, "%s%s (%s to %s)", i ? ", " : "", links.items[i].name,
                      board->footprints.items[ends[0]].reference,
                      board->footprints.items[ends[1]].reference);
    }
    const char *kept = arena_text(memory, buffer_text(&text));
    buffer_free(&text);
    return kept;
}

/* By a net, or by the name that the link has beyond a series part. */
static bool is_known_as(const netlist *list, const board_link *link, const char *typed)
{
    for (const board_lane *lane = link->lanes; lane < link->lanes + link->lane_count; lane++) {
        for (const board_wire *wire = lane->wires; wire < lane->wires + lane->wire_count; wire++) {
            for (size_t i = 0; i < wire->net_count; i++) {
                const size_t named = list->nets[wire->nets[i]].lane;
                if (net_is_called(list->board, wire->nets[i], typed) ||
                    (link->is_listed && named != NO_INDEX &&
                     words_equal(list->named.items[named].name.stem, typed))) {
                    return true;
                }
            }
        }
    }
    return false;
}

static bool link_reaches(const pcb *board, const board_link *link, size_t part)
{
    bool reaches = part == NO_INDEX;
    for (size_t i = 0; !reaches && i < link->lane_count; i++) {
        reaches = wire_reaches(board, &link->lanes[i].wires[0], part);
    }
    return reaches;
}

static bool is_image_sensor(const pcb_footprint *part)
{
    static const char *const families[] = {"IMX2", "IMX3", "IMX4", "IMX5", "OV",  "AR0", "AR1",
                                           "OS0",  "OX0",  "GC0",  "GC2",  "HM0", "VD5"};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        found = found || strncmp(part->value, families[i], strlen(families[i])) == 0;
    }
    return found;
}

/* Nothing in the file says which end transmits. A sensor does, a display's link starts at an IC,
 * and a camera's at a connector. */
static size_t guess_transmitter(const pcb *board, const board_link *link)
{
    const size_t *ends = link->lanes[0].wires[0].ends; /* the larger part first */
    const pcb_footprint *parts = board->footprints.items;
    if (is_image_sensor(&parts[ends[0]]) || is_image_sensor(&parts[ends[1]])) {
        return ends[is_image_sensor(&parts[ends[1]])];
    }
    const bool is_camera = strstr(link->name, "CSI") || strstr(link->name, "CAM");
    return ends[is_camera ? part_kind_of(&parts[ends[1]]) == PART_CONNECTOR
                          : part_kind_of(&parts[ends[1]]) == PART_SMALL_IC];
}

/* A wire may have a connector of its own, as on a test board, so each is turned like the first. */
static void orient(const choice *job, board_link *link)
{
    const pcb *board = job->list->board;
    link->direction_known = job->from != NO_INDEX || job->to != NO_INDEX;
    board_wire leader = link->lanes[0].wires[0];
    wire_choose_ends(job->list, &leader,
                     link->direction_known ? job->from : guess_transmitter(board, link), job->to);
    for (board_lane *lane = link->lanes; lane < link->lanes + link->lane_count; lane++) {
        for (board_wire *wire = lane->wires; wire < lane->wires + lane->wire_count; wire++) {
            const bool has_from = job->from != NO_INDEX && wire_reaches(board, wire, job->from);
            wire_choose_ends(job->list, wire, has_from ? job->from : leader.ends[0],
                             leader.ends[1]);
        }
    }
}

static lc_status find_part(const choice *job, const char *key, const char *reference, size_t *part)
{
    *part = reference ? part_find(job->list->board, reference) : NO_INDEX;
    if (reference && *part == NO_INDEX) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "%s=%s: the board has no such part; `lanecheck info` on the board alone "
                         "lists each link's ends",
                         key, reference);
    }
    return LC_OK;
}

/* The longest start of `*text` that names a net, since a name may end in the separator '+'. */
static lc_status take_net(const choice *job, const char **text, size_t *net)
{
    const pcb *board = job->list->board;
    char *typed = arena_text(job->memory, *text);
    TRY(arena_status(job->memory, job->error));
    for (size_t length = strlen(typed); length > 0; length--) {
        const bool at_boundary = strchr(NET_SEPARATORS, (*text)[length]) != NULL;
        typed[length] = '\0';
        size_t matches = 0;
        for (size_t i = 1; at_boundary && i < board->nets.count; i++) {
            const bool is_exact = strcmp(board->nets.items[i], typed) == 0;
            if (is_exact || net_is_called(board, i, typed)) {
                *net = i;
                matches = is_exact ? 1 : matches + 1;
                if (is_exact) {
                    break;
                }
            }
        }
        if (matches > 1) {
            return error_set(job->error, LC_ERROR_USAGE,
                             "nets: several sheets have a %s; give its whole name, such as %s",
                             typed, board->nets.items[*net]);
        }
        if (matches == 1) {
            *text += length + strspn(*text + length, NET_SEPARATORS);
            return LC_OK;
        }
    }
    return error_set(job->error, LC_ERROR_USAGE, "nets: the board has no net %.*s",
                     (int)strcspn(*text, NET_SEPARATORS), *text);
}

static lc_status take_lane(const choice *job, const char **text, board_link *link)
{
    const netlist *list = job->list;
    named_lane seed = {.wire_count = job->request->wires_per_lane == 3 ? 3 : 2,
                       .name = {"", "", false, true, -1, INTERFACE_MIPI}};
    for (size_t i = 0; i < seed.wire_count; i++) {
        if (!**text || link->lane_count == MOST_LINK_LANES) {
            return error_set(job->error, LC_ERROR_USAGE,
                             "nets takes up to %d whole lanes of %zu nets each, as in "
                             "nets=D0_P+D0_N+CLK_P+CLK_N",
                             MOST_LINK_LANES, seed.wire_count);
        }
        TRY(take_net(job, text, &seed.nets[i]));
        bool is_repeat =
            i > 0 && (seed.nets[i] == seed.nets[0] || seed.nets[i] == seed.nets[i - 1]);
        for (size_t k = 0; k < link->lane_count * seed.wire_count; k++) {
            const board_lane *earlier = &link->lanes[k / seed.wire_count];
            is_repeat =
                is_repeat || wire_has_net(&earlier->wires[k % seed.wire_count], seed.nets[i]);
        }
        if (is_repeat) {
            return error_set(
                job->error, LC_ERROR_USAGE,
                "nets: %s is on a wire that is listed already; give one net for each wire",
                list->board->nets.items[seed.nets[i]]);
        }
    }
    if (list->nets[seed.nets[0]].lane != NO_INDEX) {
        seed.name = list->named.items[list->nets[seed.nets[0]].lane].name;
    }
    link->lanes[link->lane_count++] = lane_follow(list, &seed);
    return LC_OK;
}

static lc_status link_of_nets(const choice *job, board_links *chosen)
{
    board_link link = {.name = job->request->link ? job->request->link : "nets", .is_listed = true};
    const char *text = job->request->nets;
    do {
        TRY(take_lane(job, &text, &link));
    } while (*text);
    for (board_lane *lane = link.lanes; lane < link.lanes + link.lane_count; lane++) {
        for (board_wire *wire = lane->wires; wire < lane->wires + lane->wire_count; wire++) {
            wire_choose_ends(job->list, wire, job->from, job->to);
            if (wire->ends[0] == NO_INDEX || wire->ends[1] == NO_INDEX) {
                return error_set(job->error, LC_ERROR_DATA,
                                 "%s does not join two ICs or connectors; name its ends with "
                                 "from= and to=",
                                 job->list->board->nets.items[wire->nets[0]]);
            }
        }
    }
    LIST_ADD(job->memory, *chosen, link);
    return LC_OK;
}

static lc_status refuse(const choice *job, board_links listed)
{
    const link_request *request = job->request;
    for (size_t i = 0; listed.count == 0 && i < job->list->named.count; i++) {
        const named_lane *lane = &job->list->named.items[i];
        if (lane->name.interface == INTERFACE_MIPI && lane->name.is_data) {
            return error_set(job->error, LC_ERROR_DATA,
                             "no MIPI link was found: %s is not routed from one IC or connector to "
                             "another; fit any parts in series, or give nets= with from= and to=",
                             job->list->board->nets.items[lane->nets[0]]);
        }
    }
    if (listed.count == 0) {
        return error_set(
            job->error, LC_ERROR_DATA,
            "no MIPI link was found: no pair of tracks is named like CSI_D0_P; list the "
            "nets, as in nets=D0_P+D0_N+CLK_P+CLK_N");
    }
    return error_set(
        job->error, LC_ERROR_USAGE, "no link%s%s%s%s%s%s; the board has %s",
        request->link ? " is called " : "", request->link ? request->link : "",
        request->from ? (request->link ? " and starts at " : " starts at ") : "",
        request->from ? request->from : "",
        request->to ? (request->link || request->from ? " and ends at " : " ends at ") : "",
        request->to ? request->to : "", links_describe(job->memory, job->list->board, listed));
}

static lc_status filter_links(const choice *job, board_links *chosen)
{
    const pcb *board = job->list->board;
    const char *name = job->request->link;
    const board_links all = links_find(job->memory, job->list);
    TRY(arena_status(job->memory, job->error));
    board_links listed = {0};
    bool named_exactly = false;
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i].is_listed) {
            LIST_ADD(job->memory, listed, all.items[i]);
            named_exactly = named_exactly || (name && words_equal(all.items[i].name, name));
        }
    }
    for (size_t i = 0; i < all.count; i++) {
        const board_link *link = &all.items[i];
        const bool fits = !name           ? link->is_listed
                          : named_exactly ? link->is_listed && words_equal(link->name, name)
                                          : is_known_as(job->list, link, name);
        if (fits && link_reaches(board, link, job->from) && link_reaches(board, link, job->to)) {
            LIST_ADD(job->memory, *chosen, *link);
        }
    }
    return chosen->count > 0 ? LC_OK : refuse(job, listed);
}

lc_status links_choose(arena *memory, const netlist *list, const link_request *request,
                       board_links *chosen, lc_error *error)
{
    choice job = {memory, list, request, NO_INDEX, NO_INDEX, error};
    *chosen = (board_links){0};
    TRY(find_part(&job, "from", request->from, &job.from));
    TRY(find_part(&job, "to", request->to, &job.to));
    if (job.from != NO_INDEX && job.from == job.to) {
        return error_set(error, LC_ERROR_USAGE, "from and to are both %s; name the two ends",
                         request->from);
    }
    TRY(request->nets ? link_of_nets(&job, chosen) : filter_links(&job, chosen));
    for (size_t i = 0; i < chosen->count; i++) {
        if (!link_reaches(list->board, &chosen->items[i], job.from) ||
            !link_reaches(list->board, &chosen->items[i], job.to)) {
            return error_set(error, LC_ERROR_USAGE, "the nets do not reach %s",
                             link_reaches(list->board, &chosen->items[i], job.from)
                                 ? request->to
                                 : request->from);
        }
        orient(&job, &chosen->items[i]);
    }
    return arena_status(memory, error);
}
