#include "bench.h"
#include <stdio.h>

#define CALLER_PERIOD 0.1
#define CYCLE_PERIOD 0.02
#define WATCH_PERIOD 0.01
#define TICK 0.001

test_bench bench;

static double read_clock(void *unused)
{
    (void)unused;
    return bench.now;
}

static void take_turns(void)
{
    if (bench.event && bench.now >= bench.event_time) {
        void (*event)(void) = bench.event;
        bench.event = NULL;
        bench.event_time = bench.now;
        event();
    }
    if (bench.caller && bench.now >= bench.call_time + CALLER_PERIOD) {
        bench.call_time = bench.now;
        bench.caller();
    }
    if (!bench.watching && bench.now >= bench.watch_time + WATCH_PERIOD) {
        bench.watching = true;
        bench.watch_time = bench.now;
        trv_niftibot_watch(bench.robot);
        bench.watching = false;
    }
}

static void pass_time(void *unused, double seconds)
{
    (void)unused;
    const double end = bench.now + seconds;
    while (bench.robot && bench.now < end) {
        bench.now = fmin(bench.now + TICK, end);
        take_turns();
    }
    bench.now = fmax(bench.now, end);
}

static bool note(trv_status status)
{
    if (status != TRV_OK && !bench.error[0])
        snprintf(bench.error, sizeof bench.error, "%s", trv_last_error());
    return status == TRV_OK;
}

static void only_read(void)
{
    trv_state state = {.size = sizeof state};
    note(bench.base.read_state(bench.base.user, &state));
}

void bench_drive(void)
{
    const double angle = sin(bench.now);
    const double torque = 10 + 5 * angle;
    const trv_base_adapter *base = &bench.base;
    only_read();
    note(base->set_track_speeds(base->user, (const double[]){0.3, 0.2}));
    note(base->set_torque_limits(base->user, (const double[]){torque, torque, torque, torque}));
    note(base->set_flipper_angles(base->user, (const double[]){angle, angle, -angle, -angle}));
}

void bench_prepare(void)
{
    bench = (test_bench){
        .settings = rover_double_defaults(),
        .config = config_for_double(),
        .base = {.size = sizeof bench.base},
        .now = 1000,
        .caller = only_read,
    };
    bench.settings.clock = bench.config.clock = read_clock;
    bench.settings.wait = pass_time;
    bench.config.manual_cycle = true;
    rover_double_reset(&bench.settings);
}

trv_status bench_try_open(void)
{
    const trv_status status = trv_niftibot_open(&bench.config, &bench.robot);
    return status == TRV_OK ? trv_niftibot_adapter(bench.robot, &bench.base) : status;
}

void bench_open(void)
{
    rover_double_reset(&bench.settings);
    assert_ok(bench_try_open());
}

trv_status bench_close(void)
{
    trv_niftibot *robot = bench.robot;
    bench.robot = NULL;
    return trv_niftibot_close(robot);
}

void bench_idle(double seconds)
{
    pass_time(NULL, seconds);
}

void bench_run(double seconds)
{
    const double end = bench.now + seconds;
    while (bench.now < end) {
        const double next = bench.now + CYCLE_PERIOD;
        trv_niftibot_cycle(bench.robot);
        bench_idle(next - bench.now);
    }
}

trv_state bench_state(void)
{
    trv_state state;
    trv_state_init(&state, sizeof state);
    assert_ok(bench.base.read_state(bench.base.user, &state));
    return state;
}

trv_niftibot_health bench_health(void)
{
    trv_niftibot_health health = {.size = sizeof health};
    assert_ok(trv_niftibot_get_health(bench.robot, &health));
    return health;
}

void bench_set_speeds(double left, double right)
{
    assert_ok(bench.base.set_track_speeds(bench.base.user, (const double[]){left, right}));
}

void bench_set_degrees(double front, double rear)
{
    const double angles[] = {front * DEGREE, front * DEGREE, rear * DEGREE, rear * DEGREE};
    assert_ok(bench.base.set_flipper_angles(bench.base.user, angles));
}

double bench_random(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (double)(state >> 11) / 0x1p53;
}
