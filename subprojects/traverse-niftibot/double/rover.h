/* The double's insides. All but rover_enter() need the lock, which waiting gives up meanwhile. */
#ifndef ROVER_H
#define ROVER_H

#include "rover_double.h"
#include "rover_symbols.h"
#include <math.h>

#define ROVER_COUNT (2 * M_PI / 6000)

enum { ROVER_BAD_ID = 2, ROVER_CANNOT_SEND = 4, ROVER_BAD_MODE = 7 };

typedef struct rover_state {
    rover_settings settings;
    rover_record record;
    trv_base_adapter plant;        /* `size` is 0 for the built-in one */
    unsigned faults[ROVER_FAULTS]; /* a bit for each drive */
    uint64_t random;
    unsigned trips_under_way;
    bool flippers_ready;
    double geometry[ROVER_GEOMETRY_VALUES];

    double time; /* up to which the plant has been followed */
    double belt_speeds[2];
    double belt_travel[2];
    double differential;
    double currents[ROVER_DRIVES]; /* as the drives read them */
    double loads[TRV_FLIPPERS];

    double brake;
    double scanning_speed;
    double scanner_angle;
} rover_state;

extern rover_state rover;

void rover_lock(void);
void rover_unlock(void);

/* Takes the lock for a function of librover that needs nrInit(). */
void rover_enter(void);
int rover_leave(int code);

double rover_now(void);
void rover_wait(double seconds);
double rover_uniform(void); /* from -1 to 1 */
bool rover_has(rover_fault fault, int drive);

/* A request and its reply. rover_send() returns once the drive has the request, or with an error;
 * rover_reply() waits, and gives what the caller gets of `value`. */
int rover_send(int drive);
double rover_reply(int drive, double value);

/* Whole trips, whose replies do not matter. */
int rover_trips(int drive, int count);

/* Brings the plant up to now, and passes the commands on to it. */
void rover_follow_plant(void);
void rover_adopt_plant(void);

#endif
