#include "support/suite.h"

static const double xyz[6];
static trv_cloud cloud;

START_TEST(packed_points_are_one_row_of_triples)
{
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, xyz, 2, TRV_FLOAT64));
    ck_assert(cloud.data == xyz && cloud.bytes == 48 && cloud.width == 2 && cloud.height == 1);
    ck_assert(cloud.point_stride == 24 && cloud.offsets[1] == 8 && !cloud.sensor_pose);
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, xyz, 4, TRV_FLOAT32));
    ck_assert(cloud.row_stride == 48 && cloud.point_stride == 12 && cloud.offsets[2] == 8);
}
END_TEST

START_TEST(only_an_empty_cloud_may_lack_a_buffer)
{
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, NULL, 0, TRV_FLOAT32));
    assert_fails(trv_cloud_init(&cloud, sizeof cloud, NULL, 1, TRV_FLOAT32), TRV_ERR_ARGUMENT,
                 "xyz is NULL");
}
END_TEST

START_TEST(an_impossible_size_count_or_scalar_is_refused)
{
    assert_fails(trv_cloud_init(&cloud, 8, xyz, 1, TRV_FLOAT32), TRV_ERR_ARGUMENT, "size is 8");
    assert_fails(trv_cloud_init(&cloud, sizeof cloud, xyz, SIZE_MAX / 8, TRV_FLOAT32),
                 TRV_ERR_ARGUMENT, "count");
    assert_fails(trv_cloud_init(&cloud, sizeof cloud, xyz, 1, (trv_scalar)7), TRV_ERR_ARGUMENT,
                 "scalar is 7");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, packed_points_are_one_row_of_triples);
    tcase_add_test(tests, only_an_empty_cloud_may_lack_a_buffer);
    tcase_add_test(tests, an_impossible_size_count_or_scalar_is_refused);
}
