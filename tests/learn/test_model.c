#include "core/container.h"
#include "core/file.h"
#include "forests.h"
#include <stdio.h>

enum { FEATURES = 20 };

static trv_robot *robot;
static trv_extractor *model4;
static trv_dem *dem;
static size_t postures;
static trv_forest *forests[TRV_MAX_POSTURES + 1]; /* the i-th predicts i; the last is Q_NaN's */
static trv_model *model;
static trv_model *loaded;

static trv_forest *constant_forest(double value, size_t features, size_t outputs)
{
    const double x[FEATURES] = {0};
    const double y[] = {value, value};
    return fit((trv_samples){sizeof(trv_samples), 1, features, outputs, x, y, NULL}, one_tree(1));
}

static trv_status bundle(const trv_extractor *extractor, size_t count, trv_model **out)
{
    return trv_model_create(robot, extractor, (const trv_forest *const *)forests, count,
                            forests[postures], out);
}

static void set_up(void)
{
    assert_ok(trv_robot_preset("niftibot", &robot));
    assert_ok(trv_extractor_create("model4", NULL, &model4));
    assert_ok(trv_dem_create(NULL, &dem));
    postures = trv_robot_posture_count(robot);
    for (size_t i = 0; i <= postures; i++)
        forests[i] = constant_forest((double)i, FEATURES, 1);
    assert_ok(bundle(model4, postures, &model));
}

static void clean_up(void)
{
    for (size_t i = 0; i <= postures; i++)
        trv_forest_destroy(forests[i]);
    trv_model_destroy(model);
    trv_model_destroy(loaded);
    trv_dem_destroy(dem);
    trv_extractor_destroy(model4);
    trv_robot_destroy(robot);
    loaded = NULL;
}

static void assert_forests_in_order(const trv_model *subject)
{
    double q[TRV_MAX_POSTURES + 1];
    assert_ok(trv_model_predict(subject, dem, q, postures, &q[postures]));
    for (size_t i = 0; i <= postures; i++)
        ck_assert_double_eq(q[i], (double)i);
}

static trv_status give_one(void *user, const trv_dem *from, double *features)
{
    (void)user, (void)from;
    features[0] = 1;
    return TRV_OK;
}

static trv_extractor *callback_named(const char *name, size_t features, double rear)
{
    const trv_extractor_callback callback = {sizeof callback, name, features, NULL, give_one};
    const trv_dem_geometry geometry = {sizeof geometry, 20, 5, 0.1, rear};
    trv_extractor *extractor = NULL;
    assert_ok(trv_extractor_from_callback(&callback, &geometry, &extractor));
    return extractor;
}

/* Decodes the model with the first `old` replaced by `new`, behind a right checksum. With `tag`,
 * a section is added as well. */
static trv_status decode_edited(const char *old, const char *new, const char *tag, uint32_t version)
{
    blob stored;
    trv_reader reader;
    assert_ok(trv_model_encode(model, &stored.data, &stored.bytes));
    assert_ok(trv_reader_open(&reader, stored.data, stored.bytes, "model", 1));
    unsigned char *at = (unsigned char *)reader.data;
    while (memcmp(at, old, strlen(old)) != 0)
        at++;
    for (size_t i = 0; new[i]; i++)
        at[i] = (unsigned char)new[i];
    trv_writer writer = trv_writer_begin("model", version);
    trv_write_bytes(&writer, reader.data, reader.left);
    if (tag) {
        trv_write_bytes(&writer, tag, 4);
        trv_write_u64(&writer, sizeof(uint32_t));
        trv_write_u32(&writer, 7);
    }
    trv_free(stored.data);
    assert_ok(trv_writer_finish(&writer, &stored.data, &stored.bytes));
    const trv_status status = trv_model_decode(stored.data, stored.bytes, NULL, &loaded);
    trv_free(stored.data);
    return status;
}

START_TEST(a_saved_model_comes_back_whole)
{
    assert_ok(trv_model_save(model, scratch_path("a.trvm")));
    assert_ok(trv_model_load(scratch_path("a.trvm"), _i ? model4 : NULL, &loaded));
    assert_forests_in_order(model);
    assert_forests_in_order(loaded);
    assert_ok(trv_robot_match(trv_model_robot(loaded), robot));
    ck_assert_str_eq(trv_extractor_name(trv_model_extractor(loaded)), "model4");
    ck_assert(same_bytes(trv_model_forest(loaded, TRV_POSTURE_NAN), forests[postures]));
    ck_assert(!trv_model_forest(loaded, (int)postures) && !trv_model_forest(loaded, -2));
}
END_TEST

START_TEST(parts_that_do_not_belong_together_are_refused)
{
    assert_fails(bundle(model4, 3, &loaded), TRV_ERR_MISMATCH, "3 forests");
    const size_t v = (size_t)trv_robot_find_posture(robot, "V");
    trv_forest_destroy(forests[v]);
    forests[v] = constant_forest(0, 19, 1);
    assert_fails(bundle(model4, postures, &loaded), TRV_ERR_MISMATCH, "for V has 19 features");
    trv_forest_destroy(forests[postures]);
    forests[postures] = constant_forest(0, FEATURES, 2);
    assert_fails(bundle(model4, postures, &loaded), TRV_ERR_MISMATCH, "for NaN has 2 outputs");
    trv_forest_destroy(forests[v]);
    forests[v] = NULL;
    assert_fails(bundle(model4, postures, &loaded), TRV_ERR_ARGUMENT, "for V is NULL");
    assert_fails(bundle(NULL, postures, &loaded), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

START_TEST(a_robot_without_postures_has_no_model)
{
    trv_robot_destroy(robot);
    assert_ok(trv_robot_create(trv_robot_get_config(trv_model_robot(model)), &robot));
    assert_fails(bundle(model4, 0, &loaded), TRV_ERR_ARGUMENT, "no postures");
}
END_TEST

START_TEST(a_dem_of_another_geometry_gives_an_error_and_no_q_values)
{
    const trv_dem_geometry finer = {sizeof finer, 20, 5, 0.05, -0.5};
    double q[TRV_MAX_POSTURES] = {1};
    double q_nan = 0;
    trv_dem_destroy(dem);
    assert_ok(trv_dem_create(&finer, &dem));
    assert_fails(trv_model_predict(model, dem, q, postures, &q_nan), TRV_ERR_MISMATCH,
                 "resolution is 0.05");
    ck_assert(isnan(q[0]) && isnan(q_nan));
    assert_fails(trv_model_predict(model, dem, q, 1, &q_nan), TRV_ERR_MISMATCH, "count is 1");
    assert_fails(trv_model_predict(model, NULL, q, postures, &q_nan), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

START_TEST(a_model_of_a_callback_loads_with_that_callback_only)
{
    trv_extractor *own[] = {
        callback_named("mine", FEATURES, -0.5), callback_named("yours", FEATURES, -0.5),
        callback_named("mine", 3, -0.5), callback_named("mine", FEATURES, -0.7)};
    const char *path = scratch_path("own.trvm");
    assert_ok(trv_model_save(model, path));
    assert_fails(trv_model_load(path, own[0], &loaded), TRV_ERR_MISMATCH,
                 "built-in extractor 'model4'");
    trv_model_destroy(model);
    assert_ok(bundle(own[0], postures, &model));
    assert_ok(trv_model_save(model, path));

    assert_fails(trv_model_load(path, NULL, &loaded), TRV_ERR_MISMATCH,
                 "callback extractor 'mine'");
    assert_fails(trv_model_load(path, own[1], &loaded), TRV_ERR_MISMATCH, "given 'yours'");
    assert_fails(trv_model_load(path, own[2], &loaded), TRV_ERR_MISMATCH, "20 features");
    assert_fails(trv_model_load(path, own[3], &loaded), TRV_ERR_MISMATCH, "rear is -0.5");
    assert_ok(trv_model_load(path, own[0], &loaded));
    for (size_t i = 0; i < COUNT(own); i++)
        trv_extractor_destroy(own[i]);
    assert_forests_in_order(loaded);
}
END_TEST

START_TEST(a_missing_cut_or_damaged_file_is_refused_with_its_path)
{
    const char *path = scratch_path("bad.trvm");
    blob stored;
    assert_fails(trv_model_load(path, NULL, &loaded), TRV_ERR_IO, path);
    assert_ok(trv_model_encode(model, &stored.data, &stored.bytes));
    assert_ok(trv_file_write(path, stored.data, stored.bytes - 1));
    assert_fails(trv_model_load(path, NULL, &loaded), TRV_ERR_FORMAT,
                 "bad.trvm: the model is truncated");
    for (size_t i = 0; i < stored.bytes; i++) {
        ck_assert_int_eq(trv_model_decode(stored.data, i, NULL, &loaded), TRV_ERR_FORMAT);
        ((unsigned char *)stored.data)[i] ^= 1U;
        ck_assert_int_eq(trv_model_decode(stored.data, stored.bytes, NULL, &loaded),
                         TRV_ERR_FORMAT);
        ((unsigned char *)stored.data)[i] ^= 1U;
    }
    trv_free(stored.data);
    stored = encode(forests[0]);
    assert_fails(trv_model_decode(stored.data, stored.bytes, NULL, &loaded), TRV_ERR_FORMAT,
                 "a forest");
    trv_free(stored.data);
}
END_TEST

START_TEST(a_model_with_a_wrong_section_is_refused_with_the_cause)
{
    const struct {
        const char *old, *new, *added;
        trv_status status;
        const char *words;
    } cases[] = {
        {"model4", "model9", NULL, TRV_ERR_MISMATCH, "unknown extractor 'model9'"},
        {"QPOS", "qpos", NULL, TRV_ERR_MISMATCH, "forests, but robot"},
        {"ROBO", "robo", NULL, TRV_ERR_FORMAT, "no robot"},
        {"EXTR", "extr", NULL, TRV_ERR_FORMAT, "no extractor"},
        {"QNAN", "qnan", NULL, TRV_ERR_FORMAT, "no forest for the NaN mode"},
        {"QNAN", "QNAN\xff\xff\xff", NULL, TRV_ERR_FORMAT, "QNAN runs past the end"},
        {"forest", "fdrest", NULL, TRV_ERR_FORMAT, "section QPOS: the forest is damaged"},
        {"", "", "ROBO", TRV_ERR_FORMAT, "a second robot"},
        {"", "", "EXTR", TRV_ERR_FORMAT, "a second extractor"},
        {"", "", "QNAN", TRV_ERR_FORMAT, "a second forest"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_fails(decode_edited(cases[i].old, cases[i].new, cases[i].added, 1), cases[i].status,
                     cases[i].words);
}
END_TEST

START_TEST(a_newer_model_is_refused_unless_its_additions_are_optional)
{
    assert_fails(decode_edited("", "", NULL, 2), TRV_ERR_VERSION, "version 2");
    assert_fails(decode_edited("", "", "MUST", 1), TRV_ERR_VERSION, "section MUST");
    assert_ok(decode_edited("", "", "note", 1));
    assert_forests_in_order(loaded);
}
END_TEST

START_TEST(the_preset_is_the_file_in_the_source_tree)
{
    char path[4096];
    blob file;
    snprintf(path, sizeof path, "%s/src/learn/niftibot.trvm", getenv("TRAVERSE_SOURCE"));
    assert_ok(trv_file_read(path, &file.data, &file.bytes));
    ck_assert_uint_le(file.bytes, 2UL << 20U);
    if (file.bytes == 0) {
        assert_fails(trv_model_preset("niftibot", &loaded), TRV_ERR_FORMAT,
                     "built without a model");
    } else {
        blob stored;
        assert_ok(trv_model_preset("niftibot", &loaded));
        assert_ok(trv_robot_match(robot, trv_model_robot(loaded)));
        assert_ok(trv_model_encode(loaded, &stored.data, &stored.bytes));
        ck_assert(stored.bytes == file.bytes && memcmp(stored.data, file.data, file.bytes) == 0);
        trv_free(stored.data);
    }
    trv_free(file.data);
}
END_TEST

START_TEST(an_unknown_preset_is_refused_by_name)
{
    assert_fails(trv_model_preset("packbot", &loaded), TRV_ERR_ARGUMENT, "'packbot'");
    assert_fails(trv_model_preset(NULL, &loaded), TRV_ERR_ARGUMENT, "NULL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, clean_up);
    tcase_add_loop_test(tests, a_saved_model_comes_back_whole, 0, 2);
    tcase_add_test(tests, parts_that_do_not_belong_together_are_refused);
    tcase_add_test(tests, a_robot_without_postures_has_no_model);
    tcase_add_test(tests, a_dem_of_another_geometry_gives_an_error_and_no_q_values);
    tcase_add_test(tests, a_model_of_a_callback_loads_with_that_callback_only);
    tcase_add_test(tests, a_missing_cut_or_damaged_file_is_refused_with_its_path);
    tcase_add_test(tests, a_model_with_a_wrong_section_is_refused_with_the_cause);
    tcase_add_test(tests, a_newer_model_is_refused_unless_its_additions_are_optional);
    if (getenv("TRAVERSE_SOURCE"))
        tcase_add_test(tests, the_preset_is_the_file_in_the_source_tree);
    tcase_add_test(tests, an_unknown_preset_is_refused_by_name);
}
