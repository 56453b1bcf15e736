#include "sim/testbed.h"

static const trv_course_config *build(const char *name, uint64_t seed)
{
    trv_course_destroy(bed.course);
    bed.plan.name = name;
    bed.plan.seed = seed;
    assert_ok(trv_course_create(&bed.plan, &bed.course));
    return trv_course_get_config(bed.course);
}

static double height_along(double distance)
{
    const double yaw = trv_course_get_config(bed.course)->start[2];
    return trv_course_height(bed.course, distance * cos(yaw), distance * sin(yaw));
}

static double first_edge(void)
{
    for (int i = 0; i < 300; i++)
        if (height_along(0.01 * i) != 0)
            return height_along(0.01 * i + 0.03);
    return 0;
}

START_TEST(first_edges_fill_their_families_ranges)
{
    static const struct {
        const char *name;
        double least, most;
    } families[] = {{"step_up", 0.1, 0.4},
                    {"step_down", -0.6, -0.1},
                    {"ridge", 0.14, 0.4},
                    {"pallet_stack", 0.14, 0.4}};
    double least = INFINITY;
    double most = -INFINITY;
    for (uint64_t seed = 1; seed <= 32; seed++) {
        const trv_course_config *course = build(families[_i].name, seed);
        ck_assert(course->friction >= 0.6 && course->friction <= 1);
        ck_assert_double_le(fabs(course->start[2]), 15 * TRV_DEGREE);
        least = fmin(least, first_edge());
        most = fmax(most, first_edge());
    }
    ck_assert(least >= families[_i].least && most <= families[_i].most);
    ck_assert_double_gt(most - least, 0.8 * (families[_i].most - families[_i].least));
}
END_TEST

START_TEST(every_family_has_ground_from_start_to_finish)
{
    for (size_t i = 0; trv_course_family(i); i++) {
        const double distance = build(trv_course_family(i), 1)->distance;
        for (int step = 0; step <= 100; step++)
            ck_assert(isfinite(height_along((distance + 2) * step / 100 - 1)));
    }
}
END_TEST

START_TEST(the_pallet_is_an_eu_pallet)
{
    build("pallet", 0);
    ck_assert_double_eq(trv_course_height(bed.course, 1.97, 0), 0);
    ck_assert_double_eq_tol(trv_course_height(bed.course, 2.03, 0.37), 0.144, 1e-6);
    ck_assert_double_eq_tol(trv_course_height(bed.course, 3.17, -0.37), 0.144, 1e-6);
    ck_assert_double_eq(trv_course_height(bed.course, 3.23, 0), 0);
    ck_assert_double_eq(trv_course_height(bed.course, 2.5, 0.43), 0);
}
END_TEST

START_TEST(a_bad_course_is_refused_with_its_cause)
{
    trv_course_config plan = bed.plan;
    plan.name = "moat";
    assert_fails(trv_course_create(&plan, &bed.course), TRV_ERR_ARGUMENT, "stairs_up");
    plan = bed.plan;
    plan.start[0] = 500;
    assert_fails(trv_course_create(&plan, &bed.course), TRV_ERR_ARGUMENT, "outside");
    plan = bed.plan;
    plan.friction = 0;
    assert_fails(trv_course_create(&plan, &bed.course), TRV_ERR_ARGUMENT, "friction");
    plan = bed.plan;
    plan.blind[0] = 1;
    assert_fails(trv_course_create(&plan, &bed.course), TRV_ERR_ARGUMENT, "blind");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, testbed_begin, testbed_end);
    tcase_add_loop_test(tests, first_edges_fill_their_families_ranges, 0, 4);
    tcase_add_test(tests, every_family_has_ground_from_start_to_finish);
    tcase_add_test(tests, the_pallet_is_an_eu_pallet);
    tcase_add_test(tests, a_bad_course_is_refused_with_its_cause);
}
