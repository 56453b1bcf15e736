/* The double's insides. It shares no code with the adapter, so that one can check the other. */
#ifndef KINOVA_DOUBLE_MACHINE_H
#define KINOVA_DOUBLE_MACHINE_H

#include "kinova_double.h"
#include <math.h>

#define TICK 0.01
#define RADIANS (M_PI / 180)

enum { JOINTS = 6, QUEUE_SIZE = 2000 };
enum { HAND_POSITION = 1, JOINT_POSITION = 2, HAND_VELOCITY = 7, JOINT_VELOCITY = 8 };

/* Frames 0 to 6 in the arm's own: an origin, and the x, y and z axes. */
typedef struct linkage {
    double origin[JOINTS + 1][3];
    double axes[JOINTS + 1][3][3];
    double tip[3];
} linkage;

typedef struct queued_point {
    int type;
    double values[JOINTS];
} queued_point;

typedef struct machine {
    kinova_double_setup setup;
    kinova_double_view view;
    bool faults[KINOVA_DOUBLE_FAULTS];
    uint64_t random;
    double time; /* of the latest tick */
    double now;

    bool listed, selected, in_call, warm, joint_control, homed;
    queued_point queue[QUEUE_SIZE];
    int head;

    double angles[JOINTS], speeds[JOINTS]; /* radians, as if nothing gave way */
    linkage links;
    double speed_errors[JOINTS], stiction[JOINTS], torque_bias[JOINTS], temperatures[JOINTS];
    int burst_joint;
    double burst_amperes, burst_end;

    /* In the robot's frame. */
    bool touching;
    double free_tip[3]; /* where the tip would be without the ground */
    double force[3];
} machine;

static inline double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* control.c: the one machine, locked and brought up to the present. */
machine *machine_enter(void);
void machine_leave(void);
void machine_wait(machine *arm, double seconds); /* unlocks it meanwhile */
double machine_uniform(machine *arm, double least, double most);
double machine_normal(machine *arm);

/* linkage.c */
void linkage_update(machine *arm, const double angles[JOINTS], linkage *links);
void linkage_euler(const linkage *links, double euler[3]);
void linkage_point_speed(const linkage *links, int joint, const double point[3], double speed[3]);
/* The joint speeds that give a point this speed (3 rows), or the hand this twist (6 rows). */
void linkage_solve(const linkage *links, const double point[3], int rows, const double *wanted,
                   double speeds[JOINTS]);
void turn_about_z(const double vector[3], double angle, double turned[3]);

/* controller.c */
void controller_tick(machine *arm);
bool controller_enqueue(machine *arm, const queued_point *point);

/* contact.c */
void contact_place_tip(machine *arm);
void contact_tick(machine *arm);

/* body.c */
void body_tick(machine *arm);
void body_read_angles(machine *arm, double angles[JOINTS]);
void body_read_currents(machine *arm, double amperes[JOINTS]);
void body_read_torques(machine *arm, bool with_gravity, double torques[JOINTS]);
double body_temperature(const machine *arm, int joint);

#endif
