#include "base/config/yaml_fault.h"

#include <string.h>

typedef struct known_fault {
    const char *problem; /* part of libyaml's wording */
    bool at_opening;     /* the mistake is where the construct began, not where it failed */
    const char *advice;
} known_fault;

static const char TAB_ADVICE[] = "YAML does not allow tabs here; indent with spaces";
static const char COLON_ADVICE[] = "write 'key: value', with a colon and then a space";

static const known_fault FAULTS[] = {
    {"tab character", false, TAB_ADVICE},
    {"expected ':'", true, COLON_ADVICE},
    {"',' or ']'", true, "this '[' is not closed, or a comma is missing between its items"},
    {"',' or '}'", true, "this '{' is not closed, or a comma is missing between its items"},
    {"end of stream", true, "this quotation is not closed"},
    {"escape character", false, "put a path with backslashes in single quotes, or use '/'"},
    {"hexdecimal", false, "put a path with backslashes in single quotes, or use '/'"},
    {"mapping values", false,
     "line this key up with its neighbours, and quote a value that holds ': '"},
    {"expected key", false, "line this up with the keys above it, and close any quotation"},
    {"'-' indicator", false, "line this up with the items above it, and start each with '- '"},
    {"cannot start any token", false, "put this value in quotes"},
    {"alphabetic or numeric", false, "put a value that starts with '*' or '&' in quotes"},
    {"node content", false, "a value is missing, or a bracket is not closed"},
    {"control characters", false, "remove it, or save the file as plain text"},
};

/* Lines count from 0, as libyaml's do. */
static const char *line_start(const char *text, size_t line)
{
    for (; line > 0 && strchr(text, '\n'); line--) {
        text = strchr(text, '\n') + 1;
    }
    return text;
}

static size_t line_at_offset(const char *text, size_t offset)
{
    size_t line = 0;
    for (size_t i = 0; i < offset && text[i] != '\0'; i++) {
        line += text[i] == '\n';
    }
    return line;
}

static bool indented_with_tab(const char *line)
{
    return memchr(line, '\t', strspn(line, " \t-")) != NULL;
}

/* After "rate:2Gbps" or "rate = 2Gbps", YAML reads on and fails only at the next key. */
static bool lacks_colon_and_space(const char *line)
{
    const char *key = line + strspn(line, " ");
    const char *mark = key + strcspn(key, ":=#\n");
    return key[0] != '-' && (mark[0] == '=' || (mark[0] == ':' && !strchr(" \t\n", mark[1])));
}

static const known_fault *find_fault(const char *problem)
{
    static const known_fault OTHER = {"", false, "check the indentation, quotes and brackets"};
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++) {
        if (strstr(problem, FAULTS[i].problem)) {
            return &FAULTS[i];
        }
    }
    return &OTHER;
}

void yaml_fault_describe(const yaml_parser_t *parser, const char *name, const char *text,
                         lc_error *error)
{
    const char *problem = parser->problem ? parser->problem : "unreadable";
    const known_fault *fault = find_fault(problem);
    const char *advice = fault->advice;
    size_t line = fault->at_opening ? parser->context_mark.line : parser->problem_mark.line;
    if (parser->error == YAML_READER_ERROR) {
        line = line_at_offset(text, parser->problem_offset);
    } else if (!fault->at_opening && indented_with_tab(line_start(text, line))) {
        advice = TAB_ADVICE;
    } else if (strstr(problem, "mapping values") && line > 0 &&
               lacks_colon_and_space(line_start(text, line - 1))) {
        advice = COLON_ADVICE;
        line--;
    }
    error_describe(error, LC_ERROR_FORMAT, name, line + 1, "not valid YAML (%s): %s", problem,
                   advice);
}
