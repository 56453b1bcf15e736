/* The robot here is kinematic. It may turn more than it is asked to, and about a point behind it.
 */
#include "core/geometry.h"
#include "support/suite.h"

#define PERIOD 0.1

static struct {
    trv_robot *robot;
    trv_follower *follower;
    double x, y, yaw, time;
    double gain, trail;
    trv_direction direction;
    trv_request request;
    trv_follow_report report;
} rig;

static void begin(void)
{
    memset(&rig, 0, sizeof rig);
    rig.gain = 1;
    assert_ok(trv_robot_preset("niftibot", &rig.robot));
    assert_ok(trv_follower_create(rig.robot, NULL, &rig.follower));
}

static void end(void)
{
    trv_follower_destroy(rig.follower);
    trv_robot_destroy(rig.robot);
}

static void follow(const double *xy, size_t count, double yaw)
{
    trv_path *path = NULL;
    assert_ok(trv_path_create(xy, count, NAN, &path));
    assert_ok(trv_follower_set_path(rig.follower, path, rig.direction, yaw));
    trv_path_destroy(path);
}

static trv_follow_status ask(void)
{
    trv_state state;
    trv_state_init(&state, sizeof state);
    state.time = rig.time += PERIOD;
    state.pose = trv_pose_from_angles(rig.x, rig.y, 0, 0, 0, rig.yaw);
    rig.request = (trv_request){.size = sizeof rig.request, .speed = 9};
    rig.report.size = sizeof rig.report;
    assert_ok(trv_follower_step(rig.follower, &state, &rig.request, &rig.report));
    return rig.report.status;
}

static void move(void)
{
    const double turn = rig.gain * rig.request.yaw_rate * PERIOD;
    const double yaw = rig.yaw + turn / 2;
    rig.x += rig.request.speed * PERIOD * cos(yaw) - rig.trail * turn * sin(yaw);
    rig.y += rig.request.speed * PERIOD * sin(yaw) + rig.trail * turn * cos(yaw);
    rig.yaw += turn;
}

/* Returns how far it drove. */
static double drive_to_the_end(void)
{
    double driven = 0;
    for (double progress = 0; ask() == TRV_FOLLOW_UNDER_WAY; move()) {
        ck_assert(rig.report.progress >= progress && rig.report.progress < progress + 0.8);
        ck_assert_double_lt(rig.time, 200);
        progress = rig.report.progress;
        driven += rig.request.speed * PERIOD;
    }
    ck_assert_int_eq(rig.report.status, TRV_FOLLOW_DONE);
    ck_assert(rig.request.speed == 0 && rig.request.yaw_rate == 0);
    return driven;
}

START_TEST(it_keeps_to_a_circle_however_the_robot_skids)
{
    rig.gain = _i % 2 ? 2.3 : 1;
    rig.trail = (double[]){0, 0.25, -0.2}[_i / 2];
    double circle[100][2];
    for (int i = 0; i < 100; i++) {
        circle[i][0] = 0.8 * sin(2 * TRV_PI * i / 99);
        circle[i][1] = 0.8 - 0.8 * cos(2 * TRV_PI * i / 99);
    }
    follow(circle[0], 100, NAN);
    double error = 0;
    int steps = 0;
    for (; ask() == TRV_FOLLOW_UNDER_WAY && steps < 1000; move(), steps++)
        error += fabs(hypot(rig.x, rig.y - 0.8) - 0.8);
    ck_assert_double_lt(error / steps, 0.03);
    ck_assert_double_gt(rig.yaw, 1.75 * TRV_PI); /* a loop is driven in full */
    ck_assert_int_eq(rig.report.status, TRV_FOLLOW_DONE);
}
END_TEST

START_TEST(a_path_that_crosses_itself_is_not_cut_short)
{
    follow((double[]){0, 0, 2, 0, 2, 1, 1, 1, 1, -1}, 5, NAN);
    rig.y = 0.001;
    ck_assert_double_gt(drive_to_the_end(), 6 - 0.1);
    ck_assert_double_le(hypot(rig.x - 1, rig.y + 1), 0.1);
}
END_TEST

START_TEST(it_turns_on_the_spot_to_a_path_behind_it)
{
    follow((double[]){0, 0, -1, 0}, 2, NAN);
    for (ask(); fabs(rig.yaw) < 0.9 * TRV_PI; move(), ask())
        ck_assert(rig.request.speed == 0 && rig.request.yaw_rate != 0);
    ck_assert_double_eq_tol(drive_to_the_end(), 0.95, 0.06);
}
END_TEST

START_TEST(it_backs_along_a_path_without_turning_round)
{
    rig.direction = TRV_REVERSE;
    rig.trail = 0.2;
    follow((double[]){0, 0.1, -2, 0.1}, 2, NAN);
    ck_assert_double_eq_tol(drive_to_the_end(), -1.95, 0.06);
    ck_assert(fabs(rig.y - 0.1) < 0.02 && fabs(rig.yaw) < 0.1);
}
END_TEST

START_TEST(arrival_stands_although_the_last_turn_skids_out_of_the_tolerance)
{
    follow((double[]){0.9, 0, 1, 0}, 2, TRV_PI / 2);
    rig.x = 0.91;
    for (; ask() == TRV_FOLLOW_UNDER_WAY && rig.time < 20; move()) {
        ck_assert_double_eq(rig.request.speed, 0);
        rig.x = 0.91 - 0.03 * rig.yaw / (TRV_PI / 2);
    }
    ck_assert_double_eq_tol(rig.yaw, TRV_PI / 2, 3 * TRV_DEGREE);
    rig.yaw = 0;
    ck_assert_double_eq(drive_to_the_end(), 0);
}
END_TEST

START_TEST(it_finds_a_path_from_afar_and_a_lone_point)
{
    follow((double[]){3, 3, 3, 3, 5, 3}, _i ? 3 : 1, NAN);
    drive_to_the_end();
    ck_assert_double_le(hypot(rig.x - (_i ? 5 : 3), rig.y - 3), 0.1);
}
END_TEST

START_TEST(a_turn_that_is_refused_is_tried_by_shunting)
{
    follow((double[]){0, 0, 0, 2}, 2, NAN);
    double least = 0;
    double most = 0;
    while (ask() == TRV_FOLLOW_UNDER_WAY && rig.time < 6) {
        least = fmin(least, rig.request.speed);
        most = fmax(most, rig.request.speed);
        ck_assert(rig.request.yaw_rate > 0 && (rig.time > 2 || rig.request.speed == 0));
    }
    ck_assert(least < 0 && most > 0);
}
END_TEST

START_TEST(no_path_a_bad_pose_and_a_failure_ask_for_no_motion)
{
    ck_assert_int_eq(ask(), TRV_FOLLOW_NO_PATH);
    follow(NULL, 0, NAN);
    ck_assert(ask() == TRV_FOLLOW_NO_PATH && rig.request.speed == 0);
    follow((double[]){0, 0, 1, 0}, 2, NAN);
    rig.x = NAN;
    ck_assert(ask() == TRV_FOLLOW_BAD_STATE && rig.request.speed == 0);
    rig.x = 0;
    ck_assert(ask() == TRV_FOLLOW_UNDER_WAY && rig.request.speed > 0);
    assert_fails(trv_follower_step(rig.follower, NULL, &rig.request, NULL), TRV_ERR_ARGUMENT,
                 "NULL");
    ck_assert_double_eq(rig.request.speed, 0);
    assert_fails(trv_follower_set_path(rig.follower, NULL, TRV_FORWARD, INFINITY), TRV_ERR_ARGUMENT,
                 "yaw");
    ck_assert_int_eq(ask(), TRV_FOLLOW_NO_PATH);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_loop_test(tests, it_keeps_to_a_circle_however_the_robot_skids, 0, 6);
    tcase_add_test(tests, a_path_that_crosses_itself_is_not_cut_short);
    tcase_add_test(tests, it_turns_on_the_spot_to_a_path_behind_it);
    tcase_add_test(tests, it_backs_along_a_path_without_turning_round);
    tcase_add_test(tests, arrival_stands_although_the_last_turn_skids_out_of_the_tolerance);
    tcase_add_loop_test(tests, it_finds_a_path_from_afar_and_a_lone_point, 0, 2);
    tcase_add_test(tests, a_turn_that_is_refused_is_tried_by_shunting);
    tcase_add_test(tests, no_path_a_bad_pose_and_a_failure_ask_for_no_motion);
}
