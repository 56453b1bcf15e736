/* Runs with a fixed posture, which need no model. */
#include "cli/command.h"
#include <stdlib.h>
#include <unistd.h>

#define SHORT_RUN "simulate", "--course=flat", "--controller=fixed:L", "--distance", "0.6"

START_TEST(a_run_on_flat_ground_reports_every_key)
{
    const json_t *run = traverse_json(SHORT_RUN, "--no-arm");
    const json_t *postures = json_object_get(run, "postures");
    ck_assert_str_eq(text_at(run, "outcome"), "crossed");
    ck_assert_double_eq_tol(number_at(run, "distance"), 0.6, 0.05);
    ck_assert_double_ge(number_at(run, "time"), 0.6 / 0.6); /* at the robot's top speed */
    ck_assert_uint_eq(json_array_size(postures), 1);
    ck_assert_str_eq(json_string_value(json_array_get(postures, 0)), "L");
    ck_assert_double_eq(number_at(run, "touches"), 0);
    ck_assert_double_eq(number_at(run, "friction"), 0.8);
    ck_assert_double_lt(number_at(run, "peak_pitch_deg"), 3);
    ck_assert_double_lt(number_at(run, "peak_roll_deg"), 3);
    ck_assert_double_lt(number_at(run, "peak_impact"), 5);
}
END_TEST

START_TEST(the_seed_alone_decides_the_run)
{
    char *first = strdup(traverse(SHORT_RUN, "--seed=3", "--json")->out);
    ck_assert_str_eq(traverse(SHORT_RUN, "--seed", "3", "--json")->out, first);
    ck_assert_str_ne(traverse(SHORT_RUN, "--seed=4", "--json")->out, first);
    free(first);
}
END_TEST

/* A wall 1 m high runs along x = 2. */
START_TEST(the_start_places_and_turns_the_robot_on_a_terrain_file)
{
    write_scratch("wall\xFF.asc", "ncols 5\nnrows 4\nxllcorner -2\nyllcorner -2\ncellsize 1\n"
                                  "0 0 0 0 1\n0 0 0 0 1\n0 0 0 0 1\n0 0 0 0 1\n");
    const char *start = _i ? "0.5,-0.5,180" : "0.5,-0.5,0";
    const json_t *run = traverse_json("simulate", "--terrain=wall\xFF.asc", "--start", start,
                                      "--distance=1.5", "--controller=fixed:I", "--plot=wall.png");
    ck_assert_int_eq(strcmp(text_at(run, "outcome"), "crossed") == 0, _i);
    assert_png("wall.png");
}
END_TEST

START_TEST(a_run_is_told_drawn_and_logged)
{
    const command_result *result =
        traverse(SHORT_RUN, "--plot=run.png", "--log=run.log", "--animate=film.png");
    ck_assert_ptr_nonnull(strstr(result->out, "flat: crossed after 0.6 m"));
    assert_png("run.png");
    ck_assert_int_eq(access(scratch_path("film.png"), R_OK), 0);
    const json_t *info = traverse_json("info", "run.log");
    ck_assert_str_eq(text_at(info, "kind"), "log");
    ck_assert_double_ge(number_at(info, "steps"), 10);
}
END_TEST

START_TEST(a_picture_or_log_that_cannot_be_written_is_an_error)
{
    assert_refused(traverse(SHORT_RUN, "--plot=absent/run.png"), 1, "absent/run.png");
    assert_refused(traverse(SHORT_RUN, "--animate=absent/film.png"), 1, "absent/film.png");
    assert_refused(traverse(SHORT_RUN, "--log=absent/run.log"), 1, "absent/run.log");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_run_on_flat_ground_reports_every_key);
    tcase_add_test(tests, the_seed_alone_decides_the_run);
    tcase_add_loop_test(tests, the_start_places_and_turns_the_robot_on_a_terrain_file, 0, 2);
    tcase_add_test(tests, a_run_is_told_drawn_and_logged);
    tcase_add_test(tests, a_picture_or_log_that_cannot_be_written_is_an_error);
}
