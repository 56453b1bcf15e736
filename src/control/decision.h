#ifndef TRV_CONTROL_DECISION_H
#define TRV_CONTROL_DECISION_H

#include <traverse/gate.h>

/* `stop`, with no posture, no Q values and no distance. */
trv_decision trv_decision_refusal(trv_reason reason);

/* Turns a decision into `stop` with no distance, but keeps its posture and Q values. */
void trv_decision_refuse(trv_decision *decision, trv_reason reason);

/* What the plain rule looks at: the ground over the robot's whole width, and the same again with
 * its rows half a cell further back, so that chance does not round a gap up by a whole row. */
typedef struct trv_ground {
    trv_dem *rows;
    trv_dem *shifted;
} trv_ground;

/* The model looks at `dem`. So does the plain rule, if `ground` is NULL. */
trv_status trv_gate_judge(const trv_gate *gate, const trv_dem *dem, const trv_ground *ground,
                          trv_decision *decision);

/* The plain rule alone, for a controller without a model. */
trv_decision trv_judge_plainly(const trv_ground *ground, const trv_robot_config *shape);

/* A posture needs a higher Q than this to be promising. */
double trv_gate_min_q(const trv_gate *gate);

#endif
