#include <string.h>
#include <zlib.h>

#include "base/io/input.h"
#include "support/testing.h"

enum {
    ROOM = 1 << 16
};

static char text[ROOM];

/* Into `text`, `step` bytes at a time. */
static lc_status read_all(const void *bytes, size_t count, size_t step, uint64_t limit,
                          lc_error *error)
{
    input *source = NULL;
    TRY(input_open_bytes("a", bytes, count, limit, &source, error));
    lc_status status = LC_OK;
    size_t length = 0;
    for (size_t got = step; status == LC_OK && got == step; length += got) {
        status = input_read(source, text + length, step, &got, error);
    }
    text[length] = '\0';
    if (status == LC_OK) {
        assert_string_equal(input_checksum(source).hex, checksum_of_bytes(bytes, count).hex);
    }
    input_close(source);
    return status;
}

static void expect_text(const void *bytes, size_t count, const char *want)
{
    lc_error error;
    for (size_t step = 1; step < 5000; step = 3 * step - 1) {
        assert_ok(read_all(bytes, count, step, ROOM, &error));
        assert_string_equal(text, want);
    }
}

#define expect_literal(bytes, want) expect_text((bytes), sizeof(bytes) - 1, (want))

static void every_line_end_becomes_one(void **state)
{
    (void)state;
    expect_literal("a\r\nb\rc\n\r\r\nd", "a\nb\nc\n\n\nd");
    expect_literal("", "");
}

static void wide_text_becomes_utf8(void **state)
{
    (void)state;
    expect_literal("\xEF\xBB\xBFx\xB5", "x\xB5");
    expect_literal("\xFF\xFEx\0\r\0\n\0\xB5\0\x3D\xD8\x00\xDE", "x\n\xC2\xB5\xF0\x9F\x98\x80");
    expect_literal("\xFE\xFF\0x\xD8\x3D\0y", "x\xEF\xBF\xBDy");
    expect_literal("x\0y\0z\0", "xyz");
    expect_literal("\0x\0y\0z", "xyz");
    expect_literal("\xFF\xFE\0\0x\0\0\0\x12\x22\0\0", "x\xE2\x88\x92");
}

static size_t gzip(const char *plain, unsigned char *packed)
{
    z_stream zlib = {
        .next_in = (unsigned char *)plain, .avail_in = (uInt)strlen(plain), .avail_out = ROOM / 4};
    zlib.next_out = packed;
    assert_int_equal(deflateInit2(&zlib, 9, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY),
                     Z_OK);
    assert_int_equal(deflate(&zlib, Z_FINISH), Z_STREAM_END);
    deflateEnd(&zlib);
    return zlib.total_out;
}

static void gzip_is_unpacked_unless_damaged(void **state)
{
    (void)state;
    static unsigned char packed[ROOM];
    lc_error error;
    size_t size = gzip("first\r", packed);
    size += gzip("\nsecond", packed + size);
    expect_text(packed, size, "first\nsecond");
    expect_text(packed, size + 100, "first\nsecond");
    assert_refused(read_all(packed, size - 3, 100, ROOM, &error), "cut short");
    packed[size - 6] ^= 1;
    assert_refused(read_all(packed, size, 100, ROOM, &error), "damaged");
}

static void the_limit_holds_for_stored_and_unpacked_bytes(void **state)
{
    (void)state;
    static unsigned char packed[ROOM];
    static char plain[10001];
    lc_error error;
    memset(plain, 'x', sizeof plain - 1);
    assert_ok(read_all(plain, 10000, 100, 10000, &error));
    assert_refused(read_all(plain, 10000, 100, 9999, &error), "it holds more than");
    assert_refused(read_all(packed, gzip(plain, packed), 100, 9999, &error),
                   "it unpacks to more than");
}

static void a_file_tells_how_much_has_been_read(void **state)
{
    (void)state;
    static const char BYTES[4 * 8192] = "x";
    lc_error error;
    input *source = NULL;
    size_t count = 0;
    assert_ok(input_open(scratch_bytes("a", BYTES, sizeof BYTES), ROOM, &source, &error));
    assert_ok(input_read(source, text, 8192, &count, &error));
    assert_near(input_progress(source), 0.25, 0);
    input_close(source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_end_becomes_one), cmocka_unit_test(wide_text_becomes_utf8),
        cmocka_unit_test(gzip_is_unpacked_unless_damaged),
        cmocka_unit_test(the_limit_holds_for_stored_and_unpacked_bytes),
        cmocka_unit_test(a_file_tells_how_much_has_been_read)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
