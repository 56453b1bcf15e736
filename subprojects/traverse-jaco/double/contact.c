/* The tip on the ground: a spring between where it is and where it would be, with dry friction. */
#include "machine.h"
#include <string.h>

#define SIDEWAYS_STIFFNESS 600.0
#define PROBE 0.001 /* for the ground's slope */

enum { HALVINGS = 12 };

static double height_of(const machine *arm, const double point[3])
{
    return arm->setup.ground ? arm->setup.ground(arm->setup.ground_user, point) : INFINITY;
}

static void find_free_tip(machine *arm)
{
    turn_about_z(arm->links.tip, arm->setup.mount_yaw, arm->free_tip);
    for (int c = 0; c < 3; c++)
        arm->free_tip[c] += arm->setup.mount[c];
}

static void lift(machine *arm)
{
    arm->touching = false;
    memcpy(arm->view.tip, arm->free_tip, sizeof arm->free_tip);
    memset(arm->force, 0, sizeof arm->force);
}

void contact_place_tip(machine *arm)
{
    find_free_tip(arm);
    lift(arm);
}

/* Moves the true tip to where its way met the ground. */
static void land(machine *arm)
{
    double *tip = arm->view.tip;
    tip[2] -= fmin(height_of(arm, tip), 0); /* the ground may have come up to meet it */
    for (int i = 1; i <= HALVINGS; i++) {
        double middle[3];
        for (int c = 0; c < 3; c++)
            middle[c] = tip[c] + ldexp(arm->free_tip[c] - tip[c], -i);
        if (height_of(arm, middle) >= 0)
            memcpy(tip, middle, sizeof middle);
    }
    arm->touching = true;
}

static void find_normal(const machine *arm, double normal[3])
{
    for (int c = 0; c < 3; c++) {
        double point[3] = {arm->view.tip[0], arm->view.tip[1], arm->view.tip[2]};
        point[c] += PROBE;
        const double ahead = height_of(arm, point);
        point[c] -= 2 * PROBE;
        normal[c] = ahead - height_of(arm, point);
    }
    const double length = sqrt(dot(normal, normal));
    for (int c = 0; c < 3; c++)
        normal[c] = length > 0 && isfinite(length) ? normal[c] / length : c == 2;
}

static void spring(const machine *arm, const double stretch[3], double force[3])
{
    force[0] = SIDEWAYS_STIFFNESS * stretch[0];
    force[1] = SIDEWAYS_STIFFNESS * stretch[1];
    force[2] = arm->setup.stiffness * stretch[2];
}

static void find_force(machine *arm)
{
    double stretch[3];
    for (int c = 0; c < 3; c++)
        stretch[c] = arm->view.tip[c] - arm->free_tip[c];
    spring(arm, stretch, arm->force);
}

/* Lets the tip slip along the ground until friction can hold it. */
static void slide(machine *arm)
{
    double normal[3];
    double tangent[3];
    find_normal(arm, normal);
    const double pressing = dot(arm->force, normal);
    for (int c = 0; c < 3; c++)
        tangent[c] = arm->force[c] - pressing * normal[c];
    const double shear = sqrt(dot(tangent, tangent));
    const double excess = shear - arm->setup.friction * fmax(pressing, 0);
    if (!(excess > 0))
        return;
    for (int c = 0; c < 3; c++)
        tangent[c] /= shear;
    double relief[3];
    spring(arm, tangent, relief);
    const double along = dot(relief, tangent);
    const double slip = excess / fmax(along - arm->setup.friction * dot(relief, normal), along / 2);
    for (int c = 0; c < 3; c++)
        arm->view.tip[c] -= slip * tangent[c];
    arm->view.slid += slip;
    find_force(arm);
}

void contact_tick(machine *arm)
{
    double moved[3] = {arm->free_tip[0], arm->free_tip[1], arm->free_tip[2]};
    find_free_tip(arm);
    for (int c = 0; c < 3; c++)
        moved[c] -= arm->free_tip[c];
    arm->view.tip_speed = sqrt(dot(moved, moved)) / TICK;
    if (height_of(arm, arm->free_tip) < 0) {
        if (!arm->touching)
            land(arm);
        find_force(arm);
        slide(arm);
    } else {
        lift(arm);
    }
    arm->view.force = sqrt(dot(arm->force, arm->force));
    arm->view.peak_force = fmax(arm->view.peak_force, arm->view.force);
}
