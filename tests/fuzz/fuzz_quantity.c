/* Any text is refused, or gives a quantity that can be spelt and read back. */
#include <math.h>

#include "base/text/quantity.h"
#include "fuzz/fuzzing.h"

static void try_reading(const char *text, dimension_set accepted)
{
    quantity parsed, again;
    lc_error error = {0};
    if (quantity_parse(text, accepted, &parsed, &error) != LC_OK) {
        REQUIRE(error.message[0] != '\0');
        return;
    }
    REQUIRE(isfinite(parsed.value) && (parsed.dimension & accepted));
    const short_text spelt = quantity_serialise(parsed.value, parsed.dimension);
    if (fabs(parsed.value) < 1e290 && fabs(parsed.value) > 1e-290) {
        REQUIRE(quantity_parse(spelt.text, parsed.dimension, &again, &error) == LC_OK);
        REQUIRE(fabs(again.value - parsed.value) <= 1e-12 * fabs(parsed.value));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char *text = fuzz_text(bytes, count);
    try_reading(text, ~0U);
    try_reading(text, DIMENSION_DECIBEL);
    try_reading(text, DIMENSION_TIME | DIMENSION_LENGTH);
    free(text);
    return 0;
}
