/* Flippers by hand, and kept apart. They follow their targets at Niftibot's 45 degrees a second. */
#include "control/puppet.h"
#include "core/robot_shape.h"

#define MOST_TURN (4.5 * TRV_DEGREE + 1e-9)

static trv_map *map;
static trv_controller *controller;
static trv_state state;
static trv_request request;
static trv_command command;

static void begin(void)
{
    puppet_begin(false);
    assert_ok(trv_map_create(trv_model_robot(puppet.model), NULL, &map));
    assert_ok(trv_controller_create(puppet.model, NULL, &controller));
    assert_ok(trv_state_init(&state, sizeof state));
    state.time = 0;
    state.pose = trv_pose_from_angles(0, 0, 0.0705, 0, 0, 0);
    state.flippers[0] = state.flippers[1] = state.flippers[2] = state.flippers[3] = 0;
    request.size = sizeof request;
    command.size = sizeof command;
}

static void end(void)
{
    trv_controller_destroy(controller);
    trv_map_destroy(map);
    trv_model_destroy(puppet.model);
}

static void step(void)
{
    static float floor[70][20][3];
    for (int i = 0; i < 70; i++)
        for (int j = 0; j < 20; j++) {
            floor[i][j][0] = 0.05F * (float)i - 1.725F;
            floor[i][j][1] = 0.05F * (float)j - 0.475F;
        }
    trv_cloud cloud;
    assert_ok(
        trv_cloud_init(&cloud, sizeof cloud, floor, sizeof floor / sizeof **floor, TRV_FLOAT32));
    cloud.time = state.time += 0.1;
    assert_ok(trv_map_insert(map, &cloud, &state, NULL));
    assert_ok(trv_controller_step(controller, map, &state, &request, &command, NULL));
    for (int i = 0; i < TRV_FLIPPERS; i++)
        state.flippers[i] +=
            trv_clamp(command.flippers[i] - state.flippers[i], -MOST_TURN, MOST_TURN);
}

START_TEST(a_flipper_is_taken_and_given_back_without_a_jump)
{
    for (int i = 0; i < 5; i++)
        step();
    const double taken = state.flippers[_i];
    request.manual_flippers = 1U << (unsigned)_i;
    step();
    ck_assert_double_eq_tol(command.flippers[_i], taken, 1e-9);
    request.flipper_speeds[_i] = -0.2;
    for (int i = 0; i < 20; i++)
        step();
    ck_assert_double_eq_tol(state.flippers[_i], taken - 0.4, 1e-6);
    const trv_posture *folded = trv_robot_posture(trv_model_robot(puppet.model), V);
    ck_assert_double_eq_tol(state.flippers[(unsigned)_i ^ 1U], folded->angles[_i], 1e-6);

    request.manual_flippers = 0;
    for (int i = 0; i < 30; i++) {
        const double before = command.flippers[_i];
        step();
        ck_assert_double_le(fabs(command.flippers[_i] - before), MOST_TURN);
    }
    ck_assert_double_eq_tol(command.flippers[_i], folded->angles[_i], 1e-9);
}
END_TEST

START_TEST(a_flipper_that_is_taken_outside_the_hands_range_stays_there)
{
    const double taken = state.flippers[0] = (_i ? -92 : -85) * TRV_DEGREE;
    request.manual_flippers = 1;
    request.flipper_speeds[0] = -0.2;
    step();
    step();
    ck_assert_double_eq_tol(command.flippers[0], taken, 1e-9);
}
END_TEST

START_TEST(a_fifth_flipper_is_refused)
{
    request.manual_flippers = 16;
    assert_fails(trv_controller_step(controller, map, &state, &request, &command, NULL),
                 TRV_ERR_ARGUMENT, "manual_flippers");
}
END_TEST

START_TEST(geometric_control_does_not_wait_for_a_flipper_that_is_held)
{
    trv_controller_destroy(controller);
    assert_ok(
        trv_controller_create_geometric(trv_model_robot(puppet.model), NULL, NULL, &controller));
    state.flippers[0] = TRV_PI / 2;
    request.manual_flippers = 1;
    request.speed = 0.3;
    step();
    ck_assert_double_eq_tol(command.speed, 0.3, 1e-9);
    trv_geometric_aim aim = {.size = sizeof aim};
    assert_ok(trv_geometric_get_aim(trv_controller_geometric(controller), &aim));
    ck_assert_int_eq(aim.status, TRV_AIM_STABLE);
}
END_TEST

START_TEST(a_speed_that_is_no_number_stops_the_robot)
{
    request.speed = 0.3;
    step();
    ck_assert_double_gt(command.speed, 0);
    request.flipper_speeds[1] = NAN;
    step();
    ck_assert(command.speed == 0 && isfinite(command.flippers[1]));
}
END_TEST

/* No point of the front tip's rim may lie in the rear flipper, nor the other way round. */
static void assert_apart(void)
{
    const trv_robot_config *robot = trv_robot_get_config(trv_model_robot(puppet.model));
    for (int end = 0; end < 2; end++) {
        trv_state other = state;
        other.flippers[end ? TRV_REAR_LEFT : TRV_FRONT_LEFT] = NAN;
        const trv_shape shape = trv_shape_at(robot, &other);
        const double line =
            state.flippers[end ? TRV_REAR_LEFT : TRV_FRONT_LEFT] - 10.48 * TRV_DEGREE;
        const trv_vec tip = {(end ? -1 : 1) * (0.25 + 0.33 * cos(line)), 0.29,
                             0.089 + 0.33 * sin(line)};
        ck_assert(!trv_shape_contains(&shape, tip, 0.029));
    }
}

START_TEST(front_and_rear_flippers_never_collide)
{
    request.manual_flippers = 15;
    for (int i = 0; i < 120; i++) {
        request.flipper_speeds[TRV_FRONT_LEFT] = i >= 15 * _i ? 1 : 0;
        request.flipper_speeds[TRV_REAR_LEFT] = i >= 15 * (4 - _i) ? 1 : 0;
        step();
        assert_apart();
    }
    ck_assert_double_gt(state.flippers[TRV_FRONT_LEFT] + state.flippers[TRV_REAR_LEFT],
                        260 * TRV_DEGREE);
}
END_TEST

START_TEST(a_long_flipper_stops_short_of_the_other_ones_hub)
{
    trv_robot_config config = *trv_robot_get_config(trv_model_robot(puppet.model));
    config.flipper_length = 0.42;
    trv_robot *robot = NULL;
    assert_ok(trv_robot_create(&config, &robot));
    trv_controller_destroy(controller);
    trv_map_destroy(map);
    assert_ok(trv_map_create(robot, NULL, &map));
    assert_ok(trv_controller_create_geometric(robot, NULL, NULL, &controller));
    trv_robot_destroy(robot);
    request.manual_flippers = 15;
    request.flipper_speeds[TRV_FRONT_LEFT] = 1;
    for (int i = 0; i < 60; i++)
        step();
    const double line = state.flippers[TRV_FRONT_LEFT] - asin(0.06 / 0.42);
    ck_assert_double_gt(line, 135 * TRV_DEGREE);
    ck_assert_double_ge(hypot(0.5 + 0.42 * cos(line), 0.42 * sin(line)), 0.089 + 0.029);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_loop_test(tests, a_flipper_is_taken_and_given_back_without_a_jump, 0, 4);
    tcase_add_loop_test(tests, a_flipper_that_is_taken_outside_the_hands_range_stays_there, 0, 2);
    tcase_add_test(tests, a_fifth_flipper_is_refused);
    tcase_add_test(tests, geometric_control_does_not_wait_for_a_flipper_that_is_held);
    tcase_add_test(tests, a_long_flipper_stops_short_of_the_other_ones_hub);
    tcase_add_test(tests, a_speed_that_is_no_number_stops_the_robot);
    tcase_add_loop_test(tests, front_and_rear_flippers_never_collide, 0, 5);
}
