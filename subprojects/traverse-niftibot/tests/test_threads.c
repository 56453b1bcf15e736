/* The adapter's own threads. Its clock moves only when a test moves it, so a busy computer causes
 * no faults; only outcomes are awaited, never speeds. */
#include "suite.h"
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { PATIENCE_MS = 60000 };

static atomic_int milliseconds;
static trv_niftibot *robot;
static trv_base_adapter base = {.size = sizeof base};

#define await(condition)                                                                           \
    for (int waited = 0; !(condition); waited++) {                                                 \
        ck_assert_msg(waited < PATIENCE_MS, "never: %s", #condition);                              \
        usleep(1000);                                                                              \
    }

static double read_clock(void *unused)
{
    (void)unused;
    return atomic_load(&milliseconds) / 1000.0;
}

static void pause_briefly(void *unused, double seconds)
{
    (void)unused, (void)seconds;
    usleep(100);
}

static trv_niftibot_health health(void)
{
    trv_niftibot_health report = {.size = sizeof report};
    trv_niftibot_get_health(robot, &report);
    return report;
}

static bool is_stopped(void)
{
    return !isnan(rover_double_inspect().stopped_since);
}

static trv_status drive(void)
{
    return base.set_track_speeds(base.user, (const double[]){0.3, 0.2});
}

static void start_driving(void)
{
    rover_settings settings = rover_double_defaults();
    trv_niftibot_config config = config_for_double();
    settings.clock = config.clock = read_clock;
    settings.wait = pause_briefly;
    rover_double_reset(&settings);
    assert_ok(trv_niftibot_open(&config, &robot));
    assert_ok(trv_niftibot_adapter(robot, &base));
    assert_ok(drive());
    await(rover_double_inspect().track_speeds[1] == 0.2);
}

static void stall(void)
{
    rover_double_inject(ROVER_STALL, ROVER_ALL_DRIVES);
    await(rover_double_inspect().stalling);
    atomic_fetch_add(&milliseconds, 120);
}

START_TEST(closing_stops_the_tracks)
{
    start_driving();
    assert_fails(trv_niftibot_cycle(robot), TRV_ERR_ARGUMENT, "manual_cycle");
    assert_ok(trv_niftibot_close(robot));
    ck_assert(is_stopped());
    ck_assert_uint_eq(rover_double_inspect().overlaps, 0);
}
END_TEST

START_TEST(a_stalled_call_is_overtaken_by_a_stop_and_blocks_no_slot)
{
    start_driving();
    stall();
    await(is_stopped());
    assert_fails(drive(), TRV_ERR_DEVICE, "stalled");
    ck_assert(rover_double_inspect().stalling);
    rover_double_clear(ROVER_STALL);
    assert_ok(trv_niftibot_recover(robot));
    await(!health().recovering);
    assert_ok(drive());
    assert_ok(trv_niftibot_close(robot));
}
END_TEST

START_TEST(closing_returns_though_a_call_does_not)
{
    start_driving();
    stall();
    await(is_stopped());
    assert_fails(trv_niftibot_close(robot), TRV_ERR_DEVICE, "stalled");
    rover_double_clear(ROVER_STALL);
    await(!rover_double_inspect().initialised);
    ck_assert(is_stopped());
    trv_niftibot_config again = config_for_double();
    again.clock = read_clock;
    await(trv_niftibot_open(&again, &robot) == TRV_OK);
    assert_ok(trv_niftibot_close(robot));
}
END_TEST

static atomic_bool done;

static void *use_every_slot(void *unused)
{
    (void)unused;
    for (int i = 0; !atomic_load(&done); i++) {
        const double value = i % 10 / 10.0;
        const double values[] = {value, value, value, value};
        trv_state state = {.size = sizeof state};
        base.read_state(base.user, &state);
        base.set_flipper_angles(base.user, values);
        base.set_torque_limits(base.user, values);
        drive();
        usleep(200);
    }
    return NULL;
}

static const struct {
    rover_fault fault;
    const char *words;
} faults[] = {
    {ROVER_GARBAGE, "garbage"},
    {ROVER_EMERGENCY_STOP, "emergency stop"},
    {ROVER_OVERHEATING, "too hot"},
};

START_TEST(faults_and_recoveries_work_under_a_busy_caller)
{
    start_driving();
    pthread_t caller;
    ck_assert_int_eq(pthread_create(&caller, NULL, use_every_slot, NULL), 0);
    for (int round = 0; round < 12; round++) {
        const int kind = round % COUNT_OF(faults);
        usleep((useconds_t)round * 1700);
        rover_double_inject(faults[kind].fault, ROVER_ALL_DRIVES);
        await(is_stopped());
        assert_fails(drive(), TRV_ERR_DEVICE, faults[kind].words);
        rover_double_clear(faults[kind].fault);
        assert_ok(trv_niftibot_recover(robot));
        await(rover_double_inspect().track_speeds[1] == 0.2);
    }
    atomic_store(&done, true);
    pthread_join(caller, NULL);
    ck_assert_uint_eq(rover_double_inspect().overlaps, 0);
    assert_ok(trv_niftibot_close(robot));
}
END_TEST

START_TEST(a_silent_caller_is_stopped)
{
    start_driving();
    /* In steps that are too short to look like a lost reply, with bus traffic between them. */
    for (int i = 0; i < 40; i++) {
        const unsigned trips = rover_double_inspect().trips;
        atomic_fetch_add(&milliseconds, 4);
        await(rover_double_inspect().trips > trips + 8);
    }
    await(is_stopped());
    assert_fails(drive(), TRV_ERR_DEVICE, "watchdog");
    assert_ok(trv_niftibot_close(robot));
}
END_TEST

START_TEST(the_default_clock_is_the_monotonic_one)
{
    rover_settings settings = rover_double_defaults();
    settings.wait = pause_briefly;
    settings.trip_time = 0;
    rover_double_reset(&settings);
    const trv_niftibot_config config = config_for_double();
    struct timespec before;
    struct timespec after;
    clock_gettime(CLOCK_MONOTONIC, &before);
    await(trv_niftibot_open(&config, &robot) == TRV_OK); /* being held up is a fault */
    const double stamp = health().time;
    clock_gettime(CLOCK_MONOTONIC, &after);
    ck_assert(stamp >= (double)before.tv_sec && stamp <= (double)after.tv_sec + 1);
    trv_niftibot_close(robot);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, closing_stops_the_tracks);
    tcase_add_test(tests, a_stalled_call_is_overtaken_by_a_stop_and_blocks_no_slot);
    tcase_add_test(tests, closing_returns_though_a_call_does_not);
    tcase_add_test(tests, faults_and_recoveries_work_under_a_busy_caller);
    tcase_add_test(tests, a_silent_caller_is_stopped);
    tcase_add_test(tests, the_default_clock_is_the_monotonic_one);
}
