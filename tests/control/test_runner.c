/* A runner between test doubles: a base that never moves, at the edge of blind ground, and an arm
 * whose answers the test writes. */
#include "control/puppet.h"
#include "map/scene.h"

static struct {
    double speeds[2];
    int stops;
    double lag; /* of its states */
} base;

static struct {
    trv_arm_report report;
    double from[3], to[3];
    int touches, aborts, stows;
    bool jammed;
} arm;

static const char *broken; /* the slots that fail */
static trv_model *model;
static trv_controller *controller;
static trv_runner *runner;
static trv_runner_report report;
static trv_request request;

static trv_status answer(const char *slot)
{
    return broken && strstr(broken, slot) ? trv_set_error(TRV_ERR_IO, "unplugged") : TRV_OK;
}

static trv_status read_state(void *user, trv_state *state)
{
    (void)user;
    *state = scene.state;
    state->time -= base.lag;
    return answer(__func__);
}

static trv_status set_track_speeds(void *user, const double speeds[2])
{
    (void)user;
    ck_assert(arm.report.phase == TRV_ARM_STOWED || (speeds[0] == 0 && speeds[1] == 0));
    memcpy(base.speeds, speeds, sizeof base.speeds);
    return answer(__func__);
}

static trv_status set_flipper_angles(void *user, const double angles[TRV_FLIPPERS])
{
    (void)user;
    memcpy(scene.state.flippers, angles, sizeof scene.state.flippers);
    return answer(__func__);
}

static trv_status stop(void *user)
{
    (void)user;
    if (answer(__func__) != TRV_OK)
        return TRV_ERR_IO;
    base.speeds[0] = base.speeds[1] = 0;
    base.stops++;
    return TRV_OK;
}

static bool reaches(void *user, const double point[3])
{
    (void)user;
    return trv_robot_reaches(scene.robot, point);
}

static trv_status start_touch(void *user, const double from[3], const double to[3])
{
    (void)user;
    ck_assert(base.speeds[0] == 0 && base.speeds[1] == 0);
    memcpy(arm.from, from, sizeof arm.from);
    memcpy(arm.to, to, sizeof arm.to);
    arm.report.phase = TRV_ARM_MOVING;
    arm.touches++;
    return answer(__func__);
}

static trv_status poll_arm(void *user, trv_arm_report *now)
{
    (void)user;
    *now = arm.report;
    return answer("poll");
}

static trv_status abort_arm(void *user)
{
    (void)user;
    arm.report.phase = arm.report.phase == TRV_ARM_STOWED ? TRV_ARM_STOWED : TRV_ARM_OUT;
    arm.aborts++;
    return TRV_OK;
}

static trv_status stow(void *user)
{
    (void)user;
    arm.report.phase = arm.jammed ? arm.report.phase : TRV_ARM_STOWED;
    arm.stows++;
    return TRV_OK;
}

static const trv_base_adapter base_adapter = {
    sizeof base_adapter, NULL, read_state, set_track_speeds, set_flipper_angles, NULL, stop};
static const trv_arm_adapter arm_adapter = {sizeof arm_adapter, NULL,      reaches, start_touch,
                                            poll_arm,           abort_arm, stow};

static trv_status connect_to(const trv_base_adapter *tracks, const trv_arm_adapter *feeler)
{
    trv_runner_config config;
    assert_ok(trv_runner_config_init(&config, sizeof config));
    config.base = tracks;
    config.arm = feeler;
    trv_runner_destroy(runner);
    return trv_runner_create(controller, scene.map, &config, &runner);
}

static void begin(void)
{
    scene_begin();
    set_flippers(0);
    add_level(-1, 0.5, 0);
    insert();
    assert_ok(trv_map_assume_ground(
        scene.map, &(trv_state){sizeof(trv_state), 0, scene.state.pose, .flippers = {2, 2, 2, 2}}));
    arm.report = (trv_arm_report){sizeof arm.report, TRV_ARM_READY, TRV_ARM_STOWED, {0}};
    request = (trv_request){.size = sizeof request, .speed = 0.3, .yaw_rate = 0};
    report.size = sizeof report;
    assert_ok(trv_model_preset("niftibot", &model));
    assert_ok(trv_controller_create(model, NULL, &controller));
    assert_ok(connect_to(&base_adapter, &arm_adapter));
}

static void end(void)
{
    trv_runner_destroy(runner);
    trv_controller_destroy(controller);
    trv_model_destroy(model);
    scene_end();
}

static trv_status try_step(void)
{
    scene.state.time += 0.1;
    add_point(-0.9, 0, 0);
    insert();
    return trv_runner_step(runner, scene.state.time, NULL, &request, &report);
}

static void step(int times)
{
    for (int i = 0; i < times; i++)
        assert_ok(try_step());
}

static void step_until_it_touches(void)
{
    for (int i = 0; arm.report.phase != TRV_ARM_MOVING; i++) {
        ck_assert_int_lt(i, 50);
        step(1);
    }
}

static void end_touch(trv_arm_phase phase, double aside, double z)
{
    arm.report = (trv_arm_report){
        sizeof arm.report, arm.report.condition, phase, {arm.to[0], arm.to[1] + aside, z}};
    step(1);
}

#define assert_reason(name) ck_assert_str_eq(trv_reason_name(report.decision->reason), name)

static void assert_dropped(trv_touch_result result)
{
    ck_assert_ptr_nonnull(report.touch);
    ck_assert_str_eq(trv_touch_result_name(report.touch->result), trv_touch_result_name(result));
    ck_assert_ptr_null(trv_map_touch(scene.map, 0));
    ck_assert(base.speeds[0] == 0 && base.speeds[1] == 0);
}

START_TEST(it_stops_touches_until_go_stows_and_drives_on)
{
    step_until_it_touches();
    step(1);
    assert_reason("arm_out");
    for (int i = 0; i < 3; i++) {
        step_until_it_touches();
        end_touch(TRV_ARM_CONTACT, 0, -ORIGIN_HEIGHT);
        ck_assert_int_eq(report.touch->result, TRV_TOUCH_GROUND);
        assert_near(trv_map_touch(scene.map, (size_t)i)->position[2], 0, 1e-9);
    }
    step(20);
    assert_reason("felt");
    ck_assert(arm.touches == 3 && arm.report.phase == TRV_ARM_STOWED && base.speeds[0] > 0);
}
END_TEST

START_TEST(ground_is_felt_only_if_some_posture_could_pass_the_gate)
{
    const bool daring = _i;
    puppet_begin(false);
    for (int i = 0; i < ANSWERS; i++)
        puppet.answers[i] = -0.5;
    trv_gate_config gate;
    trv_controller_config config;
    assert_ok(trv_gate_config_init(&gate, sizeof gate));
    assert_ok(trv_controller_config_init(&config, sizeof config));
    gate.min_q = daring ? -0.6 : -0.4;
    config.gate = &gate;
    trv_runner_destroy(runner);
    runner = NULL;
    trv_controller_destroy(controller);
    trv_model_destroy(model);
    model = puppet.model;
    assert_ok(trv_controller_create(model, &config, &controller));
    assert_ok(connect_to(&base_adapter, &arm_adapter));
    stand_at(0.15, 0, 0, 0, 0);
    add_level(0.5, 0.6, -0.15); /* what is unseen beyond a step is a shadow, not blind ground */
    insert();
    step(60);
    ck_assert_int_eq(arm.touches, daring);
}
END_TEST

START_TEST(a_touch_that_finds_nothing_is_stored_as_that)
{
    step_until_it_touches();
    end_touch(TRV_ARM_NO_CONTACT, 0, arm.to[2]);
    ck_assert_int_eq(trv_map_touch(scene.map, 0)->result, TRV_TOUCH_NO_GROUND);
}
END_TEST

START_TEST(a_failed_or_absurd_touch_is_dropped_and_reported)
{
    const struct {
        trv_arm_phase phase;
        trv_touch_result result;
        double aside, z, robot_moves;
    } cases[] = {
        {TRV_ARM_FAILED, TRV_TOUCH_FAILED, 0, 0, 0},
        {TRV_ARM_STOWED, TRV_TOUCH_FAILED, 0, 0, 0},
        {TRV_ARM_NO_CONTACT, TRV_TOUCH_FAILED, 0, 0.1, 0},
        {TRV_ARM_CONTACT, TRV_TOUCH_ABSURD, 0.1, 0, 0},
        {TRV_ARM_CONTACT, TRV_TOUCH_ABSURD, 0, NAN, 0},
        {TRV_ARM_CONTACT, TRV_TOUCH_ABSURD, 0, 70, 0},
        {TRV_ARM_CONTACT, TRV_TOUCH_ABSURD, 0, -2, 0},
        {TRV_ARM_CONTACT, TRV_TOUCH_ABSURD, 0, 0, 0.1},
    };
    step_until_it_touches();
    stand_at(-cases[_i].robot_moves, 0, 0, 0, 0);
    end_touch(cases[_i].phase, cases[_i].aside, cases[_i].z);
    assert_dropped(cases[_i].result);
}
END_TEST

START_TEST(a_late_touch_is_aborted_and_its_answer_never_taken)
{
    step_until_it_touches();
    step(399);
    ck_assert_int_eq(arm.aborts, 0);
    while (!report.touch)
        step(1);
    assert_dropped(TRV_TOUCH_LATE);
    assert_reason("deadline");
    ck_assert_int_eq(arm.aborts, 1);
    end_touch(TRV_ARM_CONTACT, 0, -ORIGIN_HEIGHT);
    ck_assert_ptr_null(trv_map_touch(scene.map, 0));
}
END_TEST

START_TEST(touches_that_keep_failing_end_until_the_operator_lets_go)
{
    for (int i = 0; i < 4; i++) {
        step_until_it_touches();
        end_touch(TRV_ARM_FAILED, 0, 0);
    }
    step(60);
    assert_reason("touch_failed");
    ck_assert(arm.touches == 4 && arm.report.phase == TRV_ARM_STOWED);
    request.speed = 0;
    step(1);
    request.speed = 0.3;
    step_until_it_touches();
}
END_TEST

START_TEST(the_verdict_says_why_the_arm_cannot_help_and_the_robot_waits)
{
    const char *const reasons[] = {"arm_off", "no_arm", "arm_hot"};
    arm.report.condition = (trv_arm_condition)_i;
    if (_i == 1)
        assert_ok(connect_to(&base_adapter, NULL));
    for (int i = 0; i < 60; i++) {
        step(1);
        scene.state.pose.position[0] += 0.1 * base.speeds[0];
    }
    assert_reason(reasons[_i]);
    ck_assert(report.decision->verdict == TRV_EXPLORE && arm.touches == 0 && base.speeds[0] == 0);
    ck_assert_double_lt(scene.state.pose.position[0], 0.02); /* the first step's creeping */
}
END_TEST

START_TEST(an_arm_that_is_out_and_switched_off_keeps_the_robot_still)
{
    arm.report.condition = TRV_ARM_OFF;
    arm.report.phase = TRV_ARM_OUT;
    request.speed = -0.3;
    step(20);
    ck_assert(report.state->arm_out && report.command->speed == 0);
    assert_reason("arm_off");
}
END_TEST

START_TEST(an_arm_that_is_found_out_is_stowed_only_once_the_operator_asks_to_move)
{
    request.speed = _i ? -0.3 : 0;
    step(1);
    request.speed = 0;
    arm.report.condition = _i ? TRV_ARM_OFF : TRV_ARM_READY;
    arm.report.phase = TRV_ARM_OUT;
    step(3);
    arm.report.condition = TRV_ARM_READY;
    step(3);
    ck_assert_int_eq(arm.stows, 0);
    request.speed = -0.3;
    step(2);
    ck_assert_int_eq(arm.stows, 1);
}
END_TEST

START_TEST(an_abort_halts_at_once_and_holds_until_the_operator_lets_go)
{
    step_until_it_touches();
    assert_ok(trv_runner_abort(runner));
    ck_assert(arm.aborts == 1 && base.stops == 1);
    step(1);
    assert_dropped(TRV_TOUCH_ABORTED);
    step(60);
    assert_reason("aborted");
    ck_assert(arm.touches == 1 && arm.report.phase == TRV_ARM_OUT && base.speeds[0] == 0);
    request = (trv_request){.size = sizeof request, .speed = 1e-6, .yaw_rate = 1e-6};
    step(20);
    ck_assert(report.decision->reason != TRV_REASON_ABORTED && arm.stows == 0);
    request.speed = -0.3;
    step(20);
    ck_assert(arm.report.phase == TRV_ARM_STOWED && base.speeds[0] < 0);
}
END_TEST

START_TEST(an_abort_ends_for_a_stick_that_turns_round_but_not_for_one_held_back)
{
    request.speed = -0.3;
    assert_ok(trv_runner_abort(runner));
    step(20);
    assert_reason("aborted");
    ck_assert_double_eq(base.speeds[0], 0);
    request.speed = 0.3;
    step(1);
    assert_reason("aborted");
    request.speed = -0.3;
    step(20);
    ck_assert_double_lt(base.speeds[0], 0);
}
END_TEST

START_TEST(a_stick_that_rests_off_centre_moves_nothing_after_an_abort)
{
    request = (trv_request){.size = sizeof request, .yaw_rate = 0.2};
    add_level(-1, 1.5, 0);
    step(5);
    ck_assert_double_gt(base.speeds[1], 0);
    assert_ok(trv_runner_abort(runner));
    request.yaw_rate = 0.009;
    step(5);
    ck_assert(report.decision->reason != TRV_REASON_ABORTED);
    ck_assert(base.speeds[0] == 0 && base.speeds[1] == 0);
    request.yaw_rate = 0.011;
    step(1);
    ck_assert_double_gt(base.speeds[1], 0);
}
END_TEST

START_TEST(an_abort_may_be_made_to_last_until_the_stick_is_let_go)
{
    trv_runner_config config;
    assert_ok(trv_runner_config_init(&config, sizeof config));
    config.base = &base_adapter;
    config.abort_needs_release = 1;
    trv_runner_destroy(runner);
    assert_ok(trv_runner_create(controller, scene.map, &config, &runner));
    step(1);
    assert_ok(trv_runner_abort(runner));
    request.speed = -0.3;
    step(5);
    assert_reason("aborted");
    request.speed = 0;
    step(1);
    request.speed = -0.3;
    step(20);
    ck_assert_double_lt(base.speeds[0], 0);
}
END_TEST

static void drive_backwards(void)
{
    request.speed = -0.3;
    step(20);
    ck_assert_double_lt(base.speeds[0], 0);
}

START_TEST(an_adapter_error_stops_the_tracks_and_names_its_slot)
{
    const char *const slots[] = {"read_state", "set_track_speeds", "set_flipper_angles", "poll"};
    drive_backwards();
    broken = slots[_i];
    assert_fails(try_step(), TRV_ERR_DEVICE, broken);
    ck_assert(strstr(trv_last_error(), "unplugged") && base.speeds[0] == 0);
    ck_assert(report.decision->verdict == TRV_STOP && report.command->speed == 0);
    assert_reason("adapter");
    broken = NULL;
    drive_backwards();
}
END_TEST

START_TEST(a_touch_that_cannot_start_is_reported)
{
    broken = "start_touch";
    while (try_step() == TRV_OK)
        ck_assert_double_lt(scene.state.time, 5);
    assert_dropped(TRV_TOUCH_FAILED);
    ck_assert_int_eq(arm.aborts, 1);
}
END_TEST

START_TEST(a_late_step_or_an_old_state_stops_the_tracks)
{
    drive_backwards();
    *(_i == 0 ? &scene.state.time : &base.lag) += 0.6;
    step(1);
    assert_reason("deadline");
    ck_assert(base.stops == 1 && base.speeds[0] == 0);
}
END_TEST

START_TEST(destroying_a_runner_stops_the_tracks)
{
    drive_backwards();
    trv_runner_destroy(runner);
    runner = NULL;
    ck_assert_double_eq(base.speeds[0], 0);
}
END_TEST

START_TEST(an_adapter_that_lacks_a_slot_is_refused)
{
    trv_base_adapter tracks = base_adapter;
    trv_arm_adapter feeler = arm_adapter;
    tracks.stop = NULL;
    feeler.stow = NULL;
    assert_fails(connect_to(&tracks, NULL), TRV_ERR_ARGUMENT, "stop");
    assert_fails(connect_to(&base_adapter, &feeler), TRV_ERR_ARGUMENT, "stow");
    assert_fails(connect_to(NULL, NULL), TRV_ERR_ARGUMENT, "trv_base_adapter");
}
END_TEST

START_TEST(an_arm_that_the_base_reports_out_keeps_the_robot_still)
{
    assert_ok(connect_to(&base_adapter, NULL));
    drive_backwards();
    scene.state.arm_out = 1;
    step(1);
    assert_reason("arm_out");
    ck_assert_double_eq(base.speeds[0], 0);
}
END_TEST

START_TEST(a_stop_that_fails_falls_back_on_zero_speeds_and_is_reported)
{
    drive_backwards();
    broken = "poll, stop";
    assert_fails(try_step(), TRV_ERR_DEVICE, "poll");
    ck_assert(strstr(trv_last_error(), "the base's stop") && base.speeds[0] == 0);
    broken = "stop, set_track_speeds";
    assert_fails(trv_runner_abort(runner), TRV_ERR_DEVICE, "may still be running");
}
END_TEST

START_TEST(a_touch_is_dropped_after_a_missed_deadline)
{
    step_until_it_touches();
    *(_i == 0 ? &scene.state.time : &base.lag) += 10;
    end_touch(TRV_ARM_CONTACT, 0, -ORIGIN_HEIGHT);
    assert_dropped(TRV_TOUCH_LATE);
}
END_TEST

START_TEST(a_robot_that_shifts_during_a_touch_halts_its_arm)
{
    step_until_it_touches();
    stand_at(0, 0, 0, 0.2, 0);
    step(1);
    assert_dropped(TRV_TOUCH_ABSURD);
    ck_assert_int_eq(arm.aborts, 1);
}
END_TEST

START_TEST(no_touch_begins_while_the_robot_still_slides)
{
    scene.state.speed = 0.2;
    step(50);
    ck_assert_int_eq(arm.touches, 0);
    scene.state.speed = 0;
    step_until_it_touches();
}
END_TEST

START_TEST(an_arm_that_does_not_stow_is_tried_again_only_when_the_operator_asks_anew)
{
    arm.jammed = true;
    arm.report.phase = TRV_ARM_OUT;
    step(1);
    request.speed = 0;
    step(1000);
    assert_reason("deadline");
    ck_assert(arm.stows == 1 && arm.aborts == 1);
    arm.jammed = false;
    drive_backwards();
}
END_TEST

START_TEST(a_clock_that_runs_backwards_stops_the_tracks)
{
    drive_backwards();
    assert_ok(trv_runner_step(runner, scene.state.time - 0.3, NULL, &request, &report));
    assert_reason("time_reversed");
    ck_assert_double_eq(base.speeds[0], 0);
}
END_TEST

START_TEST(a_stored_touch_is_reported_though_the_next_cannot_start)
{
    step_until_it_touches();
    broken = "start_touch";
    end_touch(TRV_ARM_CONTACT, 0, -ORIGIN_HEIGHT);
    ck_assert_int_eq(report.touch->result, TRV_TOUCH_GROUND);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, it_stops_touches_until_go_stows_and_drives_on);
    tcase_add_loop_test(tests, ground_is_felt_only_if_some_posture_could_pass_the_gate, 0, 2);
    tcase_add_test(tests, a_touch_that_finds_nothing_is_stored_as_that);
    tcase_add_loop_test(tests, a_failed_or_absurd_touch_is_dropped_and_reported, 0, 8);
    tcase_add_test(tests, a_late_touch_is_aborted_and_its_answer_never_taken);
    tcase_add_test(tests, touches_that_keep_failing_end_until_the_operator_lets_go);
    tcase_add_loop_test(tests, the_verdict_says_why_the_arm_cannot_help_and_the_robot_waits, 0, 3);
    tcase_add_test(tests, an_arm_that_is_out_and_switched_off_keeps_the_robot_still);
    tcase_add_loop_test(
        tests, an_arm_that_is_found_out_is_stowed_only_once_the_operator_asks_to_move, 0, 2);
    tcase_add_test(tests, an_abort_halts_at_once_and_holds_until_the_operator_lets_go);
    tcase_add_test(tests, an_abort_ends_for_a_stick_that_turns_round_but_not_for_one_held_back);
    tcase_add_test(tests, a_stick_that_rests_off_centre_moves_nothing_after_an_abort);
    tcase_add_test(tests, an_abort_may_be_made_to_last_until_the_stick_is_let_go);
    tcase_add_loop_test(tests, an_adapter_error_stops_the_tracks_and_names_its_slot, 0, 4);
    tcase_add_test(tests, a_touch_that_cannot_start_is_reported);
    tcase_add_loop_test(tests, a_late_step_or_an_old_state_stops_the_tracks, 0, 2);
    tcase_add_test(tests, destroying_a_runner_stops_the_tracks);
    tcase_add_test(tests, an_adapter_that_lacks_a_slot_is_refused);
    tcase_add_test(tests, an_arm_that_the_base_reports_out_keeps_the_robot_still);
    tcase_add_test(tests, a_stop_that_fails_falls_back_on_zero_speeds_and_is_reported);
    tcase_add_loop_test(tests, a_touch_is_dropped_after_a_missed_deadline, 0, 2);
    tcase_add_test(tests, a_robot_that_shifts_during_a_touch_halts_its_arm);
    tcase_add_test(tests, no_touch_begins_while_the_robot_still_slides);
    tcase_add_test(tests,
                   an_arm_that_does_not_stow_is_tried_again_only_when_the_operator_asks_anew);
    tcase_add_test(tests, a_clock_that_runs_backwards_stops_the_tracks);
    tcase_add_test(tests, a_stored_touch_is_reported_though_the_next_cannot_start);
}
