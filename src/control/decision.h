#ifndef TRV_CONTROL_DECISION_H
#define TRV_CONTROL_DECISION_H

#include <traverse/gate.h>

/* `stop`, with no posture, no Q values and no distance. */
trv_decision trv_decision_refusal(trv_reason reason);

/* A posture needs a higher Q than this to be promising. */
double trv_gate_min_q(const trv_gate *gate);

#endif
