#include "core/geometry.h"
#include "support/suite.h"

START_TEST(positive_pitch_is_nose_down_and_positive_roll_lifts_the_left_side)
{
    const trv_pose pitched = trv_pose_from_angles(0, 0, 0, 0, TRV_PI / 6, 0);
    const trv_pose rolled = trv_pose_from_angles(0, 0, 0, TRV_PI / 6, 0, 0);
    ck_assert_double_eq_tol(trv_frame_from_pose(&pitched).x.z, -0.5, 1e-12);
    ck_assert_double_eq_tol(trv_frame_from_pose(&rolled).y.z, 0.5, 1e-12);
}
END_TEST

START_TEST(a_pose_gives_back_its_angles)
{
    const trv_pose pose = trv_pose_from_angles(1, 2, 3, 0.3, -0.7, 2.9);
    double angles[3];
    trv_pose_angles(&pose, &angles[0], &angles[1], &angles[2]);
    ck_assert_double_eq_tol(angles[0], 0.3, 1e-12);
    ck_assert_double_eq_tol(angles[1], -0.7, 1e-12);
    ck_assert_double_eq_tol(angles[2], 2.9, 1e-12);
}
END_TEST

START_TEST(a_new_state_is_unknown)
{
    trv_state state;
    assert_ok(trv_state_init(&state, sizeof state));
    ck_assert(isnan(state.time) && !trv_pose_is_valid(&state.pose) && isnan(state.flippers[3]));
}
END_TEST

START_TEST(an_error_may_quote_the_one_before)
{
    trv_set_error(TRV_ERR_IO, "the cause");
    assert_fails(trv_set_error(TRV_ERR_FORMAT, "a file: %s", trv_last_error()), TRV_ERR_FORMAT,
                 "a file: the cause");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, positive_pitch_is_nose_down_and_positive_roll_lifts_the_left_side);
    tcase_add_test(tests, a_pose_gives_back_its_angles);
    tcase_add_test(tests, a_new_state_is_unknown);
    tcase_add_test(tests, an_error_may_quote_the_one_before);
}
