/* The postures that the built-in model takes, by their letters. */
#include "cli/command.h"

static const char *const seeds[] = {"--seed=0", "--seed=1"};

/* The letter held on coming `distance` along the course. */
static char letter_at(const json_t *run, double distance)
{
    const json_t *changes = json_object_get(run, "changes");
    char letter = '?';
    for (size_t i = 0; i < json_array_size(changes); i++)
        if (number_at(json_array_get(changes, i), "distance") <= distance)
            letter = text_at(json_array_get(changes, i), "posture")[0];
    return letter;
}

static const json_t *cross(const char *course, const char *seed)
{
    const json_t *run = traverse_json("simulate", "--course", course, seed);
    ck_assert_str_eq(text_at(run, "outcome"), "crossed");
    return run;
}

START_TEST(ten_metres_of_floor_take_at_most_one_change)
{
    const json_t *run = cross("flat", seeds[_i]);
    ck_assert_double_ge(number_at(run, "distance"), 10);
    ck_assert_uint_le(json_array_size(json_object_get(run, "postures")), 2);
}
END_TEST

/* The pallet lies from 2 to 3.2 m. */
START_TEST(the_pallet_takes_l_to_get_on_and_u_to_get_down)
{
    const json_t *run = cross("pallet", seeds[_i]);
    ck_assert_int_eq(letter_at(run, 1.4), 'L');
    ck_assert_int_eq(letter_at(run, 3.1), 'U');
}
END_TEST

/* The first riser is at 2 m and the last at 3.4 m. */
START_TEST(stairs_take_l_then_i_then_u_at_the_top)
{
    const json_t *run = cross("stairs", seeds[_i]);
    ck_assert_int_eq(letter_at(run, 1.4), 'L');
    ck_assert_int_eq(letter_at(run, 2.6), 'I');
    ck_assert_int_eq(letter_at(run, 3.45), 'U');
}
END_TEST

START_TEST(the_flippers_do_not_flail_before_a_wall)
{
    const json_t *run = traverse_json("simulate", "--course=wall", seeds[_i]);
    ck_assert_uint_le(json_array_size(json_object_get(run, "postures")), 3);
}
END_TEST

START_TEST(stairs_down_are_crossed_and_walls_and_cliffs_are_not_tried)
{
    cross("downstairs", seeds[_i]);
    ck_assert_str_eq(text_at(traverse_json("simulate", "--course=wall", seeds[_i]), "outcome"),
                     "stopped");
    ck_assert_str_eq(text_at(traverse_json("simulate", "--course=cliff", seeds[_i]), "outcome"),
                     "stopped");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ten_metres_of_floor_take_at_most_one_change, 0, 2);
    tcase_add_loop_test(tests, the_pallet_takes_l_to_get_on_and_u_to_get_down, 0, 2);
    tcase_add_loop_test(tests, stairs_take_l_then_i_then_u_at_the_top, 0, 2);
    tcase_add_loop_test(tests, the_flippers_do_not_flail_before_a_wall, 0, 2);
    tcase_add_loop_test(tests, stairs_down_are_crossed_and_walls_and_cliffs_are_not_tried, 0, 2);
}
