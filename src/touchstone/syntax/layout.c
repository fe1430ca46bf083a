#include "touchstone/syntax/layout.h"

#include <math.h>
#include <stdlib.h>

#include "base/bounds.h"
#include "base/memory.h"
#include "touchstone/syntax/file_name.h"

enum {
    GROUPS = 3, /* two whole frequencies, and the start of the next */
    MOST_HELD = 2 * (1 + 2 * MAX_PORTS * MAX_PORTS)
};

/* A row with an odd count, and the even ones after it. */
typedef struct row_group {
    double first;
    size_t numbers;
} row_group;

lc_status layout_hold(held_rows *held, const data_row *row, lc_error *error)
{
    data_row *rows = memory_grow(held->rows, &held->capacity, held->count + 1, sizeof *rows, error);
    if (!rows) {
        return LC_ERROR_MEMORY;
    }
    held->rows = rows;
    rows[held->count++] = (data_row){NULL, row->count, row->line, row->finite};
    held->odd_rows += row->count % 2;
    return numbers_append(&held->values, row->values, row->count, error);
}

bool layout_is_plain(const held_rows *held)
{
    return held->odd_rows >= GROUPS || held->values.count > MOST_HELD;
}

void layout_free(held_rows *held)
{
    free(held->values.items);
    free(held->rows);
    *held = (held_rows){0};
}

static size_t group_rows(const held_rows *held, row_group *groups)
{
    size_t count = 0;
    const double *values = held->values.items;
    for (const data_row *row = held->rows; row < held->rows + held->count; row++) {
        if (count == 0 || (row->count % 2 == 1 && count < GROUPS)) {
            groups[count++] = (row_group){values[0], 0};
        }
        groups[count - 1].numbers += row->count;
        values += row->count;
    }
    return count;
}

/* 0 if no square matrix has so many numbers, its frequency included. */
static size_t ports_holding(size_t numbers)
{
    const size_t ports = (size_t)sqrt((double)numbers / 2);
    return 1 + 2 * ports * ports == numbers ? ports : 0;
}

/* The port count if the groups are alike and start with rising frequencies, else 0. */
static size_t evident_ports(const row_group *groups, size_t count)
{
    const size_t ports = ports_holding(groups[0].numbers);
    if (count == 1 || (ports == 2 && groups[1].numbers == NOISE_NUMBERS &&
                       groups[1].first <= groups[0].first && count == 2)) {
        return ports;
    }
    const bool rising =
        groups[1].first > groups[0].first && (count == 2 || groups[2].first > groups[1].first);
    return rising && groups[1].numbers == groups[0].numbers ? ports : 0;
}

static lc_status infer_ports(const row_group *groups, size_t first_line, const file_place *place,
                             size_t *ports)
{
    /* If one of the two is damaged, the other lets the damage be found. */
    const size_t first = ports_holding(groups[0].numbers);
    const size_t second = ports_holding(groups[1].numbers);
    *ports = first > second ? first : second;
    if (*ports == 0) {
        return refuse_line(
            place, first_line,
            "the number of ports shows neither in the file's name nor in the layout "
            "of its data, which may be damaged; give it a name that ends in .s4p for "
            "4 ports, and so on");
    }
    return LC_OK;
}

lc_status layout_find_ports(const held_rows *held, const file_place *place, size_t *ports)
{
    row_group groups[GROUPS] = {{0}};
    const size_t count = group_rows(held, groups), line = held->rows[0].line;
    const size_t evident = evident_ports(groups, count);
    const size_t named = file_name_read(place->name).ports;
    if (named > 0 && evident > 0 && named != evident) {
        return refuse_line(
            place, line,
            "the name says %zu ports, but the data is laid out as a %zu-port; rename "
            "the file to .s%zup%s",
            named, evident, evident,
            count == 1 && evident < named ? ", unless it was cut short" : "");
    }
    *ports = named;
    if (named == 0) {
        TRY(infer_ports(groups, line, place, ports));
        place_warn(place, line, "no .sNp name gives the number of ports; the layout shows %zu",
                   *ports);
    }
    if (*ports > MAX_PORTS) {
        return error_at(place->error, LC_ERROR_LIMIT, place->name, line,
                        "%zu ports are more than the limit of %d; export fewer", *ports, MAX_PORTS);
    }
    return LC_OK;
}
