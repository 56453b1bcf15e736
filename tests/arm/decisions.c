/* Drives the built-in model at steps, pits and walls, and prints each decision and command. Every
 * processor must print the same. */
#include "map/scene.h"
#include <stdio.h>

enum { COURSES = 24, STEPS = 25 };

static void print_numbers(const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        printf(" %.17g", isnan(numbers[i]) ? NAN : numbers[i]); /* a NaN's sign means nothing */
}

static void print_step(const trv_decision *decision, const trv_command *command)
{
    printf("%s %s %d", trv_verdict_name(decision->verdict), trv_reason_name(decision->reason),
           decision->posture);
    print_numbers(decision->q, (size_t)decision->posture_count);
    print_numbers((double[]){decision->q_nan, decision->clear_distance}, 2);
    print_numbers(command->track_speeds, 2);
    print_numbers(command->flippers, TRV_FLIPPERS);
    printf("\n");
}

static void lay_course(int course)
{
    scene.random = trv_random_stream(2, (uint64_t)course);
    add_ground(-10, 1.5, 0);
    add_ground(1.5, 10, -0.5 + 1.0 * course / (COURSES - 1));
    for (int i = 0; i < course % 4; i++) {
        const double x = trv_random_uniform(&scene.random, 1.2, 2);
        const double y = trv_random_uniform(&scene.random, -0.6, 0.3);
        add_box(x, x + 0.3, y, y + 0.3, -10, trv_random_uniform(&scene.random, 0.05, 0.25));
    }
}

/* Sets the bit of each verdict that it meets. */
static void drive(const trv_model *model, unsigned *verdicts)
{
    trv_controller *controller = NULL;
    assert_ok(trv_controller_create(model, NULL, &controller));
    const trv_request request = {.size = sizeof request, .speed = 0.2};
    for (int step = 0; step < STEPS; step++) {
        trv_command command = {.size = sizeof command};
        trv_decision decision = {.size = sizeof decision};
        stand_at(0.04 * step, 0, 0, 0, trv_random_uniform(&scene.random, -0.05, 0.05));
        scan(2);
        assert_ok(trv_controller_step(controller, scene.map, &scene.state, &request, &command,
                                      &decision));
        print_step(&decision, &command);
        *verdicts |= 1U << decision.verdict;
    }
    trv_controller_destroy(controller);
}

START_TEST(the_courses_call_for_every_verdict)
{
    trv_model *model = NULL;
    assert_ok(trv_model_preset("niftibot", &model));
    unsigned verdicts = 0;
    for (int course = 0; course < COURSES; course++) {
        scene_begin();
        set_flippers(0);
        lay_course(course);
        drive(model, &verdicts);
        scene_end();
    }
    trv_model_destroy(model);
    fflush(stdout); /* Check ends the process without that */
    ck_assert_uint_eq(verdicts, 1U << TRV_STOP | 1U << TRV_EXPLORE | 1U << TRV_GO);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_courses_call_for_every_verdict);
}
