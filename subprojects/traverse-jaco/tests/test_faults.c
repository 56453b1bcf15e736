/* Each fault at random moments of touching and stowing, timed on the virtual clock. */
#include "bench.h"

#define DEADLINE 0.2
#define STILL 0.001

enum { MOMENTS = 60 };

static test_bench bench;
static const double from[3] = {0.7, 0.1, 0.05};
static const double to[3] = {0.7, 0.1, -0.3};

/* Returns at a random moment of a motion; every fourth is a stowing. */
static double get_going(int moment, int kind)
{
    const bool stows = moment % 4 == 3;
    bench_init(&bench, 1000U * (uint64_t)kind + (uint64_t)moment);
    bench.ground.point[2] = FLOOR;
    bench_open(&bench);
    assert_ok(stows ? bench.arm.stow(bench.arm.user)
                    : bench.arm.start_touch(bench.arm.user, from, to));
    bench_run(&bench, bench_uniform(&bench, 0.01, stows ? 2.5 : 10));
    ck_assert_int_eq(bench_state(&bench).phase, TRV_ARM_MOVING);
    return bench.time;
}

/* Runs until the arm has been told to stop, and gives how long after `since` that was. */
static double time_to_halt(double since)
{
    kinova_double_view truth = kinova_double_inspect();
    const double before = truth.last_erase_time;
    while (bench_state(&bench).phase == TRV_ARM_MOVING && bench.time < since + 6)
        bench_run(&bench, 0.01);
    bench_run(&bench, 0.5);
    truth = kinova_double_inspect();
    ck_assert_msg(truth.last_stop_time > since && !(truth.last_erase_time <= before), "no stop");
    ck_assert_msg(!(truth.last_point_time > truth.last_stop_time), "a point after the stop");
    ck_assert(!truth.in_control);
    ck_assert_int_eq(truth.queued, 0);
    ck_assert_double_lt(truth.tip_speed, STILL);
    return fmax(truth.last_stop_time, truth.last_erase_time) - since;
}

static void assert_told(const char *words, trv_arm_condition condition)
{
    ck_assert_int_eq(bench.errors, 1);
    assert_mentions(bench.error, words);
    ck_assert_int_eq(bench.report.condition, condition);
    ck_assert(bench.report.phase == TRV_ARM_FAILED || bench.report.phase == TRV_ARM_OUT ||
              bench.report.phase == TRV_ARM_STOWED);
}

static void assert_recovers(void)
{
    bench_run(&bench, 1.5);
    ck_assert_int_eq(bench.report.condition, TRV_ARM_READY);
    bench_stow(&bench);
    bench_close(&bench);
}

static void report_worst(const char *what, double seconds)
{
    printf("%s: %.0f ms at worst\n", what, 1000 * seconds);
    fflush(stdout);
    ck_assert_double_le(seconds, DEADLINE);
}

static const struct {
    kinova_double_fault fault;
    trv_arm_condition condition;
    const char *words;
} answering[] = {
    {KINOVA_DOUBLE_TIMEOUTS, TRV_ARM_OFF, "timed out"},
    {KINOVA_DOUBLE_GARBAGE, TRV_ARM_OFF, "garbage"},
    {KINOVA_DOUBLE_OVERHEATED, TRV_ARM_HOT, "too hot"},
    {KINOVA_DOUBLE_CONTROL_LOST, TRV_ARM_OFF, "emergency stop"},
};

START_TEST(an_arm_that_still_answers_is_stopped_in_time_and_the_cause_is_named)
{
    double worst = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double began = get_going(moment, _i);
        kinova_double_set_fault(answering[_i].fault, true);
        worst = fmax(worst, time_to_halt(began));
        assert_told(answering[_i].words, answering[_i].condition);
        assert_fails(bench.arm.start_touch(bench.arm.user, from, to), TRV_ERR_DEVICE,
                     answering[_i].words);
        kinova_double_set_fault(answering[_i].fault, false);
        if (answering[_i].fault == KINOVA_DOUBLE_CONTROL_LOST) {
            bench_run(&bench, 1);
            ck_assert_int_eq(bench.report.condition, TRV_ARM_OFF);
            assert_ok(trv_jaco_recover(bench.jaco));
        }
        assert_recovers();
    }
    report_worst(answering[_i].words, worst);
}
END_TEST

START_TEST(a_caller_that_stops_polling_halts_the_arm)
{
    double worst = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double began = get_going(moment, 4);
        bench_poll(&bench);
        bench.silent = true;
        worst = fmax(worst, time_to_halt(began));
        bench.silent = false;
        bench_poll(&bench);
        assert_told("watchdog", TRV_ARM_READY);
        assert_recovers();
    }
    report_worst("no polls", worst);
}
END_TEST

START_TEST(an_abort_halts_the_arm_at_any_moment)
{
    double worst = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double began = get_going(moment, 5);
        assert_ok(bench.arm.abort(bench.arm.user));
        ck_assert_double_eq(bench.time, began);
        bench_poll(&bench);
        ck_assert_int_eq(bench.report.phase, TRV_ARM_OUT);
        worst = fmax(worst, time_to_halt(began));
        ck_assert_int_eq(bench.errors, 0);
        assert_recovers();
    }
    report_worst("abort", worst);
}
END_TEST

/* No command gets through, so what counts is that the arm has none left to carry out. */
START_TEST(an_unplugged_arm_runs_out_of_points_and_is_stopped_when_it_is_back)
{
    double worst = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double began = get_going(moment, 6);
        kinova_double_set_fault(KINOVA_DOUBLE_UNPLUGGED, true);
        bench_run(&bench, 0.03);
        ck_assert_int_eq(kinova_double_inspect().queued, 0);
        bench_run(&bench, 1);
        assert_told("USB cable", TRV_ARM_OFF);
        worst = fmax(worst, bench.error_time - began);
        kinova_double_set_fault(KINOVA_DOUBLE_UNPLUGGED, false);
        bench_run(&bench, 1.2);
        ck_assert_double_gt(kinova_double_inspect().last_stop_time, began + 1);
        assert_recovers();
    }
    report_worst("unplugged, until a poll at 10 Hz tells", worst);
}
END_TEST

START_TEST(a_stalled_call_is_reported_while_it_lasts_and_the_arm_stopped_after_it)
{
    double worst_report = 0;
    double worst_stop = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double began = get_going(moment, 7);
        const kinova_double_view before = kinova_double_inspect();
        kinova_double_set_fault(KINOVA_DOUBLE_STALL, true);
        worst_stop = fmax(worst_stop, time_to_halt(began) - 5);
        assert_told("stalled", TRV_ARM_READY);
        worst_report = fmax(worst_report, bench.error_time - began);
        ck_assert_int_le(kinova_double_inspect().points, before.points + 1);
        assert_recovers();
    }
    report_worst("stall, until a poll at 10 Hz tells", worst_report);
    report_worst("stall, from its end", worst_stop);
}
END_TEST

START_TEST(closing_halts_the_arm)
{
    const double began = get_going(_i, 8);
    assert_ok(bench_close(&bench));
    ck_assert_double_gt(kinova_double_inspect().last_stop_time, began);
    ck_assert_int_eq(kinova_double_inspect().queued, 0);
}
END_TEST

START_TEST(closing_an_unplugged_arm_warns)
{
    get_going(0, 9);
    kinova_double_set_fault(KINOVA_DOUBLE_UNPLUGGED, true);
    assert_fails(bench_close(&bench), TRV_ERR_DEVICE, "did not confirm");
}
END_TEST

START_TEST(an_arm_that_does_not_follow_is_halted_and_stays_off)
{
    bench_init(&bench, 1);
    bench_open(&bench);
    kinova_double_set_fault(KINOVA_DOUBLE_JAMMED, true);
    assert_ok(bench.arm.start_touch(bench.arm.user, from, to));
    ck_assert_double_lt(time_to_halt(bench.time), 2);
    assert_told("does not follow", TRV_ARM_OFF);
    bench_close(&bench);
}
END_TEST

static void swing_stowed_arm_by_hand(void)
{
    bench_init(&bench, 1);
    bench_open_stowed(&bench);
    for (int i = 0; i < 6; i++) {
        kinova_double_view truth = kinova_double_inspect();
        truth.degrees[0] += 1;
        kinova_double_move_by_hand(truth.degrees);
        bench_run(&bench, 0.2);
    }
}

/* A runner stows whatever is out and not OFF, at once. */
START_TEST(an_arm_that_a_person_takes_from_its_stowed_pose_is_left_to_them)
{
    swing_stowed_arm_by_hand();
    assert_told("left its stowed pose", TRV_ARM_OFF);
    assert_fails(bench.arm.stow(bench.arm.user), TRV_ERR_DEVICE, "left its stowed pose");
    assert_ok(trv_jaco_recover(bench.jaco));
    assert_recovers();
}
END_TEST

START_TEST(an_arm_that_jams_just_short_of_its_stowed_pose_is_never_called_stowed)
{
    swing_stowed_arm_by_hand();
    assert_ok(trv_jaco_recover(bench.jaco));
    bench_run(&bench, 0.1);
    bench.errors = 0;
    kinova_double_set_fault(KINOVA_DOUBLE_JAMMED, true);
    assert_ok(bench.arm.stow(bench.arm.user));
    bench_finish(&bench);
    assert_told("does not follow", TRV_ARM_OFF);
    ck_assert_int_eq(bench.report.phase, TRV_ARM_OUT);
    bench_close(&bench);
}
END_TEST

START_TEST(an_obstacle_in_the_way_of_stowing_is_pressed_only_once)
{
    bench_init(&bench, 1);
    bench_open_stowed(&bench);
    bench_touch(&bench, (const double[]){0.1, 0.5, 0.3}, (const double[]){0.1, 0.5, 0.25});
    bench.ground.wall_x = 0.25;
    assert_ok(bench.arm.stow(bench.arm.user));
    bench_finish(&bench);
    assert_told("obstacle", TRV_ARM_OFF);
    ck_assert_double_eq(kinova_double_inspect().force, 0);
    assert_fails(bench.arm.stow(bench.arm.user), TRV_ERR_DEVICE, "obstacle");
    bench_close(&bench);
}
END_TEST

START_TEST(an_arm_that_works_itself_hot_can_be_stowed_and_rests_until_it_has_cooled)
{
    bench_init(&bench, 1);
    bench.setup.temperature = 64.8;
    bench.setup.amperes_per_torque = 0.07;
    bench_open(&bench);
    for (int touch = 0; touch < 20 && bench.errors == 0; touch++)
        bench_touch(&bench, (const double[]){1, 0, 0.1}, (const double[]){1, 0, 0});
    assert_told("too hot", TRV_ARM_HOT);
    bench_stow(&bench);
    while (bench.report.condition == TRV_ARM_HOT && bench.time < 3000)
        bench_run(&bench, 1);
    ck_assert_int_eq(bench.report.condition, TRV_ARM_READY);
    ck_assert_double_eq_tol(kinova_double_inspect().temperature, 55, 0.1);
    bench_close(&bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_arm_that_still_answers_is_stopped_in_time_and_the_cause_is_named,
                        0, sizeof answering / sizeof *answering);
    tcase_add_test(tests, a_caller_that_stops_polling_halts_the_arm);
    tcase_add_test(tests, an_abort_halts_the_arm_at_any_moment);
    tcase_add_test(tests, an_unplugged_arm_runs_out_of_points_and_is_stopped_when_it_is_back);
    tcase_add_test(tests, a_stalled_call_is_reported_while_it_lasts_and_the_arm_stopped_after_it);
    tcase_add_loop_test(tests, closing_halts_the_arm, 0, 4);
    tcase_add_test(tests, closing_an_unplugged_arm_warns);
    tcase_add_test(tests, an_arm_that_does_not_follow_is_halted_and_stays_off);
    tcase_add_test(tests, an_arm_that_a_person_takes_from_its_stowed_pose_is_left_to_them);
    tcase_add_test(tests, an_arm_that_jams_just_short_of_its_stowed_pose_is_never_called_stowed);
    tcase_add_test(tests, an_obstacle_in_the_way_of_stowing_is_pressed_only_once);
    tcase_add_test(tests, an_arm_that_works_itself_hot_can_be_stowed_and_rests_until_it_has_cooled);
}
