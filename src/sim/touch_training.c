/* Gathers DEMs from drives that no evaluation makes, and has a model learn to touch them. */
#include "core/check.h"
#include "sim/experience.h"
#include "sim/oracle.h"
#include "sim/situations.h"
#include <stdlib.h>

#define DRIVING_SHARE 0.3 /* of the time */

enum { COURSES_PER_DRIVE = 2 }; /* of those that the postures are learned on */

typedef struct school {
    const trv_model *model;
    uint64_t seed;
    trv_dem **dems;
    size_t count;
} school;

static trv_status cut_dems(school *self, size_t number, const trv_situations *situations)
{
    const trv_dem_geometry *geometry = trv_extractor_geometry(trv_model_extractor(self->model));
    const trv_robot_config *robot = trv_robot_get_config(trv_model_robot(self->model));
    trv_course *course = NULL;
    trv_status status = trv_job_situation_course(self->seed, number, &course);
    for (size_t i = 0; status == TRV_OK && i < situations->count; i++) {
        status = trv_dem_create(geometry, &self->dems[self->count]);
        if (status == TRV_OK)
            trv_oracle_cut(self->dems[self->count++], course, robot, &situations->states[i]);
    }
    trv_course_destroy(course);
    return status;
}

static trv_status gather(school *self, const trv_train_config *config, trv_stage stage)
{
    const trv_job job = {.kind = TRV_JOB_SITUATIONS,
                         .robot = trv_model_robot(self->model),
                         .seed = self->seed,
                         .tasks = config->courses / COURSES_PER_DRIVE};
    trv_situations *drives = calloc(job.tasks, sizeof *drives);
    self->dems = (trv_dem **)calloc(job.tasks * TRV_MAX_SITUATIONS, sizeof(trv_dem *));
    trv_status status = drives && self->dems ? trv_job_run(&job, config, stage, drives)
                                             : trv_no_memory("learning to touch");
    for (size_t i = 0; status == TRV_OK && i < job.tasks; i++)
        status = cut_dems(self, i, &drives[i]);
    free(drives);
    return status;
}

trv_status trv_train_touches(const trv_model *model, const trv_train_config *config,
                             trv_model **out)
{
    if (out)
        *out = NULL;
    if (!model || !out)
        return trv_null_argument(__func__, out ? "model" : "out");
    trv_train_config ours;
    trv_status status = trv_train_config_read(&ours, config);
    const trv_stage whole = {ours.progress, ours.progress_user, NULL, 0, 1};
    trv_stage touching = trv_stage_part(&whole, "touching", DRIVING_SHARE, 1);
    school self = {.model = model, .seed = ours.seed};
    if (status == TRV_OK)
        status = gather(&self, &ours, trv_stage_part(&whole, "driving", 0, DRIVING_SHARE));
    const trv_touch_lessons lessons = {
        .size = sizeof lessons,
        .dems = (const trv_dem *const *)self.dems,
        .count = self.count,
        .episodes = (size_t)ours.touch_episodes,
        .progress = trv_stage_report,
        .progress_user = &touching,
        .seed = ours.seed,
    };
    if (status == TRV_OK)
        status = trv_model_learn_touches(model, &lessons, out);
    for (size_t i = 0; i < self.count; i++)
        trv_dem_destroy(self.dems[i]);
    free((void *)self.dems);
    return status;
}
