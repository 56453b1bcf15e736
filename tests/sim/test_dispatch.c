/* Training drives as encoded jobs, and an experience as bytes. */
#include "core/container.h"
#include "support/suite.h"
#include <stdlib.h>
#include <traverse/train.h>

enum { PAYLOAD_AT = 28, CHECKSUM_SIZE = 4 }; /* as docs/formats.md has them */

typedef struct blob {
    void *data;
    size_t bytes;
} blob;

static trv_robot *robot;
static trv_train_config config;

static void begin(void)
{
    assert_ok(trv_robot_preset("niftibot", &robot));
    assert_ok(trv_train_config_init(&config, sizeof config));
    config.courses = 8;
    config.touch_episodes = 2000;
}

static void end(void)
{
    trv_robot_destroy(robot);
}

static void assert_same_and_free(blob one, blob other)
{
    ck_assert(one.bytes == other.bytes && memcmp(one.data, other.data, one.bytes) == 0);
    trv_free(one.data);
    trv_free(other.data);
}

/* A copy with one byte changed, and a checksum that hides it. */
static blob altered(blob whole, size_t place, unsigned char value)
{
    unsigned char *copy = malloc(whole.bytes);
    ck_assert_ptr_nonnull(copy);
    memcpy(copy, whole.data, whole.bytes);
    copy[place] = value;
    const uint32_t checksum = trv_crc32(copy, whole.bytes - CHECKSUM_SIZE);
    for (size_t i = 0; i < CHECKSUM_SIZE; i++)
        copy[whole.bytes - CHECKSUM_SIZE + i] = (unsigned char)(checksum >> (8 * i));
    return (blob){copy, whole.bytes};
}

static trv_status backwards_and_twice(void *user, const void *job, size_t job_bytes, size_t tasks,
                                      trv_deliver_fn deliver, void *inbox)
{
    for (size_t task = tasks; task-- > 0; ++*(size_t *)user) {
        blob result;
        assert_ok(trv_train_run_task(job, job_bytes, task, &result.data, &result.bytes));
        assert_ok(deliver(inbox, result.data, result.bytes));
        assert_ok(deliver(inbox, result.data, result.bytes));
        trv_free(result.data);
    }
    return TRV_OK;
}

static blob model_from(const trv_experience *experience)
{
    trv_extractor *extractor = NULL;
    trv_model *postures = NULL;
    trv_model *model = NULL;
    trv_dem_geometry geometry;
    blob made;
    assert_ok(
        trv_dem_geometry_for_robot(&geometry, sizeof geometry, trv_experience_robot(experience)));
    assert_ok(trv_extractor_create(NULL, &geometry, &extractor));
    assert_ok(trv_experience_teach(experience, extractor, &config, &postures));
    assert_ok(trv_train_touches(postures, &config, &model));
    assert_ok(trv_model_encode(model, &made.data, &made.bytes));
    trv_model_destroy(model);
    trv_model_destroy(postures);
    trv_extractor_destroy(extractor);
    return made;
}

START_TEST(dispatched_stored_and_restored_it_teaches_the_model_of_one_machine)
{
    trv_experience *experience = NULL;
    config.courses = 16;
    assert_ok(trv_experience_collect(robot, &config, &experience));
    const blob expected = model_from(experience);
    trv_experience_destroy(experience);

    size_t drives = 0;
    blob stored;
    config.dispatch = backwards_and_twice;
    config.dispatch_user = &drives;
    assert_ok(trv_experience_collect(robot, &config, &experience));
    assert_ok(trv_experience_encode(experience, &stored.data, &stored.bytes));
    trv_experience_destroy(experience);
    assert_ok(trv_experience_decode(stored.data, stored.bytes, &experience));
    ck_assert_uint_eq(trv_experience_course_count(experience), 16);
    assert_same_and_free(model_from(experience), expected);
    ck_assert_uint_eq(drives, 16 + 8);
    trv_experience_destroy(experience);
    trv_free(stored.data);
}
END_TEST

static trv_status try_wrong_things(void *user, const void *job, size_t job_bytes, size_t tasks,
                                   trv_deliver_fn deliver, void *inbox)
{
    (void)user;
    blob result;
    assert_fails(trv_train_run_task(job, job_bytes, tasks, &result.data, &result.bytes),
                 TRV_ERR_ARGUMENT, "expected less than 1");
    const blob newer = altered((blob){(void *)job, job_bytes}, PAYLOAD_AT + 4, 'x');
    assert_fails(trv_train_run_task(newer.data, newer.bytes, 0, &result.data, &result.bytes),
                 TRV_ERR_VERSION, "libtraverse x");
    free(newer.data);

    const size_t seed_at = PAYLOAD_AT + 4 + strlen(trv_version()) + 1;
    const blob reseeded = altered((blob){(void *)job, job_bytes}, seed_at, 1);
    assert_ok(trv_train_run_task(reseeded.data, reseeded.bytes, 0, &result.data, &result.bytes));
    free(reseeded.data);
    assert_fails(deliver(inbox, result.data, result.bytes), TRV_ERR_MISMATCH, "another job");
    ck_assert_int_eq(deliver(inbox, result.data, result.bytes - 1), TRV_ERR_FORMAT);
    assert_fails(deliver(inbox, job, job_bytes), TRV_ERR_FORMAT, "not a result");
    trv_free(result.data);
    return TRV_OK;
}

START_TEST(wrong_jobs_and_results_are_refused_and_a_missing_one_is_noticed)
{
    trv_experience *experience = NULL;
    config.dispatch = try_wrong_things;
    assert_fails(trv_experience_collect(robot, &config, &experience), TRV_ERR_SYSTEM, "0 of 1");
    ck_assert_ptr_null(experience);
}
END_TEST

/* Most changes only move a real; the others must be refused. The last drive lies at the end. */
START_TEST(an_altered_experience_is_refused_or_stores_again)
{
    trv_experience *experience = NULL;
    blob stored;
    assert_ok(trv_experience_collect(robot, &config, &experience));
    assert_ok(trv_experience_encode(experience, &stored.data, &stored.bytes));
    trv_experience_destroy(experience);
    size_t refused = 0;
    for (size_t back = 1; back <= 400; back++) {
        const blob wrong = altered(stored, stored.bytes - CHECKSUM_SIZE - back, 0x7e);
        const trv_status status = trv_experience_decode(wrong.data, wrong.bytes, &experience);
        ck_assert(status == TRV_OK || (status == TRV_ERR_FORMAT && !experience));
        refused += status != TRV_OK;
        blob again = {0};
        if (status == TRV_OK)
            assert_ok(trv_experience_encode(experience, &again.data, &again.bytes));
        ck_assert(status != TRV_OK || again.bytes == stored.bytes);
        trv_free(again.data);
        trv_experience_destroy(experience);
        free(wrong.data);
    }
    ck_assert_uint_ge(refused, 400 / 8 / 2); /* the top byte of each real but a few NaN */
    trv_free(stored.data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_test(tests, dispatched_stored_and_restored_it_teaches_the_model_of_one_machine);
    tcase_add_test(tests, wrong_jobs_and_results_are_refused_and_a_missing_one_is_noticed);
    tcase_add_test(tests, an_altered_experience_is_refused_or_stores_again);
}
