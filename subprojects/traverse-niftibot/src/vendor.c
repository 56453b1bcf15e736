#include "vendor.h"
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

/* librover has one instance, which a second start would overwrite. */
static atomic_flag in_use = ATOMIC_FLAG_INIT;

static const struct {
    const char *name;
    size_t offset;
} symbols[] = {
    {"nrInit", offsetof(trv_vendor, init)},
    {"nrDestroy", offsetof(trv_vendor, destroy)},
    {"nrEnable", offsetof(trv_vendor, enable)},
    {"nrSetSpeedLR", offsetof(trv_vendor, set_speeds)},
    {"nrSetFlipper", offsetof(trv_vendor, set_flipper)},
    {"nrSetFlippersTorque", offsetof(trv_vendor, set_current_limits)},
    {"nrGetSpeedLR", offsetof(trv_vendor, get_speeds)},
    {"nrGetFlippers", offsetof(trv_vendor, get_flippers)},
    {"nrReadDOFCurrent", offsetof(trv_vendor, get_current)},
    {"nrGetDifferentialAngles", offsetof(trv_vendor, get_differential)},
    {"nrGetEstop", offsetof(trv_vendor, get_emergency_stop)},
    {"nrGetBatteryLevel", offsetof(trv_vendor, get_battery)},
    {"nrGetControllersStatus", offsetof(trv_vendor, get_status)},
    {"nrGetFlippersInitState", offsetof(trv_vendor, flippers_are_ready)},
};

static trv_status find_symbols(trv_vendor *vendor, const char *library)
{
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        void *address = dlsym(vendor->library, symbols[i].name);
        if (!address)
            return trv_set_error(TRV_ERR_VERSION,
                                 "niftibot: %s has no %s, so it is %s; install the one from "
                                 "github.com/NIFTi-BlueBotics/Librover",
                                 library, symbols[i].name,
                                 i == 0 ? "another project's library"
                                        : "an unknown version of librover");
        memcpy((char *)vendor + symbols[i].offset, &address, sizeof address);
    }
    return TRV_OK;
}

static const char *advice_for(int error)
{
    if (error == EACCES || error == EPERM)
        return "give this user access with a udev rule";
    if (error == EBUSY)
        return "stop the program that uses it, such as the ROS driver";
    return "check the path, the USB cable, and that the CPC-USB kernel driver is loaded";
}

/* nrInit() ends the process if the device will not open. */
static trv_status try_device(const char *device)
{
    const int descriptor = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    const int error = errno;
    if (descriptor < 0)
        return trv_set_error(TRV_ERR_DEVICE, "niftibot: cannot open the device %s: %s; %s", device,
                             strerror(error), advice_for(error));
    close(descriptor);
    return TRV_OK;
}

static void unload(trv_vendor *vendor)
{
    if (vendor->library)
        dlclose(vendor->library);
    vendor->library = NULL;
    atomic_flag_clear(&in_use);
}

trv_status trv_vendor_open(trv_vendor *vendor, const char *library, const char *device,
                           bool calibrate)
{
    if (atomic_flag_test_and_set(&in_use))
        return trv_set_error(TRV_ERR_DEVICE,
                             "niftibot: a robot is already open, and librover serves only one");
    vendor->library = dlopen(library, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!vendor->library) {
        unload(vendor);
        return trv_set_error(TRV_ERR_IO,
                             "niftibot: cannot load %s (%s); install librover from "
                             "github.com/NIFTi-BlueBotics/Librover, or set `library` to its path",
                             library, dlerror());
    }
    trv_status status = find_symbols(vendor, library);
    if (status == TRV_OK)
        status = try_device(device);
    if (status == TRV_OK)
        vendor->init(device, NULL, calibrate); /* the geometry's size differs between versions */
    else
        unload(vendor);
    return status;
}

void trv_vendor_close(trv_vendor *vendor)
{
    if (!vendor->library)
        return;
    vendor->destroy();
    unload(vendor);
}
