/* The built-in model on public scans, which it was not trained on, at the poses that come with
 * them. Each pose is also tried a little to either side. */
#include "cli/command.h"
#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *ahead;
    const char *verdicts;
    const char *letters; /* of the postures that a `go` may come with */
} answers[] = {
    {"flat", "go", "VI"},        {"step_up", "go", "L"},       {"stairs_up", "go", "L"},
    {"stairs_down", "go", "UI"}, {"wall", "stop explore", ""}, {"unseen", "explore", ""},
};

static bool is_right(const json_t *pose, const char *verdict, const char *posture)
{
    if (number_at(pose, "seen_ahead") < 0.8 && strcmp(verdict, "go") != 0)
        return true;
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++)
        if (strcmp(answers[i].ahead, text_at(pose, "ahead")) == 0)
            return strstr(answers[i].verdicts, verdict) &&
                   (strcmp(verdict, "go") != 0 || strchr(answers[i].letters, posture[0]));
    return false;
}

static void check_pose(const char *path, const json_t *pose, double nudge)
{
    char option[128];
    snprintf(option, sizeof option, "--pose=%g,%g,%g,%g", number_at(pose, "x") + 0.02 * nudge,
             number_at(pose, "y") - 0.02 * nudge, number_at(pose, "ground_z") + 0.01 * nudge,
             number_at(pose, "yaw_deg") + 2 * nudge);
    const json_t *decision = traverse_json("decide", path, option);
    const char *verdict = text_at(decision, "verdict");
    const char *posture = text_at(decision, "posture");
    ck_assert_msg(is_right(pose, verdict, posture), "%s %s: %s in %s before %s", path, option,
                  verdict, posture, text_at(pose, "ahead"));
}

START_TEST(every_pose_gets_the_right_answer)
{
    json_t *files = expected_files();
    const char *name = NULL;
    json_t *file = NULL;
    size_t checked = 0;
    json_object_foreach (files, name, file) {
        const json_t *poses = json_object_get(file, "poses");
        char *path = poses && strstr(name, ".pcd") ? realpath(shared_data(name), NULL) : NULL;
        for (size_t i = 0; path && i < json_array_size(poses); i++, checked++)
            check_pose(path, json_array_get(poses, i), _i);
        free(path);
    }
    ck_assert_uint_gt(checked, 0);
    json_decref(files);
}
END_TEST

void add_tests(TCase *tests)
{
    if (shared_data("expected.json"))
        tcase_add_loop_test(tests, every_pose_gets_the_right_answer, -1, 2);
}
