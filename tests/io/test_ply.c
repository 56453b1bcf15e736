#include "io/bytes.h"

#define XYZ "property float x\nproperty float y\nproperty float z\n"
#define ASCII "ply\nformat ascii 1.0\n"
#define ONE_VERTEX ASCII "element vertex 1\n" XYZ

START_TEST(exactly_one_line_ending_follows_the_header)
{
    buffer file = {.big_endian = _i % 2};
    put_text(&file, file.big_endian ? "ply\nformat binary_big_endian 1.0\n"
                                    : "ply\nformat binary_little_endian 1.0\n");
    put_text(&file, "element vertex 1\n" XYZ);
    put_text(&file, _i / 2 ? "end_header\r\n" : "end_header\n");
    const double xyz[] = {0x1.000014p-107, 2, 3}; /* 0A 00 00 0A */
    for (int axis = 0; axis < 3; axis++)
        put_float(&file, xyz[axis]);
    ck_assert_uint_eq(file.bytes[file.length - 12], '\n');
    assert_points(saved(&file), TRV_FLOAT32, xyz, 1);
}
END_TEST

static const double survey[] = {388096.01, 3948996.02, -1.5, 388096.06, 3948996.07, 2.25};
static const char *const encodings[] = {"ascii", "binary_little_endian", "binary_big_endian"};

/* Faces come first, and a list stands among the vertices' own properties. */
static buffer mesh(int encoding)
{
    buffer file = {.big_endian = encoding == 2};
    put_text(&file, "ply\nformat ");
    put_text(&file, encodings[encoding]);
    put_text(&file, " 1.0\ncomment no end_header here\nobj_info scanner 7\n"
                    "element face 1\nproperty list uchar int vertex_indices\nelement none 5\n"
                    "element vertex 2\nproperty uchar red\nproperty double z\n"
                    "property list ushort uint8 seen_by\nproperty float64 x\nproperty float nx\n"
                    "property double y\nelement camera 1\nproperty short x\nend_header\n");
    if (encoding == 0) {
        put_text(&file, "3 0 1 0\n255 -1.5 0 388096.01 1 3948996.02\n"
                        "255 2.25 1 9 388096.06 1 3948996.07\n7");
        return file;
    }
    put_integer(&file, 3, 1);
    for (unsigned i = 0; i < 3; i++)
        put_integer(&file, i % 2, 4);
    for (size_t i = 0; i < 2; i++) {
        put_integer(&file, 255, 1);
        put_double(&file, survey[3 * i + 2]);
        put_integer(&file, i, 2);
        put_integer(&file, 9, i);
        put_double(&file, survey[3 * i]);
        put_float(&file, 1);
        put_double(&file, survey[3 * i + 1]);
    }
    put_integer(&file, 7, 2);
    return file;
}

START_TEST(only_the_vertices_of_a_mesh_are_kept)
{
    const buffer file = mesh(_i);
    assert_points(saved(&file), TRV_FLOAT64, survey, 2);
}
END_TEST

START_TEST(a_file_cut_off_anywhere_is_refused)
{
    const buffer file = mesh(_i);
    for (size_t length = 0; length < file.length; length++)
        assert_no_points(sample_bytes(file.bytes, length), length > 2 ? "cut off" : "");
}
END_TEST

START_TEST(more_data_than_declared_is_refused)
{
    buffer file = mesh(_i);
    put_text(&file, "\n1 2 3\n");
    assert_no_points(saved(&file), "the header declares");
}
END_TEST

START_TEST(a_damaged_file_is_read_or_refused)
{
    assert_survives_damage(mesh(_i));
}
END_TEST

START_TEST(integer_coordinates_keep_their_sign)
{
    buffer file = {.big_endian = true};
    put_text(&file,
             "ply\nformat binary_big_endian 1.0\nelement vertex 1\nproperty char x\n"
             "property ushort y\nproperty int32 z\nend_header\n\xFE\xFF\xFE\xFF\xFF\xFF\xFD");
    assert_points(saved(&file), TRV_FLOAT64, (double[]){-2, 65534, -3}, 1);
}
END_TEST

static const refusal refusals[] = {
    {ONE_VERTEX "end_header\n1 2 3 4\n", "line 8: 4 values are too many for the 'vertex'"},
    {ONE_VERTEX "end_header\n1 two 3\n", "line 8: y is 'two'"},
    {ONE_VERTEX "1 2 3\n", "line 7: '1' starts no line of a PLY header"},
    {ONE_VERTEX "property half w\nend_header\n", "line 7: the type is 'half'"},
    {ONE_VERTEX "property float x\nend_header\n", "two properties are named x"},
    {ONE_VERTEX "element vertex 1\nend_header\n", "two elements are named vertex"},
    {ASCII "element vertex 2\n" XYZ "element face 1\nproperty list uchar int i\nend_header\n"
           "1 2 3\n3 0 0 0\n",
     "line 11: 4 values are too many"},
    {ASCII "element vertex 1\nproperty list uchar float x\n", "x is a list"},
    {ASCII "element vertex 1\nproperty float x\nend_header\n1\n", "no property y"},
    {ASCII "element face 0\nend_header\n", "no element vertex"},
    {ASCII "element vertex -1\n", "line 3: the element's count is '-1'"},
    {ASCII XYZ, "before the first element"},
    {"ply\nformat binary 1.0\n", "line 2: the format is 'binary'"},
    {"ply\nelement vertex 1\n", "before the format"},
    {"ply\nformat binary_big_endian 1.0\nelement vertex 4000000000\n" XYZ "end_header\nabcd",
     "after 0 of the 4000000000 'vertex'"},
};

START_TEST(a_bad_file_is_refused_with_place_and_cause)
{
    assert_no_points(sample(refusals[_i].content), refusals[_i].words);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, exactly_one_line_ending_follows_the_header, 0, 4);
    tcase_add_loop_test(tests, only_the_vertices_of_a_mesh_are_kept, 0, 3);
    tcase_add_loop_test(tests, a_file_cut_off_anywhere_is_refused, 0, 3);
    tcase_add_loop_test(tests, more_data_than_declared_is_refused, 0, 3);
    tcase_add_loop_test(tests, a_damaged_file_is_read_or_refused, 0, 3);
    tcase_add_test(tests, integer_coordinates_keep_their_sign);
    tcase_add_loop_test(tests, a_bad_file_is_refused_with_place_and_cause, 0, COUNT_OF(refusals));
}
