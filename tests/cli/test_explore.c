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

/* A level floor of 4 m by 3 m within walls. */
static void write_yard(const char *name)
{
    static char text[8192];
    char *end =
        text + sprintf(text, "ncols 42\nnrows 32\nxllcorner 0\nyllcorner 0\ncellsize 0.1\n");
    for (int row = 0; row < 32; row++)
        for (int column = 0; column < 42; column++)
            end +=
                sprintf(end, "%d%c", row % 31 == 0 || column % 41 == 0, column < 41 ? ' ' : '\n');
    write_scratch(name, text);
}

START_TEST(a_terrain_is_explored_by_the_whole_stack)
{
    write_yard("yard.asc");
    const json_t *result =
        traverse_json("explore", "yard.asc", "--start=1.2,1.6", "--plot", "yard.png");
    ck_assert(json_is_true(json_object_get(result, "finished")));
    ck_assert_str_eq(text_at(result, "outcome"), "stopped");
    ck_assert_double_ge(number_at(result, "coverage"), 0.9);
    ck_assert_double_eq(number_at(result, "collisions"), 0);
    assert_png("yard.png");
    assert_refused(traverse("explore", "yard.asc", "--start=1.5,0.25"), 1, "from its start");
}
END_TEST

START_TEST(options_for_the_other_kind_of_ground_are_refused)
{
    write_yard("yard.asc");
    write_scratch("maze.map", maze);
    assert_refused(traverse("explore", "yard.asc", "--start=1,1", "--range=3"), 1, "--range");
    assert_refused(traverse("explore", "maze.map", "--start=0,0", "--friction=1"), 1, "--friction");
    assert_refused(traverse("explore", "yard.asc"), 2, "--start");
    assert_refused(traverse("explore", "yard.asc", "--course=arena"), 2, "either");
    assert_refused(traverse("explore", "--course=stairs"), 2, "arena");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_terrain_is_explored_by_the_whole_stack);
    tcase_add_test(tests, options_for_the_other_kind_of_ground_are_refused);
    tcase_add_test(tests, a_moving_ai_map_is_explored_and_drawn);
    tcase_add_test(tests, a_start_in_a_wall_and_an_unknown_strategy_are_refused);
    tcase_add_test(tests, a_real_building_is_seen_without_a_collision);
}
