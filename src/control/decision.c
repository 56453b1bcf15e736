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
    [TRV_REASON_FELT] = {"felt", "the arm has felt the way ahead, and it is passable"},
    [TRV_REASON_UNFELT] = {"unfelt", "the robot has run onto something unseen; it can back out"},
    [TRV_REASON_ARM_OUT] = {"arm_out", "the robot stands still while its arm is out"},
    [TRV_REASON_NO_ARM] = {"no_arm", "the ground ahead is unseen, and there is no arm to feel it"},
    [TRV_REASON_ARM_OFF] = {"arm_off", "the ground ahead is unseen, and the arm is switched off"},
    [TRV_REASON_ARM_HOT] = {"arm_hot", "the ground ahead is unseen, and the arm must cool down"},
    [TRV_REASON_OUT_OF_REACH] = {"out_of_reach", "the arm finds no safe way on within its reach"},
    [TRV_REASON_TOUCH_FAILED] = {"touch_failed", "the arm's touches keep failing; let go to retry"},
    [TRV_REASON_ABORTED] = {"aborted", "the operator has aborted; let go to drive again"},
    [TRV_REASON_ADAPTER] = {"adapter", "the base or the arm has failed"},
    [TRV_REASON_UNSTABLE] = {"unstable", "the robot would tip or fall just ahead; it can back out"},
    [TRV_REASON_DEADLINE] = {"deadline", "a step, the base's state or the arm has come too late"},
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
                             .q_nan = NAN,
                             .stability_margin = NAN};
    for (int i = 0; i < TRV_MAX_POSTURES; i++)
        decision.q[i] = NAN;
    return decision;
}

void trv_decision_refuse(trv_decision *decision, trv_reason reason)
{
    decision->verdict = TRV_STOP;
    decision->reason = reason;
    decision->clear_distance = 0;
}
