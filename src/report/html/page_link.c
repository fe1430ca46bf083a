/* The link as a diagram, with each segment's share of the loss at half the rate. */
#include <math.h>
#include <string.h>

#include "report/html/markup.h"
#include "report/html/page.h"

/* Less would be shared out as noise. */
static const double LEAST_LOSS_DB = 0.005;

static void add_segment(const json_t *segment, double total_loss_db, buffer *out)
{
    const char *name = member_text(segment, "name");
    const char *role = member_text(segment, "role");
    const char *kind = role ? role : member_text(segment, "model");
    const short_text length = show_amount(member_number(segment, "length_m"), "m");
    const bool has_kind = kind && name && strcmp(kind, name) != 0;
    const double db = member_number(segment, "nyquist_loss_db");
    markup(out, "<li><b>%s</b><small>%s%s%s</small>", name, has_kind ? kind : "",
           has_kind && *length.text ? ", " : "", length.text);
    if (isnan(db)) {
        buffer_add(out, "<span class=\"doubt\">loss unknown</span>");
    } else if (db < LEAST_LOSS_DB && total_loss_db < -LEAST_LOSS_DB) {
        const short_text percent = number_fixed(100 * fmin(db, 0) / total_loss_db, 0);
        markup(out, "<span>%s, <b>%s%s</b></span><i><i style=\"width:%s%s\"></i></i>",
               show_amount(db, "dB").text, percent.text, "%", percent.text, "%");
    } else {
        markup(out, "<span>%s%s</span>", db < LEAST_LOSS_DB ? "" : "+", show_amount(db, "dB").text);
    }
    buffer_add(out, "</li>\n");
}

/* The segments' losses are each alone between matched ends, so they need not add up to the whole.
 */
static void add_caption(const record *item, double sum_db, buffer *out)
{
    const double whole_db = item->sort_key.loss_db;
    const short_text at = show_amount(member_number(item->json, "symbol_rate_sps") / 2, "Hz");
    if (isnan(whole_db)) {
        markup(out, "<small>The data does not give the loss at half the rate (%s).</small>\n",
               at.text);
        return;
    }
    markup(out,
           "<small>Sdd21 of each segment alone at half the rate (%s), and its share of their "
           "loss. The whole link has %s",
           at.text, show_amount(whole_db, "dB").text);
    if (fabs(sum_db - whole_db) >= 0.05) {
        markup(out, "; the segments add up to %s, without the reflections between them",
               show_amount(sum_db, "dB").text);
    }
    buffer_add(out, ".</small>\n");
}

void page_add_link(const record *item, buffer *out)
{
    const json_t *segments = json_object_get(item->json, "segments");
    if (json_array_size(segments) == 0) {
        return;
    }
    /* A de-embedded segment has gain, and no share. One unknown loss leaves every share unknown. */
    double sum_db = 0;
    double loss_db = 0;
    for (size_t i = 0; i < json_array_size(segments); i++) {
        const double db = member_number(json_array_get(segments, i), "nyquist_loss_db");
        sum_db += db;
        loss_db += db > 0 ? 0 : db;
    }
    buffer_add(out, "<figure class=\"link\"><ol>\n<li class=\"end\">TX</li>\n");
    for (size_t i = 0; i < json_array_size(segments); i++) {
        add_segment(json_array_get(segments, i), loss_db, out);
    }
    buffer_add(out, "<li class=\"end\">RX</li>\n</ol>\n");
    add_caption(item, sum_db, out);
    buffer_add(out, "</figure>\n");
}
