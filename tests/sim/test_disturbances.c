/* The ways in which a simulated robot differs from what its controller is told. */
#include "sim/testbed.h"

START_TEST(a_command_reaches_the_motors_after_the_delay)
{
    bed.config.delay = 0.2;
    start();
    set_flippers(1, 40);
    ck_assert_double_eq_tol(drive(0, 0, 0.19).flippers[0], 0, 0.005);
    ck_assert_double_eq_tol(drive(0, 0, 0.41).flippers[0], 0.4 * TRV_PI / 4, 0.015);
}
END_TEST

START_TEST(the_reported_place_drifts_with_the_way_driven)
{
    bed.config.pose_noise = 0;
    bed.config.drift = 0.03;
    bed.config.seed = (uint64_t)_i;
    start();
    const trv_state real = drive(0.5, 0.5, 6);
    trv_state told = {.size = sizeof told};
    assert_ok(trv_sim_state(bed.sim, &told));
    const trv_vec error =
        trv_sub(trv_vec_from(told.pose.position), trv_vec_from(real.pose.position));
    ck_assert_double_eq_tol(trv_norm(error), 0.03 * result().distance, 0.005);
}
END_TEST

/* The motors that hold the robot on its flippers bear its whole weight between them. */
static double holding_current(void)
{
    start();
    set_flippers(-20 * TRV_DEGREE, 40);
    drive(0, 0, 2);
    double sum = 0;
    for (int sample = 0; sample < 20; sample++) {
        const trv_state state = drive(0, 0, 0.05);
        for (int i = 0; i < TRV_FLIPPERS + 2; i++)
            sum += isnan(state.currents[i]) ? 0 : fabs(state.currents[i]);
    }
    set_flippers(0, 40);
    return sum;
}

START_TEST(the_mass_is_off_by_its_share)
{
    bed.plan.friction = 0.05; /* so that the tips push only upwards */
    bed.config.seed = (uint64_t)_i;
    const double right = holding_current();
    bed.config.mass_error = 0.15;
    ck_assert_double_eq_tol(fabs(holding_current() / right - 1), 0.15, 0.04);
}
END_TEST

START_TEST(an_impossible_disturbance_is_refused_with_its_field)
{
    const char *const names[] = {"mass_error", "delay", "drift"};
    *(double *[]){&bed.config.mass_error, &bed.config.delay, &bed.config.drift}[_i] = 100;
    assert_ok(trv_course_create(&bed.plan, &bed.course));
    assert_fails(trv_sim_create(bed.robot, bed.course, &bed.config, &bed.sim), TRV_ERR_ARGUMENT,
                 names[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, testbed_begin, testbed_end);
    tcase_add_test(tests, a_command_reaches_the_motors_after_the_delay);
    tcase_add_loop_test(tests, the_reported_place_drifts_with_the_way_driven, 0, 2);
    tcase_add_loop_test(tests, the_mass_is_off_by_its_share, 0, 3);
    tcase_add_loop_test(tests, an_impossible_disturbance_is_refused_with_its_field, 0, 3);
}
