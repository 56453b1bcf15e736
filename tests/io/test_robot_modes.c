#include "core/file.h"
#include "core/robot_codec.h"
#include "support/suite.h"
#include <stdio.h>
#include <traverse/robot_file.h>

static trv_status load(const char *modes, trv_robot **robot)
{
    char text[256];
    snprintf(text, sizeof text, "base: niftibot\nmodes:\n  %s\n", modes);
    assert_ok(trv_file_write(scratch_path("robot.yaml"), text, strlen(text)));
    return trv_robot_load(scratch_path("robot.yaml"), robot);
}

START_TEST(modes_are_read_and_stored_and_need_no_new_model)
{
    trv_robot *robot = NULL;
    assert_ok(load("stairs: {posture: I, down_posture: U-soft, speed: 0.1}\n  flat: {posture: L}",
                   &robot));
    trv_writer writer = trv_writer_begin("robot", 1);
    trv_write_robot(&writer, robot);
    void *data = NULL;
    size_t bytes = 0;
    assert_ok(trv_writer_finish(&writer, &data, &bytes));
    trv_robot_destroy(robot);
    trv_reader reader;
    assert_ok(trv_reader_open(&reader, data, bytes, "robot", 1));
    assert_ok(trv_read_robot(&reader, &robot));
    trv_free(data);

    const trv_mode *stairs = trv_robot_mode(robot, TRV_CLASS_STAIRS);
    ck_assert_str_eq(stairs->posture, "I");
    ck_assert_str_eq(stairs->down_posture, "U-soft");
    ck_assert_double_eq(stairs->speed, 0.1);
    ck_assert_double_eq(trv_robot_mode(robot, TRV_CLASS_FLAT)->speed, 0.3);
    ck_assert_ptr_null(trv_robot_mode(robot, TRV_CLASS_LOW_STEP));
    ck_assert_ptr_nonnull(trv_robot_arm(robot));
    trv_model *model = NULL;
    assert_ok(trv_model_preset("niftibot", &model));
    assert_ok(trv_robot_match(robot, trv_model_robot(model)));
    trv_model_destroy(model);
    trv_robot_destroy(robot);
}
END_TEST

START_TEST(a_bad_mode_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"wall: {posture: I}", "wall"},
        {"flat: {posture: X}", "no posture 'X'"},
        {"flat: {posture: I, down_posture: X}", "no posture 'X'"},
        {"flat: {speed: 0.1}", "lacks the key posture"},
        {"flat: {posture: I, speed: 0.7}", "speed is 0.7"},
        {"flat: V", "flat"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        trv_robot *robot = NULL;
        assert_fails(load(cases[i][0], &robot), TRV_ERR_FORMAT, cases[i][1]);
        ck_assert_ptr_nonnull(strstr(trv_last_error(), "line 3"));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, modes_are_read_and_stored_and_need_no_new_model);
    tcase_add_test(tests, a_bad_mode_is_refused_with_its_line);
}
