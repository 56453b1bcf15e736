#include "readings.h"

#define MOST_DEGREES 1e5 /* four joints count whole turns */
#define MOST_AMPERES 10
#define MOST_TORQUE 200
#define WRIST_SHARE 0.5 /* its motors are smaller */
#define COLDEST (-40)
#define HOTTEST 150
#define FASTEST_JOINT (120 * DEGREE)
#define JUMP_SLACK (5 * DEGREE)

enum { FIRST_TEMPERATURE = 5 };
enum { RETRACT_FLAG = 3, CONTROL_FLAG = 5, TYPE_FLAG = 11 };
enum { NOT_HOMED = 6, CONTROL_ON = 0, UNKNOWN_TYPE = 255 };

static bool are_within(const float *values, double least, double most)
{
    for (int i = 0; i < TRV_JACO_JOINTS; i++)
        if (!(values[i] >= least && values[i] <= most))
            return false;
    return true;
}

static bool take_angles(jaco_readings *readings, const float *degrees, double now)
{
    /* A reply of zeros fails here, since these two joints cannot get there. */
    if (!are_within(degrees, -MOST_DEGREES, MOST_DEGREES) || fabsf(degrees[SHOULDER] - 180) > 170 ||
        fabsf(degrees[ELBOW] - 180) > 170)
        return false;
    jaco_joints joints;
    for (int i = 0; i < DRIVEN_JOINTS; i++)
        joints.at[i] = degrees[i] * DEGREE;
    if (jaco_joint_distance(&joints, &readings->joints) >
        JUMP_SLACK + FASTEST_JOINT * (now - readings->angles_time))
        return false;
    for (int i = 0; i < TRV_JACO_JOINTS; i++)
        readings->angles[i] = degrees[i] * DEGREE;
    readings->joints = joints;
    readings->angles_time = now;
    return true;
}

static bool take_torques(jaco_readings *readings, const float *values, bool are_amperes)
{
    const double most = are_amperes ? MOST_AMPERES : MOST_TORQUE;
    if (!are_within(values, -most, most))
        return false;
    for (int i = 0; i < TRV_JACO_JOINTS; i++) {
        const double per_ampere = readings->torque_per_ampere * (i > ELBOW ? WRIST_SHARE : 1);
        readings->torques[i] = values[i] * (are_amperes ? per_ampere : 1);
    }
    return true;
}

static bool take_temperature(jaco_readings *readings, const float *celsius)
{
    if (!are_within(celsius, COLDEST, HOTTEST))
        return false;
    readings->temperature = COLDEST;
    for (int i = 0; i < TRV_JACO_JOINTS; i++)
        readings->temperature = fmax(readings->temperature, celsius[i]);
    return true;
}

static bool take_flags(jaco_readings *readings, const unsigned char *flags)
{
    if (flags[RETRACT_FLAG] > NOT_HOMED || flags[CONTROL_FLAG] > 1 ||
        flags[TYPE_FLAG] == UNKNOWN_TYPE)
        return false;
    readings->homed = flags[RETRACT_FLAG] != NOT_HOMED;
    readings->in_control = flags[CONTROL_FLAG] == CONTROL_ON;
    readings->robot_type = flags[TYPE_FLAG];
    return true;
}

static bool take(jaco_readings *readings, jaco_call call, const jaco_reply *reply, double now)
{
    switch (call) {
    case CALL_ANGLES:
        return take_angles(readings, reply->values, now);
    case CALL_CURRENTS:
    case CALL_TORQUES:
        return take_torques(readings, reply->values, call == CALL_CURRENTS);
    case CALL_SENSORS:
        return take_temperature(readings, reply->values + FIRST_TEMPERATURE);
    default:
        return take_flags(readings, reply->flags);
    }
}

trv_status jaco_read(jaco_readings *readings, const jaco_vendor *vendor, jaco_call call, double now)
{
    jaco_reply reply;
    const trv_status status = jaco_vendor_read(vendor, call, &reply);
    if (status != TRV_OK || take(readings, call, &reply, now))
        return status;
    return trv_set_error(TRV_ERR_DEVICE, "jaco: %s gave garbage; check the USB cable",
                         jaco_call_name(call));
}
