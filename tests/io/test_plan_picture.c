/* What is drawn where is tested from Python, which reads pictures more easily. */
#include "io/samples.h"
#include <unistd.h>

static const trv_grid grid = {sizeof grid, 2, 2, 0.5, {388096, 3948996}, 0};

START_TEST(each_ground_is_drawn_with_a_layer_and_lines)
{
    trv_occupancy *occupancy = NULL;
    trv_terrain *terrain = NULL;
    trv_path *path = NULL;
    assert_ok(trv_occupancy_create(&grid, (int8_t[]){0, 100, -1, 40}, &occupancy));
    assert_ok(trv_terrain_create(&grid, (double[]){0, 1, NAN, 2}, &terrain));
    assert_ok(trv_path_create((double[]){388096, 3948996, 388099, 3948997}, _i, NAN, &path));
    trv_plan_picture picture;
    assert_ok(trv_plan_picture_init(&picture, sizeof picture));
    picture.occupancy = _i == 1 ? occupancy : NULL;
    picture.terrain = _i == 1 ? NULL : terrain;
    picture.path = picture.trail = path;
    picture.layer = (double[]){0, 1, 0.5, NAN};
    picture.layer_count = 4;
    picture.radius = 0.3;

    assert_ok(trv_picture_plan(scratch_path("plan.png"), &picture));

    ck_assert_int_eq(unlink(scratch_path("plan.png")), 0);
    trv_path_destroy(path);
    trv_terrain_destroy(terrain);
    trv_occupancy_destroy(occupancy);
}
END_TEST

START_TEST(what_cannot_be_drawn_is_refused)
{
    const char *file = scratch_path("refused.png");
    trv_occupancy *occupancy = NULL;
    assert_ok(trv_occupancy_create(&grid, NULL, &occupancy));
    trv_plan_picture picture;
    assert_ok(trv_plan_picture_init(&picture, sizeof picture));
    assert_fails(trv_picture_plan(file, NULL), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_picture_plan(NULL, &picture), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_picture_plan(file, &picture), TRV_ERR_ARGUMENT, "an occupancy or a terrain");
    picture.occupancy = occupancy;
    picture.goal[0] = picture.goal[1] = 1e300;
    assert_fails(trv_picture_plan(file, &picture), TRV_ERR_ARGUMENT, "away");
    picture.radius = NAN;
    assert_fails(trv_picture_plan(file, &picture), TRV_ERR_ARGUMENT, "radius");
    picture.layer = (double[]){0, 1, 2, NAN};
    assert_fails(trv_picture_plan(file, &picture), TRV_ERR_MISMATCH, "0 values for 4 cells");
    picture.layer_count = 4;
    assert_fails(trv_picture_plan(file, &picture), TRV_ERR_ARGUMENT, "row 1, column 0 is 2");
    ck_assert_int_ne(access(file, F_OK), 0);
    trv_occupancy_destroy(occupancy);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_ground_is_drawn_with_a_layer_and_lines, 0, 3);
    tcase_add_test(tests, what_cannot_be_drawn_is_refused);
}
