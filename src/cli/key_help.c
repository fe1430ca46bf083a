/* Parses the text of lc_keys_text(). It has a paragraph for each kind of key, the link's first.
 * Each starts "Keys of KIND:", and each key starts a line after two spaces. */
#include "key_help.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lanecheck/lanecheck.h"

static void end_after_paragraph(char *text)
{
    char *gap = strstr(text, "\n\n");
    if (gap) {
        gap[1] = '\0';
    }
}

static bool is_called(const char *key, const char *word)
{
    const char *dot = strchr(key, '.');
    return strcmp(key, word) == 0 || (dot && strcmp(dot + 1, word) == 0);
}

bool find_link_key(const char *word, char key[KEY_NAME_SIZE])
{
    char *text = NULL;
    if (lc_keys_text(&text, NULL) != LC_OK) {
        return false;
    }
    end_after_paragraph(text);
    size_t matches = 0;
    for (const char *line = strstr(text, "\n  "); line; line = strstr(line, "\n  ")) {
        line += strlen("\n  ");
        char name[KEY_NAME_SIZE];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(line, " "), line);
        if (*name && is_called(name, word)) {
            memcpy(key, name, sizeof name);
            matches++;
        }
    }
    free(text);
    return matches == 1;
}

bool print_model_keys(const char *model)
{
    char heading[KEY_NAME_SIZE];
    const int length = snprintf(heading, sizeof heading, "Keys of %s:", model);
    char *text = NULL;
    if (length >= KEY_NAME_SIZE || lc_keys_text(&text, NULL) != LC_OK) {
        return false;
    }
    char *paragraph = strstr(text, heading);
    const bool found = paragraph != NULL;
    if (found) {
        end_after_paragraph(paragraph);
        printf("%s", paragraph);
    }
    free(text);
    return found;
}
