#include "bench.h"
#include <stdio.h>

enum { MOMENTS = 200, ANY_MOTOR = -2, ANY_FLIPPER = -3 };

typedef struct fault_case {
    const char *name;
    rover_fault fault;
    int drive;
    trv_niftibot_fault reported;
    const char *words;
} fault_case;

static const fault_case cases[] = {
    {"all replies lost", ROVER_LOST_REPLIES, ROVER_ALL_DRIVES, TRV_NIFTIBOT_FAULT_TIMEOUT,
     "timed out"},
    {"one drive's replies lost", ROVER_LOST_REPLIES, ANY_MOTOR, TRV_NIFTIBOT_FAULT_TIMEOUT,
     "timed out"},
    {"all replies stale", ROVER_STALE_REPLIES, ROVER_ALL_DRIVES, TRV_NIFTIBOT_FAULT_TIMEOUT,
     "timed out"},
    {"one drive's replies stale", ROVER_STALE_REPLIES, ANY_MOTOR, TRV_NIFTIBOT_FAULT_TIMEOUT,
     "timed out"},
    {"garbage", ROVER_GARBAGE, ROVER_ALL_DRIVES, TRV_NIFTIBOT_FAULT_GARBAGE, "garbage"},
    {"stalled call", ROVER_STALL, ROVER_ALL_DRIVES, TRV_NIFTIBOT_FAULT_STALL, "stalled"},
    {"cannot send to a flipper", ROVER_UNPLUGGED, ANY_FLIPPER, TRV_NIFTIBOT_FAULT_BUS,
     "cannot send"},
    {"emergency stop", ROVER_EMERGENCY_STOP, ROVER_ALL_DRIVES, TRV_NIFTIBOT_FAULT_EMERGENCY_STOP,
     "emergency stop"},
    {"overheating", ROVER_OVERHEATING, ANY_MOTOR, TRV_NIFTIBOT_FAULT_DRIVE, "too hot"},
    {"undervoltage", ROVER_UNDERVOLTAGE, ANY_MOTOR, TRV_NIFTIBOT_FAULT_DRIVE, "undervoltage"},
    {"motor failure", ROVER_MOTOR_FAILURE, ANY_MOTOR, TRV_NIFTIBOT_FAULT_DRIVE, "motor failure"},
};

static const fault_case *chosen;

static void inject_chosen(void)
{
    int drive = chosen->drive;
    if (drive == ANY_MOTOR)
        drive = ROVER_LEFT_TRACK + (int)(6 * bench_random());
    else if (drive == ANY_FLIPPER)
        drive = ROVER_FRONT_LEFT + (int)(4 * bench_random());
    rover_double_inject(chosen->fault, drive);
}

/* When the tracks were first told to stop, as seen while time passes. */
static double first_stop;

static void drive_and_look(void)
{
    bench_drive();
    first_stop = fmin(first_stop, rover_double_inspect().stopped_since);
}

/* Drives on a bus of 0.2 to 2 ms a trip, and has `event` happen at some moment. */
static void drive_into(void (*event)(void), int moment)
{
    bench_prepare();
    bench.settings.seed = (uint64_t)moment;
    bench.settings.trip_time = 0.0002 + 0.0018 * bench_random();
    bench.settings.stall_time = 0.5;
    bench.caller = drive_and_look;
    bench_open();
    bench_run(0.3);
    first_stop = NAN;
    ck_assert_double_eq(rover_double_inspect().track_speeds[0], 0.3);
    bench.event = event;
    bench.event_time = bench.now + bench_random();
    bench_run(bench.event_time + 0.9 - bench.now);
}

START_TEST(each_fault_stops_the_tracks_within_200_ms_and_is_named)
{
    chosen = &cases[_i];
    double slowest = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        drive_into(inject_chosen, moment);
        const double delay = first_stop - bench.event_time;
        ck_assert_msg(delay >= 0 && delay <= 0.2, "%s: %g s", chosen->name, delay);
        ck_assert_msg(strstr(bench.error, chosen->words), "%s: %s", chosen->name, bench.error);
        ck_assert_int_eq(bench_health().fault, chosen->reported);
        const rover_record record = rover_double_inspect();
        ck_assert(!isnan(record.stopped_since));
        ck_assert(chosen->fault == ROVER_STALL || record.overlaps == 0);
        slowest = fmax(slowest, delay);
        bench_close();
    }
    printf("%s: stopped within %.0f ms\n", chosen->name, 1000 * slowest);
}
END_TEST

static void fall_silent(void)
{
    bench.caller = NULL;
}

START_TEST(a_caller_that_stops_calling_is_stopped_within_200_ms)
{
    double slowest = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        drive_into(fall_silent, moment);
        const double delay = rover_double_inspect().stopped_since - bench.call_time;
        ck_assert_double_le(delay, 0.2);
        trv_state state = {.size = sizeof state};
        assert_fails(bench.base.read_state(bench.robot, &state), TRV_ERR_DEVICE, "watchdog");
        slowest = fmax(slowest, delay);
        assert_ok(bench_close());
    }
    printf("silent caller: stopped within %.0f ms of its last call\n", 1000 * slowest);
}
END_TEST

static void unplug(void)
{
    rover_double_inject(ROVER_UNPLUGGED, ROVER_ALL_DRIVES);
    remove_device();
}

START_TEST(unplugging_is_named_and_the_stop_goes_out_once_it_can)
{
    for (int moment = 0; moment < MOMENTS; moment++) {
        drive_into(unplug, moment);
        ck_assert_msg(strstr(bench.error, "was unplugged"), "%s", bench.error);
        assert_fails(bench.base.stop(bench.robot), TRV_ERR_DEVICE, "was unplugged");
        rover_double_clear(ROVER_UNPLUGGED);
        const double back = bench.now;
        bench_run(0.2);
        ck_assert_double_le(rover_double_inspect().stopped_since - back, 0.2);
        assert_ok(bench_close());
    }
}
END_TEST

START_TEST(a_fault_stands_until_recovery_which_leaves_the_robot_at_rest)
{
    chosen = &cases[_i];
    drive_into(inject_chosen, 0);
    rover_double_clear(chosen->fault);
    bench_run(1);
    ck_assert_int_eq(bench_health().fault, chosen->reported);
    ck_assert(!isnan(rover_double_inspect().stopped_since));

    bench.caller = NULL;
    const rover_record before = rover_double_inspect();
    assert_ok(trv_niftibot_recover(bench.robot));
    ck_assert(bench_health().recovering);
    bench_run(3);
    const rover_record after = rover_double_inspect();
    ck_assert_str_eq(bench_health().cause, "");
    ck_assert(!bench_health().recovering);
    ck_assert_double_eq(after.stopped_since, before.stopped_since);
    ck_assert_uint_eq(after.enables, chosen->fault >= ROVER_EMERGENCY_STOP);
    for (int i = 0; i < TRV_FLIPPERS; i++)
        ck_assert_double_eq_tol(after.flippers[i], before.flippers[i], 3 * DEGREE);

    bench.caller = bench_drive;
    bench_run(0.3);
    ck_assert_double_eq(rover_double_inspect().track_speeds[0], 0.3);
    assert_ok(bench_close());
}
END_TEST

START_TEST(recovery_fails_while_the_cause_remains)
{
    bench_prepare();
    bench_open();
    rover_double_inject(ROVER_OVERHEATING, ROVER_REAR_LEFT);
    bench_run(0.2);
    assert_ok(trv_niftibot_recover(bench.robot));
    assert_fails(trv_niftibot_cycle(bench.robot), TRV_ERR_DEVICE,
                 "rear left flipper's drive is too hot");
    ck_assert_uint_eq(rover_double_inspect().enables, 0);
    assert_ok(bench_close());
}
END_TEST

static void end_losses(void)
{
    rover_double_clear(ROVER_LOST_REPLIES);
}

static void lose_a_reply(void)
{
    rover_double_inject(ROVER_LOST_REPLIES, ROVER_ALL_DRIVES);
    bench.event = end_losses;
    bench.event_time = bench.now + 0.005;
}

START_TEST(one_lost_reply_is_ridden_out)
{
    for (int moment = 0; moment < MOMENTS; moment++) {
        drive_into(lose_a_reply, moment);
        ck_assert_str_eq(bench.error, "");
        ck_assert(isnan(first_stop));
        assert_ok(bench_close());
    }
}
END_TEST

START_TEST(a_slow_but_sound_bus_is_no_fault)
{
    bench_prepare();
    bench.settings.trip_time = 0.006;
    bench.caller = bench_drive;
    bench_open();
    bench_run(5);
    ck_assert_str_eq(bench.error, "");
    assert_ok(bench_close());
}
END_TEST

START_TEST(speeds_that_wake_from_a_stall_are_undone_at_once)
{
    bench_prepare();
    bench_open();
    bench_set_speeds(0.3, 0.3);
    rover_double_inject(ROVER_STALL, ROVER_LEFT_TRACK);
    const double wakes = bench.now + bench.settings.stall_time;
    assert_fails(trv_niftibot_cycle(bench.robot), TRV_ERR_DEVICE, "nrSetSpeedLR stalled");
    /* Its own four trips, the stop's four, and some for the watch. */
    const double delay = rover_double_inspect().stopped_since - wakes;
    ck_assert_msg(delay > 0 && delay < 0.02, "stopped %g s after waking", delay);
    assert_ok(bench_close());
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_fault_stops_the_tracks_within_200_ms_and_is_named, 0,
                        COUNT_OF(cases));
    tcase_add_test(tests, a_caller_that_stops_calling_is_stopped_within_200_ms);
    tcase_add_test(tests, unplugging_is_named_and_the_stop_goes_out_once_it_can);
    tcase_add_loop_test(tests, a_fault_stands_until_recovery_which_leaves_the_robot_at_rest, 0,
                        COUNT_OF(cases));
    tcase_add_test(tests, recovery_fails_while_the_cause_remains);
    tcase_add_test(tests, one_lost_reply_is_ridden_out);
    tcase_add_test(tests, a_slow_but_sound_bus_is_no_fault);
    tcase_add_test(tests, speeds_that_wake_from_a_stall_are_undone_at_once);
}
