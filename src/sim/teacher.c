#include "sim/teacher.h"

trv_status trv_teacher_open(trv_teacher *teacher, const trv_robot *robot)
{
    *teacher = (trv_teacher){0};
    if (trv_robot_posture_count(robot) == 0 || trv_robot_sensor_count(robot) == 0)
        return trv_set_error(TRV_ERR_ARGUMENT, "training: robot '%s' needs a posture and a sensor",
                             trv_robot_get_config(robot)->name);
    trv_dem_geometry geometry;
    trv_status status = trv_dem_geometry_for_robot(&geometry, sizeof geometry, robot);
    if (status == TRV_OK)
        status = trv_robot_copy(robot, &teacher->robot);
    return status == TRV_OK ? trv_extractor_create("tracks", &geometry, &teacher->extractor)
                            : status;
}

void trv_teacher_release(trv_teacher *teacher)
{
    trv_robot_destroy(teacher->robot);
    trv_extractor_destroy(teacher->extractor);
    trv_forest_destroy(teacher->forest);
}

double trv_teacher_score(const trv_teacher *teacher, const double *q, trv_preference preferred,
                         int posture)
{
    const trv_posture *shape = trv_robot_posture(teacher->robot, (size_t)posture);
    return q[posture] - trv_preference_cost(preferred, shape);
}

int trv_teacher_choice(const trv_teacher *teacher, const double *q, trv_preference preferred)
{
    int best = 0;
    for (int i = 1; i < (int)trv_robot_posture_count(teacher->robot); i++)
        if (trv_teacher_score(teacher, q, preferred, i) >
            trv_teacher_score(teacher, q, preferred, best))
            best = i;
    return best;
}

void trv_teacher_predict(const trv_teacher *teacher, const trv_dem *dem, double *q)
{
    double features[TRV_MAX_FEATURES];
    const size_t count = trv_extractor_feature_count(teacher->extractor);
    trv_extractor_run(teacher->extractor, dem, features, count);
    trv_forest_predict(teacher->forest, features, 1, count, q, NULL);
}

int trv_teacher_judge(const trv_teacher *teacher, const trv_dem *dem, double *q)
{
    trv_teacher_predict(teacher, dem, q);
    return trv_teacher_choice(teacher, q,
                              trv_preference_at(dem, trv_robot_get_config(teacher->robot)));
}
