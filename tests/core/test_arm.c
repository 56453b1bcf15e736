/* The JACO's shoulder is at (0.091, 0.0535, 0.4725), and the floor at z = -0.0705. */
#include "support/suite.h"
#include <math.h>

#define FLOOR (-0.0705)

static trv_robot *robot;

static void begin(void)
{
    assert_ok(trv_robot_preset("niftibot", &robot));
}

static void end(void)
{
    trv_robot_destroy(robot);
}

static bool reaches(double x, double y, double z)
{
    return trv_robot_reaches(robot, (double[]){x, y, z});
}

/* The stick, 0.46 m at 40 degrees, covers 0.296 m out and 0.352 m down. That leaves 0.191 m down
 * for the arm's 0.71 m, and so 0.684 m out. */
START_TEST(the_floor_is_reached_as_far_as_the_geometry_gives)
{
    const double furthest = 0.091 + 0.296 + 0.684;
    ck_assert(reaches(furthest - 0.003, 0.0535, FLOOR));
    ck_assert(!reaches(furthest + 0.003, 0.0535, FLOOR));
    ck_assert(!reaches(furthest - 0.003, 0.0535, FLOOR - 0.1));
}
END_TEST

START_TEST(the_far_row_needs_a_tilted_stick)
{
    ck_assert(reaches(0.95, 0, FLOOR));
    trv_arm upright = *trv_robot_arm(robot);
    upright.max_tilt = 0;
    assert_ok(trv_robot_set_arm(robot, &upright));
    ck_assert(!reaches(0.95, 0, FLOOR));
    ck_assert(reaches(0.75, 0, FLOOR));
}
END_TEST

START_TEST(the_stick_keeps_off_the_robot)
{
    ck_assert(!reaches(0.2, 0, FLOOR));
    ck_assert(!reaches(0.55, 0.25, FLOOR));
    ck_assert(reaches(0.55, 0.15, FLOOR));
    ck_assert(!reaches(NAN, 0, FLOOR));
}
END_TEST

START_TEST(a_wrong_arm_is_refused_and_the_old_one_stays)
{
    trv_arm arm = *trv_robot_arm(robot);
    arm.reach = 710;
    assert_fails(trv_robot_set_arm(robot, &arm), TRV_ERR_ARGUMENT, "reach");
    arm = *trv_robot_arm(robot);
    arm.touch_speed = 2 * arm.speed;
    assert_fails(trv_robot_set_arm(robot, &arm), TRV_ERR_ARGUMENT, "touch_speed");
    ck_assert(reaches(0.75, 0, FLOOR));
}
END_TEST

START_TEST(a_robot_without_its_arm_still_fits_its_model)
{
    trv_robot *bare = NULL;
    assert_ok(trv_robot_copy(robot, &bare));
    ck_assert_str_eq(trv_robot_arm(bare)->name, "jaco");
    assert_ok(trv_robot_set_arm(bare, NULL));
    ck_assert(!trv_robot_arm(bare) && !trv_robot_reaches(bare, (double[]){0.75, 0, FLOOR}));
    assert_ok(trv_robot_match(bare, robot));
    trv_robot_destroy(bare);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, the_floor_is_reached_as_far_as_the_geometry_gives);
    tcase_add_test(tests, the_far_row_needs_a_tilted_stick);
    tcase_add_test(tests, the_stick_keeps_off_the_robot);
    tcase_add_test(tests, a_wrong_arm_is_refused_and_the_old_one_stays);
    tcase_add_test(tests, a_robot_without_its_arm_still_fits_its_model);
}
