#ifndef TRV_CONTROL_DECISION_H
#define TRV_CONTROL_DECISION_H

#include <traverse/gate.h>

/* `stop`, with no posture, no Q values and no distance. */
trv_decision trv_decision_refusal(trv_reason reason);

/* Whether some posture's Q is high enough for this gate. */
bool trv_gate_finds_promise(const trv_gate *gate, const trv_decision *decision);

#endif
