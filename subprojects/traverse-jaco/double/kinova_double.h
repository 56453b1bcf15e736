/* Controls a double of Kinova's USB command library. Any thread may call these.
 *
 * No source gives the following magnitudes, so they are guesses:
 *   calls        2 to 4 ms each; a timeout 20 ms; a stall 5 s
 *   joints       50 ms lag; speed off by up to 3%; none under 0.1 deg/s; read in steps of 0.055 deg
 *   masses       upper arm 1.0 kg, forearm 0.8, wrist 0.4, hand and stick 1.4
 *   currents     unsigned; 0.05 A idle; 0.05 A per N m (wrist: 0.12); 0.2% more for each degree of
 *                warmth; friction 0.06 A and 0.1 A per rad/s, of which up to 0.04 A stays at rest;
 *                gear ripple 0.015 A; noise 0.02 A and 3% of the load; about every 10 s a burst of
 *                up to 0.4 A on a large joint, for 30 to 120 ms
 *   torques      zero on the first generation; on a JACO2, noise of 0.3 N m and a bias of up to 1
 *   contact      at the tip alone; 3000 N/m upwards and 600 N/m sideways; half of what gives way
 *                shows in the joint angles; friction 0.5
 *   temperature  from 30 Celsius, by 0.08 K/s per square ampere, cooling towards 25 in 900 s */
#ifndef KINOVA_DOUBLE_H
#define KINOVA_DOUBLE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum kinova_double_fault {
    KINOVA_DOUBLE_TIMEOUTS,        /* readings give 1022, while commands still arrive */
    KINOVA_DOUBLE_GARBAGE,         /* readings succeed with NaN, huge values or random bytes */
    KINOVA_DOUBLE_STALL,           /* the next call takes 5 s; this one then switches itself off */
    KINOVA_DOUBLE_UNPLUGGED,       /* 1015; afterwards the arm must be listed and selected again */
    KINOVA_DOUBLE_FLAKY,           /* one call in a hundred gives 1015 */
    KINOVA_DOUBLE_OVERHEATED,      /* the shoulder is 60 degrees hotter */
    KINOVA_DOUBLE_CONTROL_LOST,    /* as by the joystick or an emergency stop: control is off */
    KINOVA_DOUBLE_JAMMED,          /* commands are accepted and nothing moves */
    KINOVA_DOUBLE_HOME_HANGS,      /* MoveHome does not return while this is on */
    KINOVA_DOUBLE_NO_LINK_LIBRARY, /* InitAPI gives 2002 */
    KINOVA_DOUBLE_FAULTS,
} kinova_double_fault;

/* The callbacks run on whichever thread calls the double, and only `wait` may call it back. */
typedef struct kinova_double_setup {
    uint64_t seed;
    double (*clock)(void *user); /* NULL: CLOCK_MONOTONIC */
    /* Passes the time that a call blocks. NULL: it sleeps; or, with `clock`, calls take no time. */
    void (*wait)(void *user, double seconds);
    void *clock_user;
    /* The height above the ground of a point in the robot's frame. NULL: there is no ground. */
    double (*ground)(void *user, const double point[3]);
    void *ground_user;

    double mount[3], mount_yaw, stick_length; /* the CTU mount, and 0.25 m */
    double degrees[6];                        /* the joints at the start: Kinova's home pose */
    double call_time;                         /* the mean */
    double stiffness, friction;
    double amperes_per_torque;
    double temperature;
    double tool_offset; /* added to the hand's reported height */
    int version[3];     /* 5.2.0 */
    int robot_type;     /* 0: the first generation. 3: a JACO2, with torque sensors. */
    int arms;           /* 1. Their serial numbers are "PJ0001" and so on. */
    bool homed;         /* true */
    /* false: contact adds to every current. true: it acts against gravity, so some first fall. */
    bool contact_unloads;
} kinova_double_setup;

/* Times are on the double's clock, and NaN for never. */
typedef struct kinova_double_view {
    double tip[3]; /* the true one, in the robot's frame */
    double tip_speed;
    double degrees[6]; /* true */
    double force, peak_force;
    double slid;           /* how far the tip has slid over the ground */
    double temperature;    /* of the hottest joint */
    double last_speeds[6]; /* of the latest velocity point, in its own units */
    double last_point_time, last_stop_time, last_erase_time;
    long points;   /* that were sent */
    long commands; /* all calls that could change the arm's motion or mode */
    long finger_commands;
    long overlaps; /* calls that were refused since another was under way */
    int queued, most_queued;
    bool initialised, in_control;
} kinova_double_view;

kinova_double_setup kinova_double_defaults(void);

/* A cold arm with no faults and no history. NULL gives the defaults. */
void kinova_double_reset(const kinova_double_setup *setup);

void kinova_double_set_fault(kinova_double_fault fault, bool on);

/* Puts the joints somewhere, as a person with the joystick would. The arm then counts as homed. */
void kinova_double_move_by_hand(const double degrees[6]);

kinova_double_view kinova_double_inspect(void);

/* The file of this double, for dlopen(). */
const char *kinova_double_path(void);

#endif
