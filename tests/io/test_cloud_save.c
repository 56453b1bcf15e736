#include "io/bytes.h"
#include <locale.h>

static const char *const names[] = {"cloud.pcd", "cloud.PLY"};
static const double survey[] = {388096, 3948996.02, 0.1, NAN, NAN, NAN, 0, 0, 0};

static trv_cloud survey_cloud(void)
{
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, survey, 3, TRV_FLOAT64));
    return cloud;
}

static buffer content(const char *path)
{
    buffer read = {0};
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    read.length = fread(read.bytes, 1, sizeof read.bytes, file);
    fclose(file);
    return read;
}

START_TEST(doubles_and_empty_clouds_come_back_exactly)
{
    trv_cloud cloud = survey_cloud();
    for (size_t count = 0; count <= 3; count += 3) {
        cloud.width = count;
        assert_ok(trv_cloud_save(&cloud, scratch_path(names[_i])));
        assert_points(scratch_path(names[_i]), TRV_FLOAT64, survey, count);
    }
}
END_TEST

START_TEST(a_padded_organised_cloud_keeps_its_rows)
{
    enum { POINT = 8, ROW = 3 * POINT + 2 };
    float padded[2 * ROW];
    double xyz[18];
    memset(padded, 0xFF, sizeof padded);
    for (int i = 0; i < 18; i++)
        xyz[i] = padded[i / 9 * ROW + i % 9 / 3 * POINT + i % 3] = (float)i / 10;
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, padded, 3, TRV_FLOAT32));
    cloud.height = 2;
    cloud.point_stride = POINT * sizeof(float);
    cloud.row_stride = ROW * sizeof(float);
    assert_fails(trv_cloud_save(&cloud, scratch_path(names[_i])), TRV_ERR_ARGUMENT, "do not fit");
    cloud.bytes = sizeof padded;

    assert_ok(trv_cloud_save(&cloud, scratch_path(names[_i])));

    assert_points(scratch_path(names[_i]), TRV_FLOAT32, xyz, 6);
    trv_points *points;
    assert_ok(trv_points_load(scratch_path(names[_i]), &points));
    ck_assert(view_of(points).width == 3 && view_of(points).height == 2);
    trv_points_destroy(points);
}
END_TEST

START_TEST(a_sensors_points_are_written_in_the_world)
{
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, (float[]){1, 2, 3, 0, 0, 0}, 2, TRV_FLOAT32));
    cloud.sensor_pose = &(trv_pose){{388096.125, 3948996.125, 0}, {0, 0, 1, 0}};
    assert_ok(trv_cloud_save(&cloud, scratch_path(names[_i])));
    assert_points(scratch_path(names[_i]), TRV_FLOAT64,
                  (double[]){388095.125, 3948994.125, 3, NAN, NAN, NAN}, 2);
}
END_TEST

START_TEST(a_failed_save_leaves_the_old_file)
{
    trv_cloud cloud = survey_cloud();
    assert_ok(trv_cloud_save(&cloud, scratch_path(names[0])));
    assert_fails(trv_cloud_save(&cloud, scratch_path("a.las")), TRV_ERR_ARGUMENT, ".pcd or .ply");
    assert_fails(trv_cloud_save(&cloud, scratch_path("absent/a.ply")), TRV_ERR_IO, "absent");
    assert_fails(trv_cloud_save(NULL, "a.pcd"), TRV_ERR_ARGUMENT, "NULL");
    cloud.sensor_pose = &(trv_pose){0};
    assert_fails(trv_cloud_save(&cloud, scratch_path(names[0])), TRV_ERR_ARGUMENT, "sensor_pose");
    assert_points(scratch_path(names[0]), TRV_FLOAT64, survey, 3);
}
END_TEST

START_TEST(text_is_loaded_and_saved_alike_in_a_locale_with_decimal_commas)
{
    buffer files[2];
    for (int i = 0; i < 2; i++) {
        ck_assert_ptr_nonnull(setlocale(LC_ALL, i ? "C" : "de_DE.UTF-8"));
        trv_points *points;
        assert_ok(trv_points_load(sample("0.05,1234.5,1.00000000000000000001\n"), &points));
        const trv_cloud cloud = view_of(points);
        assert_same(cloud.data, (double[]){0.05, 1234.5, 1}, 3);
        assert_ok(trv_cloud_save(&cloud, scratch_path(names[_i])));
        files[i] = content(scratch_path(names[_i]));
        trv_points_destroy(points);
    }
    ck_assert_mem_eq(files[0].bytes, files[1].bytes, sizeof files[0].bytes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, doubles_and_empty_clouds_come_back_exactly, 0, 2);
    tcase_add_loop_test(tests, a_padded_organised_cloud_keeps_its_rows, 0, 2);
    tcase_add_loop_test(tests, a_sensors_points_are_written_in_the_world, 0, 2);
    tcase_add_test(tests, a_failed_save_leaves_the_old_file);
    if (setlocale(LC_ALL, "de_DE.UTF-8") && setlocale(LC_ALL, "C"))
        tcase_add_loop_test(tests, text_is_loaded_and_saved_alike_in_a_locale_with_decimal_commas,
                            0, 2);
}
