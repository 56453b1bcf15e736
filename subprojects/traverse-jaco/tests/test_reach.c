#include "bench.h"

static test_bench bench;

static bool reaches(double x, double y, double z)
{
    return bench.arm.reaches(bench.arm.user, (const double[]){x, y, z});
}

static double furthest_at(double z)
{
    int millimetres = 1300;
    while (millimetres > 0 && !reaches(millimetres * 0.001, 0, z))
        millimetres--;
    return millimetres * 0.001;
}

START_TEST(it_reaches_about_what_the_presets_arm_does)
{
    bench_init(&bench, 1);
    bench_open(&bench);
    trv_robot *robot = NULL;
    assert_ok(trv_robot_preset("niftibot", &robot));
    int preset = 0;
    int both = 0;
    int ours_alone = 0;
    for (int i = 0; i < 20000; i++) {
        const double point[3] = {bench_uniform(&bench, 0.4, 1.2),
                                 bench_uniform(&bench, -0.25, 0.25),
                                 FLOOR + bench_uniform(&bench, -0.595, 0.465)};
        const bool ours = reaches(point[0], point[1], point[2]);
        preset += trv_robot_reaches(robot, point);
        both += ours && trv_robot_reaches(robot, point);
        ours_alone += ours && !trv_robot_reaches(robot, point);
    }
    printf("reach: %.1f%% of the preset's; floor to %.3f m, 0.4 m below it to %.3f m\n",
           100.0 * both / preset, furthest_at(FLOOR), furthest_at(FLOOR - 0.4));
    fflush(stdout);
    ck_assert_int_gt(both, preset * 9 / 10);
    ck_assert_int_lt(ours_alone, preset / 50);
    ck_assert_double_eq_tol(furthest_at(FLOOR), 1.07, 0.03);
    ck_assert_double_eq_tol(furthest_at(FLOOR - 0.4), 0.78, 0.05);
    trv_robot_destroy(robot);
    bench_close(&bench);
}
END_TEST

START_TEST(it_does_not_reach_into_the_robot_behind_it_or_nowhere)
{
    bench_init(&bench, 1);
    bench_open(&bench);
    ck_assert(reaches(0.5, 0, FLOOR));
    ck_assert(!reaches(0.35, 0, FLOOR));
    ck_assert(!reaches(0.55, 0.272, FLOOR));
    ck_assert(!reaches(-0.6, 0, FLOOR));
    ck_assert(!reaches(0.091, 0.0535, 0.6));
    ck_assert(!reaches(NAN, 0, 0));
    ck_assert(!reaches(0.5, INFINITY, 0));
    ck_assert(!reaches(1e200, 0, 0));
    bench_close(&bench);
}
END_TEST

START_TEST(the_tip_is_read_truly_in_any_pose_on_any_mount)
{
    bench_init(&bench, (uint64_t)_i);
    bench.setup.robot_type = _i % 2 ? 3 : 0;
    bench.setup.mount[0] = bench.config.mount[0] = bench_uniform(&bench, 0, 0.12);
    bench.setup.mount_yaw = bench.config.mount_yaw = bench_uniform(&bench, -3, 3);
    bench.setup.stick_length = bench.config.stick_length = bench_uniform(&bench, 0.15, 0.3);
    for (int i = 0; i < 6; i++)
        bench.setup.degrees[i] =
            i == 1 || i == 2 ? bench_uniform(&bench, 50, 310) : bench_uniform(&bench, -1000, 1000);
    bench_open(&bench);
    const trv_jaco_health state = bench_state(&bench);
    const kinova_double_view truth = kinova_double_inspect();
    ck_assert_double_lt(distance_between(state.tip, truth.tip), 0.002);
    bench_close(&bench);
}
END_TEST

/* Anywhere around, and as far as it claims, from wherever the last touch left it. */
START_TEST(it_gets_to_what_it_claims_to_reach_in_time)
{
    bench_init(&bench, (uint64_t)_i);
    bench_open_stowed(&bench);
    for (int touch = 0; touch < 4; touch++) {
        double point[3];
        double from[3];
        double to[3];
        do {
            for (int c = 0; c < 3; c++)
                point[c] = c == 2 ? FLOOR : bench_uniform(&bench, -1.2, 1.2);
        } while (!bench_aim(&bench, point, (const double[]){0, 0, -1}, from, to));
        bench_touch(&bench, from, to);
        ck_assert_msg(bench.report.phase == TRV_ARM_NO_CONTACT, "%s", bench_state(&bench).cause);
        ck_assert_double_lt(distance_between(bench.report.tip, to), 0.01);
    }
    bench_stow(&bench);
    bench_close(&bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_reaches_about_what_the_presets_arm_does);
    tcase_add_test(tests, it_does_not_reach_into_the_robot_behind_it_or_nowhere);
    tcase_add_loop_test(tests, the_tip_is_read_truly_in_any_pose_on_any_mount, 0, 20);
    tcase_add_loop_test(tests, it_gets_to_what_it_claims_to_reach_in_time, 0, 20);
}
