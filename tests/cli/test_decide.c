#include "cli/command.h"
#include <stdio.h>

/* A floor at z = 2 that ends at x = 0.9, a point every 2 cm, and one point that is not finite. */
static void write_ledge(void)
{
    enum { ALONG = 145, ACROSS = 60 };
    FILE *file = fopen(scratch_path("ledge.pcd"), "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file,
            "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH %d\n"
            "HEIGHT 1\nPOINTS %d\nDATA ascii\nnan 0 0\n",
            ALONG * ACROSS + 1, ALONG * ACROSS + 1);
    for (int i = 0; i < ALONG; i++)
        for (int j = 0; j < ACROSS; j++)
            fprintf(file, "%.2f %.2f 2\n", -1.99 + 0.02 * i, -0.59 + 0.02 * j);
    ck_assert_int_eq(fclose(file), 0);
}

static const json_t *front_cell(const json_t *decision)
{
    const json_t *rows = json_object_get(decision, "dem");
    return json_array_get(json_array_get(rows, json_array_size(rows) - 1), 0);
}

START_TEST(seen_floor_is_go_with_every_key)
{
    write_ledge();
    const json_t *decision = traverse_json("decide", "ledge.pcd", "--pose", "-1,0,2,0");
    ck_assert_str_eq(text_at(decision, "verdict"), "go");
    ck_assert_str_eq(text_at(decision, "reason"), trv_reason_text(TRV_REASON_CLEAR));
    ck_assert_str_eq(text_at(decision, "reason_code"), trv_reason_name(TRV_REASON_CLEAR));
    ck_assert_double_gt(number_at(json_object_get(decision, "q"), text_at(decision, "posture")), 0);
    ck_assert_double_le(number_at(decision, "q_nan"), 0.25);
    ck_assert_double_gt(number_at(decision, "clear_distance"), 0.5);
    ck_assert(json_is_null(json_object_get(decision, "touch")));
    ck_assert(json_is_real(front_cell(decision)));
    ck_assert_double_eq_tol(json_real_value(front_cell(decision)), 0, 1e-3);
    ck_assert_double_eq(number_at(json_object_get(decision, "skipped"), "non_finite"), 1);
}
END_TEST

START_TEST(unseen_ground_ahead_does_not_bar_reversing)
{
    write_ledge();
    const json_t *ahead = traverse_json("decide", "ledge.pcd", "--pose=0.3,0,2,0", "--plot=a.png");
    ck_assert_str_eq(text_at(ahead, "verdict"), "explore");
    ck_assert_double_lt(number_at(ahead, "clear_distance"), 0.6);
    ck_assert(json_is_null(front_cell(ahead)));
    assert_png("a.png");
    const json_t *behind = traverse_json("decide", "ledge.pcd", "--pose=0.3,0,2,0", "--reverse");
    ck_assert_str_eq(text_at(behind, "verdict"), "go");
    const json_t *turned = traverse_json("decide", "ledge.pcd", "--pose=0.3,0,2,180");
    ck_assert_str_eq(text_at(turned, "verdict"), "go");
}
END_TEST

START_TEST(a_pose_far_from_every_point_gives_no_distance)
{
    write_ledge();
    const json_t *decision = traverse_json("decide", "ledge.pcd", "--pose=100,0,2,0");
    ck_assert_str_eq(text_at(decision, "verdict"), "explore");
    ck_assert_double_eq(number_at(decision, "clear_distance"), 0);
}
END_TEST

static const char *const bad_poses[] = {"nan,0,2,0", "0,inf,2,0", "0,0,-inf,0", "0,0,2,nan"};

START_TEST(a_pose_that_is_not_finite_is_a_stop_and_no_error)
{
    write_ledge();
    const json_t *decision =
        traverse_json("decide", "ledge.pcd", "--pose", bad_poses[_i], "--plot=stop.png");
    ck_assert_str_eq(text_at(decision, "verdict"), "stop");
    ck_assert_str_eq(text_at(decision, "reason_code"), trv_reason_name(TRV_REASON_BAD_STATE));
    ck_assert_double_eq(number_at(decision, "clear_distance"), 0);
    ck_assert(json_is_null(json_object_get(decision, "posture")));
    ck_assert(json_is_null(json_object_get(decision, "q_nan")));
}
END_TEST

START_TEST(the_next_touch_is_an_unseen_cell_under_a_track)
{
    write_ledge();
    const json_t *decision = traverse_json("decide", "ledge.pcd", "--pose", "0.3,0,2,0");
    const json_t *touch = json_object_get(decision, "touch");
    const size_t row = (size_t)json_integer_value(json_array_get(touch, 0));
    const size_t column = (size_t)json_integer_value(json_array_get(touch, 1));
    ck_assert_str_eq(text_at(decision, "verdict"), "explore");
    ck_assert(json_is_null(
        json_array_get(json_array_get(json_object_get(decision, "dem"), row), column)));
    ck_assert(column == 1 || column == 4);
    ck_assert_ptr_nonnull(
        strstr(traverse("decide", "ledge.pcd", "--pose", "0.3,0,2,0")->out, "Touch next"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, seen_floor_is_go_with_every_key);
    tcase_add_test(tests, a_pose_far_from_every_point_gives_no_distance);
    tcase_add_test(tests, unseen_ground_ahead_does_not_bar_reversing);
    tcase_add_loop_test(tests, a_pose_that_is_not_finite_is_a_stop_and_no_error, 0,
                        sizeof bad_poses / sizeof *bad_poses);
    tcase_add_test(tests, the_next_touch_is_an_unseen_cell_under_a_track);
}
