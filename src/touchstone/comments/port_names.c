#include "touchstone/comments/port_names.h"

#include "base/bounds.h"
#include "base/text/utf8.h"
#include "touchstone/syntax/numbers.h"

enum {
    LONGEST_NAME = 200 /* bytes; the rest is dropped */
};

/* "Port[1] = x", "Port 1 = x", "Port 1 : x", "Port1_x::net" or "Touchstone port 1 = x". */
static bool take_port_number(span *rest, size_t *port)
{
    span_skip(rest, "!");
    (void)span_take(rest, "Touchstone ");
    if (!span_take(rest, "Port")) {
        return false;
    }
    span_skip(rest, "[");
    if (!span_take_count(rest, port) || *port < 1 || *port > MAX_PORTS) {
        return false;
    }
    span_skip(rest, "]");
    return span_take(rest, "=") || span_take(rest, ":") ||
           (span_take(rest, "_") && span_contains(*rest, "::"));
}

/* As UTF-8 with no control characters. */
static const char *printable_copy(arena *memory, span text)
{
    const int length = span_length(text) < LONGEST_NAME ? (int)span_length(text) : LONGEST_NAME;
    buffer decoded = {0};
    for (const char *at = arena_format(memory, "%.*s", length, text.start); *at;) {
        const uint32_t character = utf8_next_or_legacy(&at);
        const bool control = character < ' ' || (character > '~' && character < 0xA0);
        utf8_add(&decoded, control ? ' ' : character);
    }
    const char *name = arena_text(memory, buffer_text(&decoded));
    memory->failed |= decoded.failed;
    buffer_free(&decoded);
    return name;
}

bool port_names_note(port_names *found, span comment)
{
    size_t port = 0;
    if (!take_port_number(&comment, &port)) {
        return false;
    }
    const span name = span_trimmed(comment, FIELD_SEPARATORS);
    if (!found->names) {
        found->names = arena_array(&found->memory, MAX_PORTS, sizeof *found->names);
    }
    if (found->names && !found->names[port - 1] && !span_is_empty(name)) {
        found->names[port - 1] = printable_copy(&found->memory, name);
    }
    return true;
}

lc_status port_names_give(const port_names *found, lc_network *network, lc_error *error)
{
    TRY(arena_status(&found->memory, error));
    if (found->names) {
        network->port_names = arena_array(&network->memory, network->ports, sizeof(const char *));
        for (size_t port = 0; network->port_names && port < network->ports; port++) {
            network->port_names[port] = arena_text(&network->memory, found->names[port]);
        }
    }
    return arena_status(&network->memory, error);
}
