#include "study/board_links.h"

#include <string.h>

#include "channel/board_segment.h"
#include "channel/description/board_keys.h"

bool board_expand_links(const char *text, notes *segments)
{
    segment_spec segment = {0};
    board_layout layout = {0};
    const bool has_several =
        strstr(text, ".kicad_pcb") && segment_parse(text, NULL, &segment, NULL) == LC_OK &&
        segment.model == &board_kind && !settings_given(&segment.values, "link");
    if (has_several) {
        settings_remove(&segment.values, "lanes");
    }
    const bool expands = has_several && board_segment_list(&segment, 0, &layout, NULL) == LC_OK &&
                         layout.links.count > 1;
    for (size_t i = 0; expands && i < layout.links.count; i++) {
        const char *link = layout.links.items[i].name;
        const char *name = arena_format(&layout.memory, ",name=%s-%s", segment.name, link);
        notes_add(segments, "%s%slink=%s%s", text, strcmp(text, segment.path) == 0 ? ":" : ",",
                  link, segment.named ? "" : name);
    }
    layout_close(&layout);
    segment_free(&segment);
    return expands;
}

bool board_is_worth_checking(const char *path)
{
    board_layout layout = {0};
    const bool is_worth = pcb_path_is_board(path) &&
                          layout_open(path, &(link_request){0}, &layout, NULL) != LC_ERROR_DATA;
    layout_close(&layout);
    return is_worth;
}
