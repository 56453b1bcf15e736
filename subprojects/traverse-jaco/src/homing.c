/* MoveHome has no timeout, so it runs on a thread that can be left behind. */
#include "vendor.h"
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#define NAP 0.01

enum { COLD_START_NAPS = 5, NAPS_AFTER_HALT = 50 };

/* Static, since a thread that is left behind outlives its caller. One arm is open at a time. */
static struct {
    int (*move_home)(void);
    atomic_bool returned;
} homing;

static void *home(void *unused)
{
    homing.move_home(); /* the arm's flags tell afterwards whether it worked */
    atomic_store(&homing.returned, true);
    return unused;
}

static bool has_returned_within(long naps)
{
    for (; naps > 0 && !atomic_load(&homing.returned); naps--)
        nanosleep(&(struct timespec){.tv_nsec = (long)(NAP * 1e9)}, NULL);
    return atomic_load(&homing.returned);
}

/* A cold arm may ignore the first start. */
static trv_status take_control(const jaco_vendor *vendor)
{
    trv_status status = jaco_vendor_command(vendor, CALL_START);
    if (status == TRV_OK)
        status = jaco_vendor_halt(vendor);
    nanosleep(&(struct timespec){.tv_nsec = (long)(COLD_START_NAPS * NAP * 1e9)}, NULL);
    return status == TRV_OK ? jaco_vendor_command(vendor, CALL_START) : status;
}

trv_status jaco_vendor_home(jaco_vendor *vendor, double time_limit)
{
    homing.move_home = (int (*)(void))vendor->calls[CALL_HOME];
    atomic_store(&homing.returned, false);
    const trv_status status = take_control(vendor);
    if (status != TRV_OK)
        return status;
    pthread_t thread;
    if (pthread_create(&thread, NULL, home, NULL) != 0) {
        jaco_vendor_halt(vendor);
        return trv_set_error(TRV_ERR_SYSTEM, "jaco: cannot start a thread for homing");
    }
    if (has_returned_within(lround(time_limit / NAP))) {
        pthread_join(thread, NULL);
        return jaco_vendor_halt(vendor);
    }
    /* The one place where calls overlap: an arm that may be moving is the greater risk. */
    if (jaco_vendor_halt(vendor) != TRV_OK)
        jaco_vendor_halt(vendor);
    vendor->abandoned = !has_returned_within(NAPS_AFTER_HALT);
    if (vendor->abandoned)
        pthread_detach(thread);
    else
        pthread_join(thread, NULL);
    return trv_set_error(TRV_ERR_DEVICE,
                         "jaco: MoveHome did not return in %g s; home the arm with its joystick, "
                         "and start this program again",
                         time_limit);
}
