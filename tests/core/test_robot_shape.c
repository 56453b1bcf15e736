#include "core/random.h"
#include "core/robot_shape.h"
#include "support/suite.h"

static const trv_vec down = {0, 0, -1};
static const trv_vec up = {0, 0, 1};

/* Niftibot with its tracks on z = 0. */
static trv_shape niftibot(double flippers, double differential)
{
    trv_robot *robot;
    assert_ok(trv_robot_preset("niftibot", &robot));
    const trv_state state = {.pose = {{0, 0, 0.0705}, {0, 0, 0, 1}},
                             .flippers = {flippers, flippers, flippers, flippers},
                             .differential = differential};
    const trv_shape shape = trv_shape_at(trv_robot_get_config(robot), &state);
    trv_robot_destroy(robot);
    return shape;
}

START_TEST(flat_flippers_have_their_lower_belts_level_with_the_tracks)
{
    const trv_shape shape = niftibot(0, 0);
    const trv_vec below[] = {{0, 0.2, -1}, {0.3, 0.27, -1}, {0.55, -0.27, -1}, {-0.5, 0.27, -1}};
    for (int i = 0; i < 4; i++)
        ck_assert_double_eq_tol(trv_shape_ray(&shape, below[i], up), 1, 1e-9);
    ck_assert_double_eq_tol(trv_shape_ray(&shape, (trv_vec){0, 0.2, 1}, down), 1 - 0.178, 1e-9);
    ck_assert_double_eq_tol(trv_shape_ray(&shape, (trv_vec){0, 0, 1}, down), 1 - 0.258, 1e-9);
    ck_assert(isinf(trv_shape_ray(&shape, (trv_vec){0.5, 0, 1}, down)));
    ck_assert(isinf(trv_shape_ray(&shape, (trv_vec){0, 0, 1}, up)));
}
END_TEST

START_TEST(a_positive_angle_raises_the_tips_at_both_ends)
{
    const trv_shape shape = niftibot(TRV_PI / 2 + asin(0.06 / 0.33), 0);
    for (int end = -1; end <= 1; end += 2) {
        const trv_vec tip = {0.25 * end, 0.27, 0.089 + 0.33 + 0.029};
        ck_assert(trv_shape_contains(&shape, trv_add(tip, trv_scale(up, 0.01)), 0.011));
        ck_assert(!trv_shape_contains(&shape, trv_add(tip, trv_scale(up, 0.01)), 0.009));
    }
}
END_TEST

START_TEST(the_differential_pitches_the_left_track_nose_down)
{
    const trv_shape shape = niftibot(NAN, 0.3);
    for (int side = -1; side <= 1; side += 2) {
        const double rock = 0.3 * side;
        const trv_vec below = {0.25 * cos(rock) + 0.0185 * sin(rock), 0.2 * side, -1};
        const double axle = 0.0705 + 0.0185 * cos(rock) - 0.25 * sin(rock);
        const trv_vec start = side > 0 ? below : (trv_vec){below.x, below.y, 1};
        ck_assert_double_eq_tol(trv_shape_ray(&shape, start, side > 0 ? up : down),
                                1 + side * axle - 0.089, 1e-9);
    }
    ck_assert(!trv_shape_contains(&shape, (trv_vec){0.25, 0.28, 0.05}, 0));
}
END_TEST

START_TEST(a_ray_stops_at_the_first_point_that_the_shape_contains)
{
    trv_random random = trv_random_stream(3, 0);
    int hits = 0;
    for (int i = 0; i < 400; i++) {
        const trv_shape shape = niftibot(0.1 * i, 0.3 * sin(i));
        const trv_vec origin = {cos(1.7 * i), sin(1.7 * i), trv_random_uniform(&random, -0.5, 1)};
        const trv_vec aim =
            trv_sub((trv_vec){0.6 * sin(2.3 * i), i % 2 ? 0.27 : -0.2, 0.1}, origin);
        const trv_vec direction = trv_scale(aim, 1 / trv_norm(aim));
        const double range = trv_shape_ray(&shape, origin, direction);
        bool early = false;
        for (int mm = 0; mm < 1000 * fmin(range - 1e-6, 3); mm++)
            early |= trv_shape_contains(&shape, trv_add(origin, trv_scale(direction, mm / 1e3)), 0);
        ck_assert(!early);
        if (isfinite(range))
            ck_assert(
                trv_shape_contains(&shape, trv_add(origin, trv_scale(direction, range)), 1e-9));
        hits += isfinite(range);
    }
    ck_assert_int_gt(hits, 200);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, flat_flippers_have_their_lower_belts_level_with_the_tracks);
    tcase_add_test(tests, a_positive_angle_raises_the_tips_at_both_ends);
    tcase_add_test(tests, the_differential_pitches_the_left_track_nose_down);
    tcase_add_test(tests, a_ray_stops_at_the_first_point_that_the_shape_contains);
}
