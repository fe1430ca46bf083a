#include "base/argument.h"
#include "lanecheck/report.h"
#include "report/json/result_json.h"
#include "report/json/solution_json.h"
#include "report/text/solution_text.h"
#include "report/text/text.h"

lc_status lc_result_format(const lc_result *result, lc_format format, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(result);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    if (format == LC_FORMAT_JSON) {
        json_builder document;
        result_add_json(result, builder_start(&document));
        return builder_finish(&document, text, error);
    }
    screen page = {.colour = format == LC_FORMAT_COLOUR};
    result_to_screen(result, NULL, &page);
    return screen_finish(&page, text, error);
}

lc_status lc_info_format(const lc_info *info, lc_format format, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(info);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    if (format == LC_FORMAT_JSON) {
        json_builder document;
        info_add_json(info, builder_start(&document));
        return builder_finish(&document, text, error);
    }
    screen page = {.colour = format == LC_FORMAT_COLOUR};
    info_to_screen(info, &page);
    return screen_finish(&page, text, error);
}

lc_status lc_solution_format(const lc_solution *solution, lc_format format, char **text,
                             lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(solution);
    REQUIRE_UP_TO(format, LC_FORMAT_JSON);
    if (format == LC_FORMAT_JSON) {
        json_builder document;
        solution_add_json(solution, builder_start(&document));
        return builder_finish(&document, text, error);
    }
    screen page = {.colour = format == LC_FORMAT_COLOUR};
    solution_to_screen(solution, &page);
    return screen_finish(&page, text, error);
}
