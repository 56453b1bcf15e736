/* The simulator's adapters pass the conformance checks, and adapters with a known flaw do not. */
#include "sim/testbed.h"

static trv_conformance_config config;
static trv_base_adapter base, sound_base;
static trv_arm_adapter arm, sound_arm;
static int passed;

static double now(void *user)
{
    (void)user;
    return result().time;
}

static void step_simulator(void *user, double seconds)
{
    (void)user;
    assert_ok(trv_sim_step(bed.sim, NULL, seconds));
}

static void count(void *user, const char *check, const char *fault)
{
    (void)user;
    (void)check;
    passed += !fault;
}

static void begin(void)
{
    testbed_begin();
    bed.config.touch_failures = bed.config.touch_noise = 0;
    start();
    base.size = sizeof base;
    arm.size = sizeof arm;
    assert_ok(trv_sim_base_adapter(bed.sim, &base));
    assert_ok(trv_sim_arm_adapter(bed.sim, &arm));
    sound_base = base;
    sound_arm = arm;
    config = (trv_conformance_config){sizeof config, bed.robot, now, step_simulator, count, NULL,
                                      0.02,          1,         0};
}

START_TEST(the_simulator_passes)
{
    config.may_move = _i;
    assert_ok(trv_check_base_adapter(&base, &config));
    assert_ok(trv_check_arm_adapter(&arm, &config));
    ck_assert_int_eq(passed, _i ? 15 : 5);
    ck_assert_int_eq(result().touches, _i ? 3 : 0);
    ck_assert_int_eq(truth().flippers[0] > 0.1, _i);
    ck_assert(!truth().arm_out);
}
END_TEST

static trv_status read_with_frozen_time(void *user, trv_state *state)
{
    const trv_status status = sound_base.read_state(user, state);
    state->time = 0;
    return status;
}

static trv_status swap_sides(void *user, const double angles[TRV_FLIPPERS])
{
    return sound_base.set_flipper_angles(
        user, (const double[]){angles[1], angles[0], angles[3], angles[2]});
}

static trv_status run_backwards(void *user, const double speeds[2])
{
    return sound_base.set_track_speeds(user, (const double[]){-speeds[0], -speeds[1]});
}

static trv_status block(void *user, const double speeds[2])
{
    step_simulator(NULL, 0.05);
    return sound_base.set_track_speeds(user, speeds);
}

static trv_status do_nothing(void *user)
{
    (void)user;
    return TRV_OK;
}

START_TEST(a_flawed_base_fails_with_its_flaw_named)
{
    const char *const words[] = {"s old",   "front left flipper", "both ways",
                                 "blocked", "tracks stop",        "is NULL"};
    base.read_state = _i == 0 ? read_with_frozen_time : base.read_state;
    base.set_flipper_angles = _i == 1 ? swap_sides : base.set_flipper_angles;
    base.set_track_speeds = _i == 2 ? run_backwards : _i == 3 ? block : base.set_track_speeds;
    base.stop = _i == 4 ? do_nothing : _i == 5 ? NULL : base.stop;
    assert_fails(trv_check_base_adapter(&base, &config), TRV_ERR_MISMATCH, words[_i]);
    step_simulator(NULL, 0.5);
    ck_assert_int_eq(fabs(truth().speed) > 0.02, _i == 4);
}
END_TEST

static bool reach_anything(void *user, const double point[3])
{
    (void)user;
    (void)point;
    return true;
}

static trv_status forget_the_stick(void *user, trv_arm_report *report)
{
    const trv_status status = sound_arm.poll(user, report);
    report->tip[2] += 0.25;
    return status;
}

static trv_status always_feel_ground(void *user, trv_arm_report *report)
{
    const trv_status status = sound_arm.poll(user, report);
    report->phase = report->phase == TRV_ARM_NO_CONTACT ? TRV_ARM_CONTACT : report->phase;
    return status;
}

START_TEST(a_flawed_arm_fails_with_its_flaw_named)
{
    const char *const words[] = {"claims to reach", "the tip is at", "in the air", "abort",
                                 "stows after"};
    arm.reaches = _i == 0 ? reach_anything : arm.reaches;
    arm.poll = _i == 1 ? forget_the_stick : _i == 2 ? always_feel_ground : arm.poll;
    arm.abort = _i == 3 ? do_nothing : arm.abort;
    arm.stow = _i == 4 ? do_nothing : arm.stow;
    assert_fails(trv_check_arm_adapter(&arm, &config), TRV_ERR_MISMATCH, words[_i]);
}
END_TEST

START_TEST(a_config_without_a_clock_is_refused)
{
    config.clock = NULL;
    assert_fails(trv_check_base_adapter(&base, &config), TRV_ERR_ARGUMENT, "clock");
    assert_fails(trv_check_arm_adapter(&arm, NULL), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, testbed_end);
    tcase_add_loop_test(tests, the_simulator_passes, 0, 2);
    tcase_add_loop_test(tests, a_flawed_base_fails_with_its_flaw_named, 0, 6);
    tcase_add_loop_test(tests, a_flawed_arm_fails_with_its_flaw_named, 0, 5);
    tcase_add_test(tests, a_config_without_a_clock_is_refused);
}
