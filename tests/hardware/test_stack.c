/* The whole stack: a runner, both hardware adapters, the doubles of the vendors' libraries, and
 * behind those the simulator. Each device has its own virtual clock, which runs ahead while it
 * blocks. */
#include "sim/testbed.h"
#include <kinova_double.h>
#include <rover_double.h>
#include <stdio.h>
#include <traverse/jaco.h>
#include <traverse/niftibot.h>

#define TICK 0.01

static double now;
static double rover_busy_until;
static double kinova_busy_until;
static trv_niftibot *niftibot;
static trv_jaco *jaco;
static trv_base_adapter base = {.size = sizeof base};
static trv_arm_adapter arm = {.size = sizeof arm};

static trv_model *model;
static trv_map *map;
static trv_controller *controller;
static trv_runner *runner;
static trv_runner_report report = {.size = sizeof report};
static int touches;

static double device_clock(void *busy_until)
{
    return fmax(now, *(double *)busy_until);
}

static void device_wait(void *busy_until, double seconds)
{
    *(double *)busy_until = device_clock(busy_until) + seconds;
}

static double height_over_ground(void *user, const double point[3])
{
    (void)user;
    const trv_state state = truth();
    const trv_frame body = trv_frame_from_pose(&state.pose);
    const trv_vec place = trv_point_to_parent(&body, trv_vec_from(point));
    return place.z - trv_course_height(bed.course, place.x, place.y);
}

static void open_niftibot(void)
{
    static trv_base_adapter plant = {.size = sizeof plant};
    assert_ok(trv_sim_base_adapter(bed.sim, &plant));
    rover_settings settings = rover_double_defaults();
    settings.clock = device_clock;
    settings.wait = device_wait;
    settings.user = &rover_busy_until;
    settings.plant = &plant;
    settings.turns[TRV_FRONT_LEFT] = 2;
    settings.turns[TRV_REAR_RIGHT] = -1;
    rover_double_reset(&settings);

    trv_niftibot_config config;
    assert_ok(trv_niftibot_config_init(&config, sizeof config));
    config.library = ROVER_DOUBLE_PATH;
    config.device = scratch_path("can");
    FILE *device = fopen(config.device, "w");
    ck_assert(device && fclose(device) == 0);
    config.clock = device_clock;
    config.clock_user = &rover_busy_until;
    config.manual_cycle = true;
    assert_ok(trv_niftibot_open(&config, &niftibot));
    assert_ok(trv_niftibot_adapter(niftibot, &base));
}

static void open_jaco(void)
{
    kinova_double_setup setup = kinova_double_defaults();
    setup.clock = device_clock;
    setup.wait = device_wait;
    setup.clock_user = &kinova_busy_until;
    setup.ground = height_over_ground;
    kinova_double_reset(&setup);

    trv_jaco_config config;
    assert_ok(trv_jaco_config_init(&config, sizeof config));
    config.library = kinova_double_path();
    config.clock = device_clock;
    config.clock_user = &kinova_busy_until;
    config.manual_cycle = true;
    assert_ok(trv_jaco_open(&config, &jaco));
    assert_ok(trv_jaco_adapter(jaco, &arm));
}

static double main_clock(void *user)
{
    (void)user;
    return now;
}

/* Faults come through the slots. */
static void let_time_pass(void *user, double seconds)
{
    (void)user;
    for (long ticks = lround(seconds / TICK); ticks > 0; ticks--) {
        if (rover_busy_until <= now)
            trv_niftibot_cycle(niftibot);
        trv_niftibot_watch(niftibot);
        if (kinova_busy_until <= now + TICK / 2)
            trv_jaco_cycle(jaco);
        assert_ok(trv_sim_step(bed.sim, NULL, TICK));
        now += TICK;
    }
}

static void plug_in(const char *course)
{
    bed.plan.name = course;
    start();
    open_niftibot();
    now = rover_busy_until;
    open_jaco();
    now = fmax(now, kinova_busy_until);
    let_time_pass(NULL, 0.1);
}

static void set_out(const char *course)
{
    plug_in(course);
    trv_runner_config wiring;
    assert_ok(trv_runner_config_init(&wiring, sizeof wiring));
    wiring.base = &base;
    wiring.arm = &arm;
    const trv_state state = truth();
    assert_ok(trv_model_preset("niftibot", &model));
    assert_ok(trv_map_create(bed.robot, NULL, &map));
    assert_ok(trv_map_assume_ground(map, &state));
    assert_ok(trv_controller_create(model, NULL, &controller));
    assert_ok(trv_runner_create(controller, map, &wiring, &runner));
}

static void end(void)
{
    trv_runner_destroy(runner);
    trv_controller_destroy(controller);
    trv_map_destroy(map);
    trv_model_destroy(model);
    trv_jaco_close(jaco);
    trv_niftibot_close(niftibot);
    testbed_end();
}

static trv_status control(void)
{
    trv_state located = {.size = sizeof located};
    trv_request request = {.size = sizeof request};
    trv_cloud cloud = {.size = sizeof cloud};
    assert_ok(trv_sim_state(bed.sim, &located));
    assert_ok(trv_sim_request(bed.sim, &request));
    const trv_status status = trv_runner_step(runner, now, &located.pose, &request, &report);
    if (status != TRV_OK)
        return status;
    touches += report.touch != NULL;
    if (lround(now / 0.1) % 2 == 0) {
        assert_ok(trv_sim_scan(bed.sim, 0, &cloud));
        cloud.time = report.state->time;
        assert_ok(trv_map_insert(map, &cloud, report.state, NULL));
    }
    let_time_pass(NULL, 0.1);
    return TRV_OK;
}

/* The simulator's referee knows nothing of this arm, and would call its work a stop. */
static void drive_to(double distance)
{
    while (result().distance < distance && now < 400) {
        assert_ok(control());
        if (report.state->arm_out)
            ck_assert_double_lt(fabs(truth().speed), 0.02);
    }
    ck_assert_double_ge(result().distance, distance);
}

START_TEST(the_robot_climbs_the_pallet)
{
    set_out("pallet");
    drive_to(trv_course_get_config(bed.course)->distance);
    ck_assert(result().peak_pitch > 10 * TRV_DEGREE && result().peak_pitch < 30 * TRV_DEGREE);
    ck_assert_double_lt(result().peak_impact, 25);
    ck_assert(touches == 0 && !rover_double_inspect().flippers_met);
}
END_TEST

START_TEST(the_robot_feels_its_way_over_the_foil)
{
    set_out("foil");
    drive_to(trv_course_get_config(bed.course)->distance);
    printf("foil: %d touches in %.0f s\n", touches, now);
    ck_assert_int_ge(touches, 4); /* 1 m of foil is two spans, for each track */
}
END_TEST

START_TEST(an_emergency_stop_reaches_the_operator_with_its_cause)
{
    set_out("flat");
    drive_to(0.5);
    rover_double_inject(ROVER_EMERGENCY_STOP, ROVER_ALL_DRIVES);
    let_time_pass(NULL, 0.1);
    trv_status status = TRV_OK;
    for (int step = 0; step < 2 && status == TRV_OK; step++)
        status = control();
    assert_fails(status, TRV_ERR_DEVICE, "emergency stop");
    ck_assert_int_eq(report.decision->reason, TRV_REASON_ADAPTER);
}
END_TEST

START_TEST(both_adapters_conform)
{
    plug_in("flat");
    trv_conformance_config config;
    assert_ok(trv_conformance_config_init(&config, sizeof config));
    config.robot = bed.robot;
    config.clock = main_clock;
    config.wait = let_time_pass;
    config.may_move = 1;
    assert_ok(trv_check_base_adapter(&base, &config));
    assert_ok(trv_check_arm_adapter(&arm, &config));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, testbed_begin, end);
    tcase_add_test(tests, the_robot_climbs_the_pallet);
    tcase_add_test(tests, the_robot_feels_its_way_over_the_foil);
    tcase_add_test(tests, an_emergency_stop_reaches_the_operator_with_its_cause);
    tcase_add_test(tests, both_adapters_conform);
}
