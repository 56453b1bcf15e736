/* Kinova's calls: how long they take, how they fail, and what they read and write. */
#define _GNU_SOURCE /* NOLINT: dladdr() */
#include "kinova_api.h"
#include "machine.h"
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#define STALL_TIME 5.0
#define TIMEOUT_TIME 0.02
#define HOMING_POLL 0.1

enum { OK = 1, LINK_NOT_READY = 1010, BUSY = 1012, NOT_FOUND = 1015, TIMED_OUT = 1022 };
enum { NO_LINK_LIBRARY = 2002, NOT_READY = 2101, REFUSED = 9999 };

typedef enum call_kind { SEARCH, COMMAND, READING } call_kind;

const char *kinova_double_path(void)
{
    static const char here = 0;
    Dl_info info;
    return dladdr(&here, &info) ? info.dli_fname : "the double's file is unknown";
}

/* One trip over USB. */
static int exchange(machine *arm, call_kind kind)
{
    if (!arm->view.initialised)
        return kind == SEARCH ? LINK_NOT_READY : NOT_READY;
    if (arm->in_call) {
        arm->view.overlaps++;
        return BUSY;
    }
    const bool times_out = kind == READING && arm->faults[KINOVA_DOUBLE_TIMEOUTS];
    double seconds = arm->setup.call_time * machine_uniform(arm, 2.0 / 3, 4.0 / 3);
    if (times_out)
        seconds = TIMEOUT_TIME;
    if (arm->faults[KINOVA_DOUBLE_STALL])
        seconds = STALL_TIME;
    arm->faults[KINOVA_DOUBLE_STALL] = false;
    arm->in_call = true;
    machine_wait(arm, seconds);
    arm->in_call = false;
    if (arm->faults[KINOVA_DOUBLE_UNPLUGGED] || (kind != SEARCH && !arm->selected) ||
        (arm->faults[KINOVA_DOUBLE_FLAKY] && machine_uniform(arm, 0, 1) < 0.01))
        return NOT_FOUND;
    arm->view.commands += kind == COMMAND;
    return times_out ? TIMED_OUT : OK;
}

static int leave(int code)
{
    machine_leave();
    return code;
}

static void spoil(machine *arm, void *reply, size_t size)
{
    const double kind = machine_uniform(arm, 0, 3);
    memset(reply, kind < 1 ? 0xff : 0x7e, size); /* NaN, or huge */
    for (size_t i = 0; i < size && kind >= 2; i++)
        ((unsigned char *)reply)[i] = (unsigned char)machine_uniform(arm, 0, 256);
}

/* The whole struct is written, as by the real library. */
static int answer(void *reply, size_t size, void (*fill)(machine *, void *))
{
    machine *arm = machine_enter();
    const int code = exchange(arm, READING);
    if (code == OK) {
        memset(reply, 0, size);
        fill(arm, reply);
        if (arm->faults[KINOVA_DOUBLE_GARBAGE])
            spoil(arm, reply, size);
    }
    return leave(code);
}

static int command(void (*obey)(machine *))
{
    machine *arm = machine_enter();
    const int code = exchange(arm, COMMAND);
    if (code == OK)
        obey(arm);
    return leave(code);
}

int GetAPIVersion(int version[3])
{
    memcpy(version, machine_enter()->setup.version, 3 * sizeof *version);
    return leave(OK);
}

int InitAPI(void)
{
    machine *arm = machine_enter();
    arm->view.initialised = !arm->faults[KINOVA_DOUBLE_NO_LINK_LIBRARY];
    return leave(arm->view.initialised ? OK : NO_LINK_LIBRARY);
}

int CloseAPI(void)
{
    machine *arm = machine_enter();
    arm->view.initialised = arm->listed = arm->selected = false;
    return leave(OK);
}

#ifndef WITHOUT_REFRESH
int RefresDevicesList(void)
{
    machine *arm = machine_enter();
    const int code = exchange(arm, SEARCH);
    arm->listed |= code == OK;
    return leave(code);
}
#endif

#if JOINT_SLOTS == 7
int RunGravityZEstimationSequence7DOF(void)
{
    return REFUSED;
}
#endif

int GetDevices(api_device devices[20], int *code)
{
    machine *arm = machine_enter();
    *code = exchange(arm, SEARCH);
    const int count = *code == OK && arm->listed ? arm->setup.arms : 0;
    if (*code == OK && count == 0)
        *code = NOT_FOUND;
    memset(devices, 0, 20 * sizeof *devices);
    for (int i = 0; i < count; i++) {
        devices[i] = (api_device){.model = "Jaco", .firmware = {5, 1, 0}, .id = i + 1};
        snprintf(devices[i].serial, sizeof devices[i].serial, "PJ%04d  ", i + 1);
    }
    return leave(count);
}

int SetActiveDevice(api_device device)
{
    machine *arm = machine_enter();
    const int code = exchange(arm, SEARCH);
    if (code != OK)
        return leave(code);
    arm->selected = arm->listed && device.id >= 1 && device.id <= arm->setup.arms;
    return leave(arm->selected ? OK : NOT_FOUND);
}

/* A cold arm ignores starts until it has once been stopped. */
static void start(machine *arm)
{
    arm->view.in_control = arm->warm && !arm->faults[KINOVA_DOUBLE_CONTROL_LOST];
}

static void stop(machine *arm)
{
    arm->warm = true;
    arm->view.in_control = false;
    arm->view.last_stop_time = arm->now;
}

static void erase(machine *arm)
{
    arm->view.queued = 0;
    arm->view.last_erase_time = arm->now;
}

static void control_joints(machine *arm)
{
    arm->joint_control = true;
}

static void control_hand(machine *arm)
{
    arm->joint_control = false;
}

int StartControlAPI(void)
{
    return command(start);
}

int StopControlAPI(void)
{
    return command(stop);
}

int EraseAllTrajectories(void)
{
    return command(erase);
}

int SetAngularControl(void)
{
    return command(control_joints);
}

int SetCartesianControl(void)
{
    return command(control_hand);
}

int SendAdvanceTrajectory(api_point point)
{
    machine *arm = machine_enter();
    const int code = exchange(arm, COMMAND);
    if (code != OK)
        return leave(code);
    const bool of_hand = point.type == HAND_POSITION || point.type == HAND_VELOCITY;
    queued_point queued = {.type = point.type};
    for (int i = 0; i < JOINTS; i++)
        arm->view.last_speeds[i] = queued.values[i] = of_hand ? point.hand[i] : point.joints[i];
    arm->view.points++;
    arm->view.last_point_time = arm->now;
    arm->view.finger_commands += point.finger_mode != 0;
    /* Reading to the end shows up a caller who passed the shorter struct. */
    const bool is_whole = point.limits[8] == 0;
    return leave(is_whole && controller_enqueue(arm, &queued) ? OK : REFUSED);
}

int SendBasicTrajectory(api_point point)
{
    return SendAdvanceTrajectory(point);
}

int MoveHome(void)
{
    machine *arm = machine_enter();
    const int code = exchange(arm, COMMAND);
    if (code != OK || !arm->view.in_control)
        return leave(code);
    queued_point home = {.type = JOINT_POSITION};
    memcpy(home.values, kinova_double_defaults().degrees, sizeof home.values);
    controller_enqueue(arm, &home);
    arm->homed = true;
    arm->joint_control = false;
    while (arm->view.queued > 0 || arm->faults[KINOVA_DOUBLE_HOME_HANGS])
        machine_wait(arm, HOMING_POLL);
    return leave(OK);
}

static void store(const double values[JOINTS], double scale, api_joints *reply)
{
    for (int i = 0; i < JOINTS; i++)
        reply->joints[i] = (float)(values[i] * scale);
}

static void fill_queue(machine *arm, void *reply)
{
    *(api_queue *)reply = (api_queue){(unsigned)arm->view.queued,
                                      100.0F * (float)arm->view.queued / QUEUE_SIZE, QUEUE_SIZE};
}

static void fill_hand(machine *arm, void *reply)
{
    api_hand *hand = reply;
    double angles[JOINTS];
    double euler[3];
    linkage links;
    body_read_angles(arm, angles);
    linkage_update(arm, angles, &links);
    linkage_euler(&links, euler);
    links.origin[JOINTS][2] += arm->setup.tool_offset;
    for (int c = 0; c < 3; c++) {
        hand->position[c] = (float)links.origin[JOINTS][c];
        hand->euler[c] = (float)euler[c];
    }
}

static void fill_angles(machine *arm, void *reply)
{
    double angles[JOINTS];
    body_read_angles(arm, angles);
    store(angles, 1 / RADIANS, reply);
}

/* Halved, and wrapped so that none is negative. */
static void fill_speeds(machine *arm, void *reply)
{
    double speeds[JOINTS];
    for (int i = 0; i < JOINTS; i++)
        speeds[i] = (arm->speeds[i] / RADIANS + (arm->speeds[i] < 0 ? 360 : 0)) / 2;
    store(speeds, 1, reply);
}

static void fill_currents(machine *arm, void *reply)
{
    double amperes[JOINTS];
    body_read_currents(arm, amperes);
    store(amperes, 1, reply);
}

static void fill_torques(machine *arm, void *reply)
{
    double torques[JOINTS];
    body_read_torques(arm, true, torques);
    store(torques, 1, reply);
}

static void fill_weightless_torques(machine *arm, void *reply)
{
    double torques[JOINTS];
    body_read_torques(arm, false, torques);
    store(torques, 1, reply);
}

static void fill_sensors(machine *arm, void *reply)
{
    api_sensors *sensors = reply;
    *sensors = (api_sensors){24, 1, {0, 0, -1}, .finger_temperatures = {30, 30, 30}};
    for (int i = 0; i < JOINTS; i++)
        sensors->temperatures[i] = (float)body_temperature(arm, i);
}

static void fill_flags(machine *arm, void *reply)
{
    *(api_flags *)reply = (api_flags){.fingers = {1, 1, 1},
                                      .retract = arm->homed ? 5 : 6,
                                      .control_off = !arm->view.in_control,
                                      .force_control_off = 1,
                                      .robot_type = (unsigned char)arm->setup.robot_type};
}

int GetGlobalTrajectoryInfo(api_queue *queue)
{
    return answer(queue, sizeof *queue, fill_queue);
}

int GetCartesianPosition(api_hand *hand)
{
    return answer(hand, sizeof *hand, fill_hand);
}

int GetAngularPosition(api_joints *degrees)
{
    return answer(degrees, sizeof *degrees, fill_angles);
}

int GetAngularVelocity(api_joints *speeds)
{
    return answer(speeds, sizeof *speeds, fill_speeds);
}

int GetAngularCurrent(api_joints *amperes)
{
    return answer(amperes, sizeof *amperes, fill_currents);
}

int GetAngularForce(api_joints *torques)
{
    return answer(torques, sizeof *torques, fill_torques);
}

int GetAngularForceGravityFree(api_joints *torques)
{
    return answer(torques, sizeof *torques, fill_weightless_torques);
}

int GetSensorsInfo(api_sensors *sensors)
{
    return answer(sensors, sizeof *sensors, fill_sensors);
}

int GetQuickStatus(api_flags *flags)
{
    return answer(flags, sizeof *flags, fill_flags);
}
