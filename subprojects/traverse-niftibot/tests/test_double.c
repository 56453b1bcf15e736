/* The other tests prove something only if the double has the original's traps. */
#include "bench.h"
#include <rover_symbols.h>
#include <signal.h>
#include <sys/resource.h>

static void start(void)
{
    nrInit(bench.config.device, NULL, 0);
}

START_TEST(a_missing_device_ends_the_process)
{
    remove_device();
    start(); /* Check expects the exit; a failed assertion would exit with 1 as well */
}
END_TEST

START_TEST(use_before_init_crashes)
{
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    nrSetSpeedLR(0, 0);
    ck_abort_msg("nrSetSpeedLR returned");
}
END_TEST

START_TEST(starting_and_enabling_are_slow)
{
    const double before = bench.now;
    start();
    ck_assert_double_ge(bench.now - before, 3);
    ck_assert_double_eq(rover_double_inspect().current_limits[0], 16);
    const double started = bench.now;
    nrEnable(0);
    ck_assert_double_eq_tol(bench.now - started, 0.9, 0.01);
    ck_assert(!rover_double_inspect().motor_on[ROVER_RIGHT_TRACK]);
}
END_TEST

START_TEST(flippers_do_not_start_under_the_emergency_stop)
{
    rover_double_inject(ROVER_EMERGENCY_STOP, ROVER_ALL_DRIVES);
    start();
    ck_assert_int_eq(nrGetFlippersInitState(), 0);
    ck_assert_int_eq(nrInitFlippers(0), 0);
    rover_double_clear(ROVER_EMERGENCY_STOP);
    ck_assert_int_eq(nrInitFlippers(0), 1);
}
END_TEST

START_TEST(torques_follow_the_3_5_16_rule)
{
    static const double rule[][2] = {{-2, 2}, {3, 3}, {4.9, 3}, {5, 5}, {5.01, 16}};
    start();
    for (int i = 0; i < COUNT_OF(rule); i++) {
        ck_assert_int_eq(nrSetFlippersTorque(1, rule[i][0]), 0);
        ck_assert_double_eq(rover_double_inspect().current_limits[TRV_REAR_LEFT], rule[i][1]);
    }
}
END_TEST

START_TEST(a_lost_reply_takes_10_ms_and_succeeds_with_garbage)
{
    start();
    rover_double_inject(ROVER_LOST_REPLIES, ROVER_ALL_DRIVES);
    const double before = bench.now;
    int not_numbers = 0;
    for (int i = 0; i < 100; i++) {
        double amperes = 0;
        ck_assert_int_eq(nrReadDOFCurrent(&amperes, ROVER_LEFT_TRACK), 0);
        ck_assert(amperes != 0);
        not_numbers += isnan(amperes) != 0;
    }
    ck_assert_int_gt(not_numbers, 0);
    ck_assert_double_eq_tol(bench.now - before, 1, 1e-6);
}
END_TEST

START_TEST(errors_leave_commands_half_applied)
{
    start();
    ck_assert_int_eq(nrSetFlipper(0, ROVER_RIGHT_TRACK), 2);
    rover_double_inject(ROVER_WRONG_MODE, ROVER_FRONT_RIGHT);
    ck_assert_int_eq(nrSetFlippersTorque(1, 1), 7);
    rover_double_inject(ROVER_UNPLUGGED, ROVER_RIGHT_TRACK);
    ck_assert_int_eq(nrSetSpeedLR(0.1, 0.1), 4);
    const rover_record record = rover_double_inspect();
    ck_assert(record.current_limits[0] == 1 && record.current_limits[1] == 16);
    ck_assert(record.track_speeds[0] == 0.1 && record.track_speeds[1] == 0);
}
END_TEST

START_TEST(tracks_ramp_up_unclamped_and_outlive_the_library)
{
    start();
    nrSetSpeedLR(2, 2);
    bench_idle(1);
    double left;
    double right;
    nrGetSpeedLR(&left, &right);
    ck_assert_double_eq_tol(left, 1.4, 0.01);
    nrDestroy();
    ck_assert_double_eq(rover_double_inspect().track_speeds[1], 2);
}
END_TEST

START_TEST(a_target_one_turn_away_takes_8_seconds)
{
    start();
    nrSetFlipper(2 * M_PI, ROVER_REAR_LEFT);
    bench_idle(4);
    ck_assert_double_eq_tol(rover_double_inspect().flippers[TRV_REAR_LEFT], M_PI, 0.01);
}
END_TEST

START_TEST(unguarded_flippers_meet)
{
    start();
    nrSetFlippers(-165 * DEGREE, 0, 115 * DEGREE, 0);
    bench_idle(5);
    ck_assert(!rover_double_inspect().flippers_met);
    nrSetFlipper(165 * DEGREE, ROVER_REAR_LEFT);
    bench_idle(5);
    ck_assert(rover_double_inspect().flippers_met);
}
END_TEST

START_TEST(left_currents_are_mirrored)
{
    start();
    rover_double_load(TRV_REAR_LEFT, 6.2);
    rover_double_load(TRV_REAR_RIGHT, 6.2);
    bench_idle(0.1);
    double left;
    double right;
    nrReadDOFCurrent(&left, ROVER_REAR_LEFT);
    nrReadDOFCurrent(&right, ROVER_REAR_RIGHT);
    ck_assert(left == -1 && right == 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, bench_prepare, NULL);
    tcase_add_exit_test(tests, a_missing_device_ends_the_process, 1);
    tcase_add_test_raise_signal(tests, use_before_init_crashes, SIGABRT);
    tcase_add_test(tests, starting_and_enabling_are_slow);
    tcase_add_test(tests, flippers_do_not_start_under_the_emergency_stop);
    tcase_add_test(tests, torques_follow_the_3_5_16_rule);
    tcase_add_test(tests, a_lost_reply_takes_10_ms_and_succeeds_with_garbage);
    tcase_add_test(tests, errors_leave_commands_half_applied);
    tcase_add_test(tests, tracks_ramp_up_unclamped_and_outlive_the_library);
    tcase_add_test(tests, a_target_one_turn_away_takes_8_seconds);
    tcase_add_test(tests, unguarded_flippers_meet);
    tcase_add_test(tests, left_currents_are_mirrored);
}
