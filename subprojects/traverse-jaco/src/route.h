/* The way that the tip takes, as joint angles for each distance along it. */
#ifndef JACO_ROUTE_H
#define JACO_ROUTE_H

#include "workspace.h"

typedef enum jaco_leg_shape { LEG_OF_JOINTS, LEG_AROUND_FOOT, LEG_STRAIGHT } jaco_leg_shape;

typedef struct jaco_leg {
    jaco_leg_shape shape;
    jaco_vec from, to;
    double start, length, speed;
} jaco_leg;

enum { MOST_LEGS = 5 };

typedef struct jaco_route {
    const jaco_workspace *space;
    jaco_joints first, turn; /* the leg of joints */
    jaco_leg legs[MOST_LEGS];
    int count;
    double length;
    double lift_off; /* up to here the stick may be leaving the ground, which changes its load */
} jaco_route;

/* From any pose up to the travel height, across, and down to the goal. */
trv_status jaco_route_travel(jaco_route *route, const jaco_workspace *space,
                             const trv_jaco_config *config, const jaco_joints *start,
                             jaco_vec goal);

/* Straight back along a stroke. */
void jaco_route_retreat(jaco_route *route, jaco_vec from, jaco_vec to, double speed);

void jaco_route_add_stroke(jaco_route *route, jaco_vec from, jaco_vec to, double speed);
bool jaco_stroke_is_possible(const jaco_workspace *space, jaco_vec from, jaco_vec to);

const jaco_leg *jaco_route_leg(const jaco_route *route, double along);
bool jaco_route_joints(const jaco_route *route, double along, jaco_joints *joints);

#endif
