#include "bench.h"

START_TEST(speeds_and_time_are_reported_and_the_pose_is_left_unknown)
{
    bench.caller = bench_drive;
    bench_open();
    bench_run(1);
    const trv_state state = bench_state();
    ck_assert_double_eq_tol(state.speed, 0.25, 1e-9);
    ck_assert(state.time <= bench.now && state.time > bench.now - 0.05); /* within one cycle */
    ck_assert(isnan(state.pose.position[0]));
    const trv_niftibot_health health = bench_health();
    ck_assert_double_eq_tol(health.track_speeds[0], 0.3, 1e-9);
    ck_assert_double_eq_tol(health.track_speeds[1], 0.2, 1e-9);
    ck_assert_double_eq_tol(health.round_trip, bench.settings.trip_time, 1e-6);
    ck_assert_uint_eq(health.drive_status[0], 1 << 4);
    assert_ok(bench_close());
}
END_TEST

START_TEST(equal_loads_read_as_equal_currents)
{
    bench_open();
    for (int i = 0; i < TRV_FLIPPERS; i++)
        rover_double_load(i, 12.4);
    bench_run(0.1);
    for (int i = 0; i < TRV_FLIPPERS; i++)
        ck_assert_double_eq_tol(bench_state().currents[2 + i], 2, 1e-9);
    assert_ok(bench_close());
}
END_TEST

START_TEST(the_differential_loses_its_bias)
{
    bench.settings.differential = 0.2;
    bench.settings.differential_bias = bench.config.differential_bias = 0.05;
    bench_open();
    ck_assert_double_eq_tol(bench_state().differential, 0.2, bench.settings.differential_noise);
    assert_ok(bench_close());
}
END_TEST

static const struct {
    double volts, level;
    trv_niftibot_battery battery;
} batteries[] = {
    {58, 1, TRV_NIFTIBOT_BATTERY_OK},
    {43, 0.25, TRV_NIFTIBOT_BATTERY_LOW},
    {37, 0, TRV_NIFTIBOT_BATTERY_CRITICAL},
};

START_TEST(the_battery_is_reported)
{
    bench.settings.battery_volts = batteries[_i].volts;
    bench_open();
    ck_assert_double_eq_tol(bench_health().battery_level, batteries[_i].level, 1e-9);
    ck_assert_int_eq(bench_health().battery, batteries[_i].battery);
    assert_ok(bench_close());
}
END_TEST

static struct {
    double speeds[2], angles[TRV_FLIPPERS], limits[TRV_FLIPPERS];
} told;

static double glitch; /* added to one of the table's angles */

static trv_status read_table(void *user, trv_state *state)
{
    (void)user;
    memcpy(state->flippers, (const double[]){0.1, 0.2, 0.3, 0.4}, sizeof state->flippers);
    memcpy(state->currents, (const double[]){1, 2, 3, 4, -5, 6}, sizeof state->currents);
    state->flippers[TRV_REAR_LEFT] += glitch;
    state->speed = 0.12;
    state->differential = -0.1;
    return TRV_OK;
}

static trv_status tell_speeds(void *user, const double speeds[2])
{
    (void)user;
    memcpy(told.speeds, speeds, sizeof told.speeds);
    return TRV_OK;
}

static trv_status tell_angles(void *user, const double angles[TRV_FLIPPERS])
{
    (void)user;
    memcpy(told.angles, angles, sizeof told.angles);
    return TRV_OK;
}

static trv_status tell_limits(void *user, const double limits[TRV_FLIPPERS])
{
    (void)user;
    memcpy(told.limits, limits, sizeof told.limits);
    return TRV_OK;
}

static const trv_base_adapter table = {sizeof table, NULL,        read_table, tell_speeds,
                                       tell_angles,  tell_limits, NULL};

START_TEST(a_table_behind_the_double_is_seen_and_driven_unchanged)
{
    const double angles[] = {0.5, -0.6, 0.7, -0.8};
    bench.settings.plant = &table;
    bench.settings.turns[TRV_FRONT_RIGHT] = 2;
    bench_open();
    bench_set_speeds(0.1, -0.2);
    assert_ok(bench.base.set_flipper_angles(bench.robot, angles));
    assert_ok(bench.base.set_torque_limits(bench.robot, (const double[]){12, 12, 10, 10}));
    assert_ok(trv_niftibot_cycle(bench.robot));
    const trv_state state = bench_state();
    trv_state truth;
    read_table(NULL, &truth);
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        ck_assert_double_eq_tol(state.flippers[i], truth.flippers[i], 0.002);
        ck_assert_double_eq_tol(told.angles[i], angles[i], 0.002);
        ck_assert_double_eq_tol(told.limits[i], i < 2 ? 12 : 10, 1e-9);
    }
    ck_assert_mem_eq(state.currents, truth.currents, sizeof state.currents);
    ck_assert_double_eq_tol(state.speed, 0.12, 1e-9);
    ck_assert_double_eq_tol(state.differential, -0.1, 0.002);
    ck_assert(told.speeds[0] == 0.1 && told.speeds[1] == -0.2);
    assert_ok(bench_close());
}
END_TEST

START_TEST(an_angle_that_no_flipper_could_have_reached_is_garbage)
{
    bench.settings.plant = &table;
    bench_open();
    glitch = 2;
    assert_fails(trv_niftibot_cycle(bench.robot), TRV_ERR_DEVICE, "garbage");
    ck_assert(isnan(rover_double_inspect().flippers_time));
    assert_ok(bench_close());
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, bench_prepare, NULL);
    tcase_add_test(tests, speeds_and_time_are_reported_and_the_pose_is_left_unknown);
    tcase_add_test(tests, equal_loads_read_as_equal_currents);
    tcase_add_test(tests, the_differential_loses_its_bias);
    tcase_add_loop_test(tests, the_battery_is_reported, 0, COUNT_OF(batteries));
    tcase_add_test(tests, a_table_behind_the_double_is_seen_and_driven_unchanged);
    tcase_add_test(tests, an_angle_that_no_flipper_could_have_reached_is_garbage);
}
