/* Which height a cell takes from its points, and which points it ignores. */
#include "map/scene.h"

START_TEST(dense_noise_does_not_lift_level_ground)
{
    for (int cloud = 0; cloud < 30; cloud++) {
        for (int repeat = 0; repeat < 1 + 12 * _i; repeat++)
            add_points((trv_box){{1, -0.25, 0}, {2, 0.25, 0}}, 0.02);
        insert();
    }
    const survey floor = look_over(1, 2, -0.25, 0.25);
    ck_assert_int_eq(floor.seen, floor.cells);
    assert_near(floor.mean, 0, 0.003);
    ck_assert_double_lt(floor.highest, 0.025);
    assert_near(sqrt(cell_at(1.52, 0.02).variance), 0.02, 0.008);
}
END_TEST

START_TEST(thousands_of_single_points_do_not_lift_level_ground)
{
    for (int cloud = 0; cloud < 3000; cloud++) {
        for (int i = 0; i < 10; i++)
            for (int j = 0; j < 10; j++)
                add_point(1.025 + 0.05 * i, 0.025 + 0.05 * j, noise(0.02));
        insert();
    }
    const survey floor = look_over(1, 1.5, 0, 0.5);
    assert_near(floor.mean, 0, 0.003);
    ck_assert_double_lt(floor.highest, 0.03);
}
END_TEST

START_TEST(a_face_keeps_its_top_when_later_hits_slide_down_it)
{
    add_level(0.5, 1, 0);
    add_points((trv_box){{1, -0.5, 0}, {1, 0.5, 0.2}}, 0);
    insert();
    assert_near(height_at(1.02, 0.02), 0.2, 1e-6);
    for (int i = 0; i < 200; i++) {
        add_level(0.5, 1, 0);
        add_level(1, 1, 0.2 - 0.001 * i);
        insert();
    }
    assert_near(height_at(1.02, 0.02), 0.2, 1e-6);
}
END_TEST

START_TEST(a_cell_across_an_edge_takes_the_upper_side)
{
    add_level(0.5, 1.025, 0);
    add_level(1.025, 2, -1);
    insert();
    assert_near(height_at(1.01, 0.02), 0, 1e-6);
    assert_near(height_at(1.07, 0.02), -1, 1e-6);
}
END_TEST

START_TEST(a_cloud_without_rays_still_lowers_ground_that_it_sees_all_of)
{
    add_level(1, 2, 0.3);
    insert();
    add_level(0.8, 2.2, 0);
    insert();
    assert_near(look_over(1, 2, -0.4, 0.4).highest, 0, 1e-6);
}
END_TEST

START_TEST(a_ceiling_is_nothing_but_a_beam_and_a_wall_block)
{
    const double floor = 3.0 * _i;
    stand_at(0, 0, floor, 0, 0);
    add_level(-1, 3, floor);
    add_level(-1, 3, floor + 2.4);
    add_level(1, 1.1, floor + 0.3);
    add_level(2, 2.3, floor + 0.6);
    add_points((trv_box){{3, -0.5, floor}, {3, 0.5, floor + 2.4}}, 0);
    insert();
    assert_near(look_over(-1, 1, -0.5, 0.5).highest, floor, 1e-6);
    assert_near(height_at(1.05, 0), floor + 0.3, 1e-6);
    assert_near(look_over(1.1, 3, -0.5, 0.5).highest, floor, 1e-6);
    assert_near(height_at(3.02, 0), floor + 2.4, 1e-6);
    ck_assert_uint_eq(scene.report.overhead, (size_t)(160 + 12) * 40);
}
END_TEST

START_TEST(a_ceiling_over_unseen_floor_is_nothing)
{
    add_level(-1, 3.5, _i ? 2.0 : 0.8);
    if (!_i)
        add_level(-1, 1, 0);
    insert();
    ck_assert_int_eq(look_over(1, 3.5, -0.5, 0.5).seen, 0);
}
END_TEST

START_TEST(steep_stairs_are_ground_under_a_sloping_ceiling)
{
    const double rise = _i ? 0.25 : -0.25;
    add_level(0, 1, 0);
    for (int step = 0; step < 11; step++) {
        add_level(1 + 0.25 * step, 1.25 + 0.25 * step, rise * (step + 1));
        add_level(1 + 0.25 * step, 1.25 + 0.25 * step, rise * (step + 1) + 1.2);
    }
    insert();
    for (int step = 0; step < 11; step++)
        assert_near(height_at(1.12 + 0.25 * step, 0), rise * (step + 1), 1e-6);
}
END_TEST

START_TEST(the_far_side_of_a_trench_is_ground)
{
    add_level(0, 1, 0);
    add_level(1, 2.2, -2);
    add_level(2.2, 3.5, 0);
    insert();
    const survey beyond = look_over(2.2, 3.5, -0.3, 0.3);
    ck_assert_int_eq(beyond.seen, beyond.cells);
}
END_TEST

START_TEST(a_raised_flipper_is_dropped_and_the_step_beyond_it_kept)
{
    set_flippers(45 * TRV_DEGREE);
    const double slope = 45 * TRV_DEGREE - asin(0.06 / 0.33);
    const double step = 0.25 + 0.33 * cos(slope) + 0.029 + 0.1;
    for (int i = 0; i < 50; i++)
        add_point(0.25 + 0.33 * cos(slope) * i / 49, 0.272, 0.089 + 0.33 * sin(slope) * i / 49);
    add_level(-1, step, 0);
    add_level(step, 1.5, 0.28);
    insert();
    ck_assert_uint_eq(scene.report.on_robot, 50);
    const survey floor = look_over(-1, 0.6, -0.5, 0.5);
    ck_assert_int_eq(floor.seen, floor.cells);
    assert_near(floor.highest, 0, 1e-6);
    assert_near(height_at(step + 0.01, 0.272), 0.28, 1e-6);
}
END_TEST

START_TEST(flippers_at_unknown_angles_hide_nothing_but_the_body_does)
{
    add_points((trv_box){{0.45, 0.25, 0.1}, {0.55, 0.3, 0.1}}, 0);
    add_point(0, 0, 0.2);
    insert();
    ck_assert_uint_eq(scene.report.on_robot, 1);
    assert_near(height_at(0.5, 0.27), 0.1, 1e-6);
}
END_TEST

START_TEST(strays_in_a_dense_cloud_neither_block_nor_fill_a_void)
{
    add_level(0, 2, 0);
    add_point(1.01, 0.01, 0.3);
    add_point(1.51, 0.21, 0.12);
    add_point(2.51, 0.01, 0);
    add_point(1.21, -0.21, -0.9);
    insert();
    ck_assert_uint_eq(scene.report.stray, 4);
    const survey all = look_over(0, 3, -0.5, 0.5);
    assert_near(all.highest, 0, 1e-6);
    assert_near(all.lowest, 0, 1e-6);
    ck_assert_double_nan(height_at(2.51, 0.01));
}
END_TEST

START_TEST(a_swarm_of_mixed_pixels_is_dropped_and_a_bar_as_dense_as_the_floor_is_kept)
{
    for (int layer = 0; layer < 4; layer++) { /* 16 points to a cell */
        add_level(0, 2, 0);
        add_points((trv_box){{1.5, -0.5, 0.3}, {1.525, 0.5, 0.3}}, 0);
    }
    for (int i = 0; i < 10; i++)
        add_point(1.01 + 0.008 * i, 0.01, 0.3 + 0.01 * i);
    insert();
    ck_assert_uint_eq(scene.report.stray, 10);
    assert_near(look_over(0, 1.5, -0.5, 0.5).highest, 0, 1e-6);
    assert_near(look_over(1.5, 1.55, -0.5, 0.5).lowest, 0.3, 1e-6);
}
END_TEST

START_TEST(a_pole_one_point_thick_is_kept)
{
    add_level(0, 2, 0);
    for (int i = 1; i <= 3; i++)
        add_point(1.01, 0.01, 0.15 * i);
    insert();
    assert_near(height_at(1.01, 0.01), 0.45, 1e-6);
}
END_TEST

START_TEST(assumed_ground_fills_only_unseen_cells_under_the_robot_until_measured)
{
    add_point(0.51, 0.01, -0.2);
    insert();
    stand_at(0, 0, 0, -0.3, 0);
    set_flippers(1);
    assert_ok(trv_map_assume_ground(scene.map, &scene.state));
    ck_assert_double_nan(height_at(-0.41, 0.21)); /* under a raised flipper */
    set_flippers(0);
    assert_ok(trv_map_assume_ground(scene.map, &scene.state));
    assert_near(height_at(0.51, 0.01), -0.2, 1e-6);
    assert_near(height_at(-0.41, 0.21), -0.425 * tan(0.3), 1e-6);
    ck_assert_int_eq(cell_at(-0.41, 0.21).source, TRV_SOURCE_ASSUMED);
    ck_assert_double_nan(height_at(0.66, 0.01));
    ck_assert_double_nan(height_at(0.01, 0.31));

    add_point(0.46, 0.01, -0.2);
    insert();
    assert_near(height_at(0.46, 0.01), -0.2, 1e-6);
    ck_assert_int_eq(cell_at(0.46, 0.01).source, TRV_SOURCE_LIDAR);

    stand_at(0, 0, 0, 1.5, 0);
    assert_fails(trv_map_assume_ground(scene.map, &scene.state), TRV_ERR_ARGUMENT, "86 degrees");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, scene_begin, scene_end);
    tcase_add_loop_test(tests, dense_noise_does_not_lift_level_ground, 0, 2);
    tcase_add_test(tests, thousands_of_single_points_do_not_lift_level_ground);
    tcase_add_test(tests, a_face_keeps_its_top_when_later_hits_slide_down_it);
    tcase_add_test(tests, a_cell_across_an_edge_takes_the_upper_side);
    tcase_add_test(tests, a_cloud_without_rays_still_lowers_ground_that_it_sees_all_of);
    tcase_add_loop_test(tests, a_ceiling_is_nothing_but_a_beam_and_a_wall_block, 0, 2);
    tcase_add_loop_test(tests, a_ceiling_over_unseen_floor_is_nothing, 0, 2);
    tcase_add_loop_test(tests, steep_stairs_are_ground_under_a_sloping_ceiling, 0, 2);
    tcase_add_test(tests, the_far_side_of_a_trench_is_ground);
    tcase_add_test(tests, a_raised_flipper_is_dropped_and_the_step_beyond_it_kept);
    tcase_add_test(tests, flippers_at_unknown_angles_hide_nothing_but_the_body_does);
    tcase_add_test(tests, strays_in_a_dense_cloud_neither_block_nor_fill_a_void);
    tcase_add_test(tests,
                   a_swarm_of_mixed_pixels_is_dropped_and_a_bar_as_dense_as_the_floor_is_kept);
    tcase_add_test(tests, a_pole_one_point_thick_is_kept);
    tcase_add_test(tests, assumed_ground_fills_only_unseen_cells_under_the_robot_until_measured);
}
