/* Any bytes are refused with their file's name, or give buffers whose numbers can be used. */
#include <math.h>

#include "fuzz/fuzzing.h"
#include "ibis/chip.h"

enum {
    MOST_TRIED = 2
};

static void try_request(const ibis_index *index, const ibis_request *request)
{
    ibis_chip chip;
    lc_error error = {0};
    if (ibis_chip_load(index, request, NULL, &chip, &error) != LC_OK) {
        REQUIRE(strcmp(error.file, "chip.ibs") == 0);
    } else if (!isnan(chip.corners[IBIS_TYP].swing)) {
        for (const ibis_equivalent *at = chip.corners; at < chip.corners + IBIS_CORNERS; at++) {
            REQUIRE(at->swing > 0 && at->z > 0 && at->edge > 0 && at->c_comp >= 0);
            REQUIRE(isfinite(at->swing + at->z + at->edge) && at->rise <= at->edge);
        }
    }
    ibis_chip_free(&chip);
}

static void try_entries(const ibis_index *index, ibis_entry_kind kind)
{
    const ibis_entry *entry = index->first[kind];
    for (size_t tried = 0; entry && tried < MOST_TRIED; tried++, entry = entry->next) {
        try_request(index, kind == IBIS_PIN
                               ? &(ibis_request){.use = IBIS_AS_DRIVER, .pin = entry->name}
                               : &(ibis_request){.use = IBIS_AS_IT_CAN, .model = entry->name});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    const ibis_source source = {"chip.ibs", count > 0 ? bytes : (const uint8_t *)"", count};
    ibis_index index;
    lc_error error = {0};
    if (ibis_index_read(&source, &index, &error) == LC_OK) {
        try_request(&index, &(ibis_request){.use = IBIS_AS_RECEIVER});
        try_entries(&index, IBIS_PIN);
        try_entries(&index, IBIS_MODEL);
    } else {
        REQUIRE(strcmp(error.file, "chip.ibs") == 0);
    }
    ibis_index_free(&index);
    return 0;
}
