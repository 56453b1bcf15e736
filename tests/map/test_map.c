/* The map's arguments, layouts, window, clock and files. */
#include "core/robot_codec.h"
#include "map/scene.h"

static trv_status insert_cloud(const trv_cloud *cloud)
{
    return trv_map_insert(scene.map, cloud, &scene.state, &scene.report);
}

START_TEST(points_that_are_not_finite_are_counted_and_change_nothing)
{
    const float xyz[] = {1, 0, 0.2F, NAN, NAN, NAN, 1, 1, INFINITY, 2, 0, 0.3F};
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, xyz, 4, TRV_FLOAT32));
    cloud.width = cloud.height = 2;
    cloud.row_stride = 2 * cloud.point_stride;
    assert_ok(insert_cloud(&cloud));
    ck_assert_uint_eq(scene.report.inserted, 2);
    ck_assert_uint_eq(scene.report.non_finite, 2);
    assert_near(height_at(2, 0), 0.3, 1e-6);

    const snapshot before = take_snapshot();
    stand_at(50, 0, 0, 0, 0);
    scene.state.time = 9;
    add_point(NAN, NAN, NAN);
    insert();
    ck_assert_uint_eq(scene.report.non_finite, 1);
    insert();
    assert_map_is(before);
}
END_TEST

START_TEST(padded_and_unaligned_layouts_give_the_same_map)
{
    const float xyz[4][3] = {{1, 0, 0.1F}, {1, 1, 0.2F}, {2, 0, 0.3F}, {2, 1, 0}};
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, xyz, 4, TRV_FLOAT32));
    assert_ok(insert_cloud(&cloud));
    const snapshot packed = take_snapshot();

    unsigned char padded[1 + 2 * 72];
    memset(padded, 0xFF, sizeof padded);
    for (size_t i = 0; i < 4; i++)
        memcpy(padded + 1 + i / 2 * 72 + i % 2 * 32, xyz[i], sizeof xyz[i]);
    cloud.data = padded + 1;
    cloud.width = cloud.height = 2;
    cloud.point_stride = 32;
    cloud.row_stride = 72;
    cloud.bytes = 72 + 32 + 11;
    trv_map_clear(scene.map);
    assert_fails(insert_cloud(&cloud), TRV_ERR_ARGUMENT, "115 bytes are too short");
    cloud.bytes++;
    assert_ok(insert_cloud(&cloud));

    cloud.row_stride = 8;
    assert_fails(insert_cloud(&cloud), TRV_ERR_ARGUMENT, "row_stride is 8");
    cloud.width = SIZE_MAX / 32 + 2;
    assert_fails(insert_cloud(&cloud), TRV_ERR_ARGUMENT, "too short");
    cloud.offsets[2] = 30;
    assert_fails(insert_cloud(&cloud), TRV_ERR_ARGUMENT, "offsets[2] is 30");
    assert_map_is(packed);
}
END_TEST

START_TEST(zeros_and_points_out_of_the_sensors_range_are_no_returns)
{
    const trv_pose sensor = {{1, 0, 0.3}, {0, 0, 0, 1}};
    add_point(0, 0, 0);
    add_point(0.03, 0, 0);
    add_point(21, 0, -3);
    add_point(1e300, 0, 0);
    assert_ok(try_insert(&sensor));
    ck_assert_uint_eq(scene.report.out_of_range, 4);

    stand_at(-1, 0, 0, 0, 0);
    add_point(0, 0, 0);
    add_point(1e300, 0, 0);
    add_point(1, 0, -1e300);
    insert();
    ck_assert_uint_eq(scene.report.out_of_range, 1);
    ck_assert_uint_eq(scene.report.outside, 2);
    ck_assert_int_eq(look_over(-1, 2, -1, 1).seen, 0);
}
END_TEST

START_TEST(a_sensor_outside_the_window_casts_rays_into_it)
{
    add_point(-5, 0, -1);
    assert_ok(try_insert(&(trv_pose){{7, 0.02, 1}, {0, 0, 0, 1}}));
    assert_near(height_at(2.01, 0.02), 0, 1e-6);
    assert_near(cell_at(3.01, 0.02).upper_bound, 0.21, 1e-6);
}
END_TEST

START_TEST(a_bad_pose_or_time_is_refused_and_changes_nothing)
{
    const snapshot before = take_snapshot();
    add_point(1, 0, 0);
    assert_fails(try_insert(&(trv_pose){{0}, {0}}), TRV_ERR_ARGUMENT, "sensor's pose");
    scene.state.time = NAN;
    add_point(1, 0, 0);
    assert_fails(try_insert(NULL), TRV_ERR_ARGUMENT, "time is nan");
    scene.state.time = 0;
    scene.state.pose.position[1] = INFINITY;
    add_point(1, 0, 0);
    assert_fails(try_insert(NULL), TRV_ERR_ARGUMENT, "robot's pose");
    assert_fails(trv_map_assume_ground(scene.map, &scene.state), TRV_ERR_ARGUMENT, "inf");
    assert_fails(trv_map_recentre(scene.map, NAN, 0), TRV_ERR_ARGUMENT, "nan");
    assert_fails(trv_map_insert(scene.map, NULL, &scene.state, NULL), TRV_ERR_ARGUMENT, "NULL");
    assert_map_is(before);
}
END_TEST

START_TEST(a_bad_config_is_refused_with_its_field)
{
    trv_map *map;
    const trv_map_config bad[] = {{sizeof *bad, NAN, 8, 8},
                                  {sizeof *bad, 0.05, 1e9, 8},
                                  {sizeof *bad, 0.05, 8, -1},
                                  {0, 0.05, 8, 8}};
    const char *fields[] = {"resolution is nan", "length_x is 1e+09", "length_y is -1", "size"};
    for (int i = 0; i < 4; i++) {
        assert_fails(trv_map_create(scene.robot, &bad[i], &map), TRV_ERR_ARGUMENT, fields[i]);
        ck_assert_ptr_null(map);
    }
}
END_TEST

START_TEST(utm_coordinates_keep_their_cells_through_a_file)
{
    stand_at(388096, 3948996, 0, 0, 0);
    for (int i = 0; i < 3; i++)
        add_point(388097.02, 3948996.02 + 0.05 * i, 0.01 * i);
    insert();
    assert_ok(trv_map_save(scene.map, scratch_path("utm.map")));
    trv_map_destroy(scene.map);
    assert_ok(trv_map_load(scratch_path("utm.map"), &scene.map));
    for (int i = 0; i < 3; i++)
        assert_near(height_at(388097.02, 3948996.02 + 0.05 * i), 0.01 * i, 1e-6);
}
END_TEST

static int exported_cells(double x, double y, double height)
{
    trv_terrain *terrain;
    assert_ok(trv_map_export(scene.map, &terrain));
    const trv_grid *grid = trv_terrain_grid(terrain);
    int seen = 0;
    for (size_t i = 0; i < grid->rows * grid->columns; i++)
        seen += !isnan(trv_terrain_heights(terrain)[i]);
    ck_assert(seen == 0 || trv_terrain_height(terrain, x, y) == height);
    trv_terrain_destroy(terrain);
    return seen;
}

START_TEST(a_pillar_keeps_its_place_while_the_window_rolls)
{
    use_map(0.1, 6, 3.7);
    add_point(1.05, -0.55, 0.5);
    add_point(-2.85, 0.05, 0);
    insert();
    for (int i = -100; i <= 100; i++) {
        const int steps = i < 0 ? 100 + i : 100 - i;
        assert_ok(trv_map_recentre(scene.map, 0.013 * steps, -0.007 * steps));
        assert_near(height_at(1.05, -0.55), 0.5, 1e-6);
        if (i >= 0)
            ck_assert_int_eq(exported_cells(1.05, -0.55, 0.5), 1);
    }
    assert_ok(trv_map_recentre(scene.map, 0, -40));
    assert_ok(trv_map_recentre(scene.map, 0, 0));
    ck_assert_int_eq(exported_cells(0, 0, 0), 0);
}
END_TEST

static trv_status insert_at(double time, double x)
{
    scene.state.time = time;
    add_point(x, 0, 0);
    return try_insert(NULL);
}

START_TEST(time_may_lag_a_little_but_a_jump_back_restarts_the_clock)
{
    ck_assert_double_nan(trv_map_time(scene.map));
    assert_ok(insert_at(100.0, 1));
    assert_ok(insert_at(100.1, 2));
    assert_ok(insert_at(100.1, 2));
    assert_ok(insert_at(99.9, 3));
    ck_assert_double_eq(trv_map_time(scene.map), 100.1);
    assert_near(cell_at(3, 0).age, 0.2, 1e-9);
    ck_assert_uint_eq(cell_at(2, 0).count, 2);

    assert_fails(insert_at(5.0, -1), TRV_ERR_TIME, "from 100.100 to 5.000");
    ck_assert_double_nan(trv_map_time(scene.map));
    ck_assert_double_nan(height_at(-1, 0));
    assert_ok(insert_at(5.1, 2));
    assert_ok(insert_at(5.4, 2));
    ck_assert_double_eq(trv_map_time(scene.map), 5.4);
    assert_near(cell_at(1, 0).age, 0.1 + 0.3, 1e-9);
}
END_TEST

START_TEST(a_damaged_file_is_refused)
{
    trv_map *map;
    snapshot file = take_snapshot();
    ck_assert_int_eq(trv_map_decode(file.data, file.bytes - 1, &map), TRV_ERR_FORMAT);
    trv_free(file.data);
    assert_fails(trv_map_load(scratch_path("none.map"), &map), TRV_ERR_IO, "none.map");

    trv_writer writer = trv_writer_begin("map", 1);
    trv_write_robot(&writer, scene.robot);
    trv_write_f64(&writer, 0.05);
    for (int axis = 0; axis < 2; axis++) {
        trv_write_u32(&writer, 2000);
        trv_write_f64(&writer, 0);
    }
    assert_ok(trv_writer_finish(&writer, &file.data, &file.bytes));
    assert_fails(trv_map_decode(file.data, file.bytes, &map), TRV_ERR_FORMAT, "2000 by 2000");
    ck_assert_ptr_null(map);
    trv_free(file.data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scene_begin, scene_end);
    tcase_add_test(tests, points_that_are_not_finite_are_counted_and_change_nothing);
    tcase_add_test(tests, padded_and_unaligned_layouts_give_the_same_map);
    tcase_add_test(tests, zeros_and_points_out_of_the_sensors_range_are_no_returns);
    tcase_add_test(tests, a_sensor_outside_the_window_casts_rays_into_it);
    tcase_add_test(tests, a_bad_pose_or_time_is_refused_and_changes_nothing);
    tcase_add_test(tests, a_bad_config_is_refused_with_its_field);
    tcase_add_test(tests, utm_coordinates_keep_their_cells_through_a_file);
    tcase_add_test(tests, a_pillar_keeps_its_place_while_the_window_rolls);
    tcase_add_test(tests, time_may_lag_a_little_but_a_jump_back_restarts_the_clock);
    tcase_add_test(tests, a_damaged_file_is_refused);
}
