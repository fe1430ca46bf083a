#include "study/list_line.h"

#include <string.h>

#include "base/io/path.h"

static const char BLANKS[] = " \t";

static bool names_a_file(const char *list, const char *line)
{
    arena memory = {0};
    const bool exists = path_exists(line) || path_exists(path_beside(&memory, list, line));
    arena_free(&memory);
    return exists;
}

static void cut_comment(char *line)
{
    char *mark = strchr(line, '#');
    while (mark && mark > line && !strchr(BLANKS, mark[-1])) {
        mark = strchr(mark + 1, '#');
    }
    if (mark) {
        while (mark > line && strchr(BLANKS, mark[-1])) {
            mark--;
        }
        *mark = '\0';
    }
}

lc_status list_line_trim(const char *list, char **line, lc_error *error)
{
    char *text = *line;
    if (*text != '#' && (!strpbrk(text, "#\"'") || names_a_file(list, text))) {
        return LC_OK;
    }
    if (*text != '"' && *text != '\'') {
        cut_comment(text);
        return LC_OK;
    }
    char *close = strchr(text + 1, *text);
    const char *rest = close ? close + 1 + strspn(close + 1, BLANKS) : NULL;
    if (!rest || (*rest != '\0' && *rest != '#')) {
        return error_set(error, LC_ERROR_FORMAT,
                         "%s; put one whole entry on each line, with or without quotes around it",
                         rest ? "text follows the closing quote" : "the quote is not closed");
    }
    *close = '\0';
    *line = text + 1;
    return LC_OK;
}
