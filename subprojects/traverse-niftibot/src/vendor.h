/* The functions of librover that the adapter needs, found at run time. */
#ifndef TRV_NIFTIBOT_VENDOR_H
#define TRV_NIFTIBOT_VENDOR_H

#include <traverse/state.h>

/* librover numbers the lidar's drive 0, and the others from 1 in the order of our motors. */
enum { TRV_FIRST_MOTOR_ID = 1, TRV_FIRST_FLIPPER_ID = 3, TRV_DRIVES = 7 };

typedef struct trv_vendor {
    void *library;
    void (*init)(const char *device, void *geometry, int calibrate);
    void (*destroy)(void);
    int (*enable)(int on);
    int (*set_speeds)(double left, double right);
    int (*set_flipper)(double angle, int id);
    int (*set_current_limits)(double front, double rear);
    int (*get_speeds)(double *left, double *right);
    int (*get_flippers)(double *, double *, double *, double *);
    int (*get_current)(double *amperes, int id);
    int (*get_differential)(double *left, double *right);
    int (*get_emergency_stop)(int *pressed);
    int (*get_battery)(double *percent, int *condition);
    int (*get_status)(int registers[TRV_DRIVES]);
    int (*flippers_are_ready)(void);
} trv_vendor;

/* Loads and starts the library, if nothing is seen that would make it end the process. */
trv_status trv_vendor_open(trv_vendor *vendor, const char *library, const char *device,
                           bool calibrate);
void trv_vendor_close(trv_vendor *vendor);

/* librover's angles are about +y, which lowers a front tip and raises a rear one. */
static inline double trv_vendor_sign(int flipper)
{
    return flipper < TRV_REAR_LEFT ? -1 : 1;
}

#endif
