#include "report/html/markup.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/os/file.h"
#include "base/text/escape.h"

void markup(buffer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%')) != NULL;) {
        buffer_add_bytes(out, format, (size_t)(mark - format));
        if (mark[1] == 's') {
            const char *text = va_arg(arguments, const char *);
            escape_xml(out, text ? text : "");
            format = mark + strlen("%s");
        } else {
            buffer_format(out, "%zu", va_arg(arguments, size_t));
            format = mark + strlen("%zu");
        }
    }
    buffer_add(out, format);
    va_end(arguments);
}

const char *markup_class(tint shade)
{
    static const char *const classes[] = {
        [TINT_NONE] = "",       [TINT_GOOD] = "good",   [TINT_BAD] = "bad",
        [TINT_DOUBT] = "doubt", [TINT_FAINT] = "faint", [TINT_STRONG] = "strong"};
    return classes[shade];
}

void markup_table_start(buffer *out, const char *kind, const char *const *headings)
{
    markup(out, "<div class=\"scroll\"><table class=\"%s\">\n<thead><tr>", kind);
    for (; *headings; headings++) {
        const bool is_number = **headings == '>';
        markup(out, is_number ? "<th class=\"number\">%s</th>" : "<th>%s</th>",
               *headings + is_number);
    }
    buffer_add(out, "</tr></thead>\n<tbody>\n");
}

void markup_cell(buffer *out, cell content, bool is_number)
{
    buffer_add(out, "<td");
    if (is_number || content.shade != TINT_NONE) {
        markup(out, " class=\"%s %s\"", is_number ? "number" : "word", markup_class(content.shade));
    }
    if (isfinite(content.order)) {
        markup(out, " data-order=\"%s\"", number_format(content.order, 7).text);
    }
    markup(out, ">%s</td>", content.text);
}

void markup_table_end(buffer *out)
{
    buffer_add(out, "</tbody></table></div>\n");
}

/* Base 64, RFC 4648. */
static void add_encoded(buffer *out, const unsigned char *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < count; i += 3) {
        const size_t have = count - i < 3 ? count - i : 3;
        unsigned long group = 0;
        for (size_t k = 0; k < have; k++) {
            group |= (unsigned long)bytes[i + k] << (16 - 8 * k);
        }
        char four[] = "====";
        for (size_t k = 0; k <= have; k++) {
            four[k] = digits[group >> (18 - 6 * k) & 63];
        }
        buffer_add_bytes(out, four, 4);
    }
}

lc_status markup_add_image_address(buffer *out, const char *path, lc_plot_format format,
                                   lc_error *error)
{
    FILE *file = os_open(path, OS_READ);
    if (!file) {
        return error_system(error, path, "read it back");
    }
    buffer_format(out, "data:image/%s;base64,", format == LC_PLOT_PNG ? "png" : "svg+xml");
    unsigned char bytes[3 * 1024];
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        add_encoded(out, bytes, count);
    }
    const lc_status status = ferror(file) ? error_system(error, path, "read it back") : LC_OK;
    fclose(file);
    return status;
}
