#include "io/samples.h"

#define SHAPE "ncols 3\nnrows 2\n"
#define CORNER "xllcorner 388096\nyllcorner 3948996.25\n"
#define HEADER SHAPE CORNER "cellsize 0.5\n"

static const char *const spellings[] = {
    HEADER "NODATA_value -1\n-1 2 3\n4 5 6.5\n",
    HEADER "-9999 2 3\n4 5 6.5",
    HEADER "NODATA_value 0\n0.0 2 3\n4 5 6.5\n",
    HEADER "NODATA_value -9999.9\n-9999.900390625 2 3\n4 5 6.5\n",
    HEADER "NODATA_value nan\nnan 2 3\n4 5 6.5\n",
    HEADER "NODATA_value -3.4028234663852886e+38\n-3.40282e+38 2 3\n4 5 6.5\n",
    HEADER "-9999 2 3 4 5 6.5\n",
    HEADER "-9999\n2\n3\n4\n5\n6.5\n",
    HEADER "-9999 2\n3\n4 5\n6.5\n",
    "CELLSIZE\t0.5\nYllCenter 3948996.5\nNROWS 2.0\nXLLCENTER 388096.25\nnCols 3\nNaN 2 3\n4 5 "
    "6.5\n",
    SHAPE CORNER "dx 0.5\ndy 0.5\n-9999 2 3\n4 5 6.5\n",
    "The yard\n\n" HEADER "# metres\n-9999 2 3\n\n4 5 6.5\n\n",
    SHAPE "xllcorner 388096\nyllcorner 3948996,25\ncellsize 0,5\n-9999 2,000 3\n4 5 6,500\n",
};

START_TEST(every_spelling_gives_the_same_terrain_with_its_first_row_in_the_north)
{
    trv_terrain *terrain;
    assert_ok(trv_terrain_load(sample(spellings[_i]), &terrain));
    const trv_grid *grid = trv_terrain_grid(terrain);
    ck_assert(grid->columns == 3 && grid->rows == 2 && grid->resolution == 0.5);
    assert_same(grid->origin, (double[]){388096, 3948996.25}, 2);
    assert_same(trv_terrain_heights(terrain), (double[]){4, 5, 6.5, NAN, 2, 3}, 6);
    ck_assert_double_eq(trv_terrain_height(terrain, 388097.25, 3948997), 3);
    trv_terrain_destroy(terrain);
}
END_TEST

static const refusal refusals[] = {
    {HEADER, "ends after 0 values"},
    {HEADER "1 2 3\n4 5",
     "line 7: the file ends after 5 values, but nrows x ncols is 2 x 3; it seems cut off"},
    {HEADER "1 2 3\n4 5 6\n7 8 9\n", "ends after 9 values"},
    {HEADER "1 2\n3 4 5 6\n", "line 6: 2 values, but ncols is 3"},
    {HEADER "1 2 3\n4 5 6 7\n", "line 7: 4 values, but ncols is 3"},
    {HEADER "1 2 3\n4 x 6\n", "line 7: a height is 'x'"},
    {HEADER "1 2 3\n4 inf 6\n", "'inf' is no height"},
    {HEADER "1 2 3\n4 -3.4e38 6\n", "make it NODATA_value"},
    {HEADER "1,2,3\n4,5,6\n", "line 6: '1,2,3' is neither a key of the header nor a number"},
    {"nodata 0\n" HEADER "0 2 3\n4 5 6\n", "line 1: 'nodata' is neither a key"},
    {HEADER "xllcenter 1\n", "line 6: xllcenter is given as well as xllcorner"},
    {SHAPE CORNER "1 2 3\n4 5 6\n", "no cellsize"},
    {SHAPE "xllcorner 0\ncellsize 1\n", "no yllcorner"},
    {"ncols 3\n" CORNER "cellsize 1\n", "no nrows"},
    {SHAPE CORNER "cellsize 0\n", "line 5: cellsize is '0', expected a finite number above 0"},
    {SHAPE CORNER "cellsize 5 cm\n", "cellsize is '5 cm'"},
    {SHAPE "xllcorner nan\n", "xllcorner is 'nan'"},
    {SHAPE CORNER "dx 1\ndy 2\n", "cells must be square"},
    {"ncols 0\nnrows 2\n", "line 1: ncols is 0"},
    {"ncols 2.5\nnrows 2\n", "ncols is '2.5', expected a whole number"},
    {"ncols 4000000000\nnrows 4000000000\n" CORNER "cellsize 1\n1 2\n", "ends after 2 values"},
};

START_TEST(a_bad_grid_is_refused_with_place_and_cause)
{
    assert_no_terrain(sample(refusals[_i].content), refusals[_i].words);
}
END_TEST

START_TEST(swapped_counts_are_refused_though_the_total_is_right)
{
    assert_no_terrain(sample("ncols 2\nnrows 3\n" CORNER "cellsize 1\n1 2 3\n4 5 6\n"), "swapped");
}
END_TEST

START_TEST(null_arguments_are_errors)
{
    trv_terrain *terrain;
    assert_fails(trv_terrain_load(NULL, &terrain), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_terrain_load("x", NULL), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests,
                        every_spelling_gives_the_same_terrain_with_its_first_row_in_the_north, 0,
                        COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_bad_grid_is_refused_with_place_and_cause, 0, COUNT_OF(refusals));
    tcase_add_test(tests, swapped_counts_are_refused_though_the_total_is_right);
    tcase_add_test(tests, null_arguments_are_errors);
}
