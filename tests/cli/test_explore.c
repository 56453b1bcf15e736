#include "cli/command.h"

static const char maze[] = "type octile\nheight 5\nwidth 9\nmap\n"
                           "...@.....\n"
                           ".@.@.@@@.\n"
                           ".@...@.@.\n"
                           ".@@@@@.@.\n"
                           ".....@...\n";

START_TEST(a_moving_ai_map_is_explored_and_drawn)
{
    write_scratch("maze.map", maze);
    const json_t *result = traverse_json("explore", "maze.map", "--start=0,0", "--plot", "run.png");
    ck_assert(json_is_true(json_object_get(result, "finished")));
    ck_assert_str_eq(text_at(result, "status"), "complete");
    ck_assert_double_eq(number_at(result, "reachable_area"), 29);
    ck_assert_double_eq(number_at(result, "coverage"), 1);
    ck_assert_double_eq(number_at(result, "collisions"), 0);
    assert_png("run.png");
}
END_TEST

START_TEST(a_start_in_a_wall_and_an_unknown_strategy_are_refused)
{
    write_scratch("maze.map", maze);
    assert_refused(traverse("explore", "maze.map", "--start=1,1"), 1, "cannot start at (1, 1)");
    assert_refused(traverse("explore", "maze.map", "--start=1e300,1"), 1, "maze.map");
    assert_refused(traverse("explore", "maze.map", "--start=0,0", "--strategy=best"), 2, "best");
}
END_TEST

START_TEST(a_real_building_is_seen_without_a_collision)
{
    const char *path = shared_data("grids/willow/willow-2010-02-18-0.10.yaml");
    if (!path)
        return;
    const json_t *result = traverse_json("explore", path, "--start=46.65,43.25");
    ck_assert(json_is_true(json_object_get(result, "finished")));
    ck_assert_double_ge(number_at(result, "coverage"), 0.99);
    ck_assert_double_eq(number_at(result, "collisions"), 0);
    const double to_95 = number_at(result, "distance_to_95");
    result = traverse_json("explore", path, "--start=46.65,43.25", "--strategy=random");
    ck_assert_double_le(to_95, number_at(result, "distance_to_95") / 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_moving_ai_map_is_explored_and_drawn);
    tcase_add_test(tests, a_start_in_a_wall_and_an_unknown_strategy_are_refused);
    tcase_add_test(tests, a_real_building_is_seen_without_a_collision);
}
