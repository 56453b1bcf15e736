/* Logs written field by field from docs/formats.md. Every later version must pass these. */
#include "core/robot_codec.h"
#include "io/samples.h"

enum { STATE = 1, REQUEST, COMMAND, DECISION, CLOUD, SENSOR_POSE, TOUCH, UNKNOWN = 1000 };
enum { HEAD = 12, STATE_BLOCK = HEAD + 8 * 20 + 4, CLOUD_BYTES = 8 + 20 + 12 };

static trv_writer begin(uint32_t version)
{
    trv_writer writer = trv_writer_begin("log", version);
    trv_robot *robot = sample_robot();
    trv_write_robot(&writer, robot);
    trv_robot_destroy(robot);
    return writer;
}

static void head(trv_writer *writer, uint32_t tag, int length)
{
    trv_write_u32(writer, tag);
    trv_write_u64(writer, (uint64_t)length);
}

/* Each double is its own place, from 1. */
static void doubles(trv_writer *writer, int count)
{
    for (int i = 1; i <= count; i++)
        trv_write_f64(writer, i);
}

static void part(trv_writer *writer, uint32_t tag, int count)
{
    head(writer, tag, 8 * count);
    doubles(writer, count);
}

static void state_part(trv_writer *writer)
{
    head(writer, STATE, STATE_BLOCK - HEAD);
    doubles(writer, 20);
    trv_write_u32(writer, 1);
}

static void scan(trv_writer *writer, uint64_t width, uint32_t scalar_size)
{
    head(writer, TRV_EVENT_SCAN, STATE_BLOCK + HEAD + CLOUD_BYTES + HEAD + 8 * 7);
    state_part(writer);
    head(writer, CLOUD, CLOUD_BYTES);
    trv_write_f64(writer, 0.5);
    trv_write_u64(writer, width);
    trv_write_u64(writer, 1);
    trv_write_u32(writer, scalar_size);
    for (int i = 1; i <= 3; i++)
        trv_write_f32(writer, (float)i);
    part(writer, SENSOR_POSE, 7);
}

static void step(trv_writer *writer, uint32_t verdict)
{
    head(writer, TRV_EVENT_STEP, STATE_BLOCK + 3 * HEAD + 8 * (6 + 12 + 19) + 4 + 16);
    state_part(writer);
    head(writer, REQUEST, 8 * 6 + 4);
    doubles(writer, 2);
    trv_write_u32(writer, 5);
    doubles(writer, 4);
    part(writer, COMMAND, 12);
    head(writer, DECISION, 16 + 8 * 19);
    trv_write_u32(writer, verdict);
    trv_write_u32(writer, TRV_REASON_CLEAR);
    trv_write_u32(writer, 3);
    trv_write_u32(writer, 4);
    doubles(writer, 19);
}

static trv_status decode(trv_writer *writer, trv_log **log)
{
    void *data;
    size_t bytes;
    assert_ok(trv_writer_finish(writer, &data, &bytes));
    const trv_status status = trv_log_decode(data, bytes, log);
    free(data);
    return status;
}

START_TEST(the_first_format_version_is_read)
{
    trv_writer writer = begin(1);
    scan(&writer, 1, sizeof(float));
    step(&writer, TRV_GO);
    head(&writer, TRV_EVENT_TOUCH, STATE_BLOCK + HEAD + 28);
    state_part(&writer);
    head(&writer, TOUCH, 28);
    doubles(&writer, 3);
    trv_write_u32(&writer, 2);
    trv_log *log;
    assert_ok(decode(&writer, &log));

    const trv_touch *touch = trv_log_event(log, 2)->touch;
    ck_assert(touch->position[2] == 3 && touch->result == TRV_TOUCH_NO_GROUND);
    const trv_cloud *cloud = trv_log_event(log, 0)->cloud;
    ck_assert(cloud->time == 0.5 && cloud->width == 1 && coordinate(cloud, 2) == 3);
    ck_assert(cloud->sensor_pose->position[0] == 1 && cloud->sensor_pose->orientation[3] == 7);
    const trv_event *event = trv_log_event(log, 1);
    const trv_state *state = event->state;
    ck_assert(state->time == 1 && state->pose.position[0] == 2 && state->pose.orientation[0] == 5);
    ck_assert(state->flippers[0] == 9 && state->differential == 13 && state->speed == 14);
    ck_assert(state->currents[5] == 20 && state->arm_out == 1 && event->request->yaw_rate == 2);
    ck_assert(event->request->manual_flippers == 5 && event->request->flipper_speeds[3] == 4);
    const trv_command *command = event->command;
    ck_assert(command->speed == 1 && command->yaw_rate == 2 && command->track_speeds[0] == 3);
    ck_assert(command->flippers[0] == 5 && command->torque_limits[3] == 12);
    const trv_decision *decision = event->decision;
    ck_assert(decision->verdict == TRV_GO && decision->reason == TRV_REASON_CLEAR);
    ck_assert(decision->posture == 3 && decision->posture_count == 4);
    ck_assert(decision->clear_distance == 1 && decision->q_nan == 2 && decision->q[15] == 18);
    ck_assert(decision->stability_margin == 19);
    trv_log_destroy(log);
}
END_TEST

START_TEST(events_parts_and_fields_of_a_later_library_are_passed_over)
{
    trv_writer writer = begin(1);
    part(&writer, UNKNOWN, 3);
    head(&writer, TRV_EVENT_START, HEAD + 8 + STATE_BLOCK + 8);
    part(&writer, UNKNOWN, 1);
    head(&writer, STATE, STATE_BLOCK - HEAD + 8);
    doubles(&writer, 21);
    trv_write_u32(&writer, 0);
    step(&writer, TRV_STOP);
    trv_log *log;
    assert_ok(decode(&writer, &log));
    ck_assert_uint_eq(trv_log_event_count(log), 2);
    ck_assert_double_eq(trv_log_event(log, 0)->state->currents[5], 20);
    trv_log_destroy(log);

    writer = begin(1000);
    assert_fails(decode(&writer, &log), TRV_ERR_VERSION, "newer");
}
END_TEST

static void assert_damaged(trv_writer *writer, const char *words)
{
    trv_log *log;
    assert_fails(decode(writer, &log), TRV_ERR_FORMAT, words);
    ck_assert_ptr_null(log);
    *writer = begin(1);
}

START_TEST(a_wrong_event_is_refused_though_the_checksum_is_right)
{
    trv_writer writer = begin(1);
    step(&writer, TRV_GO);
    step(&writer, 3);
    assert_damaged(&writer, "event 1 of the log is damaged: the decision's verdict is 3");
    scan(&writer, UINT64_MAX / 12 + 1, sizeof(float));
    assert_damaged(&writer, "more points than it holds");
    scan(&writer, 1, 0);
    assert_damaged(&writer, "neither floats nor doubles");
    head(&writer, TRV_EVENT_START, 1);
    assert_damaged(&writer, "past the end of the log");
    head(&writer, TRV_EVENT_START, HEAD + 8 * 19);
    part(&writer, STATE, 19);
    assert_damaged(&writer, "a field runs past its end");
    head(&writer, TRV_EVENT_SCAN, STATE_BLOCK);
    state_part(&writer);
    assert_damaged(&writer, "a part is missing");
    head(&writer, TRV_EVENT_START, 2 * STATE_BLOCK);
    state_part(&writer);
    state_part(&writer);
    assert_damaged(&writer, "a part twice");
    free(writer.data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_first_format_version_is_read);
    tcase_add_test(tests, events_parts_and_fields_of_a_later_library_are_passed_over);
    tcase_add_test(tests, a_wrong_event_is_refused_though_the_checksum_is_right);
}
