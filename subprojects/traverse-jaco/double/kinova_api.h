/* The symbols that the double exports, over structs with Kinova's sizes and offsets.
 * JOINT_SLOTS picks the layout. Of Cartesian points, only velocities move the double. */
#ifndef KINOVA_DOUBLE_API_H
#define KINOVA_DOUBLE_API_H

#include <stddef.h>

typedef struct api_device {
    char serial[20], model[20];
    int firmware[3], type, id;
} api_device;

typedef struct api_hand {
    float position[3], euler[3], fingers[3];
} api_hand;

typedef struct api_joints {
    float joints[JOINT_SLOTS], fingers[3];
} api_joints;

typedef struct api_point {
    int type;
    float delay, hand[6], joints[JOINT_SLOTS];
    int finger_mode;
    float fingers[3];
    int limited, synchronised;
    float limits[9];
} api_point;

typedef struct api_queue {
    unsigned count;
    float percent;
    unsigned capacity;
} api_queue;

typedef struct api_sensors {
    float volts, amperes, acceleration[3], temperatures[JOINT_SLOTS], finger_temperatures[3];
} api_sensors;

typedef struct api_flags {
    unsigned char fingers[3], retract, retract_kind, control_off, module, frame, fault;
    unsigned char force_control_off, current_limit_off, robot_type, edition, torque_sensors;
} api_flags;

enum { API_EXTRA = JOINT_SLOTS == 7 ? 4 : 0 };
_Static_assert(sizeof(api_device) == 60 && sizeof(api_hand) == 36, "sizes");
_Static_assert(sizeof(api_joints) == 36 + API_EXTRA && sizeof(api_flags) == 14, "sizes");
_Static_assert(sizeof(api_point) == 116 + API_EXTRA, "sizes");
_Static_assert(sizeof(api_sensors) == 56 + API_EXTRA, "sizes");
_Static_assert(offsetof(api_point, finger_mode) == 56 + API_EXTRA, "offsets");

int GetAPIVersion(int version[3]);
int InitAPI(void);
int CloseAPI(void);
int RefresDevicesList(void);
int GetDevices(api_device devices[20], int *code);
int SetActiveDevice(api_device device);
int StartControlAPI(void);
int StopControlAPI(void);
int SetAngularControl(void);
int SetCartesianControl(void);
int SendBasicTrajectory(api_point point);
int SendAdvanceTrajectory(api_point point);
int EraseAllTrajectories(void);
int MoveHome(void);
int GetGlobalTrajectoryInfo(api_queue *queue);
int GetCartesianPosition(api_hand *hand);
int GetAngularPosition(api_joints *degrees);
int GetAngularVelocity(api_joints *speeds);
int GetAngularCurrent(api_joints *amperes);
int GetAngularForce(api_joints *torques);
int GetAngularForceGravityFree(api_joints *torques);
int GetSensorsInfo(api_sensors *sensors);
int GetQuickStatus(api_flags *flags);
int RunGravityZEstimationSequence7DOF(void);

#endif
