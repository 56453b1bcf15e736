/* With the adapter's own thread, in real time. Only eventual outcomes are asserted. */
#include "bench.h"
#include <pthread.h>
#include <time.h>

enum { PATIENCE = 12000 }; /* naps, which make a minute */

static test_bench bench;
static const double from[3] = {0.41, 0.05, 0.42};
static const double to[3] = {0.41, 0.05, 0.3};

static void nap(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
}

#define await(condition)                                                                           \
    for (int naps = 0; !(condition); naps++) {                                                     \
        ck_assert_msg(naps < PATIENCE, "never came true: %s", #condition);                         \
        nap();                                                                                     \
    }

static trv_arm_phase poll_phase(void)
{
    bench_poll(&bench);
    return bench.report.phase;
}

/* Stows in virtual time, to start from there in real time. A busy machine is no fault here. */
static void prepare(void)
{
    bench_init(&bench, 1);
    bench_open_stowed(&bench);
    const kinova_double_view stowed = kinova_double_inspect();
    bench_close(&bench);
    memcpy(bench.setup.degrees, stowed.degrees, sizeof stowed.degrees);
    bench.setup.clock = bench.config.clock = NULL;
    bench.setup.wait = NULL;
    bench.config.manual_cycle = 0;
    bench.config.command_timeout = bench.config.call_timeout = bench.config.time_limit = 60;
}

static void start_moving(void)
{
    bench_open(&bench);
    assert_ok(bench.arm.start_touch(bench.arm.user, from, to));
    await(poll_phase() != TRV_ARM_MOVING || kinova_double_inspect().points > 0);
}

static void *keep_looking(void *unused)
{
    trv_jaco_health state = {.size = sizeof state};
    while (trv_jaco_get_health(bench.jaco, &state) == TRV_OK && state.phase == TRV_ARM_MOVING &&
           bench.arm.reaches(bench.arm.user, to))
        nap();
    return unused;
}

START_TEST(its_own_thread_makes_a_touch_while_others_look_on)
{
    prepare();
    bench.ground.point[2] = 0.38;
    start_moving();
    assert_fails(trv_jaco_cycle(bench.jaco), TRV_ERR_ARGUMENT, "manual_cycle");
    pthread_t onlooker;
    ck_assert_int_eq(pthread_create(&onlooker, NULL, keep_looking, NULL), 0);
    await(poll_phase() != TRV_ARM_MOVING);
    pthread_join(onlooker, NULL);
    ck_assert_int_eq(bench.report.phase, TRV_ARM_CONTACT);
    ck_assert_double_eq_tol(bench.report.tip[2], 0.38, 0.01);
    bench_close(&bench);
    ck_assert_int_eq(kinova_double_inspect().overlaps, 0);
}
END_TEST

START_TEST(its_own_thread_halts_for_an_abort_for_silence_and_for_closing)
{
    prepare();
    if (_i == 1)
        bench.config.command_timeout = 0.3;
    start_moving();
    if (_i == 0)
        assert_ok(bench.arm.abort(bench.arm.user));
    if (_i == 2)
        bench_close(&bench);
    await(!kinova_double_inspect().in_control);
    if (_i == 1) {
        bench_poll(&bench);
        assert_mentions(bench.error, "watchdog");
    }
    bench_close(&bench);
    ck_assert_int_eq(kinova_double_inspect().queued, 0);
}
END_TEST

/* The test decides when a stall ends, so that nothing hangs on how fast the machine is. */
static pthread_mutex_t stall = PTHREAD_MUTEX_INITIALIZER;

static void wait_or_stall(void *user, double seconds)
{
    (void)user;
    if (seconds < 1) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
        return;
    }
    pthread_mutex_lock(&stall);
    pthread_mutex_unlock(&stall);
}

START_TEST(every_slot_returns_while_a_call_is_stalled)
{
    prepare();
    bench.setup.wait = wait_or_stall;
    bench.config.call_timeout = 0.5;
    start_moving();
    pthread_mutex_lock(&stall);
    kinova_double_set_fault(KINOVA_DOUBLE_STALL, true);
    await(poll_phase() == TRV_ARM_FAILED);
    assert_mentions(bench.error, "stalled");
    assert_fails(bench.arm.start_touch(bench.arm.user, from, to), TRV_ERR_DEVICE, "stalled");
    assert_fails(bench.arm.stow(bench.arm.user), TRV_ERR_DEVICE, "stalled");
    assert_ok(bench.arm.abort(bench.arm.user));
    pthread_mutex_unlock(&stall);
    await(!kinova_double_inspect().in_control);
    bench_close(&bench);
}
END_TEST

START_TEST(opening_homes_the_arm_if_asked)
{
    bench_init(&bench, 1);
    bench.setup.homed = false;
    bench.setup.degrees[1] = 200;
    bench.config.home_on_open = 1;
    bench_open(&bench);
    ck_assert_int_eq(bench.report.condition, TRV_ARM_READY);
    ck_assert_double_eq_tol(kinova_double_inspect().degrees[1], 167.6, 0.5);
    bench_close(&bench);
}
END_TEST

/* Last, since it leaves a thread and the library behind. */
START_TEST(homing_that_never_returns_is_given_up)
{
    prepare();
    bench.setup.homed = false;
    bench.config.home_on_open = 1;
    bench.config.time_limit = 0.2;
    kinova_double_reset(&bench.setup);
    kinova_double_set_fault(KINOVA_DOUBLE_HOME_HANGS, true);
    assert_fails(trv_jaco_open(&bench.config, &bench.jaco), TRV_ERR_DEVICE, "did not return");
    ck_assert_ptr_null(bench.jaco);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, its_own_thread_makes_a_touch_while_others_look_on);
    tcase_add_loop_test(tests, its_own_thread_halts_for_an_abort_for_silence_and_for_closing, 0, 3);
    tcase_add_test(tests, every_slot_returns_while_a_call_is_stalled);
    tcase_add_test(tests, opening_homes_the_arm_if_asked);
    tcase_add_test(tests, homing_that_never_returns_is_given_up);
}
