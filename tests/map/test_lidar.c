/* The map as a low, sparse and noisy lidar feeds it. */
#include "map/scene.h"

START_TEST(grazing_rays_neither_erode_nor_lift_the_floor)
{
    add_ground(-10, 10, 0);
    set_flippers(0.8 * _i);
    scan(150);
    const survey floor = look_over(0.4, 1.6, -0.2, 0.2);
    ck_assert_int_eq(floor.seen, floor.cells);
    assert_near(floor.mean, 0, 0.004);
    const survey all = look_over(-1, 2, -1, 1);
    ck_assert_double_lt(all.highest, 0.04);
    ck_assert_double_gt(all.lowest, -0.04);
}
END_TEST

START_TEST(one_sparse_scan_keeps_its_lone_points)
{
    add_ground(-10, 10, 0);
    add_ground(2.52, 10, 0.2);
    scan(1);
    ck_assert_uint_gt(scene.report.inserted, 500);
    ck_assert_uint_le(scene.report.stray, 2);
    ck_assert_uint_eq(scene.report.overhead, 0);
    ck_assert_double_gt(look_over(2.45, 2.6, -1, 1).highest, 0.1);
}
END_TEST

/* In every 0.1 m along a line, some cell is this high. */
static void assert_edge(double x, double y0, double y1, double z, double tolerance)
{
    for (int i = 0; i < lround((y1 - y0) / 0.1); i++)
        assert_near(look_over(x - 0.05, x + 0.05, y0 + 0.1 * i, y0 + 0.1 * (i + 1)).highest, z,
                    tolerance);
}

START_TEST(stair_noses_survive_a_climb)
{
    const double rise = _i ? 0.25 : 0.17;
    const double pitch = atan2(rise, 0.25);
    add_ground(-10, 10, 0);
    for (int step = 0; step < 10; step++)
        add_ground(1.02 + 0.25 * step, 10, rise * (step + 1));
    set_flippers(0);
    scan(20);
    for (int i = 0; i < 80; i++) {
        stand_at(1.02 + 0.01 * i, 0, rise * (1 + 0.04 * i), -pitch, 0);
        scan(1);
    }
    for (int step = 0; step < 6; step++)
        assert_edge(1 + 0.25 * step, -0.2, 0.2, rise * (step + 1), 0.04);
}
END_TEST

START_TEST(a_step_has_its_height_by_the_time_the_robot_is_near)
{
    const double height = 0.1 * (_i + 1);
    add_ground(-10, 10, 0);
    add_ground(2.52, 10, height);
    for (int i = 0; i < 28; i++) {
        stand_at(0.06 * i, 0, 0, 0, 0);
        scan(1);
    }
    assert_edge(2.55, -0.3, 0.3, height, 0.035);
    ck_assert_double_lt(look_over(1, 2.45, -0.3, 0.3).highest, 0.04);
}
END_TEST

START_TEST(stairs_down_are_mapped_from_a_steep_dive)
{
    for (int step = 0; step < 8; step++)
        add_ground(-10, 0.02 + 0.25 * step, -0.25 * step);
    add_ground(-10, 10, -2);
    stand_at(0.1, 0, 0, 55 * TRV_DEGREE, 0);
    scan(20);
    for (int step = 2; step < 6; step++)
        assert_edge(0.25 * step - 0.05, -0.2, 0.2, -0.25 * step, 0.03);
}
END_TEST

START_TEST(rays_along_a_face_do_not_erode_it)
{
    add_ground(-10, 10, 0);
    add_box(0.5, 3, 0.44, 1, 0, 0.15);
    scan(60);
    for (int i = 0; i < 100; i++) {
        scan(1);
        ck_assert_double_gt(look_over(0.6, 1.4, 0.4, 0.45).lowest, 0.1);
        ck_assert_int_eq(look_over(0.6, 1.4, 0.4, 0.45).seen, 16);
    }
}
END_TEST

START_TEST(a_box_that_is_carried_away_leaves_no_trail)
{
    add_ground(-10, 10, 0);
    trv_box *box = add_box(1.12, 1.5, -0.6, -0.2, 0, 0.3);
    scan(10);
    ck_assert_double_gt(look_over(1.1, 1.2, -0.6, -0.2).highest, 0.25);
    for (int i = 0; i < 16; i++) {
        box->min.y += 0.05;
        box->max.y += 0.05;
        scan(1);
    }
    scene.box_count--;
    scan(15);
    ck_assert_double_lt(look_over(0.8, 1.8, -0.8, 0.8).highest, 0.06);
}
END_TEST

START_TEST(ground_that_sinks_or_collapses_is_followed)
{
    const double depth = _i ? 3 : 0.12;
    add_ground(-10, 0.6, 0);
    trv_box *slab = add_ground(0.6, 10, 0);
    scan(30);
    slab->max.z = -depth;
    scan(15);
    ck_assert_double_lt(look_over(0.85, 1.6, -0.3, 0.3).highest, -0.08);
    assert_near(look_over(0.35, 0.55, -0.15, 0.15).lowest, 0, 0.02);
}
END_TEST

START_TEST(rays_that_land_outside_the_map_bound_a_void)
{
    add_ground(-10, 1, 0);
    add_ground(1, 20, -3);
    scan(30);
    ck_assert_int_eq(look_over(1.05, 4, -1, 1).seen, 0);
    /* No ray can pass below the line from the sensor over the edge. */
    const double shadow = -0.2132 * (2.025 - 1) / (1 - 0.2502);
    assert_near(cell_at(2.02, 0.02).upper_bound, shadow, 0.06);
    ck_assert_double_nan(cell_at(-2, 0.02).upper_bound);
}
END_TEST

START_TEST(the_last_ray_of_a_large_cloud_is_cast_too)
{
    for (int i = 0; i < 10000; i++)
        add_point(1, 1, -1);
    add_point(5, 0, -1);
    assert_ok(try_insert(&(trv_pose){{0, 0.02, 1}, {0, 0, 0, 1}}));
    ck_assert_uint_eq(scene.report.inserted, 10000);
    ck_assert_uint_eq(scene.report.outside, 1);
    assert_near(cell_at(2.01, 0.02).upper_bound, 0.6, 1e-6);
}
END_TEST

/* In the wider window the same clouds are too small for the tables that speed large ones up. */
START_TEST(a_large_cloud_gives_the_same_cells_with_and_without_tables)
{
    enum { SIDE = 160 };
    static trv_map_cell cells[2][SIDE][SIDE];
    for (int wide = 0; wide < 2; wide++) {
        use_map(0.05, 8 + 8 * wide, 8 + 8 * wide);
        scene.random = trv_random_stream(1, 0);
        for (int cloud = 0; cloud < 6; cloud++) {
            for (int i = 0; i < 8000; i++) { /* a thicket, whose top sinks */
                const double z = pow(trv_random_uniform(&scene.random, 0, 1), 4);
                const double y = trv_random_uniform(&scene.random, -3, 3);
                const double x = trv_random_uniform(&scene.random, -3, 3);
                add_point(x, y, z * (6 - cloud) / 3 - 0.5);
            }
            assert_ok(try_insert(&(trv_pose){{0, 0, 0.5}, {0, 0, 0, 1}}));
        }
        for (int i = 0; i < SIDE; i++)
            for (int j = 0; j < SIDE; j++)
                cells[wide][i][j] = cell_at(0.05 * i - 3.975, 0.05 * j - 3.975);
    }
    int differing = 0;
    int seen = 0;
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) {
            const trv_map_cell *a = &cells[0][i][j];
            const trv_map_cell *b = &cells[1][i][j];
            seen += a->count > 0;
            differing +=
                a->count != b->count || fabs(fmin(fmin(a->height, a->upper_bound), 9) -
                                             fmin(fmin(b->height, b->upper_bound), 9)) > 1e-5;
        }
    ck_assert_int_gt(seen, 5000);
    ck_assert_int_le(differing, 8); /* a ray that grazes a corner rounds otherwise in each window */
}
END_TEST

START_TEST(rays_without_a_return_say_nothing)
{
    add_ground(-10, 1, 0);
    scan(10);
    ck_assert_double_nan(cell_at(1.5, 0).upper_bound);
    ck_assert_double_nan(height_at(1.5, 0));
}
END_TEST

START_TEST(flippers_over_a_void_do_not_become_ground)
{
    add_ground(-10, 0.2, 0);
    add_ground(0.2, 20, -2);
    set_flippers(-0.3 * _i);
    scan(100);
    ck_assert_double_lt(look_over(0.3, 1, -0.5, 0.5).highest, -1.9);
}
END_TEST

START_TEST(dust_neither_blocks_the_floor_nor_covers_a_void)
{
    add_ground(-10, 1.2, 0);
    add_ground(1.2, 20, -3);
    scan(10);
    for (int i = 0; i < 12; i++) {
        const trv_pose sensor = add_scan();
        add_point(0.5 + 0.03 * i, 0.3 - 0.06 * i, 0.05);
        add_point(1.6 + 0.06 * i, 0.3 - 0.06 * i, -0.21);
        assert_ok(try_insert(&sensor));
        ck_assert_double_lt(look_over(0.4, 1.2, -0.5, 0.5).highest, 0.04);
        ck_assert_int_eq(look_over(1.3, 3, -0.5, 0.5).seen, 0);
    }
}
END_TEST

START_TEST(a_solid_step_is_never_taken_for_an_overhang)
{
    add_ground(-5, 1.02, 0);
    add_ground(1.02, 5, 0.3);
    trv_dem *dem = NULL;
    assert_ok(trv_dem_create(NULL, &dem));
    for (int i = 0; i < 30; i++) {
        stand_at(0.02 * i, 0, 0, 0, 0.1);
        scan(3);
    }
    assert_ok(trv_dem_cut(dem, scene.map, &scene.state, 0, TRV_FORWARD));
    for (int cell = 0; cell < 100; cell++)
        ck_assert_double_eq(trv_dem_get_layer(dem, TRV_DEM_OVERHANG)[cell], 0);
    trv_dem_destroy(dem);
}
END_TEST

START_TEST(a_thin_pole_and_a_low_beam_stay_in_the_map)
{
    add_ground(-10, 10, 0);
    if (_i)
        add_box(1.21, 1.26, -2, 2, 0.3, 0.35);
    else
        add_box(1.21, 1.23, 0.01, 0.03, 0, 1);
    scan(10);
    for (int i = 0; i < 100; i++) {
        scan(1);
        ck_assert_double_gt(look_over(1.15, 1.3, -0.15, 0.15).highest, 0.28);
    }
}
END_TEST

START_TEST(a_doorway_is_clear_once_its_door_has_opened)
{
    add_ground(-10, 10, 0);
    add_box(-10, 10, -10, 10, 2.4, 3);
    add_box(4.5, 5, -10, 10, 0, 3);
    add_box(1.52, 1.7, -10, -0.45, 0, 3);
    add_box(1.52, 1.7, 0.45, 10, 0, 3);
    add_box(1.52, 1.7, -1, 1, 2, 3);
    add_box(1.52, 1.56, -1, 1, 0, 2);
    scan(20);
    ck_assert_double_gt(look_over(1.5, 1.55, -0.3, 0.3).lowest, 0.6);
    ck_assert_double_lt(look_over(-1, 1.4, -1, 1).highest, 0.04);
    scene.box_count--;
    scan(15);
    ck_assert_double_lt(look_over(0, 3.9, -0.35, 0.35).highest, 0.08);
}
END_TEST

START_TEST(ground_under_the_robot_is_remembered)
{
    add_ground(-10, 10, 0);
    set_flippers(0);
    for (int i = 0; i < 40; i++) {
        stand_at(0.05 * i, 0, 0, 0, 0);
        scan(1);
    }
    const survey under = look_over(1.35, 2.55, -0.3, 0.3);
    ck_assert_int_ge(under.seen, under.cells * 95 / 100);
    ck_assert_double_lt(under.highest, 0.03);
}
END_TEST

START_TEST(a_loaded_map_carries_on_exactly_as_the_saved_one)
{
    add_ground(-10, 10, 0);
    add_box(1, 1.4, -0.3, 0.3, 0, 0.3);
    stand_at(-0.7, 0.4, 0, 0, 0);
    scan(5);
    scene.box_count--;
    scan(1);
    assert_ok(trv_map_save(scene.map, scratch_path("room.map")));
    const trv_random random = scene.random;
    const double time = scene.state.time;
    scan(3);
    const snapshot expected = take_snapshot();

    trv_map_destroy(scene.map);
    assert_ok(trv_map_load(scratch_path("room.map"), &scene.map));
    scene.random = random;
    scene.state.time = time;
    scan(3);
    assert_map_is(expected);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scene_begin, scene_end);
    tcase_add_loop_test(tests, grazing_rays_neither_erode_nor_lift_the_floor, 0, 2);
    tcase_add_test(tests, one_sparse_scan_keeps_its_lone_points);
    tcase_add_loop_test(tests, stair_noses_survive_a_climb, 0, 2);
    tcase_add_loop_test(tests, a_step_has_its_height_by_the_time_the_robot_is_near, 0, 4);
    tcase_add_test(tests, stairs_down_are_mapped_from_a_steep_dive);
    tcase_add_test(tests, rays_along_a_face_do_not_erode_it);
    tcase_add_test(tests, a_box_that_is_carried_away_leaves_no_trail);
    tcase_add_loop_test(tests, ground_that_sinks_or_collapses_is_followed, 0, 2);
    tcase_add_test(tests, rays_that_land_outside_the_map_bound_a_void);
    tcase_add_test(tests, the_last_ray_of_a_large_cloud_is_cast_too);
    tcase_add_test(tests, a_large_cloud_gives_the_same_cells_with_and_without_tables);
    tcase_add_test(tests, rays_without_a_return_say_nothing);
    tcase_add_loop_test(tests, flippers_over_a_void_do_not_become_ground, 0, 2);
    tcase_add_test(tests, dust_neither_blocks_the_floor_nor_covers_a_void);
    tcase_add_test(tests, a_solid_step_is_never_taken_for_an_overhang);
    tcase_add_loop_test(tests, a_thin_pole_and_a_low_beam_stay_in_the_map, 0, 2);
    tcase_add_test(tests, a_doorway_is_clear_once_its_door_has_opened);
    tcase_add_test(tests, ground_under_the_robot_is_remembered);
    tcase_add_test(tests, a_loaded_map_carries_on_exactly_as_the_saved_one);
}
