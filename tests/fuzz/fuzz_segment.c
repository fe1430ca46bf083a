/* Any text is refused as a segment, key or lane list, or gives a channel that copies exactly. */
#include "channel/description/channel.h"
#include "channel/description/lane_choice.h"
#include "check/profile/terms.h"
#include "fuzz/fuzzing.h"
#include "network/grid.h"

static void check_copy(const lc_channel *channel)
{
    lc_channel *copy = NULL;
    buffer first = {0};
    buffer second = {0};
    REQUIRE(channel_copy(channel, &copy, NULL) == LC_OK);
    channel_describe(channel, &first);
    channel_describe(copy, &second);
    REQUIRE(strcmp(buffer_text(&first), buffer_text(&second)) == 0);
    buffer_free(&first);
    buffer_free(&second);
    lc_channel_free(copy);
}

/* A line is a segment, or after a space "KEY=VALUE". No file is opened. */
static void take_line(lc_channel *channel, char *line)
{
    lc_error error = {0};
    char *equals = strchr(line, '=');
    lc_status status = LC_OK;
    if (line[0] == ' ' && equals) {
        *equals = '\0';
        status = lc_channel_set(channel, line + 1, equals + 1, &error);
    } else if (!channel_file_has_extension(line)) {
        status = lc_channel_add(channel, line, &error);
    }
    REQUIRE(status == LC_OK || error.message[0] != '\0');
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char *text = fuzz_text(bytes, count);
    lane_choice lanes;
    even_band band;
    term_expression term;
    REQUIRE(lane_choice_parse(text, &lanes, NULL) != LC_OK || lanes.count - 1 < MAX_LANES);
    REQUIRE(band_parse(text, &band, NULL) != LC_OK || band.first <= band.last);
    REQUIRE(!term_parse(text, &term) || term.term.out.mode <= MODE_COMMON);

    lc_channel *channel = NULL;
    REQUIRE(lc_channel_create(&channel, NULL) == LC_OK);
    char *rest = NULL;
    char *line = strtok_r(text, "\n", &rest);
    for (size_t i = 0; line && i < 12; i++, line = strtok_r(NULL, "\n", &rest)) {
        take_line(channel, line);
    }
    check_copy(channel);
    lc_channel_free(channel);
    free(text);
    return 0;
}
