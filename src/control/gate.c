#include "control/clearance.h"
#include "control/decision.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

struct trv_gate {
    const trv_model *model;
    trv_gate_config config;
};

static const trv_gate_config defaults = {.epsilon = 0.25, .min_q = 0};

trv_status trv_gate_config_init(trv_gate_config *config, size_t size)
{
    return TRV_INIT(trv_gate_config, min_q, &defaults, config, size);
}

trv_status trv_gate_create(const trv_model *model, const trv_gate_config *config, trv_gate **out)
{
    if (out)
        *out = NULL;
    if (!model || !out)
        return trv_null_argument(__func__, out ? "model" : "out");
    trv_gate_config ours = defaults;
    const trv_status status = config ? TRV_READ(trv_gate_config, min_q, &ours, config) : TRV_OK;
    if (status != TRV_OK)
        return status;
    if (!isfinite(ours.epsilon) || !isfinite(ours.min_q))
        return trv_set_error(TRV_ERR_ARGUMENT, "gate: epsilon is %g and min_q %g, expected numbers",
                             ours.epsilon, ours.min_q);
    *out = malloc(sizeof **out);
    if (!*out)
        return trv_no_memory("a gate");
    **out = (trv_gate){model, ours};
    return TRV_OK;
}

void trv_gate_destroy(trv_gate *gate)
{
    free(gate);
}

double trv_gate_min_q(const trv_gate *gate)
{
    return gate->config.min_q;
}

static bool finds_promise(const trv_gate *gate, const trv_decision *decision)
{
    return decision->q[decision->posture] > gate->config.min_q;
}

/* The plain rule can overrule the forests, but only towards caution. */
static trv_reason find_reason(const trv_gate *gate, const trv_decision *decision, trv_clearance way)
{
    if (way.barrier != TRV_REASON_CLEAR)
        return way.barrier;
    if (!(decision->q_nan <= gate->config.epsilon) || way.distance == 0)
        return TRV_REASON_UNSEEN;
    return finds_promise(gate, decision) ? TRV_REASON_CLEAR : TRV_REASON_NO_POSTURE;
}

static trv_clearance look_ahead(const trv_dem *dem, const trv_ground *ground,
                                const trv_robot_config *shape, trv_daring daring)
{
    const trv_clearance way = trv_clearance_ahead(ground ? ground->rows : dem, shape, daring);
    if (!ground || way.barrier == TRV_REASON_CLEAR || way.barrier == TRV_REASON_WALL)
        return way;
    const trv_clearance shifted = trv_clearance_ahead(ground->shifted, shape, daring);
    return shifted.barrier == TRV_REASON_CLEAR ? shifted : way;
}

trv_status trv_gate_judge(const trv_gate *gate, const trv_dem *dem, const trv_ground *ground,
                          trv_decision *decision)
{
    const trv_robot *robot = trv_model_robot(gate->model);
    const trv_robot_config *shape = trv_robot_get_config(robot);
    const trv_dem_body *body = trv_dem_get_body(dem);
    *decision = trv_decision_refusal(TRV_REASON_BAD_STATE);
    if (!(fabs(body->pitch) < TRV_PI / 2 && fabs(body->roll) < TRV_PI / 2))
        return TRV_OK;

    const size_t count = trv_robot_posture_count(robot);
    const trv_status status =
        trv_model_predict(gate->model, dem, decision->q, count, &decision->q_nan);
    if (status != TRV_OK)
        return status;
    decision->posture_count = (int)count;
    decision->posture = 0;
    for (int i = 1; i < decision->posture_count; i++)
        if (decision->q[i] > decision->q[decision->posture])
            decision->posture = i;

    decision->reason = find_reason(gate, decision, look_ahead(dem, ground, shape, TRV_DARE_UTMOST));
    decision->verdict = decision->reason == TRV_REASON_CLEAR    ? TRV_GO
                        : decision->reason == TRV_REASON_UNSEEN ? TRV_EXPLORE
                                                                : TRV_STOP;
    const trv_daring daring = decision->verdict == TRV_GO     ? TRV_DARE_GO
                              : finds_promise(gate, decision) ? TRV_DARE_CREEP
                                                              : TRV_DARE_APPROACH;
    decision->clear_distance = look_ahead(dem, ground, shape, daring).distance;
    return TRV_OK;
}

trv_status trv_gate_decide(const trv_gate *gate, const trv_dem *dem, trv_decision *decision)
{
    trv_decision ours;
    const trv_status status = gate && dem ? trv_gate_judge(gate, dem, NULL, &ours)
                                          : trv_null_argument(__func__, gate ? "dem" : "gate");
    if (status != TRV_OK)
        ours = trv_decision_refusal(TRV_REASON_ERROR);
    const trv_status written = TRV_WRITE(trv_decision, q, &ours, decision);
    return written != TRV_OK ? written : status;
}
