/* What all text formats share, seen through a grid of two heights. */
#include "core/random.h"
#include "io/samples.h"
#include <locale.h>
#include <traverse/model.h>

#define GRID(end) "ncols 2" end "nrows 1" end "xllcorner 0" end "yllcorner 0" end "cellsize 1" end
#define HEIGHTS "-0.05 1234.5"

static void assert_heights(const char *path, double first, double second)
{
    trv_terrain *terrain;
    assert_ok(trv_terrain_load(path, &terrain));
    assert_same(trv_terrain_heights(terrain), (double[]){first, second}, 2);
    trv_terrain_destroy(terrain);
}

static const char *const spellings[] = {
    GRID("\r\n") HEIGHTS "\r\n",
    GRID("\r") HEIGHTS "\r",
    GRID(" \t\r\r\n") HEIGHTS "\r\n\x1A",
    "\xEF\xBB\xBF" GRID("\n") HEIGHTS,
    "# H\xF6he\n" GRID("\n") HEIGHTS,
    GRID("\n") "\u22120.05\u00A01234.5\u00A0\n",
    GRID("\n") "-0,05 1234,5",
    GRID("\n") "-5e-2 +1.2345E+003",
};

START_TEST(line_endings_marks_and_blanks_do_not_matter)
{
    assert_heights(sample(spellings[_i]), -0.05, 1234.5);
}
END_TEST

START_TEST(wide_encodings_are_read_in_either_byte_order)
{
    static const struct {
        size_t unit;
        bool big_endian, marked;
    } forms[] = {{2, false, true}, {2, true, true},  {2, false, false},
                 {2, true, false}, {4, false, true}, {4, true, true}};
    const uint_least16_t text[] = u"\uFEFF" GRID("\r\n") "\u22120.05 1234.5";
    const size_t unit = forms[_i].unit;
    unsigned char bytes[4 * COUNT_OF(text)];
    size_t length = 0;
    for (const uint_least16_t *c = text + !forms[_i].marked; *c; c++)
        for (size_t i = 0; i < unit; i++)
            bytes[length++] =
                (unsigned char)(*c >> (8 * (forms[_i].big_endian ? unit - 1 - i : i)));

    assert_heights(sample_bytes(bytes, length), -0.05, 1234.5);
    assert_no_terrain(sample_bytes(bytes, length - 1), "cut off within a character");
}
END_TEST

START_TEST(a_comma_that_may_stand_between_thousands_is_not_guessed)
{
    assert_no_terrain(sample(GRID("\r\n") "\r\n1,234 7"), "line 7: the comma in '1,234' may mark");
    assert_no_terrain(sample(GRID("\n") "1,234 7.5"), "'1,234' has a comma, but '7.5' on line 6");
    assert_no_terrain(sample(GRID("\n") "1.234 7,5"), "'7,5' has a comma, but '1.234' on line 6");
    assert_no_terrain(sample(GRID("\n") "7 1,234.5"), "'1,234.5', expected a number");
    assert_heights(sample(GRID("\n") "1,234 0,500"), 1.234, 0.5);
}
END_TEST

START_TEST(numbers_are_rounded_as_the_compiler_rounds_them)
{
    assert_heights(sample(GRID("\n") "0.30000000000000004 9007199254740993.0000000001"),
                   0.30000000000000004, 9007199254740993.0000000001);
    assert_heights(sample(GRID("\n") "2.2250738585072011e-308 1e-99999999999"),
                   2.2250738585072011e-308, 0);
}
END_TEST

/* Among them are numbers just beside the halfway point of two doubles. */
START_TEST(short_cuts_round_as_the_c_library_does)
{
    enum { COUNT = 60000, LONGEST = 40 };
    static char text[COUNT * LONGEST];
    static double expected[COUNT];
    trv_random random = trv_random_stream(1, 0);
    char *end = text;
    for (int i = 0; i < COUNT; i++) {
        const double value = trv_random_uniform(&random, -1, 1) * pow(10, i % 37 - 12);
        const long double halfway = ((long double)value + nextafter(value, INFINITY)) / 2;
        const int length = snprintf(end, LONGEST, "%.*Le%c", i % 21, halfway, "  \n"[i % 3]);
        expected[i] = strtod(end, NULL);
        end += length;
    }
    assert_points(sample(text), TRV_FLOAT64, expected, COUNT / 3);
}
END_TEST

START_TEST(a_message_shows_a_wild_word_short_and_printable)
{
    assert_no_terrain(sample(GRID("\n") "1 \033[1m0123456789012345678901234567890123456789"),
                      "'?[1m01234567890123456789012345678901234...'");
}
END_TEST

START_TEST(a_locale_with_decimal_commas_changes_nothing_and_is_left_alone)
{
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    assert_heights(sample(GRID("\n") HEIGHTS), -0.05, 1234.5);
    assert_points(sample("FIELDS x y z\nPOINTS 1\nDATA ascii\n0.5 1.25 -2.5e1\n"), TRV_FLOAT32,
                  (double[]){0.5, 1.25, -25}, 1);
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}
END_TEST

START_TEST(a_model_keeps_its_bytes_in_a_locale_with_decimal_commas)
{
    trv_model *model;
    void *data[2];
    size_t bytes[2];
    assert_ok(trv_model_preset("niftibot", &model));
    assert_ok(trv_model_encode(model, &data[0], &bytes[0]));
    trv_model_destroy(model);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    assert_ok(trv_model_load(sample_bytes(data[0], bytes[0]), NULL, &model));
    assert_ok(trv_model_encode(model, &data[1], &bytes[1]));
    setlocale(LC_ALL, "C");
    ck_assert(bytes[0] == bytes[1] && memcmp(data[0], data[1], bytes[0]) == 0);
    trv_model_destroy(model);
    free(data[0]);
    free(data[1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, line_endings_marks_and_blanks_do_not_matter, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, wide_encodings_are_read_in_either_byte_order, 0, 6);
    tcase_add_test(tests, a_comma_that_may_stand_between_thousands_is_not_guessed);
    tcase_add_test(tests, numbers_are_rounded_as_the_compiler_rounds_them);
    tcase_add_test(tests, short_cuts_round_as_the_c_library_does);
    tcase_add_test(tests, a_message_shows_a_wild_word_short_and_printable);
    if (setlocale(LC_ALL, "de_DE.UTF-8") && setlocale(LC_ALL, "C")) {
        tcase_add_test(tests, a_locale_with_decimal_commas_changes_nothing_and_is_left_alone);
        tcase_add_test(tests, a_model_keeps_its_bytes_in_a_locale_with_decimal_commas);
    }
}
