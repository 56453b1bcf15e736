#include "io/samples.h"

/* Every field differs from every other, and few survive a float. */
static const trv_state state = {sizeof state,
                                1e9 + 0.1,
                                {{388096.01, 3948996.02, 0.3}, {0.4, 0.5, 0.6, 0.7}},
                                {0.8, 0.9, 1.1, -NAN},
                                -0.0,
                                1.2,
                                {1.3, 1.4, 1.6, 1.7, 1.8, NAN},
                                1,
                                0};
static const trv_request request = {.size = sizeof request, .speed = 2.1, .yaw_rate = 2.2};
static const trv_command command = {
    sizeof command, 3.1, 3.2, {3.3, 3.4}, {3.6, 3.7, 3.8, 3.9}, {4.1, 4.2, 4.3, INFINITY}};
static const trv_decision decision = {
    sizeof decision, TRV_EXPLORE, TRV_REASON_DROP, -1, 4, 5.1, 5.2, {5.3, 5.4, 5.6, 5.7}, 5.8};
static const trv_pose sensor = {{6.1, 6.2, 6.3}, {6.4, 6.6, 6.7, 6.8}};
static const double survey[] = {388096.02, 3948996.07, NAN};

#define assert_same_bits(view, value) ck_assert_mem_eq(view, &(value), sizeof(value))

static trv_log *empty_log(void)
{
    trv_robot *robot = sample_robot();
    trv_log *log;
    assert_ok(trv_log_create(robot, &log));
    trv_robot_destroy(robot);
    return log;
}

static trv_cloud survey_cloud(void)
{
    trv_cloud cloud;
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, survey, 1, TRV_FLOAT64));
    cloud.time = 7.1;
    cloud.sensor_pose = &sensor;
    return cloud;
}

static trv_log *full_log(void)
{
    trv_log *log = empty_log();
    const trv_cloud cloud = survey_cloud();
    assert_ok(trv_log_add_start(log, &state));
    assert_ok(trv_log_add_scan(log, &cloud, &state));
    assert_ok(trv_log_add_step(log, &state, &request, &command, &decision));
    assert_ok(trv_log_add_step(log, &state, &request, &command, NULL));
    return log;
}

static trv_log *reloaded(trv_log *log)
{
    assert_ok(trv_log_save(log, scratch_path("run")));
    trv_log_destroy(log);
    assert_ok(trv_log_load(scratch_path("run"), &log));
    return log;
}

START_TEST(events_come_back_in_order_and_to_the_last_bit)
{
    trv_log *log = _i ? reloaded(full_log()) : full_log();
    ck_assert_str_eq(trv_robot_get_config(trv_log_robot(log))->name, "niftibot");
    ck_assert_uint_eq(trv_log_event_count(log), 4);
    ck_assert_uint_eq(trv_log_count(log, TRV_EVENT_SCAN), 1);
    ck_assert_uint_eq(trv_log_count(log, TRV_EVENT_STEP), 2);
    ck_assert_ptr_null(trv_log_event(log, 4));
    for (size_t i = 0; i < 4; i++)
        assert_same_bits(trv_log_event(log, i)->state, state);

    const trv_event *start = trv_log_event(log, 0);
    ck_assert(start->kind == TRV_EVENT_START && !start->cloud && !start->command);
    const trv_event *scan = trv_log_event(log, 1);
    ck_assert(scan->kind == TRV_EVENT_SCAN && scan->cloud->time == 7.1 && !scan->request);
    ck_assert_int_eq(scan->cloud->scalar, TRV_FLOAT64);
    assert_same_bits(scan->cloud->data, survey);
    assert_same_bits(scan->cloud->sensor_pose, sensor);
    const trv_event *step = trv_log_event(log, 2);
    ck_assert(step->kind == TRV_EVENT_STEP && !step->cloud);
    assert_same_bits(step->request, request);
    assert_same_bits(step->command, command);
    assert_same_bits(step->decision, decision);
    ck_assert_ptr_null(trv_log_event(log, 3)->decision);
    trv_log_destroy(log);
}
END_TEST

START_TEST(a_strided_cloud_is_packed_and_keeps_its_rows)
{
    const float rows[] = {3, -1, 1, 2, 6, -1, 4, 5, -1, 9, -1, 7, 8, 12, -1, 10, 11};
    const float packed[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    trv_cloud cloud = {.size = sizeof cloud,
                       .data = rows,
                       .bytes = sizeof rows,
                       .width = 2,
                       .height = 2,
                       .point_stride = 16,
                       .row_stride = 36,
                       .offsets = {8, 12, 0}};
    trv_log *log = empty_log();
    assert_ok(trv_log_add_scan(log, &cloud, &state));
    cloud.bytes--;
    assert_fails(trv_log_add_scan(log, &cloud, &state), TRV_ERR_ARGUMENT, "67");
    assert_ok(trv_cloud_init(&cloud, sizeof cloud, NULL, 0, TRV_FLOAT32));
    assert_ok(trv_log_add_scan(log, &cloud, &state));

    log = reloaded(log);
    const trv_cloud *kept = trv_log_event(log, 0)->cloud;
    ck_assert(kept->width == 2 && kept->height == 2 && kept->row_stride == 24);
    ck_assert(kept->scalar == TRV_FLOAT32 && !kept->sensor_pose);
    assert_same_bits(kept->data, packed);
    ck_assert_uint_eq(trv_log_event(log, 1)->cloud->width, 0);
    trv_log_destroy(log);
}
END_TEST

static void *map_bytes(trv_map *map, size_t *bytes)
{
    void *data;
    assert_ok(trv_map_encode(map, &data, bytes));
    trv_map_destroy(map);
    return data;
}

START_TEST(a_replay_builds_the_same_map_byte_for_byte)
{
    trv_log *log = empty_log();
    trv_map *map;
    assert_ok(trv_map_create(trv_log_robot(log), NULL, &map));
    trv_state now = {.size = sizeof now,
                     .pose = trv_pose_from_angles(388096, 3948996, 0.1, 0, 0, 0)};
    assert_ok(trv_map_assume_ground(map, &now));
    assert_ok(trv_log_add_start(log, &now));
    for (int scan = 1; scan <= 5; scan++) {
        float xyz[900][3];
        for (int i = 0; i < 900; i++)
            for (int axis = 0; axis < 3; axis++)
                xyz[i][axis] =
                    (float)((double[]){1.5, 0, -0.1}[axis] +
                            (double[]){0.3, 0.3, 0.01}[axis] * sin(i * (axis + 1.3) + scan));
        trv_cloud cloud;
        assert_ok(trv_cloud_init(&cloud, sizeof cloud, xyz, 900, TRV_FLOAT32));
        now.pose.position[0] += 0.03;
        cloud.time = now.time = 0.1 * scan;
        cloud.sensor_pose = &now.pose;
        assert_ok(trv_map_insert(map, &cloud, &now, NULL));
        assert_ok(trv_log_add_scan(log, &cloud, &now));
    }
    ck_assert_double_eq(trv_map_time(map), now.time);
    size_t live_size;
    void *live = map_bytes(map, &live_size);

    log = reloaded(log);
    assert_ok(trv_map_create(trv_log_robot(log), NULL, &map));
    assert_ok(trv_map_assume_ground(map, trv_log_event(log, 0)->state));
    for (size_t i = 1; i < trv_log_event_count(log); i++)
        assert_ok(
            trv_map_insert(map, trv_log_event(log, i)->cloud, trv_log_event(log, i)->state, NULL));
    size_t replayed_size;
    void *replayed = map_bytes(map, &replayed_size);

    ck_assert(live_size == replayed_size && memcmp(live, replayed, live_size) == 0);
    trv_free(live);
    trv_free(replayed);
    trv_log_destroy(log);
}
END_TEST

START_TEST(a_view_outlasts_the_growth_of_its_log)
{
    trv_log *log = full_log();
    const trv_event *step = trv_log_event(log, 2);
    for (int i = 0; i < 1000; i++)
        assert_ok(trv_log_add_start(log, step->state));
    ck_assert_ptr_eq(trv_log_event(log, 2), step);
    assert_same_bits(trv_log_event(log, 1003)->state, state);
    trv_log_destroy(log);
}
END_TEST

START_TEST(a_refused_event_leaves_the_log_as_it_was)
{
    trv_log *log = empty_log();
    trv_decision wrong = decision;
    wrong.posture = TRV_MAX_POSTURES;
    assert_fails(trv_log_add_step(log, &state, &request, &command, &wrong), TRV_ERR_ARGUMENT,
                 "posture is 16");
    wrong.posture_count = 17;
    assert_fails(trv_log_add_step(log, &state, &request, &command, &wrong), TRV_ERR_ARGUMENT,
                 "posture_count is 17");
    assert_fails(trv_log_add_step(log, &state, &request, NULL, NULL), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_log_add_scan(log, NULL, &state), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_log_add_start(log, &(trv_state){0}), TRV_ERR_ARGUMENT, "size");
    assert_fails(trv_log_add_start(NULL, &state), TRV_ERR_ARGUMENT, "NULL");
    assert_fails(trv_log_save(log, scratch_path("absent/run")), TRV_ERR_IO, "absent/run");
    log = reloaded(log);
    ck_assert_uint_eq(trv_log_event_count(log), 0);
    trv_log_destroy(log);
}
END_TEST

START_TEST(a_damaged_or_cut_off_log_is_refused_by_name)
{
    trv_log *log = full_log();
    void *data;
    size_t bytes;
    assert_ok(trv_log_encode(log, &data, &bytes));
    trv_log_destroy(log);
    ((unsigned char *)data)[bytes - 20] ^= 1U;
    const trv_status status = trv_log_load(sample_bytes(data, bytes - (size_t)_i), &log);
    assert_refused(status, log, _i ? "truncated" : "checksum");
    trv_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, events_come_back_in_order_and_to_the_last_bit, 0, 2);
    tcase_add_test(tests, a_strided_cloud_is_packed_and_keeps_its_rows);
    tcase_add_test(tests, a_replay_builds_the_same_map_byte_for_byte);
    tcase_add_test(tests, a_view_outlasts_the_growth_of_its_log);
    tcase_add_test(tests, a_refused_event_leaves_the_log_as_it_was);
    tcase_add_loop_test(tests, a_damaged_or_cut_off_log_is_refused_by_name, 0, 2);
}
