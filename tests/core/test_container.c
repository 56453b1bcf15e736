#include "core/container.h"
#include "support/suite.h"
#include <math.h>
#include <stdlib.h>

/* Kind "map", version 2, payload 0x04030201; the checksum is that of Python's zlib.crc32(). */
static const unsigned char sample[] = {
    0x89, 'T', 'R', 'V', '\r', '\n', 0x1A, '\n', 'm', 'a', 'p', 0, 0, 0, 0,    0,    2,    0,
    0,    0,   4,   0,   0,    0,    0,    0,    0,   0,   1,   2, 3, 4, 0xA8, 0x1E, 0x89, 0x8F,
};

static trv_reader reader;

START_TEST(the_bytes_are_those_of_the_documented_layout)
{
    trv_writer writer = trv_writer_begin("map", 2);
    trv_write_u32(&writer, 0x04030201);
    void *data;
    size_t bytes;
    assert_ok(trv_writer_finish(&writer, &data, &bytes));
    ck_assert_uint_eq(bytes, sizeof sample);
    ck_assert_mem_eq(data, sample, sizeof sample);
    trv_free(data);
}
END_TEST

START_TEST(every_type_comes_back_as_it_was_written)
{
    trv_writer writer = trv_writer_begin("longkind", 1);
    trv_write_u8(&writer, UINT8_MAX);
    trv_write_u16(&writer, 0xFEDC);
    trv_write_u64(&writer, 0xFEDCBA9876543210U);
    trv_write_f32(&writer, NAN);
    trv_write_f64(&writer, 3948996.07);
    trv_write_text(&writer, "U-soft");
    void *data;
    size_t bytes;
    assert_ok(trv_writer_finish(&writer, &data, &bytes));

    assert_ok(trv_reader_open(&reader, data, bytes, "longkind", 1));
    ck_assert_uint_eq(trv_read_u8(&reader), UINT8_MAX);
    ck_assert_uint_eq(trv_read_u16(&reader), 0xFEDC);
    ck_assert_uint_eq(trv_read_u64(&reader), 0xFEDCBA9876543210U);
    ck_assert(isnan(trv_read_f32(&reader)));
    ck_assert_double_eq(trv_read_f64(&reader), 3948996.07);
    const trv_reader before_text = reader;
    char text[sizeof "U-soft"];
    trv_read_text(&reader, text, sizeof text);
    ck_assert_str_eq(text, "U-soft");
    assert_ok(trv_reader_close(&reader, "longkind"));

    reader = before_text;
    trv_read_text(&reader, text, sizeof text - 1);
    ck_assert_msg(reader.failed && text[0] == '\0', "a text that does not fit was accepted");
    trv_free(data);
}
END_TEST

START_TEST(every_flipped_bit_is_found)
{
    for (size_t bit = 0; bit < 8 * sizeof sample; bit++) {
        unsigned char damaged[sizeof sample];
        memcpy(damaged, sample, sizeof sample);
        damaged[bit / 8] ^= 1U << (bit % 8);
        assert_fails(trv_reader_open(&reader, damaged, sizeof damaged, "map", 2), TRV_ERR_FORMAT,
                     bit < 64 ? "magic" : "the map is");
    }
}
END_TEST

START_TEST(a_file_of_the_wrong_length_is_refused)
{
    assert_fails(trv_reader_open(&reader, sample, 0, "map", 2), TRV_ERR_FORMAT, "empty");
    for (size_t bytes = 1; bytes < sizeof sample; bytes++)
        assert_fails(trv_reader_open(&reader, sample, bytes, "map", 2), TRV_ERR_FORMAT,
                     "truncated");
    unsigned char longer[sizeof sample + 1] = {0};
    memcpy(longer, sample, sizeof sample);
    assert_fails(trv_reader_open(&reader, longer, sizeof longer, "map", 2), TRV_ERR_FORMAT,
                 "5 bytes, expected 4");
}
END_TEST

START_TEST(an_older_version_is_read_and_a_newer_is_refused)
{
    assert_ok(trv_reader_open(&reader, sample, sizeof sample, "map", 3));
    ck_assert_uint_eq(reader.version, 2);
    assert_fails(trv_reader_open(&reader, sample, sizeof sample, "map", 1), TRV_ERR_VERSION,
                 "version 2");
}
END_TEST

START_TEST(another_kind_is_refused_with_both_names)
{
    assert_fails(trv_reader_open(&reader, sample, sizeof sample, "model", 1), TRV_ERR_FORMAT,
                 "a map, not a model");
    assert_fails(trv_reader_open(&reader, NULL, 0, "model", 1), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

START_TEST(a_kind_is_called_by_its_name_and_not_by_its_tag)
{
    trv_writer writer = trv_writer_begin("classes", 1);
    void *data;
    size_t bytes;
    assert_ok(trv_writer_finish(&writer, &data, &bytes));
    assert_fails(trv_reader_open(&reader, data, bytes, "travmap", 1), TRV_ERR_FORMAT,
                 "this is a classifier, not a traversability map");
    assert_fails(trv_reader_open(&reader, data, bytes - 1, "training", 1), TRV_ERR_FORMAT,
                 "the training experience is truncated");
    free(data);
}
END_TEST

START_TEST(a_payload_must_be_read_exactly)
{
    assert_ok(trv_reader_open(&reader, sample, sizeof sample, "map", 2));
    ck_assert_uint_eq(trv_read_u8(&reader), 1);
    assert_fails(trv_reader_close(&reader, "map"), TRV_ERR_FORMAT, "3 bytes are left");
    ck_assert_uint_eq(trv_read_u32(&reader), 0);
    ck_assert_uint_eq(trv_read_u8(&reader), 0);
    assert_fails(trv_reader_close(&reader, "map"), TRV_ERR_FORMAT, "past its end");
}
END_TEST

START_TEST(a_writer_remembers_that_it_ran_out_of_memory)
{
    trv_writer writer = trv_writer_begin("map", 1);
    trv_write_bytes(&writer, sample, SIZE_MAX);
    trv_write_u8(&writer, 1);
    void *data;
    size_t bytes;
    assert_fails(trv_writer_finish(&writer, &data, &bytes), TRV_ERR_MEMORY, "no memory");
    ck_assert_ptr_null(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_bytes_are_those_of_the_documented_layout);
    tcase_add_test(tests, every_type_comes_back_as_it_was_written);
    tcase_add_test(tests, every_flipped_bit_is_found);
    tcase_add_test(tests, a_file_of_the_wrong_length_is_refused);
    tcase_add_test(tests, an_older_version_is_read_and_a_newer_is_refused);
    tcase_add_test(tests, another_kind_is_refused_with_both_names);
    tcase_add_test(tests, a_kind_is_called_by_its_name_and_not_by_its_tag);
    tcase_add_test(tests, a_payload_must_be_read_exactly);
    tcase_add_test(tests, a_writer_remembers_that_it_ran_out_of_memory);
}
