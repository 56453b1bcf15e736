/* The Q function on the true ground. Seeing everything, it needs no lidar to learn; the model that
 * ships then learns from it what can be told from a scan. */
#ifndef TRV_SIM_TEACHER_H
#define TRV_SIM_TEACHER_H

#include "sim/preference.h"
#include <traverse/model.h>

typedef struct trv_teacher {
    trv_robot *robot;
    trv_extractor *extractor;
    trv_forest *forest; /* an output for each posture; NULL before the first fit */
} trv_teacher;

/* Release the teacher even if this fails. */
trv_status trv_teacher_open(trv_teacher *teacher, const trv_robot *robot);
void trv_teacher_release(trv_teacher *teacher);

/* A posture's Q less what it costs to depart from the preferred letter. */
double trv_teacher_score(const trv_teacher *teacher, const double *q, trv_preference preferred,
                         int posture);

/* The posture with the highest score. */
int trv_teacher_choice(const trv_teacher *teacher, const double *q, trv_preference preferred);

/* Writes each posture's Q on a DEM of the teacher's geometry. */
void trv_teacher_predict(const trv_teacher *teacher, const trv_dem *dem, double *q);

/* The same, and returns its choice. */
int trv_teacher_judge(const trv_teacher *teacher, const trv_dem *dem, double *q);

#endif
