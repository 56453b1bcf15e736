#include "io/bytes.h"

#define ROWS "1.5 -2 30\n4 5.25 6\n"
#define CSV "1.5,-2,30\n4,5.25,6\n"

static const char *const spellings[] = {
    ROWS,
    CSV,
    "  1.5e0\t\t-2\t30  \r\n\r\n\t4\t5.25\t6",
    "1.5, -2, 30,\n,,,\n4, 5.25, 6,\n",
    "1,5 -2 30\n4 5,25 6\n",
    "\xEF\xBB\xBFsep=;\nX;Y;Z\n1,5;-2;30\n4;5,25;6\n",
    "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"30\"\n\"4\",\"5,25\",\"6\"\n",
    "label|z|x|y\nkerb, left|30|1.5|-2\n|6|4|5.25\n",
    "point name\tx\ty\tz\tnote\n\t1.5\t-2\t30\t\nb 2\t4\t5.25\t6\twet\n",
    ",x,y,z\n0,1.5,-2,30\n1,4,5.25,6\n",
    "//X,Y,Z,Nx\n2\n1.5,-2,30,0\n4,5.25,6,1\n",
    "# z y x\n30,-2,1.5\n6,5.25,4\n",
    "# Columns: id x y z\n1 1.5 -2 30\n2 4 5.25 6\n",
    "t [s] X [m] Y [m] Z [m]\n0 1.5 -2 30\n1 4 5.25 6\n",
    "Northing,Easting,Elevation (m)\n-2,1.5,30\n5.25,4,6\n",
    "height,x_normal,pos_x,pos_y,pos_z\n0,0,1.5,-2,30\n0,0,4,5.25,6\n",
    "\"Normals:0\",\"Points:0\",\"Points:1\",\"Points:2\"\n0,1.5,-2,30\n0,4,5.25,6\n",
    ("Scan of yard\nOrigin: 10 20 0\n\n" ROWS),
    ("Scan 3 of 12,,\n,,\nx,y,z\n" CSV),
    ("Points as x, y, z in metres\n" ROWS),
    "% one\n1.5 -2 30 # two\n// three\n# 7 8 9\n4 5.25 6\n",
    "2\n1.5 -2 30 -1024 255 0 0\n4 5.25 6 17 0 0 255\n",
    "1\n1.5 -2 30\n1\n4 5.25 6\n",
    "1.5 -2 30 \"old oak\"\n4 5.25 6 pole\n",
};

START_TEST(every_spelling_gives_the_same_points)
{
    assert_points(sample(spellings[_i]), TRV_FLOAT64, (double[]){1.5, -2, 30, 4, 5.25, 6}, 2);
}
END_TEST

START_TEST(missing_points_keep_their_places_and_a_header_alone_has_none)
{
    assert_points(sample("i,x,y,z\n0,,,\n1,nan,inf,1\n2,NA,NA,NA\n"), TRV_FLOAT64,
                  (double[]){NAN, NAN, NAN, NAN, INFINITY, 1, NAN, NAN, NAN}, 3);
    assert_points(sample("x,y,z\n"), TRV_FLOAT64, NULL, 0);
}
END_TEST

static const refusal refusals[] = {
    {ROWS "7 8", "line 3: 2 values, but line 1 has 3; the file may be cut off"},
    {ROWS "7 8 9 10\n", "line 3: 4 values, but line 1 has 3"},
    {ROWS "Total 2 points\n", "line 3: 'Total' seems to sum up the rows"},
    {"id,x,y,z\n1,1.5,-2,30\nSum:,1.5,-2,30\n", "line 3: 'Sum:' seems to sum up the rows"},
    {CSV "#DIV/0!,8,9\n", "line 3: x is '#DIV/0!'"},
    {"#NAME?;8;9\n1;2;3\n", "line 1: x is '#NAME?'"},
    {ROWS "7 8 #REF!\n", "line 3: z is '#REF!'"},
    {"1.5 -2 3O\n" ROWS, "line 1: z is '3O'"},
    {"x,y,z\n1m,2m,3m\n" CSV, "line 2: x is '1m'"},
    {"x,y,z\nmm,mm,mm\n" CSV, "line 2: x is 'mm'"},
    {CSV "7,,9\n", "line 3: y is ''"},
    {"1.5 2\n3 4\n", "line 1: 2 values, expected x, y and z"},
    {"3\n" ROWS, "line 1: this counts 3 points, but 2 follow; the file is cut off"},
    {"1\n" ROWS, "line 1: this counts 1 points, but 2 follow"},
    {"2\n1\n0 0 0\n1 0 0\n", "line 1: this counts 2 points, but 0 follow"},
    {"lat lon alt\n" ROWS, "line 1: no column of 'lat lon alt' is named x"},
    {"x,y,intensity\n" CSV, "is named z"},
    {"a,b,c\n" CSV, "is named x"},
    {"x,y,z,X\n1,2,3,4\n", "two columns are named like 'X'"},
    {"x (mm),y (mm),z (mm)\n" CSV, "line 1: the coordinates are in 'mm'"},
    {"id,z,y,x\n" CSV, "line 1: the header has 4 names, but line 2 has 3 values"},
    {"1 1.5 2 3\n2 4.5 5 6\n3 7.5 8 9\n", "the first column seems to number the rows"},
    {"1700000000.1 1 2 3\n", "seems to be a time"},
    {"0,1,2\n" CSV, "may be a point or the columns' numbers"},
    {"1,5,2,5,3,5\n", "may part columns or mark decimals"},
    {"1,234;2;3\n", "may mark decimals or thousands"},
    {"1.234;2,5;3\n", "use one decimal mark"},
    {CSV "\"7,8,9\n", "line 3: the quote in column 1 is not closed"},
};

START_TEST(a_doubtful_file_is_refused_with_place_and_cause)
{
    assert_no_points(sample(refusals[_i].content), refusals[_i].words);
}
END_TEST

START_TEST(a_cut_within_the_last_number_shows_in_its_decimals)
{
    static const char *const headers[] = {
        "", "FIELDS x y z\nPOINTS 60\nDATA ascii\n",
        ("ply\nformat ascii 1.0\nelement vertex 60\nproperty float x\nproperty float y\n"
         "property float z\nend_header\n")};
    buffer file = {0};
    put_text(&file, headers[_i]);
    for (int row = 0; row < 60; row++)
        put_text(&file, "1.5 -2 30.125\n");
    trv_points *points;
    file.length--;
    assert_ok(trv_points_load(saved(&file), &points));
    trv_points_destroy(points);
    while (file.bytes[--file.length - 1] != ' ')
        assert_no_points(saved(&file), "those above it have 3; it seems cut off");
    put_text(&file, "3\n");
    assert_ok(trv_points_load(saved(&file), &points));
    trv_points_destroy(points);
}
END_TEST

START_TEST(a_damaged_or_shortened_file_is_read_or_refused)
{
    buffer file = {0};
    put_text(&file, spellings[_i]);
    assert_survives_damage(file);
    while (file.length-- > 0) {
        trv_points *points;
        trv_points_load(saved(&file), &points);
        ck_assert_uint_le(trv_points_count(points), 2);
        trv_points_destroy(points);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_the_same_points, 0, COUNT_OF(spellings));
    tcase_add_test(tests, missing_points_keep_their_places_and_a_header_alone_has_none);
    tcase_add_loop_test(tests, a_doubtful_file_is_refused_with_place_and_cause, 0,
                        COUNT_OF(refusals));
    tcase_add_loop_test(tests, a_cut_within_the_last_number_shows_in_its_decimals, 0, 3);
    tcase_add_loop_test(tests, a_damaged_or_shortened_file_is_read_or_refused, 0,
                        COUNT_OF(spellings));
}
