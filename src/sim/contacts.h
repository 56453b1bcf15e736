/* Where the robot touches the ground, and how its belts grip there. */
#ifndef TRV_SIM_CONTACTS_H
#define TRV_SIM_CONTACTS_H

#include "sim/blocks.h"
#include "sim/rig.h"

typedef struct trv_contacts {
    const trv_blocks *ground;
    const trv_block **near; /* the blocks that overlap `near_bounds` */
    size_t near_count;
    trv_bounds near_bounds;
    dGeomID probe; /* takes the shape of each block in turn */
    dJointGroupID joints;
    double friction;
} trv_contacts;

trv_status trv_contacts_open(trv_contacts *contacts, const trv_blocks *ground, double friction);
void trv_contacts_release(trv_contacts *contacts);

/* Replaces the contact joints. A side's track and flippers run at that side's belt speed. */
void trv_contacts_update(trv_contacts *contacts, const trv_rig *rig, const double belt_speeds[2],
                         double time_step);

#endif
