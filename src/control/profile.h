/* The ground under one side of the robot, as points along its way. */
#ifndef TRV_CONTROL_PROFILE_H
#define TRV_CONTROL_PROFILE_H

#include <traverse/dem.h>

typedef enum trv_strip { TRV_STRIP_TRACK, TRV_STRIP_FLIPPER, TRV_STRIP_HULL, TRV_STRIPS } trv_strip;

enum { TRV_EDGE_BLUR = 3 }; /* points over which an edge may be smeared */

typedef struct trv_profile {
    double first; /* the x of the first point */
    double spacing;
    int count;
    double heights[TRV_STRIPS][TRV_DEM_MAX_ROWS];
} trv_profile;

/* The robot on both its profiles. */
typedef struct trv_side_view {
    trv_profile profiles[2]; /* left, right */
    double x;                /* of the centre of mass */
    double nose_up;
    double roll;
    bool driving;       /* the last step commanded a speed */
    double belt_travel; /* since the last step */
} trv_side_view;

/* The highest point of a strip between two places; -INFINITY if there is none. */
double trv_profile_top(const trv_profile *profile, trv_strip strip, double from, double to);

/* A DEM whose cells are half those of the robot's own. */
trv_status trv_profile_geometry(trv_dem_geometry *geometry, const trv_robot *robot);

/* Side 0 is the left. Unseen rows get a guess, which may place flippers but never clears a way. */
void trv_profile_read(trv_profile *profile, const trv_dem *dem, const trv_robot_config *robot,
                      int side);

#endif
