/* The double against the facts that are known of Kinova's library, without the adapter. */
#include "bench.h"
#include <kinova_api.h>

static test_bench bench;

static void pass(double seconds)
{
    bench.setup.wait(&bench, seconds);
}

static void select_arm(void)
{
    api_device devices[20];
    int code = 0;
    kinova_double_reset(&bench.setup);
    ck_assert_int_eq(InitAPI(), 1);
    ck_assert_int_eq(RefresDevicesList(), 1);
    ck_assert_int_eq(GetDevices(devices, &code), bench.setup.arms);
    ck_assert_int_eq(code, 1);
    ck_assert_int_eq(SetActiveDevice(devices[0]), 1);
}

static void take_control(void)
{
    select_arm();
    ck_assert_int_eq(StopControlAPI(), 1);
    ck_assert_int_eq(StartControlAPI(), 1);
}

static void stream(api_point point, int count, double period)
{
    for (int i = 0; i < count; i++) {
        const double next = bench.time + period;
        SendAdvanceTrajectory(point);
        pass(fmax(next - bench.time, 0));
    }
}

/* Degrees that the last joint turns for points of 20 deg/s, within half a second of the last. */
static double turn_for(int count, double period)
{
    const double before = kinova_double_inspect().degrees[5];
    stream((api_point){.type = 8, .joints[5] = 20}, count, period);
    pass(0.5);
    return kinova_double_inspect().degrees[5] - before;
}

START_TEST(a_jaco2_at_home_has_the_pose_that_its_table_gives)
{
    bench_init(&bench, 1);
    bench.setup.robot_type = 3;
    select_arm();
    api_hand hand;
    ck_assert_int_eq(GetCartesianPosition(&hand), 1);
    const double position[3] = {0.213, -0.257, 0.507};
    const double euler[3] = {1.653, 1.116, 0.121};
    for (int c = 0; c < 3; c++) {
        ck_assert_double_eq_tol(hand.position[c], position[c], 0.0015);
        ck_assert_double_eq_tol(hand.euler[c], euler[c], 0.005);
    }
}
END_TEST

START_TEST(calls_before_init_fail_with_their_codes)
{
    bench_init(&bench, 1);
    kinova_double_reset(&bench.setup);
    api_joints joints;
    ck_assert_int_eq(RefresDevicesList(), 1010);
    ck_assert_int_eq(GetAngularPosition(&joints), 2101);
}
END_TEST

START_TEST(each_point_lasts_ten_milliseconds_however_they_come)
{
    bench_init(&bench, 1);
    take_control();
    ck_assert_double_eq_tol(turn_for(100, 0.01), 20, 0.7);
    ck_assert_double_eq_tol(turn_for(50, 0.02), 10, 0.4);
    stream((api_point){.type = 8, .joints[5] = 20}, 200, 0.005);
    pass(0.5);
    ck_assert_int_gt(kinova_double_inspect().queued, 40);
    ck_assert_int_eq(EraseAllTrajectories(), 1);
    ck_assert_int_eq(kinova_double_inspect().queued, 0);
}
END_TEST

START_TEST(commands_are_accepted_without_motion_when_cold_stopped_or_not_homed)
{
    bench_init(&bench, 1);
    select_arm();
    ck_assert_int_eq(StartControlAPI(), 1);
    ck_assert_double_eq(turn_for(20, 0.01), 0);
    take_control();
    ck_assert_int_eq(StopControlAPI(), 1);
    ck_assert_double_eq(turn_for(20, 0.01), 0);
    bench.setup.homed = false;
    take_control();
    ck_assert_double_eq(turn_for(20, 0.01), 0);
    ck_assert_int_eq(kinova_double_inspect().points, 20);
}
END_TEST

START_TEST(a_slow_cartesian_velocity_is_ignored)
{
    bench_init(&bench, 1);
    take_control();
    const double height = kinova_double_inspect().tip[2];
    stream((api_point){.type = 7, .hand[2] = -0.02F}, 100, 0.01);
    ck_assert_double_eq(kinova_double_inspect().tip[2], height);
    stream((api_point){.type = 7, .hand[2] = -0.05F}, 100, 0.01);
    pass(0.5);
    ck_assert_double_eq_tol(kinova_double_inspect().tip[2], height - 0.05, 0.005);
}
END_TEST

START_TEST(angles_count_whole_turns_and_speeds_are_halved_and_wrapped)
{
    bench_init(&bench, 1);
    take_control();
    stream((api_point){.type = 8, .joints = {[3] = 40, [5] = -40}}, 400, 0.01);
    api_joints reply;
    ck_assert_int_eq(GetAngularVelocity(&reply), 1);
    ck_assert_double_eq_tol(reply.joints[3], 20, 1);
    ck_assert_double_eq_tol(reply.joints[5], 160, 1);
    ck_assert_int_eq(GetAngularPosition(&reply), 1);
    ck_assert_double_eq_tol(reply.joints[3], 240.8 + 160, 7);
}
END_TEST

static double mean_shoulder_current(void)
{
    double sum = 0;
    for (int i = 0; i < 200; i++) {
        api_joints reply;
        GetAngularCurrent(&reply);
        sum += reply.joints[1];
    }
    return sum / 200;
}

START_TEST(currents_follow_the_pose_rise_on_contact_and_warm_the_arm)
{
    bench_init(&bench, 1);
    select_arm();
    kinova_double_move_by_hand((const double[]){270, 180, 180, 0, 0, 0});
    const double upright = mean_shoulder_current();
    kinova_double_move_by_hand((const double[]){270, 270, 150, 0, 0, 0});
    const double stretched = mean_shoulder_current();
    ck_assert_double_gt(stretched, upright + 0.5);
    pass(60);
    ck_assert_double_gt(kinova_double_inspect().temperature, 32);

    bench.ground.point[2] = kinova_double_inspect().tip[2] + 0.005;
    ck_assert_double_gt(mean_shoulder_current(), stretched + 0.1);
    api_joints torques;
    ck_assert_int_eq(GetAngularForce(&torques), 1);
    ck_assert_double_eq(torques.joints[1], 0);
}
END_TEST

static void call_again(void *user, double seconds)
{
    (void)user, (void)seconds;
    ck_assert_int_eq(StopControlAPI(), 1012);
}

START_TEST(a_call_during_another_fails)
{
    bench_init(&bench, 1);
    bench.setup.wait = call_again;
    select_arm();
    ck_assert_int_eq(kinova_double_inspect().overlaps, 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_jaco2_at_home_has_the_pose_that_its_table_gives);
    tcase_add_test(tests, calls_before_init_fail_with_their_codes);
    tcase_add_test(tests, each_point_lasts_ten_milliseconds_however_they_come);
    tcase_add_test(tests, commands_are_accepted_without_motion_when_cold_stopped_or_not_homed);
    tcase_add_test(tests, a_slow_cartesian_velocity_is_ignored);
    tcase_add_test(tests, angles_count_whole_turns_and_speeds_are_halved_and_wrapped);
    tcase_add_test(tests, currents_follow_the_pose_rise_on_contact_and_warm_the_arm);
    tcase_add_test(tests, a_call_during_another_fails);
}
