/* librover's functions, with their traps. Calls for several motors stop at the first error. */
#include "rover.h"
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TRACK_SEPARATION 0.397
#define WHEEL_RADIUS 0.089

/* One trip, which fetches `*source` as it is when the request arrives. */
static int fetch(int drive, const double *source, double *out)
{
    const int code = rover_send(drive);
    if (!code)
        *out = rover_reply(drive, *source);
    return code;
}

static int fetch_integer(int drive, double value, int *out)
{
    const int code = fetch(drive, &value, &value);
    if (!code)
        *out = isnan(value) ? -1 : (int)value;
    return code;
}

/* A command that takes effect with the last of its trips. */
static int store(int drive, int trips, double *target, double value, void (*note)(void))
{
    int code = rover_trips(drive, trips - 1);
    if (!code)
        code = rover_send(drive);
    if (code)
        return code;
    *target = value;
    if (note)
        note();
    rover_follow_plant();
    rover_reply(drive, 0);
    return 0;
}

static void enter_command(void)
{
    rover_enter();
    rover.record.commands++;
}

static void switch_motor(int drive, bool on)
{
    for (int fault = ROVER_EMERGENCY_STOP; fault < ROVER_FAULTS; fault++)
        on = on && !rover_has((rover_fault)fault, drive);
    rover.record.motor_on[drive] = on;
}

void nrGetDefaultParams(double geometry[ROVER_GEOMETRY_VALUES])
{
    static const double known[ROVER_GEOMETRY_VALUES] = {
        [0] = TRACK_SEPARATION,
        [1] = WHEEL_RADIUS,
        [2] = 0.5,
        [3] = 0.097,
        [4] = 0.34,
        [5] = 0.05,
        [6] = 0.1937,
        [7] = 0.2502,
        [9] = 0.1427,
        [12] = 0.1694,
        [19] = 0.0705,
        [20] = 0.6,
        [21] = 1.2 / TRACK_SEPARATION,
    };
    memcpy(geometry, known, sizeof known);
}

void nrGetRoverParams(double geometry[ROVER_GEOMETRY_VALUES])
{
    rover_enter();
    memcpy(geometry, rover.geometry, sizeof rover.geometry);
    rover_unlock();
}

static bool start_flippers(bool calibrate)
{
    rover.flippers_ready = !rover_has(ROVER_EMERGENCY_STOP, ROVER_LEFT_TRACK);
    if (!rover.flippers_ready || !calibrate)
        return rover.flippers_ready;
    double longest = 0;
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        double *target = &rover.record.flipper_targets[i];
        *target = (i < TRV_REAR_LEFT ? -0.75 : 0.75) * M_PI + 2 * M_PI * rover.settings.turns[i];
        longest = fmax(longest, fabs(*target - rover.record.flippers[i]));
    }
    for (int slice = 0; slice < longest / (M_PI / 8) / 0.1; slice++) {
        rover_follow_plant();
        rover_wait(0.1);
    }
    return true;
}

void nrInit(const char *device, const double *geometry, int calibrate)
{
    /* The original has a default device, which a test must never open. */
    const int descriptor = device ? open(device, O_RDWR | O_CLOEXEC) : -1;
    if (descriptor < 0)
        exit(1);
    close(descriptor);
    rover_lock();
    rover_follow_plant();
    rover.record.initialised = true;
    rover.record.inits++;
    nrGetDefaultParams(rover.geometry);
    if (geometry)
        memcpy(rover.geometry, geometry, sizeof rover.geometry);
    for (int id = 0; id < ROVER_DRIVES; id++)
        switch_motor(id, true);
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        rover.record.current_limits[i] = 16;
        rover.record.flipper_targets[i] = rover.record.flippers[i];
    }
    rover_follow_plant();
    rover_wait(3);
    start_flippers(calibrate);
    rover_unlock();
}

void nrDestroy(void)
{
    rover_enter();
    rover.record.initialised = false; /* and the tracks run on */
    rover_unlock();
}

int nrInitFlippers(int calibrate)
{
    enter_command();
    return rover_leave(start_flippers(calibrate));
}

int nrGetFlippersInitState(void)
{
    rover_enter();
    return rover_leave(rover.flippers_ready);
}

int nrEnable(int on)
{
    enter_command();
    rover.record.enables++;
    for (int i = 0; i < 6; i++) {
        const int drive = ROVER_LEFT_TRACK + (i + 2) % 6; /* the tracks come last */
        if (rover_trips(drive, 1) == 0)
            switch_motor(drive, on);
        rover_wait(0.15);
    }
    return rover_leave((int)(1000 * rover_uniform()));
}

static void note_speeds(void)
{
    rover_record *record = &rover.record;
    record->speeds_time = rover_now();
    if (record->track_speeds[0] != 0 || record->track_speeds[1] != 0)
        record->stopped_since = NAN;
    else if (isnan(record->stopped_since))
        record->stopped_since = record->speeds_time;
}

int nrSetSpeedLR(double left, double right)
{
    enter_command();
    double *speeds = rover.record.track_speeds;
    const int code = store(ROVER_LEFT_TRACK, 2, &speeds[0], left, note_speeds);
    return rover_leave(code ? code : store(ROVER_RIGHT_TRACK, 2, &speeds[1], right, note_speeds));
}

int nrGetSpeedLR(double *left, double *right)
{
    rover_enter();
    const int code = fetch(ROVER_LEFT_TRACK, &rover.belt_speeds[0], left);
    return rover_leave(code ? code : fetch(ROVER_RIGHT_TRACK, &rover.belt_speeds[1], right));
}

int nrSetSpeed(double speed, double yaw_rate)
{
    const double turning = yaw_rate * TRACK_SEPARATION / 2;
    return nrSetSpeedLR(speed - turning, speed + turning);
}

int nrGetSpeed(double *speed, double *yaw_rate)
{
    double left = 0;
    double right = 0;
    const int code = nrGetSpeedLR(&left, &right);
    *speed = (left + right) / 2;
    *yaw_rate = (right - left) / TRACK_SEPARATION;
    return code;
}

int nrGetEncodersLR(int *left, int *right)
{
    rover_enter();
    const double count = WHEEL_RADIUS * ROVER_COUNT;
    int code = fetch_integer(ROVER_LEFT_TRACK, rover.belt_travel[0] / count, left);
    if (!code)
        code = fetch_integer(ROVER_RIGHT_TRACK, rover.belt_travel[1] / count, right);
    return rover_leave(code);
}

int nrGetDifferentialAngles(double *left, double *right)
{
    rover_enter();
    const double angle = rover.differential + rover.settings.differential_bias;
    const double noise = rover.settings.differential_noise;
    const double angles[2] = {angle + noise * rover_uniform(), -angle + noise * rover_uniform()};
    const int code = fetch(ROVER_LEFT_TRACK, &angles[0], left);
    return rover_leave(code ? code : fetch(ROVER_RIGHT_TRACK, &angles[1], right));
}

static void note_flippers(void)
{
    rover.record.flippers_time = rover_now();
}

int nrSetFlipper(double angle, int id)
{
    enter_command();
    if (id < ROVER_FRONT_LEFT || id > ROVER_REAR_RIGHT)
        return rover_leave(ROVER_BAD_ID);
    double *target = &rover.record.flipper_targets[id - ROVER_FRONT_LEFT];
    return rover_leave(
        store(id, 3, target, trunc(angle / ROVER_COUNT) * ROVER_COUNT, note_flippers));
}

int nrSetFlippers(double fl, double fr, double rl, double rr)
{
    const double angles[TRV_FLIPPERS] = {fl, fr, rl, rr};
    int code = 0;
    for (int i = 0; i < TRV_FLIPPERS && !code; i++)
        code = nrSetFlipper(angles[i], ROVER_FRONT_LEFT + i);
    return code;
}

int nrGetFlippers(double *fl, double *fr, double *rl, double *rr)
{
    double *const angles[TRV_FLIPPERS] = {fl, fr, rl, rr};
    rover_enter();
    int code = 0;
    for (int i = 0; i < TRV_FLIPPERS && !code; i++) {
        code = fetch(ROVER_FRONT_LEFT + i, &rover.record.flippers[i], angles[i]);
        if (!code)
            *angles[i] = round(*angles[i] / ROVER_COUNT) * ROVER_COUNT;
    }
    return rover_leave(code);
}

int nrFlippersAngleReached(int *reached)
{
    rover_enter();
    int code = 0;
    *reached = 1;
    for (int i = 0; i < TRV_FLIPPERS && !code; i++) {
        code = rover_trips(ROVER_FRONT_LEFT + i, 1);
        const double left = fabs(rover.record.flipper_targets[i] - rover.record.flippers[i]);
        *reached = *reached && left <= rover.settings.shortfall + ROVER_COUNT;
    }
    return rover_leave(code);
}

static double peak_limit(double request)
{
    const double amperes = fabs(request);
    if (amperes <= 3 || amperes == 5)
        return amperes;
    return amperes < 5 ? 3 : 16;
}

int nrSetFlippersTorque(double front, double rear)
{
    enter_command();
    int code = 0;
    for (int i = 0; i < TRV_FLIPPERS && !code; i++) {
        const int drive = ROVER_FRONT_LEFT + i;
        const double limit = peak_limit(i < TRV_REAR_LEFT ? front : rear);
        code = rover_has(ROVER_WRONG_MODE, drive)
                   ? ROVER_BAD_MODE
                   : store(drive, 2, &rover.record.current_limits[i], limit, NULL);
    }
    return rover_leave(code);
}

int nrReadDOFCurrent(double *amperes, int id)
{
    rover_enter();
    if (id < 0)
        abort(); /* the original reads outside its array */
    return rover_leave(id >= ROVER_DRIVES ? ROVER_BAD_ID : fetch(id, &rover.currents[id], amperes));
}

int nrGetEstop(int *pressed)
{
    rover_enter();
    const bool down = rover_has(ROVER_EMERGENCY_STOP, ROVER_LEFT_TRACK);
    return rover_leave(fetch_integer(ROVER_LEFT_TRACK, down, pressed));
}

int nrGetBatteryLevel(double *percent, int *condition)
{
    rover_enter();
    double volts = 0;
    int code = rover_trips(ROVER_CORE, 3);
    if (!code)
        code = fetch(ROVER_CORE, &rover.settings.battery_volts, &volts);
    *percent = fmax(0, fmin((volts - 38) * 5, 100));
    *condition = (volts < 47) + (volts < 38);
    return rover_leave(code);
}

static int status_of(int drive)
{
    int status = rover.record.motor_on[drive] ? 1 << 4 : 0;
    if (rover_has(ROVER_OVERHEATING, drive))
        status |= 1 | 6 << 1;
    else if (rover_has(ROVER_UNDERVOLTAGE, drive))
        status |= 1 | 1 << 1;
    if (rover_has(ROVER_MOTOR_FAILURE, drive))
        status |= 1 << 6;
    if (drive >= ROVER_FRONT_LEFT &&
        fabs(rover.currents[drive]) >= rover.record.current_limits[drive - ROVER_FRONT_LEFT])
        status |= 1 << 13;
    return status;
}

static int failure_of(int drive)
{
    return rover_has(ROVER_MOTOR_FAILURE, drive);
}

static int fetch_registers(int (*value_of)(int drive), int *registers)
{
    rover_enter();
    int code = 0;
    for (int id = 0; id < ROVER_DRIVES && !code; id++)
        code = fetch_integer(id, value_of(id), &registers[id]);
    return rover_leave(code);
}

int nrGetControllersStatus(int *registers)
{
    return fetch_registers(status_of, registers);
}

int nrGetControllersError(int *registers)
{
    return fetch_registers(failure_of, registers);
}

int nrGetMotorsFailure(int *registers)
{
    return fetch_registers(failure_of, registers);
}

int nrSetBrake(int locked)
{
    enter_command();
    return rover_leave(store(ROVER_CORE, 1, &rover.brake, locked, NULL));
}

int nrGetBrake(int *locked)
{
    rover_enter();
    return rover_leave(fetch_integer(ROVER_CORE, rover.brake, locked));
}

int nrSetScanningSpeed(double speed)
{
    enter_command();
    return rover_leave(store(ROVER_CORE, 1, &rover.scanning_speed, speed, NULL));
}

int nrGetScanningSpeed(double *speed)
{
    rover_enter();
    return rover_leave(fetch(ROVER_CORE, &rover.scanning_speed, speed));
}

int nrGetScannerAngle(double *angle)
{
    rover_enter();
    return rover_leave(fetch(ROVER_CORE, &rover.scanner_angle, angle));
}

int nrGoMiddlePos(double offset)
{
    enter_command();
    return rover_leave(store(ROVER_CORE, 2, &rover.scanner_angle, offset, NULL) != 0);
}

int nrRestart3D(void)
{
    enter_command();
    return rover_leave(rover_trips(ROVER_CORE, 4));
}
