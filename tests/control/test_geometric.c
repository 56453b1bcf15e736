/* Okada's method on Niftibot, whose axles are at x = ±0.25 and 0.089 above the ground. */
#include "map/scene.h"

static trv_geometric *geometric;
static trv_geometric_config config;

static void begin(void)
{
    scene_begin();
    set_flippers(0);
    assert_ok(trv_geometric_config_init(&config, sizeof config));
    assert_ok(trv_geometric_create(scene.robot, NULL, &geometric));
}

static void end(void)
{
    trv_geometric_destroy(geometric);
    scene_end();
}

static trv_geometric_aim step(double speed)
{
    trv_geometric_aim aim = {.size = sizeof aim};
    scene.state.time += 0.1;
    assert_ok(trv_geometric_step(geometric, NULL, &scene.state, speed, &aim));
    return aim;
}

/* Gives the points that were added as a slice from a scanner at `y`. */
static void slice_from(double y)
{
    const double *origin = scene.state.pose.position;
    const trv_pose sensor = {{origin[0], y, origin[2] + 1}, {0, 0, 0, 1}};
    for (size_t i = 0; i < scene.point_count; i++)
        scene.points[i] = trv_sub(scene.points[i], trv_vec_from(sensor.position));
    trv_cloud cloud;
    trv_state bare = scene.state;
    bare.flippers[0] = bare.flippers[1] = bare.flippers[2] = bare.flippers[3] = NAN;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, scene.points, scene.point_count, TRV_FLOAT64));
    cloud.sensor_pose = &sensor;
    assert_ok(trv_geometric_add_slice(geometric, &cloud, &bare));
    scene.point_count = 0;
}

static void scan_sides(double z, double ahead, double left)
{
    for (int side = -1; side <= 1; side += 2) {
        for (int i = -40; i <= 40; i++)
            add_point(0.025 * i, 0.31 * side, z + 0.025 * i * ahead + 0.31 * side * left);
        slice_from(0.31 * side);
    }
}

START_TEST(the_body_is_parallel_to_a_plane_and_the_flippers_lie_on_it)
{
    scan_sides(0, tan(0.2), 0.1);
    const trv_geometric_aim aim = step(0);
    ck_assert_int_eq(aim.status, TRV_AIM_STABLE);
    assert_near(aim.pitch, -0.2, 1e-9);
    assert_near(aim.roll, atan(0.1 * cos(0.2)), 1e-9);
    for (int i = 0; i < TRV_FLIPPERS; i++)
        assert_near(aim.angles[i], 0, 1e-6);
}
END_TEST

START_TEST(no_pose_is_stable_with_one_end_over_unseen_ground)
{
    for (int side = -1; side <= 1; side += 2) {
        for (int i = -40; i <= 8; i++)
            add_point(0.025 * i, 0.31 * side, 0);
        slice_from(0.31 * side);
    }
    ck_assert_int_eq(step(0).status, TRV_AIM_UNSTABLE);
}
END_TEST

/* Whatever the plane, the highest point must then lie on the flipper's outline. */
START_TEST(a_flipper_meets_a_point_with_its_straight_or_its_round_part)
{
    const double x = _i == 0 ? 0.45 : 0.585;
    scan_sides(0, 0, 0);
    add_point(x, 0.272, 0.15);
    slice_from(0);
    const trv_geometric_aim aim = step(0);
    trv_state aimed = scene.state;
    aimed.pose = trv_pose_from_angles(0, 0, aim.height, aim.roll, aim.pitch, 0);
    memcpy(aimed.flippers, aim.angles, sizeof aimed.flippers);
    const trv_shape shape = trv_shape_at(trv_robot_get_config(scene.robot), &aimed);
    ck_assert(trv_shape_contains(&shape, (trv_vec){x, 0.272, 0.15}, 0.001));
    ck_assert(!trv_shape_contains(&shape, (trv_vec){x, 0.272, 0.15}, -0.001));
    ck_assert(aim.angles[TRV_FRONT_LEFT] > 0.3 && aim.angles[TRV_FRONT_RIGHT] < 0.1);
}
END_TEST

START_TEST(it_looks_ahead_by_the_speed)
{
    scan_sides(0, 0, 0);
    add_point(0.7, 0.272, 0.15);
    slice_from(0);
    assert_near(step(0).angles[TRV_FRONT_LEFT], 0, 1e-6);
    ck_assert_double_gt(step(0.4).angles[TRV_FRONT_LEFT], 0.3);
}
END_TEST

START_TEST(a_roll_is_reduced_until_the_pose_is_stable)
{
    scan_sides(-0.3, 0, tan(30 * TRV_DEGREE));
    const trv_geometric_aim aim = step(0);
    const double height = 0.1559 + ORIGIN_HEIGHT;
    ck_assert(aim.roll > 0 && aim.roll < 28 * TRV_DEGREE && aim.status == TRV_AIM_STABLE);
    ck_assert_double_ge(aim.margin, (hypot(0.272 - 0.0036, height) - height) / 2);
    ck_assert_double_lt(aim.angles[TRV_FRONT_RIGHT], aim.angles[TRV_FRONT_LEFT] - 0.1);
}
END_TEST

START_TEST(the_search_ends_though_no_pose_is_stable)
{
    config.min_margin = 10;
    trv_geometric_destroy(geometric);
    assert_ok(trv_geometric_create(scene.robot, &config, &geometric));
    scan_sides(-0.3, 0.5, 0.5);
    ck_assert_int_eq(step(0).status, TRV_AIM_UNSTABLE);
}
END_TEST

START_TEST(too_few_points_or_a_line_give_no_plane_and_hold_the_last_safe_pose)
{
    set_flippers(0.5);
    ck_assert(step(0).status == TRV_AIM_NO_PLANE && fabs(step(0).angles[0] - 0.5) < 1e-9);
    scan_sides(0, tan(0.2), 0);
    ck_assert_int_eq(step(0).status, TRV_AIM_STABLE);
    slice_from(0.31);
    for (int i = 0; i < 3 && _i == 1; i++)
        add_point(0.1 * i, -0.31 + 0.3 * (i % 2), -0.2);
    if (_i == 1)
        slice_from(-0.31);
    const trv_geometric_aim aim = step(0);
    ck_assert(aim.status == TRV_AIM_NO_PLANE && aim.points > 0);
    assert_near(aim.pitch, -0.2, 1e-9);
    assert_near(aim.angles[0], 0, 1e-6);
}
END_TEST

START_TEST(front_slices_are_kept_for_a_metre)
{
    add_point(0.55, 0, 0);
    slice_from(0);
    stand_at(0.9, 0, 0, 0, 0);
    ck_assert_uint_eq(step(0).points, 1);
    stand_at(1.1, 0, 0, 0, 0);
    ck_assert_uint_eq(step(0).points, 0);
}
END_TEST

/* The cap is 1.3 times the error in 0.5 s. */
START_TEST(a_flipper_turns_no_faster_than_the_cap_and_settles)
{
    scan_sides(0, 0, 0);
    set_flippers(0.2);
    assert_near(step(0).speeds[0], -1.3 * 0.2 / 0.5, 1e-6);
    set_flippers(1.5);
    assert_near(step(0).speeds[0], -TRV_PI / 4, 1e-9);
    for (int i = 0; i < 60; i++)
        set_flippers(step(0).setpoints[0]);
    assert_near(scene.state.flippers[0], 0, 0.005);
}
END_TEST

START_TEST(the_map_serves_in_place_of_slices)
{
    add_level(-1, 0.45, 0);
    add_level(0.45, 1, 0.15);
    stand_at(-2, 0, 0, 0, 0);
    insert();
    stand_at(0, 0, 0, 0, 0);
    trv_geometric_aim aim = {.size = sizeof aim};
    assert_ok(trv_geometric_step(geometric, scene.map, &scene.state, 0, &aim));
    ck_assert(aim.pitch < 0 && aim.angles[TRV_FRONT_LEFT] > 0.1);
    assert_fails(trv_geometric_step(geometric, scene.map, &scene.state, NAN, &aim),
                 TRV_ERR_ARGUMENT, "speed");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, no_pose_is_stable_with_one_end_over_unseen_ground);
    tcase_add_test(tests, the_body_is_parallel_to_a_plane_and_the_flippers_lie_on_it);
    tcase_add_loop_test(tests, a_flipper_meets_a_point_with_its_straight_or_its_round_part, 0, 2);
    tcase_add_test(tests, it_looks_ahead_by_the_speed);
    tcase_add_test(tests, a_roll_is_reduced_until_the_pose_is_stable);
    tcase_add_test(tests, the_search_ends_though_no_pose_is_stable);
    tcase_add_loop_test(tests, too_few_points_or_a_line_give_no_plane_and_hold_the_last_safe_pose,
                        0, 2);
    tcase_add_test(tests, front_slices_are_kept_for_a_metre);
    tcase_add_test(tests, a_flipper_turns_no_faster_than_the_cap_and_settles);
    tcase_add_test(tests, the_map_serves_in_place_of_slices);
}
