/* Exchanges on the CAN bus, and how they go wrong. */
#include "rover.h"

#define RECEIVE_TIMEOUT 0.01
#define STALL_SLICE 0.005

double rover_uniform(void)
{
    rover.random = rover.random * 6364136223846793005U + 1442695040888963407U;
    return (double)(rover.random >> 11) / 0x1p52 - 1;
}

static void stall(void)
{
    rover.record.stalling = true;
    const double end = rover_now() + rover.settings.stall_time;
    while (rover.faults[ROVER_STALL] && rover_now() < end)
        rover_wait(STALL_SLICE);
    rover.faults[ROVER_STALL] = 0;
    rover.record.stalling = false;
}

int rover_send(int drive)
{
    rover.record.trips++;
    rover.record.overlaps += rover.trips_under_way > 0;
    rover.trips_under_way++;
    if (rover_has(ROVER_STALL, drive) && !rover.record.stalling)
        stall();
    if (rover_has(ROVER_UNPLUGGED, drive)) {
        rover.trips_under_way--;
        return ROVER_CANNOT_SEND;
    }
    rover_follow_plant();
    return 0;
}

/* Four stray bytes: as a float they are mostly huge, and sometimes no number. */
static double garbage(void)
{
    const double draw = rover_uniform();
    return fabs(draw) < 0.2 ? NAN : draw * 2e9;
}

double rover_reply(int drive, double value)
{
    const bool lost = rover_has(ROVER_LOST_REPLIES, drive);
    const bool wrong = lost || rover_has(ROVER_GARBAGE, drive);
    const bool late = lost || rover_has(ROVER_STALE_REPLIES, drive);
    rover_wait(late ? RECEIVE_TIMEOUT : rover.settings.trip_time);
    rover.trips_under_way--;
    return wrong ? garbage() : value;
}

int rover_trips(int drive, int count)
{
    for (int i = 0; i < count; i++) {
        const int code = rover_send(drive);
        if (code)
            return code;
        rover_reply(drive, 0);
    }
    return 0;
}
