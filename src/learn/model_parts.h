/* A model in memory, for the files that assemble one. */
#ifndef TRV_LEARN_MODEL_PARTS_H
#define TRV_LEARN_MODEL_PARTS_H

#include "learn/touch_table.h"
#include <traverse/model.h>

struct trv_model {
    trv_robot *robot;
    trv_extractor *extractor;
    size_t forest_count; /* one for each posture, or one with an output for each */
    trv_forest *forests[TRV_MAX_POSTURES];
    trv_forest *nan_forest;
    trv_touch_table *touch_table; /* NULL until it is learned */
};

/* Starts a model with copies of a robot that has postures and of an extractor. */
trv_status trv_model_begin(trv_model *draft, const trv_robot *robot,
                           const trv_extractor *extractor);

/* Moves a draft to `*out` if `status` is TRV_OK and its parts belong together; else frees them. */
trv_status trv_model_finish(trv_model *draft, trv_status status, trv_model **out);

/* The name of a posture, or "NaN". */
const char *trv_mode_name(const trv_robot *robot, int posture);

#endif
