#include "sim/testbed.h"

enum { SCANS = 20, RAYS = 2700 };

/* Returns from the ground, in the world frame. */
static trv_vec points[SCANS * RAYS];
static size_t point_count;

static size_t scan(void)
{
    size_t returns = 0;
    point_count = 0;
    for (int i = 0; i < SCANS; i++) {
        trv_cloud cloud = {.size = sizeof cloud};
        assert_ok(trv_sim_scan(bed.sim, 0, &cloud));
        const trv_frame eye = trv_frame_from_pose(cloud.sensor_pose);
        const float *xyz = cloud.data;
        for (size_t j = 0; j < cloud.width; j++, xyz += 3) {
            const trv_vec point = trv_point_to_parent(&eye, (trv_vec){xyz[0], xyz[1], xyz[2]});
            if (point.x > 0.75)
                points[point_count++] = point;
        }
        returns += cloud.width;
    }
    return returns;
}

static size_t count_between(double x0, double x1)
{
    size_t count = 0;
    for (size_t i = 0; i < point_count; i++)
        count += points[i].x > x0 && points[i].x < x1 && fabs(points[i].y) < 1;
    return count;
}

static void begin(void)
{
    testbed_begin();
    bed.config.pose_noise = bed.config.angle_noise = 0;
}

static double wall(double x, double y)
{
    (void)y;
    return x > 2 ? 2 : 0;
}

START_TEST(ranges_have_the_sensors_noise)
{
    start_on(wall);
    scan();
    double sum = 0;
    double squares = 0;
    double count = 0;
    for (size_t i = 0; i < point_count; i++)
        if (fabs(points[i].y) < 0.3 && points[i].z > 0.05 && points[i].z < 0.5) {
            sum += points[i].x - 2;
            squares += pow(points[i].x - 2, 2);
            count++;
        }
    ck_assert_double_gt(count, 1000);
    ck_assert_double_eq_tol(sum / count, 0, 0.001);
    ck_assert_double_eq_tol(sqrt(squares / count), 0.01, 0.001);
}
END_TEST

static double step_down(double x, double y)
{
    (void)y;
    return x > 1 ? -0.2 : 0;
}

/* From 0.213 m up and 0.75 m back, the ray that grazes the edge lands 0.70 m beyond it. */
START_TEST(an_edge_casts_its_shadow)
{
    start_on(step_down);
    scan();
    ck_assert_uint_eq(count_between(1.05, 1.62), 0);
    ck_assert_uint_gt(count_between(1.7, 1.9), 50);
}
END_TEST

START_TEST(dropouts_take_their_share_of_the_returns)
{
    bed.config.dropout = 0;
    start();
    const double all = (double)scan();
    bed.config.dropout = 0.3;
    start();
    ck_assert_double_eq_tol((double)scan() / all, 0.7, 0.02);
}
END_TEST

static double unknown_band(double x, double y)
{
    (void)y;
    return x > 1 && x < 2.5 ? NAN : 0;
}

START_TEST(blind_and_unknown_ground_returns_nothing_but_bears_the_robot)
{
    if (_i == 0) {
        start_on(unknown_band);
    } else {
        memcpy(bed.plan.blind, (double[]){2.5, 2, 1, -2}, sizeof bed.plan.blind);
        start();
    }
    scan();
    ck_assert_uint_eq(count_between(1.05, 2.45), 0);
    ck_assert_uint_gt(count_between(2.5, 3), 0);
    ck_assert_double_eq_tol(drive(0.6, 0.6, 3).pose.position[2], 0.0705, 0.002);
}
END_TEST

START_TEST(the_reported_pose_is_noisy)
{
    bed.config.pose_noise = 0.02;
    start();
    double squares = 0;
    for (int i = 0; i < 200; i++) {
        const trv_state real = drive(0, 0, 0.005);
        trv_state told = {.size = sizeof told};
        assert_ok(trv_sim_state(bed.sim, &told));
        squares += pow(told.pose.position[1] - real.pose.position[1], 2);
    }
    ck_assert_double_eq_tol(sqrt(squares / 200), 0.02, 0.003);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, testbed_end);
    tcase_add_test(tests, ranges_have_the_sensors_noise);
    tcase_add_test(tests, an_edge_casts_its_shadow);
    tcase_add_test(tests, dropouts_take_their_share_of_the_returns);
    tcase_add_loop_test(tests, blind_and_unknown_ground_returns_nothing_but_bears_the_robot, 0, 2);
    tcase_add_test(tests, the_reported_pose_is_noisy);
}
