#include "control/decision.h"
#include <math.h>

static const struct {
    const char *name;
    const char *text;
} reasons[] = {
    [TRV_REASON_ERROR] = {"error", "the decision could not be made"},
    [TRV_REASON_CLEAR] = {"clear", "the way ahead is seen and passable"},
    [TRV_REASON_UNSEEN] = {"unseen", "too little of the ground ahead is seen"},
    [TRV_REASON_NO_POSTURE] = {"no_posture", "no posture is expected to cross this ground safely"},
    [TRV_REASON_WALL] = {"wall", "an edge ahead is higher than the robot can climb"},
    [TRV_REASON_DROP] = {"drop", "a drop ahead is too deep to descend and too wide to span"},
    [TRV_REASON_TILT] = {"tilt", "the robot is tilted past its limit; it can only back out"},
    [TRV_REASON_TURN] = {"turn", "this turn would sweep a wall, a drop or unseen ground"},
    [TRV_REASON_BAD_STATE] = {"bad_state",
                              "the pose, time, flipper angles or request are not valid"},
    [TRV_REASON_STALE] = {"stale", "the map is empty, or its time is too far from the state's"},
    [TRV_REASON_TIME_REVERSED] = {"time_reversed", "time ran backwards"},
};

static bool is_known(trv_reason reason)
{
    return (size_t)reason < sizeof reasons / sizeof *reasons;
}

const char *trv_reason_name(trv_reason reason)
{
    return is_known(reason) ? reasons[reason].name : "unknown";
}

const char *trv_reason_text(trv_reason reason)
{
    return is_known(reason) ? reasons[reason].text : "unknown";
}

const char *trv_verdict_name(trv_verdict verdict)
{
    static const char *const names[] = {"stop", "explore", "go"};
    return (size_t)verdict < sizeof names / sizeof *names ? names[verdict] : "unknown";
}

trv_decision trv_decision_refusal(trv_reason reason)
{
    trv_decision decision = {.size = sizeof decision,
                             .verdict = TRV_STOP,
                             .reason = reason,
                             .posture = -1,
                             .q_nan = NAN};
    for (int i = 0; i < TRV_MAX_POSTURES; i++)
        decision.q[i] = NAN;
    return decision;
}
