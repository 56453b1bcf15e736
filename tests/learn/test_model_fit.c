#include "forests.h"

enum { STEPS = 21, MAX_ROWS = STEPS * (TRV_MAX_POSTURES + 1), CELLS = 100, COUNTS_AT = 110 };

static trv_robot *robot;
static trv_extractor *extractor;
static trv_model *model;
static trv_forest_config config;
static trv_labels labels;
static double vectors[MAX_ROWS][TRV_THESIS_VECTOR_SIZE];
static int postures[MAX_ROWS];
static double scores[MAX_ROWS];

/* Ground that is level up to 0.5 m ahead and at `height` beyond; unseen from row `seen_rows`. */
static void write_step(double *vector, double height, size_t seen_rows)
{
    memset(vector, 0, sizeof vectors[0]);
    for (size_t cell = 0; cell < CELLS; cell++) {
        const double ground = cell / 5 < 10 ? 0 : height;
        vector[cell] = cell / 5 < seen_rows ? ground : NAN;
        vector[COUNTS_AT + cell] = cell / 5 < seen_rows ? 10 : 0;
    }
}

static void add_rows(int posture, double below, double above)
{
    for (int step = 0; step < STEPS; step++, labels.rows++) {
        write_step(vectors[labels.rows], 0.02 * (step - 10), 20);
        postures[labels.rows] = posture;
        scores[labels.rows] = step > 10 ? above : below;
    }
}

/* L is best before a rise and unacceptable elsewhere; the other postures the other way round. */
static void set_up(void)
{
    assert_ok(trv_robot_preset("niftibot", &robot));
    assert_ok(trv_extractor_create("model4", NULL, &extractor));
    config = default_config();
    config.trees = 4;
    labels =
        (trv_labels){sizeof labels, 0, TRV_THESIS_VECTOR_SIZE, (double *)vectors, postures, scores};
    for (int i = 0; i < (int)trv_robot_posture_count(robot); i++) {
        const double on_rise = i == trv_robot_find_posture(robot, "L") ? 1 : -1;
        add_rows(i, -on_rise, on_rise);
    }
}

static void clean_up(void)
{
    trv_model_destroy(model);
    trv_extractor_destroy(extractor);
    trv_robot_destroy(robot);
    model = NULL;
}

static trv_status fit_model(void)
{
    return trv_model_fit(robot, extractor, &labels, &config, &model);
}

static double q_of(const char *mode, double height, size_t seen_rows)
{
    double vector[TRV_THESIS_VECTOR_SIZE];
    double q[TRV_MAX_POSTURES];
    double q_nan = NAN;
    trv_dem *dem = NULL;
    write_step(vector, height, seen_rows);
    assert_ok(trv_dem_create(NULL, &dem));
    assert_ok(trv_dem_set_vector(dem, vector, COUNT(vector)));
    assert_ok(trv_model_predict(model, dem, q, trv_robot_posture_count(robot), &q_nan));
    trv_dem_destroy(dem);
    return strcmp(mode, "NaN") == 0 ? q_nan : q[trv_robot_find_posture(robot, mode)];
}

static bool follow(void *user, const char *stage, double fraction)
{
    double *latest_and_limit = user;
    ck_assert(*stage && fraction >= latest_and_limit[0]);
    latest_and_limit[0] = fraction;
    return fraction < latest_and_limit[1];
}

START_TEST(each_posture_learns_from_its_own_rows)
{
    assert_ok(fit_model());
    ck_assert_double_eq(q_of("L", 0.15, 20), 1);
    ck_assert_double_eq(q_of("V", 0.15, 20), -1);
    ck_assert_double_eq(q_of("L", -0.15, 20), -1);
    ck_assert_double_eq(q_of("V", -0.15, 20), 1);
}
END_TEST

/* For Niftibot the ground ahead is rows 8 to 15, so half of it ends with row 11. */
START_TEST(without_rows_of_its_own_the_nan_mode_follows_the_unseen_share_ahead)
{
    trv_extractor_destroy(extractor);
    assert_ok(trv_extractor_create(_i ? "raw" : "model4", NULL, &extractor));
    config.trees = 32;
    assert_ok(fit_model());
    ck_assert_double_eq_tol(q_of("NaN", 0.1, 20), -0.5, 0.15);
    ck_assert_double_eq_tol(q_of("NaN", 0.1, 16), -0.5, 0.15);
    ck_assert_double_eq_tol(q_of("NaN", 0.1, 12), 0.25, 0.15);
    ck_assert_double_eq_tol(q_of("NaN", 0.1, 8), 1, 0.15);
    ck_assert_double_eq_tol(q_of("NaN", 0.1, 0), 1, 0.15);
}
END_TEST

START_TEST(given_rows_for_the_nan_mode_are_used_alone)
{
    add_rows(TRV_POSTURE_NAN, 0.75, 0.75);
    assert_ok(trv_model_fit(robot, extractor, &labels, NULL, &model));
    ck_assert_double_eq(q_of("NaN", 0, 20), 0.75);
}
END_TEST

START_TEST(progress_runs_once_over_all_forests_and_can_cancel)
{
    double latest_and_limit[] = {0, 0.5};
    config.progress = follow;
    config.progress_user = latest_and_limit;
    assert_fails(fit_model(), TRV_ERR_CANCELLED, "cancelled");
    ck_assert(!model && latest_and_limit[0] < 1);
    latest_and_limit[0] = 0;
    latest_and_limit[1] = 2;
    assert_ok(fit_model());
    ck_assert_double_eq(latest_and_limit[0], 1);
}
END_TEST

START_TEST(a_posture_without_rows_is_named)
{
    for (size_t row = 0; row < labels.rows; row++)
        if (postures[row] == trv_robot_find_posture(robot, "U"))
            postures[row] = TRV_POSTURE_NAN;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "posture U has no rows");
}
END_TEST

START_TEST(bad_labels_are_refused_by_row_and_value)
{
    vectors[9][0] = INFINITY;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "row 9");
    scores[7] = NAN;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "row 7: label is nan");
    postures[5] = TRV_MAX_POSTURES;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "row 5: posture is 16");
    postures[3] = -2;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "row 3: posture is -2");
    labels.vector_size = 274;
    assert_fails(fit_model(), TRV_ERR_MISMATCH, "274, but the extractor's DEM of 20 by 5");
    labels.labels = NULL;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "NULL");
    labels.rows = 0;
    assert_fails(fit_model(), TRV_ERR_ARGUMENT, "no rows");
    assert_fails(trv_model_fit(robot, extractor, NULL, NULL, &model), TRV_ERR_ARGUMENT, "NULL");
    ck_assert_ptr_null(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, clean_up);
    tcase_add_test(tests, each_posture_learns_from_its_own_rows);
    tcase_add_loop_test(tests, without_rows_of_its_own_the_nan_mode_follows_the_unseen_share_ahead,
                        0, 2);
    tcase_add_test(tests, given_rows_for_the_nan_mode_are_used_alone);
    tcase_add_test(tests, progress_runs_once_over_all_forests_and_can_cancel);
    tcase_add_test(tests, a_posture_without_rows_is_named);
    tcase_add_test(tests, bad_labels_are_refused_by_row_and_value);
}
