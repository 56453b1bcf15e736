/* Okada's experiments: the tracks run at 0.1 m/s, and the flippers follow the slices. */
#include "properties/cases.h"
#include "sim/testbed.h"
#include <traverse/geometric.h>

enum { FRONT_SCANNER = 2 };

static void begin(void)
{
    testbed_begin();
    trv_robot_destroy(bed.robot);
    assert_ok(trv_robot_preset("kenaf", &bed.robot));
}

/* Returns the lowest that the front flippers were aimed. */
static double drive_by_slices(const char *course, size_t scanners)
{
    trv_geometric *geometric = NULL;
    assert_ok(trv_geometric_create(bed.robot, NULL, &geometric));
    set_flippers(0, 25); /* not where the run before left them */
    bed.plan.name = course;
    bed.plan.start[0] = 0.8;
    bed.plan.distance = 3.6;
    start();
    double lowest = 0;
    while (result().outcome == TRV_OUTCOME_RUNNING) {
        trv_state state = {.size = sizeof state};
        trv_cloud cloud = {.size = sizeof cloud};
        trv_request request = {.size = sizeof request};
        trv_geometric_aim aim = {.size = sizeof aim};
        assert_ok(trv_sim_state(bed.sim, &state));
        for (size_t scanner = 0; scanner < scanners; scanner++) {
            assert_ok(trv_sim_scan(bed.sim, scanner, &cloud));
            assert_ok(trv_geometric_add_slice(geometric, &cloud, &state));
        }
        assert_ok(trv_sim_request(bed.sim, &request));
        assert_ok(trv_geometric_step(geometric, NULL, &state, 0.1, &aim));
        memcpy(bed.command.flippers, aim.setpoints, sizeof aim.setpoints);
        if (state.pose.position[0] < 1.7)
            lowest = fmin(lowest, aim.angles[TRV_FRONT_LEFT]);
        drive(0.1 - 0.2 * request.yaw_rate, 0.1 + 0.2 * request.yaw_rate, 0.1);
    }
    trv_geometric_destroy(geometric);
    return lowest;
}

START_TEST(with_the_front_scanner_it_lifts_itself_onto_the_narrow_bump)
{
    bed.config.seed = (uint64_t)_i;
    ck_assert_double_lt(drive_by_slices("bump", FRONT_SCANNER + 1), -20 * TRV_DEGREE);
    ck_assert_str_eq(trv_outcome_name(result().outcome), "crossed");
}
END_TEST

START_TEST(without_it_the_bump_is_not_seen)
{
    ck_assert_double_gt(drive_by_slices("bump", FRONT_SCANNER), -10 * TRV_DEGREE);
    ck_assert_str_eq(trv_outcome_name(result().outcome), "stuck");
}
END_TEST

START_TEST(it_crosses_a_field_of_twenty_blocks)
{
    long crossed = 0;
    const long runs = 10 * number_from_environment("TRAVERSE_CASES", 1);
    for (bed.config.seed = 0; (long)bed.config.seed < runs; bed.config.seed++) {
        drive_by_slices("twenty_blocks", FRONT_SCANNER + 1);
        ck_assert_int_le(result().outcome, TRV_OUTCOME_STUCK);
        crossed += result().outcome == TRV_OUTCOME_CROSSED;
    }
    printf("twenty blocks: crossed in %ld of %ld runs\n", crossed, runs);
    ck_assert_int_ge(10 * crossed, 8 * runs);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, testbed_end);
    tcase_add_loop_test(tests, with_the_front_scanner_it_lifts_itself_onto_the_narrow_bump, 0, 3);
    tcase_add_test(tests, without_it_the_bump_is_not_seen);
    tcase_add_test(tests, it_crosses_a_field_of_twenty_blocks);
}
