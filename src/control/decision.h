#ifndef TRV_CONTROL_DECISION_H
#define TRV_CONTROL_DECISION_H

#include <traverse/gate.h>

/* `stop`, with no posture, no Q values and no distance. */
trv_decision trv_decision_refusal(trv_reason reason);

/* The model looks at `dem`, and the plain rule at `ground`, which may be wider. */
trv_status trv_gate_judge(const trv_gate *gate, const trv_dem *dem, const trv_dem *ground,
                          trv_decision *decision);

/* A posture needs a higher Q than this to be promising. */
double trv_gate_min_q(const trv_gate *gate);

#endif
