/* The inside of a follower. */
#ifndef TRV_NAV_FOLLOWER_H
#define TRV_NAV_FOLLOWER_H

#include "nav/sight.h"
#include "nav/skid.h"
#include "nav/track.h"
#include <traverse/follower.h>

/* A sharper bend at one point is turned on the spot. */
#define TRV_CORNER (35 * TRV_DEGREE)

/* A heading beside the path's, with which to get past what bars the way. */
typedef struct trv_veer {
    double angle;
    double from, to; /* in progress */
    int tries;       /* since the robot last got on */
} trv_veer;

/* Notices that the robot gets nowhere. It then turns on the spot, to veer or to face its way
 * exactly; and if that gets nowhere either, it moves a little to make room. */
typedef struct trv_shunt {
    double due; /* unless it has got on by this time, from: */
    double yaw, progress;
    double until; /* it shunts until this time */
    bool barred;  /* it has tried in vain to drive on */
    double way;   /* of the latest shunt: 1 or -1 */
} trv_shunt;

struct trv_follower {
    trv_robot_config robot;
    trv_follower_config config;
    trv_skid skid;
    trv_sight sight;

    trv_track track;
    double way; /* 1 forwards, -1 backing; the law and the shunt see a robot that drives forwards */
    double last_yaw; /* to turn to at the end, or NaN */
    double progress;
    double leg_start;
    double error;
    double berth;   /* the radius, or less while it leaves an obstacle near which it began */
    size_t subgoal; /* of the paper's law */
    trv_shunt shunt;
    trv_veer veer;
    bool lost; /* it heads straight for the path */
    bool pivoting;
    bool arrived; /* it stays so, however the robot skids as it turns */
    bool done;
};

/* Moves the progress on, and returns what to ask for. The follower has a path. */
trv_request trv_steer(trv_follower *self, trv_point place, double yaw);
trv_request trv_steer_by_schema(trv_follower *self, trv_point place, double yaw);

/* Each call at one place chooses the next heading to try: to one side, the other, and then none. */
void trv_try_veering(trv_follower *self, const trv_pose *pose, double yaw);

/* The last turn, once it has arrived. */
trv_request trv_finish(trv_follower *self, double yaw);

/* These two lower a request for what the follower sees, and return false if it is blocked. The
 * first looks along the path; the second the way that the robot would really move. */
bool trv_slow_for_way(trv_follower *self, trv_point place, trv_request *request);
bool trv_brake_for_heading(const trv_follower *self, trv_point place, double yaw,
                           trv_request *request);

/* Returns the request, or a shunt in its place. */
trv_request trv_shunt_if_stuck(trv_follower *follower, const trv_state *state, double yaw,
                               trv_request request);

#endif
