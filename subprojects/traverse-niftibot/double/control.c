/* The double's one robot, and the tests' hold on it. */
#include "rover.h"
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

rover_state rover;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void rover_lock(void)
{
    pthread_mutex_lock(&lock);
}

void rover_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

void rover_enter(void)
{
    rover_lock();
    if (!rover.record.initialised)
        abort(); /* the original follows a null pointer */
}

int rover_leave(int code)
{
    rover_unlock();
    return code;
}

double rover_now(void)
{
    if (rover.settings.clock)
        return rover.settings.clock(rover.settings.user);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void rover_wait(double seconds)
{
    void (*wait)(void *, double) = rover.settings.wait;
    void *user = rover.settings.user;
    if (seconds <= 0)
        return;
    rover_unlock();
    if (wait)
        wait(user, seconds);
    else
        nanosleep(&(struct timespec){(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)}, NULL);
    rover_lock();
}

rover_settings rover_double_defaults(void)
{
    return (rover_settings){
        .trip_time = 0.001,
        .stall_time = 5,
        .differential_noise = 0.002,
        .torque_per_ampere = 6.2,
        .battery_volts = 54,
    };
}

void rover_double_reset(const rover_settings *settings)
{
    rover_lock();
    rover = (rover_state){.settings = settings ? *settings : rover_double_defaults()};
    rover.random = rover.settings.seed;
    rover.record.speeds_time = rover.record.flippers_time = NAN;
    rover.time = rover.record.stopped_since = rover_now();
    rover_adopt_plant();
    rover_unlock();
}

/* For a program that only loads the double. */
__attribute__((constructor)) static void start_with_defaults(void)
{
    rover_double_reset(NULL);
}

bool rover_has(rover_fault fault, int drive)
{
    return (rover.faults[fault] >> drive) & 1U;
}

void rover_double_inject(rover_fault fault, int drive)
{
    rover_lock();
    rover_follow_plant();
    const bool all = drive == ROVER_ALL_DRIVES || fault == ROVER_EMERGENCY_STOP;
    rover.faults[fault] |= all ? ~0U : 1U << drive;
    for (int id = ROVER_LEFT_TRACK; id < ROVER_DRIVES; id++)
        if (fault >= ROVER_EMERGENCY_STOP && rover_has(fault, id))
            rover.record.motor_on[id] = false;
    rover_follow_plant();
    rover_unlock();
}

void rover_double_clear(rover_fault fault)
{
    rover_lock();
    rover.faults[fault] = 0;
    rover_unlock();
}

void rover_double_load(int flipper, double torque)
{
    rover_lock();
    rover_follow_plant();
    rover.loads[flipper] = torque;
    rover_unlock();
}

rover_record rover_double_inspect(void)
{
    rover_lock();
    rover_follow_plant();
    const rover_record record = rover.record;
    rover_unlock();
    return record;
}
