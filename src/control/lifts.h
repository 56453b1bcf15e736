/* How high each part of one side must be to clear its profile, at one slope of the track.
 *
 * The stations are as far apart as the profile's points. A part's outline is therefore the same
 * over the points of every station, and is worked out once for all. */
#ifndef TRV_CONTROL_LIFTS_H
#define TRV_CONTROL_LIFTS_H

#include "control/angle_pairs.h"
#include "control/profile.h"

/* Room for the stations, in whole vectors. */
enum { TRV_STATION_ROOM = 20 };

/* The ground of one strip, with no ground for TRV_STATION_ROOM points beyond either end. */
typedef struct trv_strip_ground {
    double heights[TRV_DEM_MAX_ROWS + 2 * TRV_STATION_ROOM];
    double dips[TRV_DEM_MAX_ROWS + 2 * TRV_STATION_ROOM]; /* the lower of it and the one before */
} trv_strip_ground;

/* One side on its profile. x counts from the centre of mass at the first station. */
typedef struct trv_side {
    const trv_robot_config *robot;
    double ahead;               /* -1 when reversing */
    double tips[TRV_ANGLES][2]; /* outwards and up from the axle */
    double first, spacing;      /* as the profile's */
    int count;
    trv_strip_ground strips[TRV_STRIPS];
} trv_side;

/* At each station: the height of the centre of mass, and how far ahead of it the part touches. */
typedef struct trv_lift {
    double height[TRV_STATION_ROOM];
    double lever[TRV_STATION_ROOM];
} trv_lift;

typedef struct trv_lifts {
    double sine, cosine; /* of the slope */
    trv_lift body;
    bool on_hull[TRV_STATION_ROOM];
    trv_lift flippers[2][TRV_ANGLES];
} trv_lifts;

/* `x` is that of the centre of mass at the first station. */
void trv_side_lay(trv_side *side, const trv_profile *profile, const trv_robot_config *robot,
                  trv_direction direction, double x);

/* Sets the slope, and finds the body's lift. */
void trv_lift_body(trv_lifts *lifts, const trv_side *side, double nose_up);

/* Adds that of the front (0) or the rear (1) flipper. */
void trv_lift_flipper(trv_lifts *lifts, const trv_side *side, int end, int angle);

#endif
