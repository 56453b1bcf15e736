/* What the per-track extractors promise, on the thesis's DEM of 20 by 5 cells. */
#include "core/random.h"
#include "support/suite.h"
#include <math.h>

enum { ROWS = 20, COLUMNS = 5 };

static const char *const names[] = {"tracks", "landmarks", "profile"};

typedef struct scene {
    double heights[ROWS][COLUMNS];
    double roll;
} scene;

typedef struct features {
    double values[TRV_MAX_FEATURES];
} features;

static features extract(const char *name, const scene *ground)
{
    features found = {{0}};
    trv_dem *dem = NULL;
    trv_extractor *extractor = NULL;
    const trv_dem_body body = {.size = sizeof body, .roll = ground->roll};
    assert_ok(trv_dem_create(NULL, &dem));
    assert_ok(trv_dem_set_layer(dem, TRV_DEM_HEIGHT, ground->heights[0], (size_t)ROWS * COLUMNS));
    assert_ok(trv_dem_set_body(dem, &body));
    assert_ok(trv_extractor_create(name, NULL, &extractor));
    assert_ok(
        trv_extractor_run(extractor, dem, found.values, trv_extractor_feature_count(extractor)));
    trv_extractor_destroy(extractor);
    trv_dem_destroy(dem);
    return found;
}

static int count_differences(const char *name, const scene *one, const scene *other)
{
    const features a = extract(name, one);
    const features b = extract(name, other);
    int count = 0;
    for (size_t i = 0; i < TRV_MAX_FEATURES; i++)
        count += !(isnan(a.values[i]) && isnan(b.values[i])) &&
                 !(fabs(a.values[i] - b.values[i]) < 1e-9);
    return count;
}

START_TEST(a_mirrored_scene_reads_the_same)
{
    trv_random random = trv_random_stream(1, 0);
    scene ground = {.roll = 0.2};
    scene mirrored = {.roll = -0.2};
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            ground.heights[row][column] = mirrored.heights[row][COLUMNS - 1 - column] =
                trv_random_chance(&random, 0.4) ? NAN : trv_random_uniform(&random, -0.3, 0.3);
    ck_assert_int_eq(count_differences(names[_i], &ground, &mirrored), 0);
}
END_TEST

/* Row means, as in model4, cannot tell either from level ground. */
START_TEST(a_hole_or_a_blind_spot_under_one_track_shows)
{
    const scene level = {{{0}}, 0};
    scene hole = level;
    scene blind = level;
    for (int row = 11; row < 15; row++)
        for (int column = 0; column < 2; column++) {
            hole.heights[row][column] = -0.2;
            hole.heights[row][COLUMNS - 1 - column] = 0.2;
            blind.heights[row][column] = NAN;
        }
    ck_assert_int_gt(count_differences(names[_i], &level, &hole), 0);
    ck_assert_int_gt(count_differences(names[_i], &level, &blind), 0);
}
END_TEST

START_TEST(standing_on_its_flippers_changes_one_feature_and_no_step)
{
    scene lying = {{{0}}, 0};
    scene standing = lying;
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++) {
            lying.heights[row][column] = row >= 14 ? 0.375 : 0;
            standing.heights[row][column] = lying.heights[row][column] - 0.125;
        }
    ck_assert_int_eq(count_differences(names[_i], &lying, &standing), 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_mirrored_scene_reads_the_same, 0, 3);
    tcase_add_loop_test(tests, a_hole_or_a_blind_spot_under_one_track_shows, 0, 3);
    tcase_add_loop_test(tests, standing_on_its_flippers_changes_one_feature_and_no_step, 0, 2);
}
