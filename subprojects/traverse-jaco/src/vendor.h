/* Kinova's USB command library, loaded at run time. Every call blocks, and none may overlap. */
#ifndef JACO_VENDOR_H
#define JACO_VENDOR_H

#include "kinematics.h"
#include <traverse/jaco.h>

typedef enum jaco_call {
    CALL_VERSION,
    CALL_INIT,
    CALL_CLOSE,
    CALL_REFRESH,
    CALL_LIST,
    CALL_SELECT,
    CALL_START,
    CALL_STOP,
    CALL_ERASE,
    CALL_JOINT_CONTROL,
    CALL_SEND,
    CALL_HOME,
    CALL_ANGLES,
    CALL_HAND,
    CALL_CURRENTS,
    CALL_TORQUES,
    CALL_SENSORS,
    CALL_FLAGS,
    CALL_COUNT,
} jaco_call;

enum { SERIAL_SIZE = 20, REPLY_FLOATS = 16 };

/* Large enough for any reply in either layout. What is read here lies alike in both. */
typedef union jaco_reply {
    float values[REPLY_FLOATS];
    unsigned char flags[REPLY_FLOATS * sizeof(float)];
} jaco_reply;

typedef struct jaco_vendor {
    void *library;
    void (*calls[CALL_COUNT])(void);
    bool seven_slots; /* the newer layout, with room for a seventh joint */
    bool initialised;
    bool abandoned; /* a call never returned, so the library must stay as it is */
    char serial[SERIAL_SIZE + 1];
} jaco_vendor;

trv_status jaco_vendor_load(jaco_vendor *vendor, const char *library);
void jaco_vendor_unload(jaco_vendor *vendor);

/* Finds the arm with `vendor->serial`, or the only one if that is empty, and addresses it. */
trv_status jaco_vendor_select(jaco_vendor *vendor);

trv_status jaco_vendor_command(const jaco_vendor *vendor, jaco_call call);
trv_status jaco_vendor_read(const jaco_vendor *vendor, jaco_call call, jaco_reply *reply);
trv_status jaco_vendor_send(const jaco_vendor *vendor, const jaco_joints *speeds);

/* Gives up control and empties the queue. It tries the second even if the first fails. */
trv_status jaco_vendor_halt(const jaco_vendor *vendor);

/* Kinova's homing, which is given up after `time_limit` real seconds. */
trv_status jaco_vendor_home(jaco_vendor *vendor, double time_limit);

const char *jaco_call_name(jaco_call call);

#endif
