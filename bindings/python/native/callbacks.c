#include "native/convert.h" /* Python.h must come first */

#include "native/callbacks.h"

/* The two arguments of Py_BuildValue()'s "O&". */
#define ADDRESS(pointer) PyLong_FromVoidPtr, (void *)(pointer)
#define TEXT(text) trvpy_text_at, (void *)(text)

bool trvpy_progress(void *user, const char *stage, double fraction)
{
    double goes_on = 0;
    return trvpy_ask(user, "progress", TRV_ERR_CANCELLED, &goes_on, "(sd)", stage, fraction) ==
               TRV_OK &&
           goes_on != 0;
}

static PyObject *lend_dem(void *dem)
{
    return PyCapsule_New(dem, "trv_dem", NULL);
}

trv_status trvpy_extract(void *user, const trv_dem *dem, double *features)
{
    return trvpy_ask(user, "extract", TRV_ERR_ARGUMENT, NULL, "(O&O&)", lend_dem, (void *)dem,
                     ADDRESS(features));
}

trv_status trvpy_read_state(void *user, trv_state *state)
{
    return trvpy_ask(user, "read_state", TRV_ERR_DEVICE, NULL, "(O&)", ADDRESS(state));
}

trv_status trvpy_set_track_speeds(void *user, const double speeds[2])
{
    if (speeds[0] == 0 && speeds[1] == 0)
        return trvpy_insist(user, "set_track_speeds", "((dd))", 0.0, 0.0);
    return trvpy_ask(user, "set_track_speeds", TRV_ERR_DEVICE, NULL, "((dd))", speeds[0],
                     speeds[1]);
}

static trv_status set_flippers(void *user, const char *method, const double values[TRV_FLIPPERS])
{
    return trvpy_ask(user, method, TRV_ERR_DEVICE, NULL, "((dddd))", values[0], values[1],
                     values[2], values[3]);
}

trv_status trvpy_set_flipper_angles(void *user, const double angles[TRV_FLIPPERS])
{
    return set_flippers(user, "set_flipper_angles", angles);
}

trv_status trvpy_set_torque_limits(void *user, const double limits[TRV_FLIPPERS])
{
    return set_flippers(user, "set_torque_limits", limits);
}

trv_status trvpy_stop(void *user)
{
    return trvpy_insist(user, "stop", "()");
}

bool trvpy_reaches(void *user, const double point[3])
{
    double reaches = 0;
    return trvpy_ask(user, "reaches", TRV_ERR_DEVICE, &reaches, "((ddd))", point[0], point[1],
                     point[2]) == TRV_OK &&
           reaches != 0;
}

trv_status trvpy_start_touch(void *user, const double start[3], const double end[3])
{
    return trvpy_ask(user, "start_touch", TRV_ERR_DEVICE, NULL, "((ddd)(ddd))", start[0], start[1],
                     start[2], end[0], end[1], end[2]);
}

trv_status trvpy_poll(void *user, trv_arm_report *report)
{
    return trvpy_ask(user, "poll", TRV_ERR_DEVICE, NULL, "(O&)", ADDRESS(report));
}

trv_status trvpy_abort(void *user)
{
    return trvpy_insist(user, "abort", "()");
}

trv_status trvpy_stow(void *user)
{
    return trvpy_ask(user, "stow", TRV_ERR_DEVICE, NULL, "()");
}

double trvpy_clock(void *user)
{
    double time = 0;
    return trvpy_ask(user, "clock", TRV_ERR_TIME, &time, "()") == TRV_OK ? time : NAN;
}

void trvpy_wait(void *user, double seconds)
{
    trvpy_ask(user, "wait", TRV_ERR_TIME, NULL, "(d)", seconds);
}

void trvpy_hear_check(void *user, const char *check, const char *fault)
{
    trvpy_ask(user, "hear_check", TRV_ERR_CANCELLED, NULL, "(O&O&)", TEXT(check), TEXT(fault));
}

trv_status trvpy_on_start(void *user, const trv_state *state)
{
    return trvpy_ask(user, "on_start", TRV_ERR_CANCELLED, NULL, "(O&)", ADDRESS(state));
}

trv_status trvpy_on_scan(void *user, const trv_cloud *cloud, const trv_state *state)
{
    return trvpy_ask(user, "on_scan", TRV_ERR_CANCELLED, NULL, "(O&O&)", ADDRESS(cloud),
                     ADDRESS(state));
}

trv_status trvpy_on_step(void *user, const trv_state *state, const trv_request *request,
                         const trv_command *command, const trv_decision *decision)
{
    return trvpy_ask(user, "on_step", TRV_ERR_CANCELLED, NULL, "(O&O&O&O&)", ADDRESS(state),
                     ADDRESS(request), ADDRESS(command), ADDRESS(decision));
}

trv_status trvpy_on_touch(void *user, const trv_touch *touch, const trv_state *state)
{
    return trvpy_ask(user, "on_touch", TRV_ERR_CANCELLED, NULL, "(O&O&)", ADDRESS(touch),
                     ADDRESS(state));
}

void trvpy_on_blind_drive(void *user, const trv_blind_drive *drive)
{
    trvpy_ask(user, "on_blind_drive", TRV_ERR_CANCELLED, NULL, "(O&)", ADDRESS(drive));
}

typedef struct way_back {
    trv_deliver_fn deliver;
    void *inbox;
} way_back;

trv_status trvpy_dispatch(void *user, const void *job, size_t job_bytes, size_t tasks,
                          trv_deliver_fn deliver, void *inbox)
{
    way_back courier = {deliver, inbox};
    return trvpy_ask(user, "dispatch", TRV_ERR_SYSTEM, NULL, "(y#nO&)", job, (Py_ssize_t)job_bytes,
                     (Py_ssize_t)tasks, ADDRESS(&courier));
}

trv_status trvpy_deliver(void *courier, const void *result, size_t length)
{
    const way_back *way = courier;
    return way->deliver(way->inbox, result, length);
}
