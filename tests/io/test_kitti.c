#include "io/bytes.h"

enum { POINTS = 60 }; /* so that every layout is a whole number of KITTI's points */

/* An arc in which no value is negative, as in a scan that is cropped to a camera's view. */
static buffer scan(size_t fields)
{
    buffer file = {0};
    for (int i = 0; i < POINTS; i++) {
        const double point[] = {9 * cos(i / 50.0), 9 * sin(i / 50.0), 0.5, i % 7, 1, 0, 0, 0};
        for (size_t field = 0; field < fields; field++)
            put_float(&file, point[field]);
    }
    return file;
}

static const char *as_bin(const buffer *file)
{
    char *plain = strdup(saved(file));
    const char *path = scratch_path("sample.BIN");
    ck_assert_int_eq(rename(plain, path), 0);
    free(plain);
    return path;
}

static void assert_no_scan(const buffer *file, const char *words)
{
    trv_points *points;
    assert_fails(trv_points_load(as_bin(file), &points), TRV_ERR_FORMAT, words);
}

/* The low bytes of a float are anything: here a byte-order mark, and gzip's signature. */
START_TEST(four_floats_are_a_point_whatever_they_start_with)
{
    static const uint32_t firsts[] = {0x3F800000, 0x3F80FEFF, 0x3F808B1F};
    static const double values[] = {1, 0x1.01FDFEp0, 0x1.01163Ep0};
    buffer file = {0};
    put_integer(&file, firsts[_i], 4);
    for (int i = 0; i < 7; i++)
        put_float(&file, (double[]){-2, 3, 0.5, NAN, 0, 0, 255}[i]);
    assert_points(as_bin(&file), TRV_FLOAT32, (double[]){values[_i], -2, 3, NAN, 0, 0}, 2);
}
END_TEST

START_TEST(other_layouts_are_named_and_not_misread)
{
    static const char *const words[] = {"three floats", NULL,           "as in nuScenes",
                                        "six floats",   "seven floats", "eight floats"};
    const buffer file = scan(3 + (size_t)_i);
    trv_kind kind;
    if (words[_i])
        assert_no_scan(&file, words[_i]);
    ck_assert_int_eq(trv_file_kind(as_bin(&file), &kind), words[_i] ? TRV_ERR_FORMAT : TRV_OK);
}
END_TEST

START_TEST(other_binary_data_is_no_scan)
{
    buffer file = {0};
    for (int i = 1; i <= POINTS; i++) {
        if (_i < 2)
            put_double(&file, _i ? i : sqrt(i));
        else
            put_integer(&file, _i == 2 ? (uint64_t)i : 0, 8);
    }
    assert_no_scan(&file, "this seems to be");
}
END_TEST

START_TEST(the_name_is_needed_but_does_not_outrank_the_content)
{
    buffer file = scan(4);
    assert_no_points(saved(&file), "KITTI *.bin");
    file.length = 0;
    put_text(&file, "1.5 2.5 3.5 4.5\n");
    assert_points(as_bin(&file), TRV_FLOAT64, (double[]){1.5, 2.5, 3.5}, 1);
}
END_TEST

START_TEST(a_scan_cut_off_within_a_point_is_refused)
{
    const buffer whole = scan(4);
    for (buffer file = whole; --file.length > whole.length - 16;)
        assert_no_scan(&file, "within point 60 of four floats; it seems cut off");
    for (buffer file = whole; file.length-- > 0;)
        if (file.length % 16 != 0)
            assert_no_scan(&file, "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, four_floats_are_a_point_whatever_they_start_with, 0, 3);
    tcase_add_loop_test(tests, other_layouts_are_named_and_not_misread, 0, 6);
    tcase_add_loop_test(tests, other_binary_data_is_no_scan, 0, 4);
    tcase_add_test(tests, the_name_is_needed_but_does_not_outrank_the_content);
    tcase_add_test(tests, a_scan_cut_off_within_a_point_is_refused);
}
