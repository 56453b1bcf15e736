/* The guess that a router makes for unseen ground. */
#include "nav/relief.h"
#include "support/suite.h"

enum { COLUMNS = 9, ROWS = 5 };

/* Guesses a terrain whose rows are all like `across`, and checks its middle row. */
static void assert_guess(const double across[COLUMNS], const double expected[COLUMNS])
{
    const trv_grid grid = {sizeof grid, ROWS, COLUMNS, 0.1, {0, 0}, 0};
    double heights[ROWS][COLUMNS];
    for (int row = 0; row < ROWS; row++)
        memcpy(heights[row], across, sizeof heights[row]);
    trv_terrain *terrain = NULL;
    trv_relief relief;
    assert_ok(trv_terrain_create(&grid, heights[0], &terrain));
    assert_ok(trv_relief_open(&relief, terrain, grid.resolution, trv_cells_count(&grid)));
    assert_ok(trv_relief_finish(&relief, 0.3));
    for (int column = 0; column < COLUMNS; column++)
        ck_assert_double_eq_tol(relief.heights[ROWS / 2 * COLUMNS + column], expected[column],
                                1e-12);
    trv_relief_release(&relief);
    trv_terrain_destroy(terrain);
}

START_TEST(one_side_of_the_ground_does_not_pull_at_the_other)
{
    assert_guess((double[]){NAN, NAN, 0, 0, 0.1, 0.2, 0.2, NAN, NAN},
                 (double[]){0, 0, 0, 0, 0.1, 0.2, 0.2, 0.2, 0.2});
}
END_TEST

START_TEST(an_edge_that_is_higher_than_a_step_stays_an_edge)
{
    assert_guess((double[]){0, 0, NAN, NAN, NAN, NAN, 0.5, 0.5, 0.5},
                 (double[]){0, 0, 0, 0, 0.5, 0.5, 0.5, 0.5, 0.5});
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, one_side_of_the_ground_does_not_pull_at_the_other);
    tcase_add_test(tests, an_edge_that_is_higher_than_a_step_stays_an_edge);
}
