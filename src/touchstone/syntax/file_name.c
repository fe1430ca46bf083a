#include "touchstone/syntax/file_name.h"

#include "base/io/path.h"
#include "touchstone/syntax/header.h"
#include "touchstone/touchstone.h"

/* Takes the last ending, without its dot, off `name`; empty if there is none. */
static span take_ending(span *name)
{
    for (const char *at = name->end; at > name->start; at--) {
        if (at[-1] == '.') {
            const span ending = {at, name->end};
            name->end = at - 1;
            return ending;
        }
    }
    return (span){name->end, name->end};
}

file_ending file_name_read(const char *path)
{
    span name = span_of(path_name(path)), ending = take_ending(&name);
    file_ending found = {.gzip = span_equals(ending, "gz")};
    ending = found.gzip ? take_ending(&name) : ending;
    found.version_two = span_equals(ending, "ts");
    for (parameter_kind kind = PARAMETER_S; PARAMETER_NAMES[kind]; kind++) {
        span rest = ending;
        size_t ports = 0;
        if (span_take(&rest, PARAMETER_NAMES[kind]) && span_take_count(&rest, &ports) &&
            span_equals(rest, "p")) {
            found.ports = ports;
            found.scattering = kind == PARAMETER_S;
        }
    }
    return found;
}

bool touchstone_has_extension(const char *path)
{
    const file_ending ending = file_name_read(path);
    return ending.ports > 0 || ending.version_two;
}
