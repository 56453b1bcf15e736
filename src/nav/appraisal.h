/* What it costs one robot to drive on, or to turn, at a pose. */
#ifndef TRV_NAV_APPRAISAL_H
#define TRV_NAV_APPRAISAL_H

#include "nav/relief.h"
#include <traverse/gate.h>
#include <traverse/router.h>

#define TRV_MOST_PRICE 200.0

typedef struct trv_appraiser {
    const trv_relief *relief;
    const trv_robot *robot;
    const trv_robot_config *shape;
    trv_router_config config;
    trv_gate *gate;
    trv_dem *dem;
    double level_margin; /* the NESM on level ground */
    double blind_price;
} trv_appraiser;

typedef enum trv_steering { TRV_STEERS_NOT, TRV_STEERS_BADLY, TRV_STEERS_WELL } trv_steering;

/* Both prices are from 1, on open and level ground, to TRV_MOST_PRICE; or INFINITY. */
typedef struct trv_appraisal {
    float driving;
    float turning; /* on the spot */
    trv_steering steering;
    bool cramped; /* too near a wall or a drop for any route but one that starts there */
} trv_appraisal;

/* Release it even if this fails. */
trv_status trv_appraiser_open(trv_appraiser *appraiser, const trv_model *model,
                              const trv_relief *relief, const trv_router_config *config);
void trv_appraiser_release(trv_appraiser *appraiser);

/* Fails only if the model's extractor does. */
trv_status trv_appraise(const trv_appraiser *self, trv_point place, double yaw,
                        trv_appraisal *appraisal);

#endif
