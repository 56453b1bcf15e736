/* Built once for each struct layout. */
#include "bench.h"

static test_bench bench;
static const double from[3] = {0.7, 0.1, 0.2};
static const double to[3] = {0.7, 0.1, -0.3};
static const double ground[3] = {0.7, 0.1, FLOOR};

static void lay_floor(uint64_t seed)
{
    bench_init(&bench, seed);
    memcpy(bench.ground.point, ground, sizeof ground);
}

static void assert_found(const double point[3], double within)
{
    ck_assert_msg(bench.report.phase == TRV_ARM_CONTACT, "phase %d: %s", bench.report.phase,
                  bench_state(&bench).cause);
    ck_assert_double_le(distance_between(bench.report.tip, point), within);
    ck_assert_double_eq(kinova_double_inspect().force, 0);
}

static void assert_back_at(const double point[3])
{
    const kinova_double_view truth = kinova_double_inspect();
    ck_assert_double_lt(distance_between(truth.tip, point), 0.01);
}

START_TEST(a_touch_finds_the_floor_comes_back_and_its_answer_stands)
{
    lay_floor(1);
    bench_open_stowed(&bench);
    assert_back_at(bench.config.stowed_tip);
    assert_ok(bench.arm.start_touch(bench.arm.user, from, to));
    bench_poll(&bench);
    ck_assert_int_eq(bench.report.phase, TRV_ARM_MOVING);
    bench_finish(&bench);
    bench_run(&bench, 2);
    assert_found(ground, 0.01);
    assert_back_at(from);
    ck_assert(!bench_state(&bench).slid);
    ck_assert(!bench_state(&bench).torque_sensors);
    bench_stow(&bench);
    const kinova_double_view truth = kinova_double_inspect();
    ck_assert_int_le(truth.most_queued, 2);
    ck_assert_int_eq(truth.finger_commands + truth.overlaps + bench.errors, 0);
    bench_close(&bench);
}
END_TEST

START_TEST(points_come_at_a_hundred_hertz_even_if_it_is_cycled_faster)
{
    bench_init(&bench, 1);
    bench.setup.call_time = 0.0005;
    bench_open(&bench);
    assert_ok(bench.arm.stow(bench.arm.user));
    bench_run(&bench, 0.5);
    const long before = kinova_double_inspect().points;
    const double end = bench.time + 1;
    while (bench.time < end) {
        trv_jaco_cycle(bench.jaco);
        bench.setup.wait(&bench, 0.001);
    }
    ck_assert_double_eq_tol((double)(kinova_double_inspect().points - before), 100, 1.5);
    bench_close(&bench);
}
END_TEST

START_TEST(over_a_hole_it_goes_no_deeper_than_asked)
{
    bench_init(&bench, 2);
    bench.ground.point[2] = to[2] - 0.01;
    bench_open_stowed(&bench);
    bench_touch(&bench, from, to);
    ck_assert_int_eq(bench.report.phase, TRV_ARM_NO_CONTACT);
    ck_assert_double_lt(distance_between(bench.report.tip, to), 0.01);
    ck_assert_double_eq(kinova_double_inspect().peak_force, 0);
    assert_back_at(from);
    bench_close(&bench);
}
END_TEST

START_TEST(ground_about_as_high_as_from_or_higher_is_a_contact_at_from)
{
    bench_init(&bench, (uint64_t)_i);
    bench.ground.point[2] = from[2] + (_i < 8 ? 0.002 * (_i - 2) : 0.04 * (_i - 7));
    bench_open_stowed(&bench);
    bench_touch(&bench, from, to);
    assert_found(from, _i < 8 ? 0.012 : 0);
    bench_stow(&bench);
    bench_close(&bench);
}
END_TEST

START_TEST(a_wall_on_the_way_is_a_contact_at_from)
{
    lay_floor((uint64_t)_i);
    bench.ground.wall_x = 0.5 + 0.04 * _i;
    bench_open_stowed(&bench);
    bench_touch(&bench, from, to);
    assert_found(from, 0);
    bench_stow(&bench);
    bench_close(&bench);
}
END_TEST

START_TEST(a_stick_that_slides_is_noticed_and_gives_the_height_where_it_landed)
{
    lay_floor((uint64_t)_i);
    bench.ground.slope[_i % 2] = tan((_i % 4 < 2 ? 55 : -55) * DEGREE);
    bench.setup.friction = 0.2;
    bench_open_stowed(&bench);
    bench_touch(&bench, from, to);
    assert_found(ground, 0.015);
    ck_assert_double_eq_tol(bench.report.tip[2], FLOOR, 0.01);
    ck_assert_double_gt(kinova_double_inspect().slid, 0.005);
    ck_assert(bench_state(&bench).slid);
    bench_close(&bench);
}
END_TEST

START_TEST(torque_sensors_are_used_where_there_are_some)
{
    lay_floor(3);
    bench.setup.robot_type = 3;
    bench.setup.amperes_per_torque = _i ? 0.05 : 0; /* then the currents cannot tell */
    bench.config.ignore_torque_sensors = _i;
    bench_open_stowed(&bench);
    bench_touch(&bench, from, to);
    assert_found(ground, 0.01);
    ck_assert_int_eq(bench_state(&bench).torque_sensors, !_i);
    bench_close(&bench);
}
END_TEST

START_TEST(another_mount_and_stick_find_the_same_floor)
{
    lay_floor(4);
    bench.setup.mount[0] = bench.config.mount[0] = 0.121;
    bench.setup.mount_yaw = bench.config.mount_yaw = 0.8;
    bench.setup.stick_length = bench.config.stick_length = 0.2;
    bench_open_stowed(&bench);
    bench_touch(&bench, from, to);
    assert_found(ground, 0.01);
    bench_close(&bench);
}
END_TEST

START_TEST(whole_turns_slow_calls_and_a_flaky_link_do_no_harm)
{
    lay_floor((uint64_t)_i);
    bench.setup.degrees[0] -= 720;
    bench.setup.degrees[3] += 1080;
    bench.setup.call_time = _i % 2 ? 0.007 : 0.003;
    bench_open(&bench);
    kinova_double_set_fault(KINOVA_DOUBLE_FLAKY, true);
    bench_touch(&bench, from, to);
    assert_found(ground, 0.01);
    ck_assert_double_eq_tol(kinova_double_inspect().degrees[0], bench.setup.degrees[0], 90);
    ck_assert_int_eq(bench.errors, 0);
    bench_close(&bench);
}
END_TEST

START_TEST(a_touch_past_its_limits_is_refused_or_fails)
{
    lay_floor(5);
    bench.config.max_depth = 0.55;
    bench.config.time_limit = 2;
    bench_open(&bench);
    void *user = bench.arm.user;
    assert_fails(bench.arm.start_touch(user, from, (const double[]){0.7, 0.1, -0.4}),
                 TRV_ERR_ARGUMENT, "max_depth");
    assert_fails(bench.arm.start_touch(user, from, from), TRV_ERR_ARGUMENT, "deep");
    assert_fails(bench.arm.start_touch(user, from, (const double[]){0.7, NAN, 0}), TRV_ERR_ARGUMENT,
                 "does not reach");
    ck_assert_int_eq(kinova_double_inspect().commands, 0);
    ck_assert_double_eq_tol(bench_touch(&bench, from, to), 2.1, 0.15);
    ck_assert_int_eq(bench.report.phase, TRV_ARM_FAILED);
    const trv_jaco_health state = bench_state(&bench);
    assert_mentions(state.cause, "time_limit");
    ck_assert(!kinova_double_inspect().in_control);
    bench_close(&bench);
}
END_TEST

START_TEST(an_arm_that_is_moved_by_hand_is_no_longer_stowed)
{
    lay_floor(6);
    bench_open_stowed(&bench);
    assert_ok(bench.arm.abort(bench.arm.user));
    bench_run(&bench, 0.2);
    ck_assert_int_eq(bench.report.phase, TRV_ARM_STOWED);
    for (int i = 0; i < 10; i++) {
        kinova_double_view truth = kinova_double_inspect();
        truth.degrees[1] += 1;
        kinova_double_move_by_hand(truth.degrees);
        bench_run(&bench, 0.1);
    }
    ck_assert_int_eq(bench.report.phase, TRV_ARM_OUT);
    bench_close(&bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_touch_finds_the_floor_comes_back_and_its_answer_stands);
    tcase_add_test(tests, points_come_at_a_hundred_hertz_even_if_it_is_cycled_faster);
    tcase_add_test(tests, over_a_hole_it_goes_no_deeper_than_asked);
    tcase_add_loop_test(tests, ground_about_as_high_as_from_or_higher_is_a_contact_at_from, 0, 12);
    tcase_add_loop_test(tests, a_wall_on_the_way_is_a_contact_at_from, 0, 5);
    tcase_add_loop_test(tests, a_stick_that_slides_is_noticed_and_gives_the_height_where_it_landed,
                        0, 12);
    tcase_add_loop_test(tests, torque_sensors_are_used_where_there_are_some, 0, 2);
    tcase_add_test(tests, another_mount_and_stick_find_the_same_floor);
    tcase_add_loop_test(tests, whole_turns_slow_calls_and_a_flaky_link_do_no_harm, 0, 4);
    tcase_add_test(tests, a_touch_past_its_limits_is_refused_or_fails);
    tcase_add_test(tests, an_arm_that_is_moved_by_hand_is_no_longer_stowed);
}
