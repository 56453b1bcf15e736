#include "vendor.h"
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#define INSTALL "install Kinova's SDK 5.2 (the libraries of kinova-ros 1.1.1 or later)"

enum { SUCCESS = 1, MOST_DEVICES = 20, JOINT_SPEEDS = 8 };

static const char *const call_names[CALL_COUNT] = {
    [CALL_VERSION] = "GetAPIVersion",
    [CALL_INIT] = "InitAPI",
    [CALL_CLOSE] = "CloseAPI",
    [CALL_REFRESH] = "RefresDevicesList",
    [CALL_LIST] = "GetDevices",
    [CALL_SELECT] = "SetActiveDevice",
    [CALL_START] = "StartControlAPI",
    [CALL_STOP] = "StopControlAPI",
    [CALL_ERASE] = "EraseAllTrajectories",
    [CALL_JOINT_CONTROL] = "SetAngularControl",
    [CALL_SEND] = "SendAdvanceTrajectory",
    [CALL_HOME] = "MoveHome",
    [CALL_ANGLES] = "GetAngularPosition",
    [CALL_HAND] = "GetCartesianPosition",
    [CALL_CURRENTS] = "GetAngularCurrent",
    [CALL_TORQUES] = "GetAngularForceGravityFree",
    [CALL_SENSORS] = "GetSensorsInfo",
    [CALL_FLAGS] = "GetQuickStatus",
};

/* These three are passed by value, so their sizes must be exact. What follows the speeds stays
 * zero, which leaves the fingers alone. */
typedef struct device {
    char serial[SERIAL_SIZE];
    int32_t rest[10];
} device;

typedef struct six_slot_point {
    int32_t type;
    float unused[7], speeds[6], rest[15];
} six_slot_point;

typedef struct seven_slot_point {
    six_slot_point start;
    float more;
} seven_slot_point;

_Static_assert(sizeof(device) == 60, "KinovaDevice");
_Static_assert(sizeof(six_slot_point) == 116 && sizeof(seven_slot_point) == 120, "TrajectoryPoint");

/* Mirrors the library's own global state: a second user would steer the first one's arm. */
static atomic_flag in_use = ATOMIC_FLAG_INIT;

const char *jaco_call_name(jaco_call call)
{
    return call_names[call];
}

static const char *meaning_of(int code)
{
    switch (code) {
    case 1008:
        return "the USB device cannot be claimed; check the udev rule, and that no other program "
               "uses the arm";
    case 1007:
    case 1011:
    case 1015:
        return "the arm is not found; check its power, the USB cable and the udev rule for 22cd";
    case 1012:
        return "the link is busy";
    case 1014:
    case 1016:
        return "a USB transfer failed; check the cable";
    case 1022:
        return "the arm timed out";
    case 1010:
    case 2101:
        return "the library is not initialised";
    case 2002:
        return "Kinova's link library is not loaded; put the folder of USBCommLayerUbuntu.so in "
               "LD_LIBRARY_PATH and install libusb-1.0";
    default:
        return code >= 2006 && code <= 2011
                   ? "Kinova's link library lacks a symbol; take both libraries from one release"
                   : "see Kinova's list of error codes";
    }
}

static trv_status judge(jaco_call call, int code)
{
    return code == SUCCESS ? TRV_OK
                           : trv_set_error(TRV_ERR_DEVICE, "jaco: %s gave %d: %s", call_names[call],
                                           code, meaning_of(code));
}

static trv_status find_calls(jaco_vendor *vendor)
{
    for (int call = 0; call < CALL_COUNT; call++) {
        void *symbol = dlsym(vendor->library, call_names[call]);
        if (!symbol)
            return trv_set_error(TRV_ERR_VERSION,
                                 "jaco: the library lacks %s, so it is too old or not Kinova's USB "
                                 "command library; " INSTALL,
                                 call_names[call]);
        memcpy(&vendor->calls[call], &symbol, sizeof symbol);
    }
    /* Both layouts give one version number, so only a symbol tells them apart. */
    vendor->seven_slots = dlsym(vendor->library, "RunGravityZEstimationSequence7DOF") != NULL;
    int version[3] = {0};
    ((int (*)(int *))vendor->calls[CALL_VERSION])(version);
    if (version[0] != 5 || version[1] < 2 || version[1] > (vendor->seven_slots ? 3 : 2))
        return trv_set_error(TRV_ERR_VERSION,
                             "jaco: the layouts of SDK version %d.%d.%d are unknown; " INSTALL,
                             version[0], version[1], version[2]);
    return TRV_OK;
}

trv_status jaco_vendor_load(jaco_vendor *vendor, const char *library)
{
    if (atomic_flag_test_and_set(&in_use))
        return trv_set_error(TRV_ERR_DEVICE, "jaco: this process has an arm open already");
    vendor->library = dlopen(library ? library : "USBCommandLayerUbuntu.so", RTLD_NOW);
    char cause[TRV_JACO_CAUSE_SIZE] = "";
    if (!vendor->library)
        snprintf(cause, sizeof cause, "%s", dlerror());
    if (!vendor->library && !library)
        vendor->library = dlopen("Kinova.API.USBCommandLayerUbuntu.so", RTLD_NOW);
    if (!vendor->library) {
        atomic_flag_clear(&in_use);
        return trv_set_error(TRV_ERR_IO, "jaco: %s; " INSTALL ", or set `library` to its path",
                             cause);
    }
    trv_status status = find_calls(vendor);
    if (status == TRV_OK)
        status = jaco_vendor_command(vendor, CALL_INIT);
    vendor->initialised = status == TRV_OK;
    return status;
}

void jaco_vendor_unload(jaco_vendor *vendor)
{
    if (!vendor->library || vendor->abandoned)
        return;
    if (vendor->initialised)
        ((int (*)(void))vendor->calls[CALL_CLOSE])();
    dlclose(vendor->library);
    atomic_flag_clear(&in_use);
}

/* Kinova pads serial numbers with blanks. */
static void copy_serial(const device *arm, char serial[SERIAL_SIZE + 1])
{
    size_t length = strnlen(arm->serial, SERIAL_SIZE);
    while (length > 0 && arm->serial[length - 1] == ' ')
        length--;
    memcpy(serial, arm->serial, length);
    serial[length] = '\0';
}

trv_status jaco_vendor_select(jaco_vendor *vendor)
{
    device arms[MOST_DEVICES] = {0};
    int code = 0;
    /* Its code adds nothing to that of the list. */
    ((int (*)(void))vendor->calls[CALL_REFRESH])();
    const int count = ((int (*)(device *, int *))vendor->calls[CALL_LIST])(arms, &code);
    if (code != SUCCESS || count < 1 || count > MOST_DEVICES)
        return judge(CALL_LIST, code == SUCCESS ? 1015 : code);
    const bool any = vendor->serial[0] == '\0';
    char serial[SERIAL_SIZE + 1];
    for (int i = 0; i < count; i++) {
        copy_serial(&arms[i], serial);
        if (any ? count == 1 : strcmp(serial, vendor->serial) == 0) {
            memcpy(vendor->serial, serial, sizeof serial);
            return judge(CALL_SELECT, ((int (*)(device))vendor->calls[CALL_SELECT])(arms[i]));
        }
    }
    return trv_set_error(TRV_ERR_DEVICE,
                         "jaco: serial '%s' picks none of %d arms; set it to one such as '%s'",
                         vendor->serial, count, serial);
}

trv_status jaco_vendor_command(const jaco_vendor *vendor, jaco_call call)
{
    return judge(call, ((int (*)(void))vendor->calls[call])());
}

trv_status jaco_vendor_read(const jaco_vendor *vendor, jaco_call call, jaco_reply *reply)
{
    /* A reply that is never written then reads as garbage. */
    memset(reply, 0xff, sizeof *reply);
    return judge(call, ((int (*)(void *))vendor->calls[call])(reply));
}

trv_status jaco_vendor_send(const jaco_vendor *vendor, const jaco_joints *speeds)
{
    seven_slot_point point = {.start.type = JOINT_SPEEDS};
    for (int i = 0; i < DRIVEN_JOINTS; i++)
        point.start.speeds[i] = (float)(speeds->at[i] / DEGREE);
    void (*const send)(void) = vendor->calls[CALL_SEND];
    return judge(CALL_SEND, vendor->seven_slots ? ((int (*)(seven_slot_point))send)(point)
                                                : ((int (*)(six_slot_point))send)(point.start));
}

trv_status jaco_vendor_halt(const jaco_vendor *vendor)
{
    const trv_status stopped = jaco_vendor_command(vendor, CALL_STOP);
    const trv_status erased = jaco_vendor_command(vendor, CALL_ERASE);
    return erased != TRV_OK ? erased : stopped;
}
