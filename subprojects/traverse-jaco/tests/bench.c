#include "bench.h"

#define CYCLE 0.01
#define POLL_PERIOD 0.1

static double read_clock(void *user)
{
    return ((const test_bench *)user)->time;
}

static void pass_time(void *user, double seconds)
{
    test_bench *bench = user;
    const double end = bench->time + seconds;
    while (bench->next_poll <= end) {
        bench->time = fmax(bench->time, bench->next_poll);
        bench->next_poll += POLL_PERIOD;
        if (bench->jaco && !bench->silent)
            bench_poll(bench);
    }
    bench->time = end;
}

static double height_above(void *user, const double point[3])
{
    const bench_ground *ground = user;
    if (ground->wall_x != 0 && point[0] > ground->wall_x)
        return point[2] - 2;
    const double rise = ground->slope[0] * (point[0] - ground->point[0]) +
                        ground->slope[1] * (point[1] - ground->point[1]);
    return point[2] - ground->point[2] - fmin(fmax(rise, -0.08), 0.08);
}

double bench_uniform(test_bench *bench, double least, double most)
{
    bench->random = bench->random * 6364136223846793005U + 1442695040888963407U;
    return least + (most - least) * (double)(bench->random >> 11) * 0x1p-53;
}

void bench_init(test_bench *bench, uint64_t seed)
{
    *bench = (test_bench){.setup = kinova_double_defaults(),
                          .ground.point = {0, 0, -10},
                          .random = (seed + 1) * 0x9e3779b97f4a7c15U,
                          .error_time = NAN};
    bench->next_poll = bench_uniform(bench, 0, POLL_PERIOD);
    bench->setup.seed = seed;
    bench->setup.clock = read_clock;
    bench->setup.wait = pass_time;
    bench->setup.clock_user = bench;
    bench->setup.ground = height_above;
    bench->setup.ground_user = &bench->ground;
    assert_ok(trv_jaco_config_init(&bench->config, sizeof bench->config));
    bench->config.library = kinova_double_path();
    bench->config.clock = read_clock;
    bench->config.clock_user = bench;
    bench->config.manual_cycle = 1;
}

trv_status bench_try_open(test_bench *bench)
{
    kinova_double_reset(&bench->setup);
    return trv_jaco_open(&bench->config, &bench->jaco);
}

void bench_open(test_bench *bench)
{
    assert_ok(bench_try_open(bench));
    bench->arm.size = sizeof bench->arm;
    assert_ok(trv_jaco_adapter(bench->jaco, &bench->arm));
    bench_poll(bench);
}

void bench_open_stowed(test_bench *bench)
{
    bench_open(bench);
    bench_stow(bench);
}

trv_status bench_close(test_bench *bench)
{
    trv_jaco *jaco = bench->jaco;
    bench->jaco = NULL;
    return trv_jaco_close(jaco);
}

void bench_poll(test_bench *bench)
{
    bench->report = (trv_arm_report){.size = sizeof bench->report};
    if (bench->arm.poll(bench->arm.user, &bench->report) != TRV_OK && bench->errors++ == 0) {
        bench->error_time = bench->time;
        snprintf(bench->error, sizeof bench->error, "%s", trv_last_error());
    }
}

void bench_run(test_bench *bench, double seconds)
{
    const double end = bench->time + seconds - CYCLE / 2;
    while (bench->time < end) {
        const double next = bench->time + CYCLE;
        /* Not an assertion, since Check records each of those in a file. */
        if (trv_jaco_cycle(bench->jaco) != TRV_OK)
            ck_abort_msg("%s", trv_last_error());
        pass_time(bench, fmax(next - bench->time, 0));
    }
}

double bench_finish(test_bench *bench)
{
    const double began = bench->time;
    bench_poll(bench);
    while (bench->report.phase == TRV_ARM_MOVING && bench->time - began < RUNNER_TIMEOUT)
        bench_run(bench, POLL_PERIOD);
    ck_assert_msg(bench->report.phase != TRV_ARM_MOVING, "still moving after 40 s");
    return bench->time - began;
}

double bench_touch(test_bench *bench, const double from[3], const double to[3])
{
    assert_ok(bench->arm.start_touch(bench->arm.user, from, to));
    return bench_finish(bench);
}

double bench_stow(test_bench *bench)
{
    assert_ok(bench->arm.stow(bench->arm.user));
    const double seconds = bench_finish(bench);
    ck_assert_msg(bench->report.phase == TRV_ARM_STOWED, "not stowed: %s",
                  bench_state(bench).cause);
    return seconds;
}

/* Goes from a point for as far as the arm reaches, up to `most`. */
static double stretch(const test_bench *bench, const double point[3], const double down[3],
                      double most, double end[3])
{
    double reached = 0;
    for (int step = 0; step <= 200; step++) {
        const double along = most * step / 200;
        const double next[3] = {point[0] + along * down[0], point[1] + along * down[1],
                                point[2] + along * down[2]};
        if (!bench->arm.reaches(bench->arm.user, next))
            break;
        memcpy(end, next, sizeof next);
        reached = fabs(along);
    }
    return reached;
}

/* From a step up to a step down, and at least one and a half least steps to either side. */
bool bench_aim(const test_bench *bench, const double point[3], const double down[3], double from[3],
               double to[3])
{
    return stretch(bench, point, down, -0.465, from) >= 0.135 &&
           stretch(bench, point, down, 0.595, to) >= 0.135;
}

trv_jaco_health bench_state(const test_bench *bench)
{
    trv_jaco_health state = {.size = sizeof state};
    assert_ok(trv_jaco_get_health(bench->jaco, &state));
    return state;
}

double distance_between(const double a[3], const double b[3])
{
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}
