#include "io/bytes.h"

static const size_t record_lengths[] = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
static const int32_t stored[] = {4, -8, 2, INT32_MAX, INT32_MIN, 0};
static const double xyz[] = {
    388097, 3948992, 100.25, 388096 + INT32_MAX / 4.0, 3948996 + INT32_MIN / 2.0, 100};

static void set(buffer *file, size_t offset, uint64_t value, size_t size)
{
    const size_t length = file->length;
    file->length = offset;
    put_integer(file, value, size);
    file->length = length;
}

static void put_projection(buffer *file, bool extended, unsigned id, const void *body, size_t size)
{
    file->length += 2;
    put(file, "LASF_Projection", 16);
    put_integer(file, id, 2);
    put_integer(file, size, extended ? 8 : 2);
    file->length += 32;
    put(file, body, size);
}

/* Two points with three extra bytes each, after GeoTIFF keys that give this unit. */
static buffer survey(unsigned minor, unsigned format, unsigned char unit)
{
    buffer file = {.bytes = "LASF", .length = 131};
    const double scales_and_offsets[] = {0.25, 0.5, 0.125, 388096, 3948996, 100};
    for (int i = 0; i < 6; i++)
        put_double(&file, scales_and_offsets[i]);
    file.length = (size_t[]){227, 227, 227, 235, 375}[minor];
    set(&file, 24, 1 + 256 * minor, 2);
    set(&file, 94, file.length, 2);
    const unsigned char keys[] = {1,    0,    1, 0, 0, 0, 1,           0,
                                  0x04, 0x0C, 0, 0, 1, 0, 0x28 + unit, 0x23};
    put_projection(&file, false, 34735, keys, sizeof keys);
    set(&file, 96, file.length, 4);
    set(&file, 100, 1, 4);
    set(&file, 104, format, 1);
    set(&file, 105, record_lengths[format] + 3, 2);
    set(&file, minor == 4 ? 247 : 107, 2, 4);
    for (int i = 0; i < 6; i++) {
        put_integer(&file, (uint32_t)stored[i], 4);
        for (size_t byte = 12; i % 3 == 2 && byte < record_lengths[format] + 3; byte++)
            put_integer(&file, 0xFF, 1);
    }
    return file;
}

enum { METRE = 1, FOOT = 2 }; /* from 9000 */

START_TEST(every_point_format_gives_scaled_doubles)
{
    static const unsigned first_minors[] = {0, 1, 2, 2, 3, 3, 4, 4, 4, 4, 4};
    for (unsigned minor = first_minors[_i]; minor <= 4; minor++) {
        const buffer file = survey(minor, (unsigned)_i, METRE);
        assert_points(saved(&file), TRV_FLOAT64, xyz, 2);
        ck_assert_str_eq(trv_last_warning(), "");
    }
}
END_TEST

START_TEST(what_follows_the_points_is_not_taken_for_them)
{
    buffer file = survey(3 + (unsigned)_i, 4, METRE);
    set(&file, _i ? 235 : 227, file.length, 8);
    if (_i)
        set(&file, 243, 1, 4);
    put_projection(&file, true, 1, (char[99]){1}, 99);
    assert_points(saved(&file), TRV_FLOAT64, xyz, 2);
}
END_TEST

START_TEST(feet_and_degrees_give_a_warning)
{
    buffer file = survey(2, 0, FOOT);
    assert_points(saved(&file), TRV_FLOAT64, xyz, 2);
    ck_assert_ptr_nonnull(strstr(trv_last_warning(), "is in feet"));

    file = survey(4, 6, METRE);
    set(&file, 235, file.length, 8);
    set(&file, 243, 1, 4);
    put_projection(&file, true, 2112, "GEOGCS[\"WGS 84\"]", 17);
    assert_points(saved(&file), TRV_FLOAT64, xyz, 2);
    ck_assert_ptr_nonnull(strstr(trv_last_warning(), "is in degrees"));

    static const char name[] = "NAD83 / New York Long Island (ftUS)|";
    file = survey(4, 6, METRE);
    set(&file, 235, file.length, 8);
    set(&file, 243, 1, 4);
    put_projection(&file, true, 34737, name, sizeof name);
    assert_points(saved(&file), TRV_FLOAT64, xyz, 2);
    ck_assert_ptr_nonnull(strstr(trv_last_warning(), "is in feet"));
}
END_TEST

static const struct {
    size_t offset, size;
    uint64_t value;
    const char *words;
} faults[] = {
    {104, 1, 0x86, "this is LAZ, which is compressed; unpack it first"},
    {104, 1, 11, "the point format is 11"},
    {105, 2, 29, "a point has 29 bytes, but format 6 needs 30"},
    {24, 1, 2, "this is LAS 2.4"},
    {94, 2, 227, "the header is damaged"},
    {139, 8, 0, "y has the scale 0"},
    {247, 8, 1, "holds 2 points, but its header declares 1"},
    {247, 8, 0, "holds 2 points, but its header declares 0"},
    {247, 8, 0x100000002, "ends after 2 of 4294967298 points"},
    {107, 4, 3, "counts both 3 and 2 points"},
};

START_TEST(a_bad_header_is_refused_with_its_cause)
{
    buffer file = survey(4, 6, METRE);
    set(&file, faults[_i].offset, faults[_i].value, faults[_i].size);
    assert_no_points(saved(&file), faults[_i].words);
}
END_TEST

START_TEST(a_file_cut_off_anywhere_is_refused_and_a_damaged_one_survived)
{
    const buffer file = survey(2 + (unsigned)_i, 1, METRE);
    for (size_t length = 4; length < file.length; length++)
        assert_no_points(sample_bytes(file.bytes, length), "cut off");
    assert_survives_damage(file);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_point_format_gives_scaled_doubles, 0,
                        COUNT_OF(record_lengths));
    tcase_add_loop_test(tests, what_follows_the_points_is_not_taken_for_them, 0, 2);
    tcase_add_test(tests, feet_and_degrees_give_a_warning);
    tcase_add_loop_test(tests, a_bad_header_is_refused_with_its_cause, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, a_file_cut_off_anywhere_is_refused_and_a_damaged_one_survived, 0, 3);
}
