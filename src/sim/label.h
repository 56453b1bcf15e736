/* What a model should answer, worked out by the teacher with the true ground in view. */
#ifndef TRV_SIM_LABEL_H
#define TRV_SIM_LABEL_H

#include "sim/teacher.h"

/* Writes a label for each posture: its Q, less a margin for not being the teacher's choice. */
void trv_label_postures(const trv_teacher *teacher, const trv_dem *truth, double *labels);

/* The target of Q_NaN, from -0.5 to 1: how much of the way's value rests on the cells that `view`
 * lacks. `scratch` has the geometry of `truth`; `view` may have another. */
double trv_label_risk(const trv_teacher *teacher, const trv_dem *truth, const trv_dem *view,
                      trv_dem *scratch);

#endif
