/* Runs with the built-in model. */
#include "cli/command.h"
#include <traverse/log.h>

START_TEST(a_replay_agrees_with_its_run_at_every_step)
{
    json_t *run = json_deep_copy(traverse_json("simulate", "--course=pallet", "--log=run.log"));
    const json_t *replay = traverse_json("replay", "run.log", "--plot=replay.png");
    ck_assert_double_gt(number_at(replay, "steps"), 50);
    ck_assert_double_eq(number_at(replay, "agreeing"), number_at(replay, "steps"));
    ck_assert(json_equal(json_object_get(replay, "changes"), json_object_get(run, "changes")));
    ck_assert(json_is_null(json_object_get(replay, "first_difference")));
    assert_png("replay.png");
    json_decref(run);
}
END_TEST

START_TEST(a_replay_takes_the_controller_that_drove)
{
    const char *controller = _i ? "--controller=geometric" : "--controller=learned";
    traverse_json("simulate", "--course=pallet", "--distance=2", controller, "--log=other.log");
    const json_t *replay = traverse_json("replay", "other.log", controller);
    ck_assert_double_eq(number_at(replay, "agreeing"), number_at(replay, "steps"));
}
END_TEST

START_TEST(a_replay_of_another_controllers_run_disagrees)
{
    traverse_json("simulate", "--course=flat", "--distance=1", "--controller=fixed:U", "--log=u");
    const json_t *replay = traverse_json("replay", "u");
    ck_assert_double_eq(number_at(replay, "agreeing"), 0);
    ck_assert_double_eq(number_at(replay, "first_difference"), 0);
}
END_TEST

START_TEST(the_robot_stops_short_of_a_blind_patch)
{
    const json_t *run = traverse_json("simulate", "--course=flat", "--start=0,0,0", "--distance=3",
                                      "--blind=1.5,-5,5,5", "--no-arm");
    ck_assert_str_eq(text_at(run, "outcome"), "stopped");
    ck_assert_double_lt(number_at(run, "distance"), 1.5);
}
END_TEST

START_TEST(the_demo_crosses_three_courses_and_stops_at_the_pit)
{
    const json_t *runs = json_object_get(traverse_json("demo"), "runs");
    ck_assert_uint_eq(json_array_size(runs), 4);
    for (size_t i = 0; i < 4; i++) {
        const json_t *run = json_array_get(runs, i);
        ck_assert_str_eq(text_at(run, "outcome"), i < 3 ? "crossed" : "stopped");
        ck_assert_int_eq(number_at(run, "touches") > 0, i >= 2);
    }
    assert_png("demo.png");
}
END_TEST

static void save_log_of_a_heavier_robot(const trv_robot *usual, const char *name)
{
    trv_robot_config config = *trv_robot_get_config(usual);
    config.mass += 10;
    trv_robot *robot = NULL;
    trv_log *log = NULL;
    assert_ok(trv_robot_create(&config, &robot));
    assert_ok(trv_robot_add_posture(robot, trv_robot_posture(usual, 0)));
    assert_ok(trv_log_create(robot, &log));
    assert_ok(trv_log_save(log, scratch_path(name)));
    trv_log_destroy(log);
    trv_robot_destroy(robot);
}

START_TEST(a_model_serves_only_the_robot_that_it_was_trained_for)
{
    trv_model *model = NULL;
    assert_ok(trv_model_preset("niftibot", &model));
    assert_ok(trv_model_save(model, scratch_path("usual.trvm")));
    save_log_of_a_heavier_robot(trv_model_robot(model), "heavy.log");
    trv_model_destroy(model);

    const json_t *info = traverse_json("info", "usual.trvm");
    ck_assert_str_eq(text_at(info, "kind"), "model");
    ck_assert_str_eq(text_at(info, "robot"), "niftibot");
    assert_refused(traverse("replay", "heavy.log"), 1, "traverse train");
    assert_refused(traverse("replay", "heavy.log", "--model=usual.trvm"), 1, "mass");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_replay_agrees_with_its_run_at_every_step);
    tcase_add_loop_test(tests, a_replay_takes_the_controller_that_drove, 0, 2);
    tcase_add_test(tests, a_replay_of_another_controllers_run_disagrees);
    tcase_add_test(tests, the_robot_stops_short_of_a_blind_patch);
    tcase_add_test(tests, the_demo_crosses_three_courses_and_stops_at_the_pit);
    tcase_add_test(tests, a_model_serves_only_the_robot_that_it_was_trained_for);
}
