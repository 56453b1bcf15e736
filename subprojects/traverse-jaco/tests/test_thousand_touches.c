/* JACO_FIRST_SEED picks other arms. The detector was tuned on seeds below 1000 only. */
#include "bench.h"
#include <stdlib.h>

enum { ARMS = 100, TOUCHES_EACH = 10, FIRST_SEED = 500000 };

typedef struct tally {
    int grounds, holes, missed, false_contacts, failed, slid;
    double worst_error, squared_errors, total_time, longest, longest_stow, peak_force;
} tally;

/* The adapter keeps its defaults, and knows none of this. */
static void open_some_arm(test_bench *bench, uint64_t seed)
{
    bench_init(bench, seed);
    bench->setup.stiffness = bench_uniform(bench, 1500, 6000);
    bench->setup.friction = bench_uniform(bench, 0.3, 0.9);
    bench->setup.amperes_per_torque *= bench_uniform(bench, 0.75, 1.3);
    bench->setup.call_time = bench_uniform(bench, 0.002, 0.004);
    bench->setup.contact_unloads = seed % 2 == 1;
    bench_open_stowed(bench);
}

/* The robot leans by up to 11 degrees each way, and the ground by up to 30. */
static bench_ground choose_touch(test_bench *bench, double from[3], double to[3])
{
    double point[3];
    double down[3] = {bench_uniform(bench, -0.2, 0.2), bench_uniform(bench, -0.2, 0.2), 0};
    down[2] = -sqrt(1 - down[0] * down[0] - down[1] * down[1]);
    do {
        point[0] = bench_uniform(bench, 0.4, 1.1);
        point[1] = bench_uniform(bench, -0.3, 0.3);
        point[2] = FLOOR;
    } while (!bench_aim(bench, point, down, from, to));
    const double length = distance_between(from, to);
    const double depth = bench_uniform(bench, 0.12, length - 0.02);
    const double slope = tan(bench_uniform(bench, 0, 30 * DEGREE));
    const double bearing = bench_uniform(bench, 0, 2 * M_PI);
    bench_ground ground = {.slope = {slope * cos(bearing), slope * sin(bearing)}};
    for (int c = 0; c < 3; c++)
        ground.point[c] = from[c] + depth * down[c];
    return ground;
}

static void touch_once(test_bench *bench, bool over_hole, tally *sum)
{
    double from[3];
    double to[3];
    bench_ground ground = choose_touch(bench, from, to);
    if (over_hole)
        ground.point[2] = -10;
    /* The new ground must not rise around the stick. */
    if (kinova_double_inspect().tip[2] < ground.point[2] + 0.1)
        sum->longest_stow = fmax(sum->longest_stow, bench_stow(bench));
    bench->ground = ground;
    const double seconds = bench_touch(bench, from, to);
    const trv_arm_phase phase = bench->report.phase;
    const double error = bench->report.tip[2] - ground.point[2];
    const bool is_false = phase == TRV_ARM_CONTACT && error > 0.03;
    sum->holes += over_hole;
    sum->grounds += !over_hole;
    sum->false_contacts += is_false;
    sum->missed += !over_hole && phase != TRV_ARM_CONTACT;
    sum->failed += phase != TRV_ARM_CONTACT && phase != TRV_ARM_NO_CONTACT;
    sum->slid += bench_state(bench).slid;
    if (phase == TRV_ARM_CONTACT && !is_false) {
        sum->worst_error = fmax(sum->worst_error, fabs(error));
        sum->squared_errors += error * error;
    }
    sum->total_time += seconds;
    sum->longest = fmax(sum->longest, seconds);
}

START_TEST(a_thousand_touches_miss_nothing_invent_little_and_are_within_a_centimetre)
{
    const char *chosen = getenv("JACO_FIRST_SEED");
    const uint64_t first = chosen ? strtoull(chosen, NULL, 10) : FIRST_SEED;
    tally sum = {0};
    for (uint64_t seed = first; seed < first + ARMS; seed++) {
        test_bench bench;
        open_some_arm(&bench, seed);
        for (int touch = 0; touch < TOUCHES_EACH; touch++)
            touch_once(&bench, touch == 4, &sum);
        sum.longest_stow = fmax(sum.longest_stow, bench_stow(&bench));
        sum.peak_force = fmax(sum.peak_force, kinova_double_inspect().peak_force);
        ck_assert_msg(bench.errors == 0, "%s", bench.error);
        bench_close(&bench);
    }
    const int touches = sum.grounds + sum.holes;
    printf("%d touches, %d over holes: %d missed, %d false, %d failed, %d slid\n"
           "height error: %.1f mm rms, %.1f mm at worst; force at most %.0f N\n"
           "a touch takes %.1f s, at most %.1f s; stowing at most %.1f s\n",
           touches, sum.holes, sum.missed, sum.false_contacts, sum.failed, sum.slid,
           1000 * sqrt(sum.squared_errors / sum.grounds), 1000 * sum.worst_error, sum.peak_force,
           sum.total_time / touches, sum.longest, sum.longest_stow);
    fflush(stdout);
    ck_assert_int_eq(sum.missed, 0);
    ck_assert_int_eq(sum.failed, 0);
    ck_assert_int_lt(sum.false_contacts, touches / 100);
    ck_assert_double_le(sum.worst_error, 0.01);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests,
                   a_thousand_touches_miss_nothing_invent_little_and_are_within_a_centimetre);
}
