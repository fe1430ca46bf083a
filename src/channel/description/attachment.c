#include "channel/description/attachment.h"

#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/io/path.h"
#include "base/memory.h"
#include "network/unknown.h"

static lc_status copy_whole(const lc_network *original, lc_network **copy, lc_error *error)
{
    TRY(network_copy(original, copy, error));
    network_copy_annotations(original, *copy);
    TRY(arena_status(&(*copy)->memory, error));
    return notes_status(&(*copy)->warnings, error);
}

static void describe_bytes(buffer *out, const void *bytes, size_t count)
{
    buffer_format(out, "%s\n", bytes ? checksum_of_bytes(bytes, count).hex : "");
}

static void describe(const lc_network *network, buffer *out)
{
    const size_t terms = network->ports * network->ports;
    const network_gaps *gaps = &network->gaps;
    const double sizes[] = {gaps->loss.from_hz, gaps->loss.to_hz, network->native_ohm};
    describe_bytes(out, network->frequency, network->points * sizeof *network->frequency);
    describe_bytes(out, network->s, network->points * terms * sizeof *network->s);
    describe_bytes(out, network->reference, network->ports * sizeof *network->reference);
    describe_bytes(out, gaps->unmeasured, terms * sizeof *gaps->unmeasured);
    describe_bytes(out, sizes, sizeof sizes);
    describe_bytes(out, &gaps->doubts, sizeof gaps->doubts);
    buffer_format(out, "%d %u %u %d %d %d\n", (int)network->thrus, gaps->unmodelled, gaps->omitted,
                  gaps->blocks_dc, gaps->loss.invented, gaps->loss.assumption != NULL);
    for (size_t port = 0; network->port_names && port < network->ports; port++) {
        buffer_format(out, "%s\n", network->port_names[port] ? network->port_names[port] : "");
    }
}

static lc_status fill(attachment *made, const attachment *next, const char *name,
                      const lc_network *network, lc_error *error)
{
    TRY(copy_whole(network, &made->network, error));
    made->name = arena_text(&made->network->memory, name);
    made->label = arena_format(&made->network->memory, "<%s>", name);
    buffer text = {0};
    describe(made->network, &text);
    made->sum = checksum_of_bytes(buffer_text(&text), text.length);
    buffer_format(&text, "%s%s", made->label, next ? next->whole_sum.hex : "");
    made->whole_sum = checksum_of_bytes(buffer_text(&text), text.length);
    made->network->memory.failed |= text.failed;
    buffer_free(&text);
    return arena_status(&made->network->memory, error);
}

lc_status attachment_add(attachment **list, const char *name, const lc_network *network,
                         lc_error *error)
{
    if (!*name || strpbrk(name, "<>")) {
        return error_set(error, LC_ERROR_USAGE,
                         "a network cannot be named '%s'; give it a name with no < or >", name);
    }
    for (const attachment *other = *list; other; other = other->next) {
        if (strcmp(other->name, name) == 0) {
            return error_set(error, LC_ERROR_USAGE, "two networks are named '%s'; rename one",
                             name);
        }
    }
    attachment *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    atomic_init(&made->holders, 1);
    const lc_status status = fill(made, *list, name, network, error);
    if (status != LC_OK) {
        attachment_release(made);
        return status;
    }
    made->next = *list;
    *list = made;
    return LC_OK;
}

attachment *attachment_hold(attachment *list)
{
    if (list) {
        atomic_fetch_add(&list->holders, 1);
    }
    return list;
}

void attachment_release(attachment *list)
{
    while (list && atomic_fetch_sub(&list->holders, 1) == 1) {
        attachment *next = list->next;
        lc_network_free(list->network);
        free(list);
        list = next;
    }
}

const attachment *attachment_find(const attachment *list, const char *segment)
{
    for (; list; list = list->next) {
        const size_t length = strlen(list->label);
        if (strncmp(segment, list->label, length) == 0 &&
            (segment[length] == '\0' || segment[length] == ':')) {
            return list;
        }
    }
    return NULL;
}

bool attachment_is_label(const char *path)
{
    return *path == '<' && path_ends_with(path, ">") && !path_exists(path);
}
