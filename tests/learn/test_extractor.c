#include "support/suite.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MODEL4_FEATURES = 20, PITCH_AT = 100, ROLL_AT = 109, REFERENCE_ROWS = 120 };

static trv_dem *dem;
static trv_extractor *extractor;

static void make_dem(void)
{
    assert_ok(trv_dem_create(NULL, &dem));
}

static void clean_up(void)
{
    trv_dem_destroy(dem);
    trv_extractor_destroy(extractor);
    extractor = NULL;
}

static void assert_model4(const double *vector, const double *expected)
{
    double found[MODEL4_FEATURES];
    if (!extractor)
        assert_ok(trv_extractor_create("model4", NULL, &extractor));
    assert_ok(trv_dem_set_vector(dem, vector, TRV_THESIS_VECTOR_SIZE));
    assert_ok(trv_extractor_run(extractor, dem, found, MODEL4_FEATURES));
    for (size_t i = 0; i < MODEL4_FEATURES; i++)
        ck_assert_msg(isnan(expected[i]) ? isnan(found[i]) : fabs(found[i] - expected[i]) < 1e-8,
                      "feature %zu is %g, expected %g", i, found[i], expected[i]);
}

static bool read_row(FILE *file, double *values, size_t count)
{
    char field[64];
    for (size_t i = 0; i < count; i++) {
        if (fscanf(file, " %63[^,\n]%*c", field) != 1)
            return false;
        values[i] = strtod(field, NULL);
    }
    return true;
}

static trv_status give_pitch(void *user, const trv_dem *from, double *features)
{
    features[0] = trv_dem_get_body(from)->pitch + *(const double *)user;
    return TRV_OK;
}

static trv_status give_up(void *user, const trv_dem *from, double *features)
{
    (void)from;
    features[0] = 0;
    return user ? trv_set_error(TRV_ERR_IO, "%s", (const char *)user) : TRV_ERR_IO;
}

/* The means of the thesis's rows 9 to 16; then the listing's features from LIN_AVGS_STD on. */
static const struct {
    double means[8], rest[10];
} by_hand[] = {
    /* The slip: gradients come from the first six rows, so the rise in the last one is missed. */
    {{0, 0, 0, 0, 0, 0, 0, 0.8}, {0.282842712, 0, 0, 0, 0, 0, 0, 0, 0, 0}},
    {{0, 0, 0.4, 0.4, 0.4, 0.2, 0, 0.2}, {0.185164020, 0, 0, 0, 0, 0.4, 0, -0.2, 0, 0.04}},
    /* It picks rows 1, 3, 4, 5 and 6: the unseen 4th spoils the mean, but not the extremes. */
    {{0, 0, 0.3, NAN, 0.3, 0.1, 0, 0}, {0.141421356, 0, 1, 0, 0, 0.3, 0, -0.2, 0, NAN}},
    /* It picks the unseen rows 5 and 6: the gradient is NaN, but not empty. */
    {{1, 1, NAN, NAN, NAN, NAN, 1, 1}, {0, 1, 1, 1, 1, NAN, 0, NAN, 0, NAN}},
    {{NAN, NAN, 1, NAN, NAN, NAN, NAN, NAN}, {0, 0, 1, 1, 1, NAN, 1, NAN, 1, NAN}},
    {{NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN}, {NAN, 1, 1, 1, 1, NAN, 1, NAN, 1, NAN}},
};

START_TEST(model4_follows_the_listing_on_cases_worked_by_hand)
{
    double vector[TRV_THESIS_VECTOR_SIZE] = {[PITCH_AT] = -0.3, [ROLL_AT] = -0.2};
    double expected[MODEL4_FEATURES] = {-0.3, 0.2};
    for (size_t row = 0; row < 8; row++) {
        /* Two seen cells give a mean, and one does not. */
        const double mean = by_hand[_i].means[row];
        const double cells[] = {NAN, mean - 0.1, NAN, NAN, isnan(mean) ? 5 : mean + 0.1};
        memcpy(vector + (8 + row) * 5, cells, sizeof cells);
        expected[2 + row] = mean;
    }
    memcpy(expected + 10, by_hand[_i].rest, sizeof by_hand[_i].rest);
    assert_model4(vector, expected);
}
END_TEST

START_TEST(model4_gives_the_reference_features)
{
    FILE *inputs = fopen(shared_data("model4/inputs.csv"), "r");
    FILE *features = fopen(shared_data("model4/features.csv"), "r");
    ck_assert(inputs && features);
    double vector[TRV_THESIS_VECTOR_SIZE];
    double expected[MODEL4_FEATURES];
    size_t rows = 0;
    for (; read_row(inputs, vector, TRV_THESIS_VECTOR_SIZE); rows++) {
        ck_assert(read_row(features, expected, MODEL4_FEATURES));
        assert_model4(vector, expected);
    }
    ck_assert_uint_eq(rows, REFERENCE_ROWS);
    fclose(inputs);
    fclose(features);
}
END_TEST

START_TEST(raw_is_the_vector_itself)
{
    double vector[TRV_THESIS_VECTOR_SIZE];
    double found[TRV_THESIS_VECTOR_SIZE];
    for (size_t i = 0; i < TRV_THESIS_VECTOR_SIZE; i++)
        vector[i] = (double)i;
    assert_ok(trv_dem_set_vector(dem, vector, TRV_THESIS_VECTOR_SIZE));
    assert_ok(trv_extractor_create("raw", NULL, &extractor));
    assert_ok(trv_extractor_run(extractor, dem, found, TRV_THESIS_VECTOR_SIZE));
    ck_assert_mem_eq(found, vector, sizeof vector);
}
END_TEST

START_TEST(every_listed_extractor_runs_on_an_unseen_dem_and_the_first_is_the_default)
{
    double features[TRV_MAX_FEATURES];
    size_t count = 0;
    for (; trv_extractor_builtin(count); count++) {
        assert_ok(trv_extractor_create(trv_extractor_builtin(count), NULL, &extractor));
        ck_assert_str_eq(trv_extractor_name(extractor), trv_extractor_builtin(count));
        assert_ok(
            trv_extractor_run(extractor, dem, features, trv_extractor_feature_count(extractor)));
        trv_extractor_destroy(extractor);
    }
    ck_assert_uint_ge(count, 2);
    assert_ok(trv_extractor_create(NULL, NULL, &extractor));
    ck_assert_str_eq(trv_extractor_name(extractor), trv_extractor_builtin(0));
}
END_TEST

START_TEST(an_unknown_name_is_refused_with_the_known_ones)
{
    assert_fails(trv_extractor_create("model5", NULL, &extractor), TRV_ERR_ARGUMENT, "'model5'");
    ck_assert(strstr(trv_last_error(), "model4") && strstr(trv_last_error(), "raw"));
}
END_TEST

START_TEST(a_geometry_that_does_not_suit_is_refused_by_field)
{
    double features[TRV_MAX_FEATURES];
    trv_dem_geometry geometry = {sizeof geometry, 20, 6, 0.1, -0.5};
    assert_fails(trv_extractor_create("model4", &geometry, &extractor), TRV_ERR_MISMATCH,
                 "columns is 6");
    geometry = (trv_dem_geometry){sizeof geometry, 64, 32, 0.1, -0.5};
    assert_fails(trv_extractor_create("raw", &geometry, &extractor), TRV_ERR_ARGUMENT, "4106");
    geometry = (trv_dem_geometry){sizeof geometry, 20, 5, NAN, -0.5};
    assert_fails(trv_extractor_create("raw", &geometry, &extractor), TRV_ERR_ARGUMENT,
                 "resolution");
    geometry = (trv_dem_geometry){sizeof geometry, 20, 5, 0.1, -0.7};
    assert_ok(trv_extractor_create("raw", &geometry, &extractor));
    ck_assert_double_eq(trv_extractor_geometry(extractor)->rear, -0.7);
    assert_fails(trv_extractor_run(extractor, dem, features, 210), TRV_ERR_MISMATCH,
                 "rear is -0.5");
    assert_fails(trv_extractor_run(extractor, dem, features, 20), TRV_ERR_MISMATCH, "count is 20");
}
END_TEST

START_TEST(a_callback_is_copied_and_what_it_leaves_unwritten_is_nan)
{
    char name[] = "mine";
    double offset = 7;
    const trv_extractor_callback callback = {sizeof callback, name, 2, &offset, give_pitch};
    trv_extractor *original = NULL;
    assert_ok(trv_extractor_from_callback(&callback, NULL, &original));
    assert_ok(trv_extractor_copy(original, &extractor));
    trv_extractor_destroy(original);
    name[0] = 'w';

    double features[2] = {0};
    assert_ok(trv_extractor_run(extractor, dem, features, 2));
    ck_assert_str_eq(trv_extractor_name(extractor), "mine");
    ck_assert_double_eq(features[0], 7);
    ck_assert_double_nan(features[1]);
    offset = INFINITY;
    assert_fails(trv_extractor_run(extractor, dem, features, 2), TRV_ERR_ARGUMENT,
                 "feature 0 is inf");
}
END_TEST

START_TEST(a_failing_callback_is_reported_with_its_own_cause_only)
{
    char cause[] = "no camera";
    const trv_extractor_callback callback = {sizeof callback, "mine", 1, _i ? cause : NULL,
                                             give_up};
    double feature = 0;
    assert_ok(trv_extractor_from_callback(&callback, NULL, &extractor));
    for (int again = 0; again < 2; again++)
        assert_fails(trv_extractor_run(extractor, dem, &feature, 1), TRV_ERR_IO,
                     _i ? "'mine' failed: no camera" : "'mine' failed: it gave no cause");
}
END_TEST

START_TEST(a_bad_callback_is_refused_by_field)
{
    const size_t size = sizeof(trv_extractor_callback);
    const struct {
        trv_extractor_callback callback;
        const char *words;
    } cases[] = {
        {{0, "mine", 1, NULL, give_up}, "size is 0"},
        {{size, NULL, 1, NULL, give_up}, "NULL"},
        {{size, "mine", 1, NULL, NULL}, "NULL"},
        {{size, "", 1, NULL, give_up}, "name is ''"},
        {{size, "a-name-of-exactly-32-letters-xyz", 1, NULL, give_up}, "1 to 31 bytes"},
        {{size, "raw", 1, NULL, give_up}, "built-in"},
        {{size, "mine", 0, NULL, give_up}, "feature_count is 0"},
        {{size, "mine", 1025, NULL, give_up}, "feature_count is 1025"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
        assert_fails(trv_extractor_from_callback(&cases[i].callback, NULL, &extractor),
                     TRV_ERR_ARGUMENT, cases[i].words);
    assert_fails(trv_extractor_from_callback(NULL, NULL, &extractor), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_extractor_run(NULL, dem, &(double){0}, 1), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_dem, clean_up);
    tcase_add_loop_test(tests, model4_follows_the_listing_on_cases_worked_by_hand, 0,
                        sizeof by_hand / sizeof by_hand[0]);
    if (shared_data("model4"))
        tcase_add_test(tests, model4_gives_the_reference_features);
    tcase_add_test(tests, raw_is_the_vector_itself);
    tcase_add_test(tests,
                   every_listed_extractor_runs_on_an_unseen_dem_and_the_first_is_the_default);
    tcase_add_test(tests, an_unknown_name_is_refused_with_the_known_ones);
    tcase_add_test(tests, a_geometry_that_does_not_suit_is_refused_by_field);
    tcase_add_test(tests, a_callback_is_copied_and_what_it_leaves_unwritten_is_nan);
    tcase_add_loop_test(tests, a_failing_callback_is_reported_with_its_own_cause_only, 0, 2);
    tcase_add_test(tests, a_bad_callback_is_refused_by_field);
}
